"""Checks on the options that users pass. Each returns the option as a plain Python value."""

import math
import reprlib
from collections.abc import Mapping, Sequence
from numbers import Integral, Real
from typing import Any, TypeVar

import numpy as np

from eddies._errors import InputError

MAX_THREADS = 1024

_Choice = TypeVar("_Choice", bound=str)

_SHORT = reprlib.Repr()
_SHORT.maxstring = _SHORT.maxother = _SHORT.maxlong = 80


def show(value: object) -> str:
    """A value as a message quotes it: on one line, and short."""
    text = _SHORT.repr(value.item() if isinstance(value, np.generic) else value)
    return " ".join(text.split()) if "\n" in text else text


def _refuse(name: str, wanted: str, value: object) -> InputError:
    return InputError(f"{name} must be {wanted}, not {show(value)}")


def _as_float(value: object) -> float:
    """NaN stands for anything that is not a number a float can hold."""
    if isinstance(value, bool) or not isinstance(value, Real):
        return math.nan
    try:
        return float(value)
    except OverflowError:
        return math.nan


def finite(name: str, value: object) -> float:
    number = _as_float(value)
    if not math.isfinite(number):
        raise _refuse(name, "a finite number", value)
    return number


def positive(name: str, value: object) -> float:
    number = _as_float(value)
    if not 0 < number < math.inf:
        raise _refuse(name, "a finite number above 0", value)
    return number


def not_negative(name: str, value: object) -> float:
    number = _as_float(value)
    if not 0 <= number < math.inf:
        raise _refuse(name, "a finite number that is not negative", value)
    return number


def limits(name: str, value: object) -> int | tuple[int | None, ...]:
    """A number of steps, or one for each way, where ``None`` is no limit."""

    def steps(one: object) -> int:
        number = _as_float(one)
        if number < 0 or not number.is_integer():
            raise _refuse(name, "a whole number from 0, or a pair (down, up) of them", value)
        return int(number)

    if isinstance(value, tuple | list) and len(value) == 2:
        return tuple(None if one is None else steps(one) for one in value)
    return steps(value)


def fraction(name: str, value: object) -> float:
    number = _as_float(value)
    if not 0 <= number <= 1:
        raise _refuse(name, "a number from 0 to 1", value)
    return number


def integer(name: str, value: object, low: int, high: int) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or not low <= int(value) <= high:
        raise _refuse(name, f"a whole number from {low:,} to {high:,}", value)
    return int(value)


def flag(name: str, value: object) -> bool:
    if not isinstance(value, Integral | np.bool_) or value not in (0, 1):
        raise _refuse(name, "True or False", value)
    return bool(value)


def choice(name: str, value: object, choices: Sequence[_Choice]) -> _Choice:
    for allowed in choices:
        if isinstance(value, str) and value == allowed:
            return allowed
    raise _refuse(name, "one of " + ", ".join(map(repr, choices)), value)


def mapping(name: str, value: object) -> dict[Any, Any]:
    """``None`` stands for an empty one."""
    if value is not None and not isinstance(value, Mapping):
        raise _refuse(name, "a mapping", value)
    return dict(value or {})


def thread_count(threads: object) -> int | None:
    """``None`` stands for every core."""
    return None if threads is None else integer("threads", threads, 1, MAX_THREADS)
