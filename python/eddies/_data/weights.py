"""Check weights, naming the item that carries a bad one."""

from array import array
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from eddies._arrays import Floats
from eddies._errors import InputError
from eddies._options import show

RawWeights = Sequence[Any] | np.ndarray[Any, Any] | None


def checked_weights(values: RawWeights, count: int, describe: Callable[[int], str]) -> Floats:
    """``count`` finite weights, none negative; ones without ``values``.

    ``describe`` names the item in a row.
    """
    if values is None:
        return _ones(count)

    def refuse(row: int) -> InputError:
        return InputError(
            f"{describe(row)} has weight {show(values[row])}: "
            "a weight must be a finite number that is not negative"
        )

    if isinstance(values, np.ndarray) and values.dtype.kind in "biuf":
        weights = np.ascontiguousarray(values, np.float64)
    else:
        numbers = array("d")
        try:
            numbers.extend(iter(values))
        except (TypeError, ValueError, OverflowError):
            raise refuse(len(numbers)) from None
        weights = np.array(numbers, np.float64)
    valid = np.isfinite(weights) & (weights >= 0)
    if not valid.all():
        raise refuse(int(valid.argmin()))
    return _ones(len(weights)) if (weights == 1).all() else weights


def _ones(count: int) -> Floats:
    """A read-only array of ones that takes no memory."""
    return np.broadcast_to(np.float64(1), count)
