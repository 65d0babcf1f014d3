from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from eddies._arrays import Row, Sweep
from eddies._core import Data, Flow, Job

_Modules = TypeVar("_Modules")

STEPS: int
"""The steps of progress for each sweep."""

def candidates(
    data: Data, walk: dict[str, Any], flow: Flow, sweeps: Sequence[Sweep], seed: int, job: Job
) -> list[Row]: ...
def conduct(
    data: Data,
    walk: dict[str, Any],
    explore: Callable[[list[Sweep]], list[Row]],
    search: Callable[[Row], _Modules | None],
) -> tuple[list[Row], tuple[int, _Modules] | None]:
    """The candidates of a selection, and the winner's position with its modules."""

def interval(candidate: Row) -> tuple[float, float]: ...
