"""What holds of a partition when its data is resampled."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from typing import Any

from eddies._lazy import pl
from eddies._results.cores import Cores
from eddies._results.cores import Evidence as Evidence
from eddies._results.partition import Partition
from eddies._results.partition.hierarchy import Path
from eddies._results.result import Result
from eddies._results.summary import Summary, counted


class Bootstrap(Result):
    """Each state's support and each module's core. ``bootstrap`` returns it."""

    def __init__(
        self, partition: Partition, evidence: Evidence, settings: Mapping[str, Any]
    ) -> None:
        """Not for users."""
        self._partition, self._evidence, self._settings = partition, evidence, settings
        self._cores = Cores(partition, settings["level"], evidence, "support")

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
        return self._cores.by_state()

    @property
    def cores(self) -> dict[Path, frozenset[Hashable]]:
        """The states of each module that all stay together in ``confidence`` of the samples."""
        return self._cores.members()

    def to_polars(self) -> pl.DataFrame:
        """The partition's table of states, with the columns ``support`` and ``core``."""
        return self._cores.state_table()

    def module_table(self) -> pl.DataFrame:
        """A row for each module: ``path``, ``states``, ``core`` size and mean ``support``.

        ``distinct`` is the fraction of samples that do not merge it into a module with more flow.
        """
        return self._cores.module_table()

    def _document(self) -> dict[str, Any]:
        tables = {"modules": self.module_table(), "states": self.to_polars()}
        return {"type": "bootstrap", "settings": self.settings, **tables}

    def _summary(self) -> Summary:
        title = f"Bootstrap of {counted(self._settings['samples'], 'sample')}"
        return self._cores.summary(title, f"are in a core at {self._settings['confidence']:.0%}")
