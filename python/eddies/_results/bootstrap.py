"""What holds of a partition when its data is resampled."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from typing import Any

from eddies._results.cores import Cores
from eddies._results.cores import Evidence as Evidence
from eddies._results.partition import Partition
from eddies._results.summary import Summary, counted


class Bootstrap(Cores):
    """Each state's support and each module's core. ``bootstrap`` returns it.

    A core's states all stay together in ``confidence`` of the samples.
    """

    def __init__(
        self, partition: Partition, evidence: Evidence, settings: Mapping[str, Any]
    ) -> None:
        """Not for users."""
        super().__init__(partition, settings["level"], evidence, "support")
        self._settings = settings

    @property
    def settings(self) -> dict[str, Any]:
        """The ``samples``, ``level``, ``confidence`` and ``seed``."""
        return dict(self._settings)

    @property
    def support(self) -> dict[Hashable, float]:
        """For each state, how often it stays with its module, of the samples that hold it.

        It is 0 for a state that no sample holds.
        """
        return self._by_state()

    def _document(self) -> dict[str, Any]:
        tables = {"modules": self.module_table(), "states": self.to_polars()}
        return {"type": "bootstrap", "settings": self.settings, **tables}

    def _summary(self) -> Summary:
        title = f"Bootstrap of {counted(self._settings['samples'], 'sample')}"
        return self._summarised(title, f"are in a core at {self._settings['confidence']:.0%}")
