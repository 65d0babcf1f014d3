"""Resample the data, and see which states stay together."""

from functools import partial
from typing import Any

import numpy as np

from eddies import _core
from eddies._arrays import Ids
from eddies._options import documented, thread_count
from eddies._options.search import SEED, THREADS
from eddies._options.validation import CONFIDENCE, SAMPLES
from eddies._results.bootstrap import Bootstrap, Evidence
from eddies._results.partition import Partition, Solution, solution_of
from eddies._results.partition.hierarchy import LEAVES, MAIN, Level, check_level
from eddies._runtime.progress import Progress
from eddies._runtime.workers import ExecutorLike
from eddies._search.aggregate import on_aggregate
from eddies._validate.samples import each_sample, expect_partition


@documented(SAMPLES, CONFIDENCE, SEED, THREADS)
def bootstrap(
    partition: Partition,
    *,
    samples: int = SAMPLES.default,
    level: Level = LEAVES,
    confidence: float = CONFIDENCE.default,
    seed: int | None = SEED.default,
    threads: int | None = None,
    executor: ExecutorLike | None = None,
    progress: Progress = None,
) -> Bootstrap:
    """How much of a partition would hold if the data were collected again.

    Each sample redraws the weight of every link or hyperedge, and is searched as the partition
    was. A module's counterpart there is the module that holds most of its states. A state's
    support is how often it lies in that counterpart. A node that is a module of its own must
    also stay out of the other modules' counterparts.

    Args:
        partition: A result of a search, or of ``evaluate``.
        level: Which modules to judge: 1 is the top, -1 the finest, ``"main"`` the main level.
        executor: A ``concurrent.futures`` executor or a Dask ``Client`` to run the samples on.
        progress: Whether to show a bar, or a function of the samples done and their total.

    >>> import eddies
    >>> visits = [(u, v, 5) for group in ("abcd", "efgh") for u in group for v in group if u < v]
    >>> visits += [("x", "a", 4), ("x", "e", 4)]
    >>> partition = eddies.find_stable_modules(eddies.Network(visits), linearized=True)
    >>> support = eddies.bootstrap(partition).support
    >>> support["a"], support["x"] < 0.8
    (1.0, True)
    """
    expect_partition(partition, "bootstrap")
    tested = on_aggregate(partition, thread_count(threads)) or partition
    solution = solution_of(tested)
    samples, confidence = SAMPLES.check(samples), CONFIDENCE.check(confidence)
    drawn, level = SEED.check(seed), check_level(level)
    # After num_modules, the main level is the top one.
    main = 1 if "num_modules" in solution.trials.settings else None
    modules = solution.at_level(level)
    work = partial(_resampled, modules, main if level == MAIN else min(level, len(modules)))
    found = each_sample(work, tested, samples, drawn, threads, executor, progress)
    evidence = _core.checks.bootstrap(modules, solution.flows.flow, found, confidence, _core.Job())
    if tested is not partition:
        evidence = _on_states(evidence, solution, solution_of(partition))
    settings = {"samples": samples, "level": level, "confidence": confidence, "seed": drawn}
    return Bootstrap(partition, Evidence(*evidence), settings)


def _on_states(evidence: Any, aggregate: Solution, layers: Solution) -> Any:
    """Each state with the evidence for its node in the aggregate."""
    (support, core, distinct), nodes = evidence, layers.states.nodes
    twins = np.zeros(len(layers.ids), np.uint32)
    twins[layers.tree.module_of] = aggregate.tree.module_of[nodes]
    return support[nodes], core[nodes], distinct[twins]


def _resampled(
    modules: Ids, level: int | None, sampling: _core.checks.Sampling, number: int, job: _core.Job
) -> tuple[Any, Any, Ids]:
    return sampling.resampled(modules, level, number, job)
