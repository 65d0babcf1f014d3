"""A partition's score beside the scores of randomised data."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from eddies._arrays import Floats
from eddies._lazy import pl
from eddies._results.partition import Partition, solution_of
from eddies._results.result import Result
from eddies._results.summary import Summary, counted

_ROUNDING = 1e-10
"""Scores this close are equal."""
_SIGNIFICANT = 0.05


class Significance(Result):
    """Whether a partition scores better than those of random data. ``significance`` returns it."""

    def __init__(self, partition: Partition, scores: Floats, null_model: str, seed: int) -> None:
        """Not for users."""
        self._partition, self._scores = partition, scores
        self._null_model, self._seed = null_model, seed
        sign = 1 if solution_of(partition).objective.best([0.0, 1.0]) == 1 else -1
        self._leads: Floats = sign * (partition.score - scores)

    @property
    def partition(self) -> Partition:
        """The partition that was tested."""
        return self._partition

    @property
    def settings(self) -> dict[str, Any]:
        """The ``samples``, the ``seed``, and as ``null_model`` what the random data keeps."""
        return {"samples": len(self._scores), "seed": self._seed, "null_model": self._null_model}

    @property
    def null_scores(self) -> list[float]:
        """The best score that the search found in each random sample."""
        return list(self._scores.tolist())

    @property
    def p_value(self) -> float:
        """One plus the samples that score at least as well, over one plus all samples."""
        return (1 + int(np.count_nonzero(self._leads <= _ROUNDING))) / (1 + len(self._leads))

    @property
    def z_score(self) -> float:
        """By how many standard deviations the score is better than the samples' mean.

        It is NaN for a single sample, and 0 or infinite if all samples score alike.
        """
        if len(self._leads) < 2:
            return math.nan
        lead, spread = float(self._leads.mean()), float(self._leads.std(ddof=1))
        if spread > _ROUNDING:
            return lead / spread
        return math.copysign(math.inf, lead) if abs(lead) > _ROUNDING else 0.0

    def to_polars(self) -> pl.DataFrame:
        """A row for each ``sample``, with its ``score``."""
        return pl.DataFrame({"sample": np.arange(len(self._scores)), "score": self._scores})

    def _document(self) -> dict[str, Any]:
        names = ("p_value", "z_score", "settings", "null_scores")
        figures = {name: getattr(self, name) for name in names}
        return {"type": "significance", "score": self._partition.score, **figures}

    def _summary(self) -> Summary:
        scores = self._scores
        figures = self._partition.score, scores.min(), scores.mean(), scores.max()
        if self.p_value <= _SIGNIFICANT:
            verdict = "The modules are stronger than those of random data."
        elif (self._leads > _ROUNDING).all():
            verdict = f"It takes {1 / _SIGNIFICANT - 1:.0f} samples to reach p = {_SIGNIFICANT}."
        else:
            verdict = "Random data gives modules as strong as these."
        return Summary(
            [
                f"p = {self.p_value:.3g}, z = {self.z_score:.2f}, against "
                f"{counted(len(scores), 'random sample')} with the same {self._null_model}"
            ],
            [solution_of(self._partition).objective.SCORE, "random: min", "mean", "max"],
            [[f"{figure:.6f}" for figure in figures]],
            [verdict],
        )
