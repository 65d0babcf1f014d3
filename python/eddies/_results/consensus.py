"""What the trials of a search agree on."""

from __future__ import annotations

from collections.abc import Hashable

from eddies import _core
from eddies._errors import InputError
from eddies._lazy import pl
from eddies._results.cores import Cores, Evidence
from eddies._results.partition import Partition, solution_of
from eddies._results.partition.hierarchy import LEAVES, MAIN, Level, Path, check_level
from eddies._results.result import Result
from eddies._results.summary import Summary, counted

_CAVEAT = "This measures search noise alone. eddies.bootstrap resamples the data."


class Consensus(Result):
    """The firmness of each state and the stable core of each module. ``consensus`` returns it."""

    def __init__(self, partition: Partition, threshold: float, level: Level = LEAVES) -> None:
        """Not for users."""
        solution = solution_of(partition)
        self._partition, self._threshold, self._level = partition, threshold, check_level(level)
        trials = solution.trials_at(level)
        if trials is None:
            raise InputError(
                "this partition holds only the leaf modules of its trials; "
                "use level=-1, or search again"
            )
        firmness, distinct = _core.checks.consensus(solution.at_level(level), trials, _core.Job())
        evidence = Evidence(firmness, firmness >= threshold, distinct)
        self._cores = Cores(partition, level, evidence, "firmness")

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
        return len(solution_of(self._partition).trials.leaves)

    @property
    def firmness(self) -> dict[Hashable, float]:
        """For each state, the fraction of trials in which it stays with its module."""
        return self._cores.by_state()

    @property
    def cores(self) -> dict[Path, frozenset[Hashable]]:
        """The firm states of each module."""
        return self._cores.members()

    def to_polars(self) -> pl.DataFrame:
        """The partition's table of states, with the columns ``firmness`` and ``core``."""
        return self._cores.state_table()

    def module_table(self) -> pl.DataFrame:
        """A row for each module: ``path``, ``states``, ``core`` size and mean ``firmness``.

        ``distinct`` is the fraction of trials that do not merge it with another module.
        """
        return self._cores.module_table()

    def _summary(self) -> Summary:
        where = {LEAVES: "", MAIN: " at the main level"}.get(self.level, f" at level {self.level}")
        title = f"Consensus of {counted(self.num_trials, 'trial')}{where}"
        verdict = f"have a firmness of {self._threshold:g} or more"
        return self._cores.summary(title, verdict, _CAVEAT)
