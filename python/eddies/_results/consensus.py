"""What the trials of a search agree on."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

import numpy as np

from eddies._arrays import NONE, Floats, Ids, Mask
from eddies._errors import InputError
from eddies._lazy import pl
from eddies._results.partition import Partition, measures, solution_of
from eddies._results.partition.hierarchy import LEAVES, MAIN, Level, Path, check_level
from eddies._results.partition.tables import path_column
from eddies._results.result import Result
from eddies._results.summary import Summary, counted

_MODULES_SHOWN = 5
_CAVEAT = "This measures search noise alone. eddies.bootstrap resamples the data."


def counterparts_in(modules: Ids, trial: Ids, num_modules: int) -> Ids:
    """For each module, the trial's module with most of its states; ``NONE`` if it has none."""
    ours, theirs, shared, _ = measures.memberships(modules, trial)
    largest = measures.heaviest(ours, shared.astype(np.float64))
    counterparts = np.full(num_modules, NONE, np.uint32)
    counterparts[ours[largest]] = theirs[largest]
    return counterparts


class Consensus(Result):
    """The firmness of each state and the stable core of each module. ``consensus`` returns it."""

    def __init__(self, partition: Partition, threshold: float, level: Level = LEAVES) -> None:
        """Not for users."""
        self._solution = solution = solution_of(partition)
        self._level = check_level(level)
        trials = solution.trials_at(level)
        if trials is None:
            raise InputError(
                "this partition holds only the leaf modules of its trials; "
                "use level=-1, or search again"
            )
        if len(trials) < 2:
            raise InputError(
                f"consensus needs a search with two trials or more; this one has {len(trials)}"
            )
        self._partition = partition
        self._threshold = threshold
        self._modules = solution.at_level(level)
        modules, count = self._modules, len(solution.hierarchy)
        stayed, apart = np.zeros(len(modules)), np.zeros(count)
        for trial in trials:
            counterparts = counterparts_in(modules, trial, count)
            stayed += trial == counterparts[modules]
            _, shared, claims = np.unique(counterparts, return_inverse=True, return_counts=True)
            apart += claims[shared] == 1
        self._firmness: Floats = stayed / len(trials)
        self._distinctness: Floats = apart / len(trials)

    @property
    def partition(self) -> Partition:
        """The partition that the trials are compared with."""
        return self._partition

    @property
    def threshold(self) -> float:
        """The firmness that puts a state in its module's core."""
        return self._threshold

    @property
    def level(self) -> Level:
        """The level at which the partition and the trials are compared."""
        return self._level

    @property
    def num_trials(self) -> int:
        """The trials compared. A long search on a large flow keeps only its first ones."""
        return len(self._solution.trials.leaves)

    @property
    def _in_core(self) -> Mask:
        return self._firmness >= self._threshold

    @property
    def firmness(self) -> dict[Hashable, float]:
        """For each state, the fraction of trials in which it stays with its module."""
        return dict(zip(self._solution.states.keys(), self._firmness.tolist(), strict=True))

    @property
    def cores(self) -> dict[Path, frozenset[Hashable]]:
        """The firm states of each module."""
        hierarchy, keys = self._solution.hierarchy, self._solution.states.keys()
        firm = np.flatnonzero(self._in_core).astype(np.uint32)
        cores = hierarchy.groups(self._modules[firm], firm, keys)
        paths = map(hierarchy.path, np.unique(self._modules).tolist())
        return {path: cores.get(path, frozenset()) for path in paths}

    def to_polars(self) -> pl.DataFrame:
        """The partition's table of states, with the columns ``firmness`` and ``core``."""
        added = [pl.Series("firmness", self._firmness), pl.Series("core", self._in_core)]
        return self._partition.to_polars().hstack(added)

    def _by_module(self) -> tuple[Ids, dict[str, Any]]:
        modules, row_of, sizes = np.unique(self._modules, return_inverse=True, return_counts=True)
        return modules, {
            "states": sizes,
            "core": np.bincount(row_of[self._in_core], minlength=len(modules)),
            "firmness": np.bincount(row_of, self._firmness) / sizes,
            "distinct": self._distinctness[modules],
        }

    def module_table(self) -> pl.DataFrame:
        """A row for each module: ``path``, ``states``, ``core`` size and mean ``firmness``.

        ``distinct`` is the fraction of trials that do not merge it with another module.
        """
        modules, columns = self._by_module()
        return pl.DataFrame({"path": path_column(self._solution, modules), **columns})

    def _summary(self) -> Summary:
        modules, columns = self._by_module()
        count = measures.count_active(self._solution.states, self._modules)
        shown = min(count, _MODULES_SHOWN)
        rows = [
            [
                self._solution.hierarchy.path_text(modules[row]),
                *(f"{columns[name][row]:,}" for name in ("states", "core")),
                *(f"{columns[name][row]:.2f}" for name in ("firmness", "distinct")),
            ]
            for row in range(shown)
        ]
        hidden = [f"  and {counted(count - shown, 'more module')}"] if count > shown else []
        where = {LEAVES: "", MAIN: " at the main level"}.get(self.level, f" at level {self.level}")
        return Summary(
            [
                f"Consensus of {counted(self.num_trials, 'trial')}{where}: "
                f"{self._in_core.sum():,} of "
                f"{counted(len(self._firmness), 'state')} have a firmness of "
                f"{self._threshold:g} or more"
            ],
            ["module", *columns],
            rows,
            [*hidden, _CAVEAT],
        )
