from collections.abc import Sequence
from typing import Any, Self, TypeAlias, final

import numpy as np
from numpy.typing import NDArray

from eddies._arrays import Floats, Ids, Mask
from eddies._core import Data, Flow, Job, _Search

_Resampled: TypeAlias = tuple[NDArray[np.uint8], NDArray[np.uint8], Ids]
"""Bits for the states that a sample holds and for those that stray; each module's counterpart."""

@final
class Sampling:
    """Repeats a search on samples of some data and its walk. ``flow`` is that of the whole."""

    def __new__(
        cls, sampled: tuple[Data, dict[str, Any]], flow: Flow, search: _Search, seed: int
    ) -> Self: ...
    def null_score(self, number: int, job: Job) -> float: ...
    def resampled(self, modules: Ids, level: int | None, number: int, job: Job) -> _Resampled:
        """One sample beside each state's module at a level: -1 for leaves, ``None`` for main."""

def bootstrap(
    modules: Ids, flows: Floats, samples: Sequence[_Resampled], confidence: float, job: Job
) -> tuple[Floats, Mask, Floats]:
    """Each state's support and whether it is in its core, then how distinct each module is."""

def significance(
    objective: dict[str, Any], score: float, null_scores: Floats
) -> tuple[float, float]:
    """The p-value, and the z-score or NaN."""

def null_model(data: Data) -> str:
    """What the random samples keep."""

def consensus(modules: Ids, trials: Sequence[Ids], job: Job) -> tuple[Floats, Floats]:
    """Each state's firmness, and how distinct each module is."""
