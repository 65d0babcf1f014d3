"""What validation found about a partition, in a saved file."""

from typing import Any

import numpy as np

from eddies._data.forms import Stored
from eddies._options import choice, finite, flag, fraction
from eddies._options.search import EFFORT, SEED
from eddies._options.validation import CONFIDENCE, FINAL_TRIALS, SAMPLES
from eddies._results.bootstrap import Bootstrap, Evidence
from eddies._results.partition import Partition, solution_of
from eddies._results.partition.hierarchy import check_level
from eddies._results.significance import Significance
from eddies._results.validation import FAMILIES, Candidate, Validation
from eddies._saved.archive import Reader, Writer, require, typed
from eddies._validate.select import Selection


def write_validation(partition: Partition) -> dict[str, Any]:
    if partition.validation is None:
        return {}
    candidates = partition.validation._candidates
    return {"validation": [it._asdict() | {"family": FAMILIES[it.family]} for it in candidates]}


def read_validation(stored: Stored, partition: Partition) -> Partition:
    """The partition, with its validation if it has one."""
    if "validation" not in stored:
        return partition
    solution, flow = solution_of(partition), partition.flow
    candidates = list(map(_read_candidate, typed(stored["validation"], list, "the candidates")))
    has_rate = flow.data._HAS_LAYERS and flow.options["relax_rate"] is not None
    require(has_rate or not any(it.coupling for it in candidates), "it has no layers to couple")
    # The winner is the candidate that was searched with, whatever this release would choose.
    searched_with = (
        row
        for row, it in enumerate(candidates)
        if it.objective.settings() == solution.objective.settings()
        and it.relax_rate in (None, flow.options.get("relax_rate"))
        and it.interval[0] > 0
    )
    chosen, settings = next(searched_with, None), solution.trials.settings
    trials, seed = FINAL_TRIALS.check(settings["trials"]), SEED.check(settings["seed"])
    effort = None if chosen is None else EFFORT.check(settings.get("effort", EFFORT.default))
    selection = Selection(flow, trials, seed, effort)
    return Partition(solution, Validation(candidates, chosen, selection.search))


def _read_candidate(stored: Stored) -> Candidate:
    row = Candidate._field_defaults | dict(stored)
    family = FAMILIES.index(choice("a family", row["family"], FAMILIES))
    rate = None if row["relax_rate"] is None else fraction("relax_rate", row["relax_rate"])
    figures = [finite(name, row[name]) for name in Candidate._fields[1:7]]
    return Candidate.of(((family, rate, flag("memberships", row["memberships"])), figures))


def write_significance(writer: Writer, result: Significance) -> dict[str, Any]:
    return {"settings": result.settings, "scores": writer.array(result.null_scores, np.float64)}


def read_significance(reader: Reader, stored: Stored, partition: Partition) -> Significance:
    settings = stored["settings"]
    scores = reader.array(stored["scores"], np.float64, SAMPLES.check(settings["samples"]))
    require(np.isfinite(scores).all(), "a score is not finite")
    kept = typed(settings["null_model"], str, "the null model")
    return Significance(partition, scores, kept, SEED.check(settings["seed"]))


def write_bootstrap(writer: Writer, result: Bootstrap) -> dict[str, Any]:
    support, core, distinct = result._evidence
    return {
        "settings": result.settings,
        "support": writer.array(support, np.float64),
        "core": writer.array(core, np.uint8),
        "distinct": writer.array(distinct, np.float64),
    }


def read_bootstrap(reader: Reader, stored: Stored, partition: Partition) -> Bootstrap:
    solution = solution_of(partition)
    states, given = len(solution.states), stored["settings"]
    evidence = Evidence(
        reader.weights(stored["support"], states),
        reader.array(stored["core"], np.uint8, states) > 0,
        reader.weights(stored["distinct"], len(solution.hierarchy)),
    )
    checked = {it.name: it.check(given[it.name]) for it in (SAMPLES, CONFIDENCE, SEED)}
    return Bootstrap(partition, evidence, given | checked | {"level": check_level(given["level"])})
