"""The levels, lists and ranges that options take."""

from argparse import ArgumentTypeError
from collections.abc import Callable
from typing import Any

import numpy as np

from eddies._results.partition.hierarchy import Level, check_level
from eddies._scan.api import MAX_VALUES

_DIGITS = 12


def level(text: str) -> Level:
    """``1`` or more, ``-1`` or ``main``."""
    try:
        return check_level(text if text.isalpha() else int(text))
    except ValueError:
        raise ArgumentTypeError(
            f"must be 1 or more, or -1 for the finest modules, or main, not {text!r}"
        ) from None


def numbers(text: str) -> list[float]:
    """``0,0.5,1``, or ``LOW:HIGH:COUNT`` for evenly spaced values."""
    return _spaced(text, np.linspace)


def times(text: str) -> list[float]:
    """As ``numbers``, but a range grows by equal ratios."""
    return _spaced(text, _by_ratios)


def sizes(text: str) -> list[int]:
    """``3,4,5``, or ``3:5`` for the same."""
    if ":" not in text:
        return [int(word) for word in text.split(",")]
    low, high = map(int, text.split(":"))
    return list(range(low, low + _count(high - low + 1)))


def _by_ratios(low: float, high: float, count: int) -> Any:
    if min(low, high) <= 0:
        raise ArgumentTypeError("a range of times must lie above 0")
    return np.geomspace(low, high, count)


def _spaced(text: str, space: Callable[[float, float, int], Any]) -> list[float]:
    if ":" not in text:
        return [float(word) for word in text.split(",")]
    if text.count(":") != 2:
        raise ArgumentTypeError(f"write a range as LOW:HIGH:COUNT, not {text!r}")
    low, high, count = text.split(":")
    return [float(f"{x:.{_DIGITS}g}") for x in space(float(low), float(high), _count(int(count)))]


def _count(count: int) -> int:
    if not 1 <= count <= MAX_VALUES:
        raise ArgumentTypeError(f"a range must have from 1 to {MAX_VALUES:,} values, not {count:,}")
    return count


def bounds(text: str) -> list[int]:
    """``5``, ``3:7`` or ``3,7``."""
    return [int(word) for word in text.replace(":", ",").split(",")]


def limits(text: str) -> int | tuple[int | None, ...]:
    """``2``, or ``0,2`` for down and up. One that is left out, as in ``0,``, is no limit."""
    words = text.replace(":", ",").split(",")
    return int(text) if len(words) == 1 else tuple(int(word) if word else None for word in words)
