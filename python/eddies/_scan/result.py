"""The result of a scan over one parameter."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from eddies import _core
from eddies._lazy import pl
from eddies._results.partition import Partition, measures, solution_of
from eddies._results.result import Result
from eddies._results.summary import Summary, counted, thinned


def adjusted_agreement(partition: Partition) -> float:
    """How alike the trials' leaf modules are, from 0 for chance to 1. NaN if that has no sense."""
    solution = solution_of(partition)
    return measures.beyond_chance(partition.agreement, solution.states, solution.tree.module_of)


class Scale(NamedTuple):
    """A range of values over which the trials and the neighbouring values agree."""

    low: float
    """The lowest value of the range."""
    high: float
    """The highest value of the range."""
    value: float
    """The value within the range at which the trials agree best."""
    partition: Partition
    """The partition at ``value``."""


class Scan(Result):
    """The best partition at each value of a parameter, and the scales that can be trusted.

    ``scan`` returns it. Everything is in the order in which the values were given.
    """

    def __init__(
        self,
        parameter: str,
        values: Sequence[float],
        partitions: Sequence[Partition],
        origins: Sequence[int],
        plateaus: Sequence[Sequence[int]],
    ) -> None:
        """Not for users. ``origins`` and ``plateaus`` refer to the values by position."""
        self._parameter = parameter
        self._values = values
        self._partitions = partitions
        self._origins = origins
        self._plateaus = plateaus

    @property
    def parameter(self) -> str:
        """The name of the option that was scanned."""
        return self._parameter

    @property
    def values(self) -> list[float]:
        """The values that it took."""
        return list(self._values)

    @property
    def partitions(self) -> list[Partition]:
        """The best partition at each value."""
        return list(self._partitions)

    @property
    def settings(self) -> dict[str, Any]:
        """The options of the flow, the objective and the search. The scanned one is a list."""
        return self._partitions[0].settings | {self._parameter: self.values}

    @property
    def robust_scales(self) -> list[Scale]:
        """The plateaus, by rising value. One big module and near-singletons never count."""
        return [self._scale(plateau) for plateau in self._plateaus]

    def _scale(self, plateau: Sequence[int]) -> Scale:
        best = plateau[_core.scan.steadiest([self._partitions[it].agreement for it in plateau])]
        values = self._values
        return Scale(values[plateau[0]], values[plateau[-1]], values[best], self._partitions[best])

    def _scale_numbers(self) -> list[int | None]:
        numbers = {point: n for n, plateau in enumerate(self._plateaus, 1) for point in plateau}
        return list(map(numbers.get, range(len(self._values))))

    def to_polars(self) -> pl.DataFrame:
        """A row for each value.

        The columns are ``value``, ``score``, ``modules`` (leaf modules), ``top_modules``,
        ``effective_modules``, ``overlap``, ``agreement`` (the mean NMI between trials), ``robust``,
        ``scale`` (which robust scale, from 1), ``found_at`` (the value whose search found the
        partition) and ``adjusted_agreement``, which is 0 for chance. The last is the one that is
        printed, and that robust scales are tested by.
        """
        partitions, scales = self._partitions, self._scale_numbers()
        columns = {
            "value": np.array(self._values, np.float64),
            "score": [p.score for p in partitions],
            "modules": [p.num_leaf_modules for p in partitions],
            "top_modules": [p.num_modules for p in partitions],
            "effective_modules": [p.effective_num_modules for p in partitions],
            "overlap": [p.overlap for p in partitions],
            "agreement": np.array([p.agreement for p in partitions]),
            "robust": [scale is not None for scale in scales],
            "scale": pl.Series(scales, dtype=pl.Int64),
            "found_at": [self._values[point] for point in self._origins],
            "adjusted_agreement": np.array([*map(adjusted_agreement, partitions)]),
        }
        return pl.DataFrame(columns, nan_to_null=True)

    def _summary(self) -> Summary:
        first = self._partitions[0]
        score = solution_of(first).objective.SCORE
        points = list(zip(self._values, self._partitions, self._scale_numbers(), strict=True))
        shown, note = thinned(points)
        rows = [
            [
                f"{value:.4g}",
                f"{partition.score:.6f}",
                f"{partition.num_leaf_modules:,}",
                f"{partition.effective_num_modules:,.1f}",
                "" if math.isnan(agreed := adjusted_agreement(partition)) else f"{agreed:.2f}",
                str(scale or ""),
            ]
            for value, partition, scale in shown
        ]
        heading = f"Scan of {self._parameter}: {counted(len(points), 'value')}{note}"
        return Summary(
            [f"{heading}, {counted(len(first.trial_scores), 'trial')} each"],
            ["value", score, "leaf modules", "effective", "agreement", "scale"],
            rows,
            self._verdict(),
        )

    def _verdict(self) -> list[str]:
        if len(self._partitions[0].trial_scores) < 2:
            return ["Marking robust scales takes two trials or more."]
        return [
            f"Scale {number}: {_describe(scale)}."
            for number, scale in enumerate(self.robust_scales, 1)
        ] or ["No robust scale: no partition holds across trials and neighbouring values."]


def _describe(scale: Scale) -> str:
    low, high, _, partition = scale
    if partition.levels > 2:
        modules = counted(partition.num_leaf_modules, "leaf module")
        modules += f" in {counted(partition.num_modules, 'top module')}"
    else:
        modules = counted(partition.num_leaf_modules, "module")
    if low == high:
        return f"{modules} around {low:.4g}, over less than the spacing of the values"
    return f"{modules} from {low:.4g} to {high:.4g}"
