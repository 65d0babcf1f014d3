"""Resample the data, and see which states stay together."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from eddies import _core
from eddies._arrays import NONE, Ids, Mask
from eddies._errors import InputError
from eddies._flow import Model
from eddies._options import documented
from eddies._options.search import SEED, THREADS
from eddies._options.validation import CONFIDENCE, SAMPLES
from eddies._results.bootstrap import Bootstrap, Evidence
from eddies._results.consensus import counterparts_in
from eddies._results.partition import Partition, main_level, solution_of
from eddies._results.partition.hierarchy import LEAVES, MAIN, Hierarchy, Level, check_level
from eddies._runtime.progress import Progress
from eddies._runtime.workers import ExecutorLike
from eddies._search.trials import Search
from eddies._validate.samples import each_sample, expect_partition, search_sample


class _Question(NamedTuple):
    model: Model
    search: Search
    seed: int
    level: Level
    modules: Ids
    """Each state's module at that level."""
    num_modules: int


class _Answer(NamedTuple):
    """What one sample says. The masks over the states are packed into bits."""

    held: NDArray[np.uint8]
    strayed: NDArray[np.uint8]
    counterparts: Ids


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
    support is how often it lies in that counterpart.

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
    solution = solution_of(partition)
    samples, confidence = SAMPLES.check(samples), CONFIDENCE.check(confidence)
    question = _Question(
        solution.walk.model,
        Search.of(partition),
        SEED.check(seed),
        check_level(level),
        solution.at_level(level),
        len(solution.hierarchy),
    )
    answers = each_sample(_answer, question, samples, threads, executor, progress)
    evidence = _evidence(partition, question.modules, answers, confidence)
    settings = {"samples": samples, "level": question.level, "confidence": confidence}
    return Bootstrap(partition, evidence, settings | {"seed": question.seed})


def _answer(threads: int | None, question: _Question, number: int) -> _Answer:
    found = _sample_modules(question, number, threads)
    held, modules = found != NONE, question.modules
    counterparts = counterparts_in(modules[held], found[held], question.num_modules)
    strayed = held & (found != counterparts[modules])
    return _Answer(np.packbits(held), np.packbits(strayed), counterparts)


def _sample_modules(question: _Question, number: int, threads: int | None) -> Ids:
    """Each state's module in one sample, or ``NONE`` if it has no flow there."""
    model, search, seed, level, modules, _ = question
    found = np.full(len(modules), NONE, np.uint32)
    whole, walk = model.sampled
    data = _core.validate.resampled(whole, seed, number)
    try:
        flow = data.flow(walk, _core.Job(threads))
    except InputError:  # Every weight was drawn as 0.
        return found
    hierarchy = Hierarchy(search_sample(search, model, flow, threads).tree)
    cut = main_level.by_modularity(flow, hierarchy) if level == MAIN else hierarchy.at_level(level)
    places = _core.validate.places(flow, model.core(threads))
    known = flow.has_flow() & (places != NONE)
    found[places[known]] = cut[known]
    return found


def _evidence(
    partition: Partition, modules: Ids, answers: Sequence[_Answer], confidence: float
) -> Evidence:
    solution = solution_of(partition)
    states, count = len(modules), len(solution.hierarchy)
    held, strayed, merged = np.zeros(states), np.zeros(states), np.zeros(count)
    by_flow = np.argsort(-solution.flows.flow, kind="stable")
    for answer in answers:
        held += np.unpackbits(answer.held, count=states)
        strayed += np.unpackbits(answer.strayed, count=states)
        counterparts = answer.counterparts[by_flow]
        is_later = counterparts != NONE
        is_later[np.unique(counterparts, return_index=True)[1]] = False
        merged[by_flow] += is_later
    support = (held - strayed) / np.maximum(held, 1)
    core = (held > 0) & (support >= confidence)
    _keep_together(
        core, np.flatnonzero(core & (strayed > 0)), strayed, modules, answers, confidence
    )
    return Evidence(support, core, 1 - merged / len(answers))


def _keep_together(
    core: Mask,
    doubtful: NDArray[np.intp],
    strayed: NDArray[np.float64],
    modules: Ids,
    answers: Sequence[_Answer],
    confidence: float,
) -> None:
    """Admit the firmest states first, while few enough samples lose any state of the core."""
    doubtful = doubtful[np.argsort(strayed[doubtful], kind="stable")]
    losses: list[set[int]] = [set() for _ in doubtful]
    for number, answer in enumerate(answers):
        for place in np.flatnonzero(np.unpackbits(answer.strayed)[doubtful]).tolist():
            losses[place].add(number)
    spoiled: dict[int, set[int]] = {}
    for state, lost in zip(doubtful.tolist(), losses, strict=True):
        together = lost | spoiled.get(modules.item(state), set())
        core[state] = (len(answers) - len(together)) / len(answers) >= confidence
        if core[state]:
            spoiled[modules.item(state)] = together
