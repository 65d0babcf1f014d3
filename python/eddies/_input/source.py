"""The record of where data came from."""

import re
from collections import Counter
from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import SupportsInt

from eddies._errors import InputError, TooLargeError, warn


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
    _wrapper: str | None = field(default=None, repr=False, compare=False)
    """The class that a function built from another library's object, unseen by the user."""
    _roles: dict[str, Hashable] = field(default_factory=dict, repr=False, compare=False)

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
        warn(self.told(message))

    def told(self, message: str) -> str:
        """A message with the file's name, or with the class that takes the options it names."""
        if self._wrapper and re.search(r"\w=", message):
            return f"{message} (in a call of eddies.{self._wrapper}, whose result is the data)"
        return f"{self.path}: {message}" if self.path else message

    @contextmanager
    def telling(self) -> Iterator[None]:
        """Word the errors within as ``told`` does."""
        try:
            yield
        except InputError as error:
            raise type(error)(self.told(str(error))) from None
        except MemoryError:
            raise TooLargeError(self.told("the data does not fit in memory; read a part")) from None
