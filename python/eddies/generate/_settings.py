"""Checks the types of the generators' settings. The extension checks how they fit together."""

from numbers import Integral

from eddies._errors import TooLargeError
from eddies._options import integer, show

_MAX_COUNT = 10**18


def count(name: str, value: object, low: int = 1) -> int:
    if isinstance(value, Integral) and int(value) > _MAX_COUNT:
        raise TooLargeError(f"{name} is {show(value)}, far more than any memory holds; lower it")
    return integer(name, value, low, _MAX_COUNT)


def checked_seed(seed: object) -> int:
    return integer("seed", seed, 0, 2**64 - 1)
