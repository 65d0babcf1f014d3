"""How well the candidates of a selection predict held-out data."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from types import GenericAlias
from typing import TYPE_CHECKING, Any, NamedTuple

from eddies import _core
from eddies._lazy import pl
from eddies._options import integer
from eddies._options.objectives import MapEquation, Objective, Stability
from eddies._results.result import Result
from eddies._results.summary import Summary, counted

if TYPE_CHECKING:
    from eddies._results.partition import Partition

FAMILIES = (MapEquation.NAME, Stability.NAME)
"""The objectives of the candidates, in the order in which the extension numbers them."""


class Candidate(NamedTuple):
    """An objective at one scale, with its figures on held-out data."""

    family: int
    markov_time: float
    gain: float
    error: float
    modules: float
    entropy: float

    @property
    def objective(self) -> Objective:
        if FAMILIES[self.family] == MapEquation.NAME:
            return MapEquation(markov_time=self.markov_time)
        return Stability(markov_time=self.markov_time, linearized=True)


class Validation(Result):
    """The evidence behind a result of ``select_modules``, which holds it as ``validation``."""

    # Programs may write Validation[Partition].
    __class_getitem__ = classmethod(GenericAlias)  # type: ignore[var-annotated]

    def __init__(self, candidates: Sequence[Candidate], search: Callable[..., Partition]) -> None:
        """Not for users. ``search`` takes an objective, and searches all the data with it."""
        self._candidates, self._search = candidates, search
        rows = [(candidate.family, candidate[1:]) for candidate in candidates]
        self._chosen, self._intervals = _core.validate.judge(rows)
        best = max(range(len(rows)), key=lambda row: candidates[row].gain)
        self._reported = best if self._chosen is None else self._chosen

    @property
    def gain(self) -> float:
        """The bits that the modules save in a held-out step, beside knowing only the degrees.

        If no candidate is significant, it is the highest gain of any.
        """
        return self._candidates[self._reported].gain

    @property
    def interval(self) -> tuple[float, float]:
        """The 95% interval of the gain."""
        return self._intervals[self._reported]

    @property
    def significant(self) -> bool:
        """Whether some candidate's interval lies above 0."""
        return self._chosen is not None

    @property
    def chosen(self) -> int | None:
        """The winner's row in the table, or ``None`` if no candidate is significant."""
        return self._chosen

    def partition(self, row: int, **running: Any) -> Partition:
        """Search all the data with the candidate in a row of the table, counted from 0.

        It takes ``threads``, ``executor`` and ``progress``.
        """
        row = integer("row", row, 0, len(self._candidates) - 1)
        return self._search(self._candidates[row].objective, **running)

    def _rows(self) -> list[dict[str, Any]]:
        return [
            {
                "objective": FAMILIES[candidate.family],
                "markov_time": candidate.markov_time,
                "modules": candidate.modules,
                "entropy": candidate.entropy,
                "gain": candidate.gain,
                "low": low,
                "high": high,
                "significant": low > 0,
                "chosen": row == self._chosen,
            }
            for row, candidate in enumerate(self._candidates)
            for low, high in [self._intervals[row]]
        ]

    def to_polars(self) -> pl.DataFrame:
        """A row for each candidate: its ``objective`` and ``markov_time``, and how it did.

        ``modules`` and their ``entropy`` in bits are means over the folds. ``gain`` has the
        interval from ``low`` to ``high``. ``significant`` and ``chosen`` are flags.
        """
        return pl.DataFrame(self._rows())

    def _document(self) -> dict[str, Any]:
        figures = {"gain": self.gain, "interval": self.interval, "significant": self.significant}
        return {"type": "validation", **figures, "candidates": self._rows()}

    def _verdict(self) -> list[str]:
        gain = "{:.3f} bits a step (95% interval {:.3f} to {:.3f})".format(
            self.gain, *self.interval
        )
        tried = counted(len(self._candidates), "candidate")
        if self.significant:
            return [f"Chosen from {tried}. On held-out data it gains {gain}."]
        return [
            f"No significant modules: none of {tried} predicts held-out data clearly better than",
            f"the degrees alone. The best gains {gain}.",
        ]

    def _summary(self) -> Summary:
        rows = [
            [
                str(number),
                row["objective"],
                f"{row['markov_time']:.3g}",
                f"{row['modules']:,.0f}",
                *(f"{row[name]:.3f}" for name in ("gain", "low", "high")),
                "chosen" if row["chosen"] else "",
            ]
            for number, row in enumerate(self._rows())
        ]
        columns = ["row", "objective", "time", "modules", "gain", "low", "high", ""]
        return Summary(self._verdict(), columns, rows)
