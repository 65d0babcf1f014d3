"""How well the candidates of a selection predict held-out data."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from types import GenericAlias
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from eddies import _core
from eddies._arrays import Row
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
    overlap: float = 0.0
    relax_rate: float | None = None
    """``None`` for the walk as it was given."""
    memberships: bool = False
    """Whether those were held out, in place of whole links or hyperedges."""

    @classmethod
    def of(cls, row: Row) -> Candidate:
        (family, relax_rate, memberships), (time, gain, error, modules, entropy, overlap) = row
        return cls(family, time, gain, error, modules, entropy, overlap, relax_rate, memberships)

    @property
    def interval(self) -> tuple[float, float]:
        return _core.validate.interval(((self.family, None, False), self[1:7]))

    @property
    def coupling(self) -> Literal["layers", "aggregate"] | None:
        if self.relax_rate is None:
            return None
        return "aggregate" if self.relax_rate == 1 else "layers"

    @property
    def objective(self) -> Objective:
        if FAMILIES[self.family] == MapEquation.NAME:
            return MapEquation(markov_time=self.markov_time)
        return Stability(markov_time=self.markov_time, linearized=True)


class Validation(Result):
    """The evidence behind a result of ``select_modules``, which holds it as ``validation``."""

    # Programs may write Validation[Partition].
    __class_getitem__ = classmethod(GenericAlias)  # type: ignore[var-annotated]

    def __init__(
        self, candidates: Sequence[Candidate], chosen: int | None, search: Callable[..., Partition]
    ) -> None:
        """Not for users. ``search`` takes a candidate, and searches all the data with it."""
        self._candidates, self._chosen, self._search = candidates, chosen, search
        best = max(candidates, key=lambda candidate: candidate.gain)
        self._reported = best if chosen is None else candidates[chosen]

    @property
    def gain(self) -> float:
        """The bits that the modules save in a held-out step, beside knowing only the degrees.

        If no candidate is significant, it is the highest gain of any.
        """
        return self._reported.gain

    @property
    def interval(self) -> tuple[float, float]:
        """The 95% interval of the gain."""
        return self._reported.interval

    @property
    def significant(self) -> bool:
        """Whether some candidate's interval lies above 0."""
        return self._chosen is not None

    @property
    def chosen(self) -> int | None:
        """The winner's row in the table, or ``None`` if no candidate is significant."""
        return self._chosen

    @property
    def coupling(self) -> Literal["layers", "aggregate"] | None:
        """Whether a multilayer network's ``"layers"`` have groups of their own, or share those of
        the ``"aggregate"``. It is ``None`` if the walk was given, or nothing is significant.
        """
        return self._reported.coupling if self.significant else None

    @property
    def held_out(self) -> Literal["records", "memberships"]:
        """Whole links or hyperedges; or single members, if no large hyperedge predicts another."""
        return "memberships" if self._reported.memberships else "records"

    def partition(self, row: int, **running: Any) -> Partition:
        """Search all the data with the candidate in a row of the table, counted from 0.

        It takes ``threads``, ``executor`` and ``progress``.
        """
        row = integer("row", row, 0, len(self._candidates) - 1)
        return self._search(self._candidates[row], **running)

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
            | ({"coupling": coupling, "relax_rate": candidate.relax_rate} if coupling else {})
            for row, candidate in enumerate(self._candidates)
            for (low, high), coupling in [(candidate.interval, candidate.coupling)]
        ]

    def to_polars(self) -> pl.DataFrame:
        """A row for each candidate: its ``objective`` and ``markov_time``, and how it did.

        ``modules`` and their ``entropy`` in bits are means over the folds. ``gain`` has the
        interval from ``low`` to ``high``. ``significant`` and ``chosen`` are flags.
        Where selection chose a multilayer network's ``coupling``, that and the ``relax_rate``
        follow.
        """
        return pl.DataFrame(self._rows())

    def _document(self) -> dict[str, Any]:
        figures: dict[str, Any] = {
            "gain": self.gain,
            "interval": self.interval,
            "significant": self.significant,
        }
        figures |= {"coupling": self.coupling} if self.coupling else {}
        figures |= {"held_out": self.held_out} if self._reported.memberships else {}
        return {"type": "validation", **figures, "candidates": self._rows()}

    def _verdict(self) -> list[str]:
        gain = "{:.3f} bits a step (95% interval {:.3f} to {:.3f})".format(
            self.gain, *self.interval
        )
        tried = counted(len(self._candidates), "candidate")
        held_out = "memberships" if self._reported.memberships else "data"
        if not self.significant:
            return [
                f"No significant modules: none of {tried} predicts held-out {held_out} clearly "
                "better than",
                f"the degrees alone. The best gains {gain}.",
            ]
        lines = [f"Chosen from {tried}. On held-out {held_out} it gains {gain}."]
        if self.coupling == "aggregate":
            lines.append("The aggregate won: the layers share their groups, so a node has one.")
        elif self.coupling:
            rate = self._reported.relax_rate
            lines.append(f"The layers won, at relax rate {rate:g}: they have groups of their own.")
        return lines

    def _summary(self) -> Summary:
        rows = [
            [
                str(number),
                *([f"{row['coupling']} {row['relax_rate']:g}"] if "coupling" in row else []),
                row["objective"],
                f"{row['markov_time']:.3g}",
                f"{row['modules']:,.0f}",
                *(f"{row[name]:.3f}" for name in ("gain", "low", "high")),
                "chosen" if row["chosen"] else "",
            ]
            for number, row in enumerate(self._rows())
        ]
        coupling = ["coupling"] if self._reported.coupling else []
        columns = ["row", *coupling, "objective", "time", "modules", "gain", "low", "high", ""]
        return Summary(self._verdict(), columns, rows)
