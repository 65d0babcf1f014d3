from collections.abc import Sequence
from typing import Any, TypeAlias

from eddies._arrays import Ids
from eddies._core import Data, Flow, Job

# (family, [markov_time, gain, error, modules, entropy]); family 0 is the map equation.
_Row: TypeAlias = tuple[int, Sequence[float]]

STEPS: int
"""The steps of progress for each family."""

def candidates(
    data: Data, walk: dict[str, Any], flow: Flow, families: Sequence[int], seed: int, job: Job
) -> list[_Row]: ...
def judge(rows: Sequence[_Row]) -> tuple[int | None, list[tuple[float, float]]]:
    """The position of the winner, and the interval of each gain."""

def resampled(data: Data, seed: int, number: int) -> Data: ...
def randomised(data: Data, seed: int, number: int, job: Job) -> Data: ...
def null_model(data: Data) -> str:
    """What ``randomised`` keeps."""

def places(flow: Flow, other: Flow) -> Ids:
    """Each state's place in the flow on another sample of the data, or ``NONE``."""
