"""What the trials of a search agree on."""

from __future__ import annotations

from collections.abc import Hashable

from eddies import _core
from eddies._errors import InputError
from eddies._results.cores import Cores, Evidence
from eddies._results.partition import Partition, solution_of
from eddies._results.partition.hierarchy import LEAVES, MAIN, Level, check_level
from eddies._results.summary import Summary, counted

_CAVEAT = "This measures search noise alone. eddies.bootstrap resamples the data."


class Consensus(Cores):
    """Each state's firmness, and each module's core of firm states. ``consensus`` returns it."""

    def __init__(self, partition: Partition, threshold: float, level: Level = LEAVES) -> None:
        """Not for users."""
        solution = solution_of(partition)
        self._threshold, self._level = threshold, check_level(level)
        trials = solution.trials_at(level)
        if trials is None:
            raise InputError(
                "this partition holds only the leaf modules of its trials; "
                "use level=-1, or search again"
            )
        firmness, distinct = _core.checks.consensus(solution.at_level(level), trials, _core.Job())
        evidence = Evidence(firmness, firmness >= threshold, distinct)
        super().__init__(partition, level, evidence, "firmness")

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
    def firmness(self) -> dict[Hashable, float]:
        """For each state, the fraction of trials in which it stays with its module."""
        return self._by_state()

    def _summary(self) -> Summary:
        where = {LEAVES: "", MAIN: " at the main level"}.get(self.level, f" at level {self.level}")
        title = f"Consensus of {counted(self.num_trials, 'trial')}{where}"
        verdict = f"have a firmness of {self._threshold:g} or more"
        return self._summarised(title, verdict, _CAVEAT)
