"""The record of where data came from."""

import sys
import warnings
from collections import Counter
from dataclasses import dataclass, field
from typing import SupportsInt

from eddies._errors import EddiesWarning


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

    def drop(self, what: str, count: SupportsInt = 1) -> None:
        """Record that ``count`` items were left out."""
        if count:
            self.dropped[what] += int(count)

    def leave_out(self, what: str, count: SupportsInt = 1, advice: str = "") -> None:
        """Record, and warn, that items were left out which could have changed the result."""
        self.drop(what, count)
        if count:
            self.warn(f"left out: {what} ({int(count):,})" + (f"; {advice}" if advice else ""))

    def warn(self, message: str) -> None:
        """Record a choice that may be wrong, and warn the code that called the package."""
        if message in self.notes:
            return
        self.notes.append(message)
        level, frame = 1, sys._getframe()
        while frame.f_back and frame.f_globals.get("__name__", "").startswith("eddies."):
            level, frame = level + 1, frame.f_back
        warnings.warn(f"{self.path}: {message}" if self.path else message, EddiesWarning, level)
