"""The record of where data came from."""

from collections import Counter
from dataclasses import dataclass, field


@dataclass
class Source:
    """What was read, and what was dropped on the way.

    ``dropped`` counts by description, such as ``{"repeated members": 3}``. ``notes`` are the
    choices the reader made, such as which column it took for the weights.
    """

    path: str | None = None
    format: str | None = None
    encoding: str | None = None
    dropped: Counter[str] = field(default_factory=Counter)
    notes: list[str] = field(default_factory=list)

    def drop(self, what: str, count: int = 1) -> None:
        """Record that ``count`` items were left out."""
        if count:
            self.dropped[what] += int(count)
