from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

from eddies._arrays import Ids, Tree
from eddies._core import Flow, Job
from eddies._flow import States

_Winner: TypeAlias = tuple[Ids, float, float]
"""Each state's leaf module, the score, and the agreement of the trials."""

def better(
    flow: Flow, objective: dict[str, Any], score: float, winners: Sequence[Tree], job: Job
) -> tuple[int, float, tuple[Ids, Ids]] | None:
    """The best of the winners, if it beats the score: its position, score and canonical tree."""

def plateaus(
    states: States,
    objective: dict[str, Any],
    values: Sequence[float],
    given: Callable[[int], _Winner],
    between: Callable[[float], _Winner] | None,
) -> list[list[int]]:
    """The positions of the values on each plateau. ``between`` searches at other Markov times."""

def steadiest(agreements: Sequence[float]) -> int:
    """The place on a plateau where the trials agree best."""
