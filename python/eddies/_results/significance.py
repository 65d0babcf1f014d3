"""A partition's score beside the scores of randomised data."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from eddies import _core
from eddies._arrays import Floats
from eddies._lazy import pl
from eddies._results.partition import Partition, solution_of
from eddies._results.result import Result
from eddies._results.summary import Summary, counted

_SIGNIFICANT = 0.05


class Significance(Result):
    """Whether a partition scores better than those of random data. ``significance`` returns it."""

    def __init__(self, partition: Partition, scores: Floats, null_model: str, seed: int) -> None:
        """Not for users."""
        self._partition, self._scores = partition, scores
        self._null_model, self._seed = null_model, seed
        objective = solution_of(partition).objective.settings()
        self._p_value, self._z_score = _core.checks.significance(objective, partition.score, scores)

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
        return self._p_value

    @property
    def z_score(self) -> float:
        """By how many standard deviations the score is better than the samples' mean.

        It is NaN for a single sample, and if all samples have one score that is not this one.
        """
        return self._z_score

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
        elif self.p_value == 1 / (1 + len(scores)):
            verdict = f"It takes {1 / _SIGNIFICANT - 1:.0f} samples to reach p = {_SIGNIFICANT}."
        else:
            verdict = "Random data gives modules as strong as these."
        objective, z_score, notes = solution_of(self._partition).objective, "", [verdict]
        if not math.isnan(self.z_score):
            z_score = f"z = {self.z_score:.2f}, "
        elif len(scores) > 1:
            whole = getattr(self._partition, objective.BASELINE) if objective.BASELINE else 0
            alike = "had no modules" if abs(scores[0] - whole) < 1e-9 else "all had the same score"
            notes.append(f"The random samples {alike}, so there is no z-score.")
        return Summary(
            [
                f"p = {self.p_value:.3g}, {z_score}against "
                f"{counted(len(scores), 'random sample')} with the same {self._null_model}"
            ],
            [objective.SCORE, "random: min", "mean", "max"],
            [[f"{figure:.6f}" for figure in figures]],
            notes,
        )
