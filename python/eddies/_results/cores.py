"""The cores of modules, as the bootstrap and consensus both show them."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any, NamedTuple

import numpy as np

from eddies._arrays import Floats, Ids, Mask
from eddies._lazy import pl
from eddies._results.partition import Partition, measures, solution_of
from eddies._results.partition.hierarchy import Level, Path
from eddies._results.partition.tables import path_column
from eddies._results.result import Result
from eddies._results.summary import Summary, counted

_MODULES_SHOWN = 5


class Evidence(NamedTuple):
    """How often each state stays and whether it is in its core; how distinct each module is."""

    stays: Floats
    core: Mask
    distinct: Floats


class Cores(Result):
    """The evidence on a partition's modules at one level. ``name`` is the column of ``stays``."""

    def __init__(self, partition: Partition, level: Level, evidence: Evidence, name: str) -> None:
        self._partition, self._solution = partition, solution_of(partition)
        self._modules, self._evidence, self._name = self._solution.at_level(level), evidence, name

    @property
    def partition(self) -> Partition:
        """The partition that the samples or the trials are compared with."""
        return self._partition

    @property
    def cores(self) -> dict[Path, frozenset[Hashable]]:
        """The states in each module's core."""
        hierarchy = self._solution.hierarchy
        states = np.flatnonzero(self._evidence.core).astype(np.uint32)
        found = hierarchy.groups(self._modules[states], states, self._solution.states.keys())
        paths = map(hierarchy.path, np.unique(self._modules).tolist())
        return {path: found.get(path, frozenset()) for path in paths}

    def to_polars(self) -> pl.DataFrame:
        """The partition's table of states, with their ``support`` or ``firmness``, and ``core``."""
        stays, core, _ = self._evidence
        return self._partition.to_polars().hstack(pl.DataFrame({self._name: stays, "core": core}))

    def module_table(self) -> pl.DataFrame:
        """A row for each module: ``path``, ``states``, ``core`` size and two figures.

        The first is the mean of its states' ``support`` in a bootstrap, or ``firmness`` in a
        consensus. ``distinct`` is the fraction of samples that do not merge it into a module with
        more flow, or of trials that do not merge it with any other.
        """
        modules, columns = self._columns()
        return pl.DataFrame({"path": path_column(self._solution, modules), **columns})

    def _by_state(self) -> dict[Hashable, float]:
        return dict(zip(self._solution.states.keys(), self._evidence.stays.tolist(), strict=True))

    def _columns(self) -> tuple[Ids, dict[str, Any]]:
        (stays, core, distinct), modules = self._evidence, np.unique(self._modules)
        sizes, sums, cores = (np.bincount(self._modules, x)[modules] for x in (None, stays, core))
        return modules, {
            "states": sizes,
            "core": cores.astype(np.int64),
            self._name: sums / sizes,
            "distinct": distinct[modules],
        }

    def _summarised(self, title: str, verdict: str, *notes: str) -> Summary:
        (modules, columns), core = self._columns(), self._evidence.core
        count = measures.count_active(self._solution.states, self._modules)
        paths = map(self._solution.hierarchy.path_text, modules[: min(count, _MODULES_SHOWN)])
        rows = [
            [path, f"{size:,}", f"{kept:,}", f"{stays:.2f}", f"{distinct:.2f}"]
            for path, size, kept, stays, distinct in zip(paths, *columns.values(), strict=False)
        ]
        heading = f"{title}: {core.sum():,} of {counted(len(core), 'state')} {verdict}"
        rest = [f"  and {counted(count - len(rows), 'more module')}"] * (count > len(rows))
        return Summary([heading], ["module", *columns], rows, [*rest, *notes])
