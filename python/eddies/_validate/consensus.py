"""Compare the trials of a search."""

from collections.abc import Mapping
from typing import Any

from eddies._errors import InputError
from eddies._flow import FlowLike
from eddies._options import fraction
from eddies._results.consensus import Consensus
from eddies._results.partition import Partition, solution_of
from eddies._results.partition.hierarchy import LEAVES, Level, check_level
from eddies._search import find_modules
from eddies._search.spread import Task, run_tasks
from eddies._search.trials import Search


def consensus(
    result: Partition | FlowLike, *, threshold: float = 0.9, level: Level = LEAVES, **options: Any
) -> Consensus:
    """How firmly each state belongs to its module, going by the trials of the search.

    This measures search noise alone: every trial sees the same data, so a state that rests on one
    link can be firm. ``bootstrap`` resamples the data.

    In each trial, a module's counterpart is the trial's module that holds most of its states.
    A state's firmness is the fraction of trials that put it in that counterpart, and a module's
    core is its states with a firmness of ``threshold`` or more. ``level`` picks the modules, in the
    partition and in each trial: 1 (the top), -1 (the leaves) or ``"main"``.

    ``result`` is the partition from either search or from a scan. Given a flow or data instead,
    ``find_modules`` is run first, with ``options``. Where only some of the search's trials were
    independent, all now run on their own, which takes longer than the search did.

    >>> import eddies
    >>> links = [(1, 2), (2, 3), (3, 1), (3, 4), (4, 5), (5, 6), (6, 4)]
    >>> agreed = eddies.consensus(eddies.find_modules(eddies.Network(links), trials=20))
    >>> sorted(map(sorted, agreed.cores.values()))
    [[1, 2, 3], [4, 5, 6]]
    """
    threshold, level = fraction("threshold", threshold), check_level(level)
    if not isinstance(result, Partition):
        result = find_modules(result, **options)
    elif options:
        raise InputError(
            f"a partition's trials have been run, so {', '.join(options)} cannot apply"
        )
    return Consensus(_with_all_trials(result, options), threshold, level)


def _with_all_trials(partition: Partition, options: Mapping[str, Any]) -> Partition:
    """The partition with an independent trial for each of its search's, if it has fewer."""
    solution = solution_of(partition)
    kept, trials = len(solution.trials.leaves), len(solution.trials.scores)
    if not (solution.has_links and 1 < kept < trials and kept < solution.walk.core.most_compared):
        return partition
    task = Task({}, Search.of(partition)._replace(kept="all"))
    threads, executor, progress = map(options.get, ("threads", "executor", "progress"))
    # A function has heard the search count up to its total, and must not hear it start again.
    bar = not callable(progress) and progress
    [outcome] = run_tasks(solution.walk.model, [task], threads, executor, bar)
    return Partition(solution.with_trials(outcome.leaves, outcome.parents))
