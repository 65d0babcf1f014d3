"""Each option, declared once, and the checks on what users pass."""

from eddies._options.checks import (
    choice,
    finite,
    flag,
    fraction,
    integer,
    mapping,
    positive,
    show,
    thread_count,
)
from eddies._options.option import Option, documented, resolved

__all__ = [
    "Option",
    "choice",
    "documented",
    "finite",
    "flag",
    "fraction",
    "integer",
    "mapping",
    "positive",
    "resolved",
    "show",
    "thread_count",
]
