"""What holds of a partition when its data is resampled."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from typing import Any, NamedTuple

import numpy as np

from eddies._arrays import Floats, Ids, Mask
from eddies._lazy import pl
from eddies._results.partition import Partition, measures, solution_of
from eddies._results.partition.hierarchy import Path
from eddies._results.partition.tables import path_column
from eddies._results.result import Result
from eddies._results.summary import Summary, counted

_MODULES_SHOWN = 5


class Evidence(NamedTuple):
    """Each state's support and whether it is in its core, then how distinct each module is."""

    support: Floats
    core: Mask
    distinct: Floats


class Bootstrap(Result):
    """Each state's support and each module's core. ``bootstrap`` returns it."""

    def __init__(
        self, partition: Partition, evidence: Evidence, settings: Mapping[str, Any]
    ) -> None:
        """Not for users."""
        self._partition, self._evidence, self._settings = partition, evidence, settings
        self._solution = solution_of(partition)
        self._modules: Ids = self._solution.at_level(settings["level"])

    @property
    def partition(self) -> Partition:
        """The partition that the samples are compared with."""
        return self._partition

    @property
    def settings(self) -> dict[str, Any]:
        """The ``samples``, ``level``, ``confidence`` and ``seed``."""
        return dict(self._settings)

    @property
    def support(self) -> dict[Hashable, float]:
        """For each state, how often it stays with its module, of the samples that hold it.

        It is 0 for a state that no sample holds.
        """
        keys = self._solution.states.keys()
        return dict(zip(keys, self._evidence.support.tolist(), strict=True))

    @property
    def cores(self) -> dict[Path, frozenset[Hashable]]:
        """The states of each module that all stay together in ``confidence`` of the samples."""
        hierarchy, inside = self._solution.hierarchy, self._evidence.core
        states = np.flatnonzero(inside).astype(np.uint32)
        found = hierarchy.groups(self._modules[inside], states, self._solution.states.keys())
        empty = dict.fromkeys(map(hierarchy.path, np.unique(self._modules)), frozenset[Hashable]())
        return empty | found

    def to_polars(self) -> pl.DataFrame:
        """The partition's table of states, with the columns ``support`` and ``core``."""
        support, core, _ = self._evidence
        return self._partition.to_polars().hstack(pl.DataFrame({"support": support, "core": core}))

    def _columns(self) -> tuple[Ids, dict[str, Any]]:
        support, core, distinct = self._evidence
        modules = np.unique(self._modules)
        sizes, sums, cores = (np.bincount(self._modules, x)[modules] for x in (None, support, core))
        return modules, {
            "states": sizes,
            "core": cores.astype(np.int64),
            "support": sums / sizes,
            "distinct": distinct[modules],
        }

    def module_table(self) -> pl.DataFrame:
        """A row for each module: ``path``, ``states``, ``core`` size and mean ``support``.

        ``distinct`` is the fraction of samples that do not merge it into a module with more flow.
        """
        modules, columns = self._columns()
        return pl.DataFrame({"path": path_column(self._solution, modules), **columns})

    def _document(self) -> dict[str, Any]:
        tables = {"modules": self.module_table(), "states": self.to_polars()}
        return {"type": "bootstrap", "settings": self.settings, **tables}

    def _summary(self) -> Summary:
        (modules, columns), core = self._columns(), self._evidence.core
        count = measures.count_active(self._solution.states, self._modules)
        paths = map(self._solution.hierarchy.path_text, modules[: min(count, _MODULES_SHOWN)])
        rows = [
            [path, f"{size:,}", f"{kept:,}", f"{support:.2f}", f"{distinct:.2f}"]
            for path, size, kept, support, distinct in zip(paths, *columns.values(), strict=False)
        ]
        heading = (
            f"Bootstrap of {counted(self._settings['samples'], 'sample')}: {core.sum():,} of "
            f"{counted(len(core), 'state')} are in a core at {self._settings['confidence']:.0%}"
        )
        rest = [f"  and {counted(count - len(rows), 'more module')}"] * (count > len(rows))
        return Summary([heading], ["module", *columns], rows, rest)
