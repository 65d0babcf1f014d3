"""The formats that can be read. Each reader registers itself here, with the evidence for it."""

import re
from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

from eddies._input.files.text import Text
from eddies._input.forms.content import Form, ListedModules
from eddies._input.request import Request

_Reader = TypeVar("_Reader", bound=Callable[[Any, Request], Form | ListedModules])

NUMBERS = ("decimal", "unweighted")
"""The options of a format whose weights are fields of text."""
TABLE = (*NUMBERS, "columns", "header", "member_separator")


class Format(NamedTuple):
    """A reader, the options of ``read`` that it follows, and the evidence for it by strength."""

    read: Callable[[Any, Request], Form | ListedModules]
    options: tuple[str, ...] = ()
    magic: bytes | None = None
    """The first bytes of a binary format, whose reader takes bytes and not ``Text``."""
    banner: re.Pattern[bytes] | None = None
    suffixes: tuple[str, ...] = ()
    shows: Callable[[Text, Request], bool] | None = None


FORMATS: dict[str, Format] = {}


def reads(name: str, *aliases: str, **fields: Any) -> Callable[[_Reader], _Reader]:
    """Register a reader with the fields of its ``Format``. The evidence leads to ``name``."""

    def register(read: _Reader) -> _Reader:
        FORMATS[name] = Format(read, **fields)
        FORMATS.update(dict.fromkeys(aliases, Format(read, FORMATS[name].options)))
        return read

    return register
