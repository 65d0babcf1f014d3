"""What the trials of a search agree on."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

import numpy as np

from eddies._arrays import NONE, Floats, Ids, Mask
from eddies._errors import InputError
from eddies._lazy import pl
from eddies._results.partition import Partition, measures
from eddies._results.partition.hierarchy import Path
from eddies._results.partition.tables import path_column
from eddies._results.result import Result
from eddies._results.summary import Summary, counted

_MODULES_SHOWN = 5


def _counterparts(modules: Ids, trial: Ids, num_modules: int) -> Ids:
    """For each module, the trial's module with most of its states; ``NONE`` if it has none."""
    ours, theirs, shared, _ = measures.memberships(modules, trial)
    largest = measures.heaviest(ours, shared.astype(np.float64))
    counterparts = np.full(num_modules, NONE, np.uint32)
    counterparts[ours[largest]] = theirs[largest]
    return counterparts


class Consensus(Result):
    """The firmness of each state and the stable core of each module. ``consensus`` returns it."""

    def __init__(self, partition: Partition, threshold: float) -> None:
        """Not for users."""
        trials = partition._trials.leaves
        if len(trials) < 2:
            raise InputError(
                f"consensus needs a search with two trials or more; this one has {len(trials)}"
            )
        self._partition = partition
        self._threshold = threshold
        modules, count = partition._tree.module_of, len(partition._hierarchy)
        stayed, apart = np.zeros(len(modules)), np.zeros(count)
        for trial in trials:
            counterparts = _counterparts(modules, trial, count)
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
    def num_trials(self) -> int:
        """The trials compared. A long search on a large flow keeps only its first ones."""
        return len(self._partition._trials.leaves)

    @property
    def _in_core(self) -> Mask:
        return self._firmness >= self._threshold

    @property
    def firmness(self) -> dict[Hashable, float]:
        """For each state, the fraction of trials in which it stays with its module."""
        return dict(zip(self._partition._states.keys(), self._firmness.tolist(), strict=True))

    @property
    def cores(self) -> dict[Path, frozenset[Hashable]]:
        """The firm states of each leaf module."""
        hierarchy, keys = self._partition._hierarchy, self._partition._states.keys()
        firm = np.flatnonzero(self._in_core).astype(np.uint32)
        cores = hierarchy.groups(hierarchy.module_of[firm], firm, keys)
        leaves = map(hierarchy.path, np.unique(hierarchy.module_of).tolist())
        return {path: cores.get(path, frozenset()) for path in leaves}

    def to_polars(self) -> pl.DataFrame:
        """The partition's table of states, with the columns ``firmness`` and ``core``."""
        added = [pl.Series("firmness", self._firmness), pl.Series("core", self._in_core)]
        return self._partition.to_polars().hstack(added)

    def _by_module(self) -> tuple[Ids, dict[str, Any]]:
        modules = self._partition._tree.module_of
        leaves, leaf_of, sizes = np.unique(modules, return_inverse=True, return_counts=True)
        return leaves, {
            "states": sizes,
            "core": np.bincount(leaf_of[self._in_core], minlength=len(leaves)),
            "firmness": np.bincount(leaf_of, self._firmness) / sizes,
            "distinct": self._distinctness[leaves],
        }

    def module_table(self) -> pl.DataFrame:
        """A row for each leaf module: ``path``, ``states``, ``core`` size and mean ``firmness``.

        ``distinct`` is the fraction of trials that do not merge it with another module.
        """
        leaves, columns = self._by_module()
        return pl.DataFrame({"path": path_column(self._partition, leaves), **columns})

    def _summary(self) -> Summary:
        leaves, columns = self._by_module()
        shown = min(self._partition.num_leaf_modules, _MODULES_SHOWN)
        rows = [
            [
                self._partition._hierarchy.path_text(leaves[row]),
                *(f"{columns[name][row]:,}" for name in ("states", "core")),
                *(f"{columns[name][row]:.2f}" for name in ("firmness", "distinct")),
            ]
            for row in range(shown)
        ]
        hidden = self._partition.num_leaf_modules - shown
        return Summary(
            [
                f"Consensus of {counted(self.num_trials, 'trial')}: {self._in_core.sum():,} of "
                f"{counted(len(self._firmness), 'state')} have a firmness of "
                f"{self._threshold:g} or more"
            ],
            ["module", *columns],
            rows,
            [f"  and {counted(hidden, 'more module')}"] if hidden else [],
        )
