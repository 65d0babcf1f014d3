"""Check weights, naming the item that carries a bad one."""

from array import array
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from eddies._arrays import NONE, Floats
from eddies._errors import InputError
from eddies._labels import Labels, positions
from eddies._options import show

RawWeights = Sequence[Any] | np.ndarray[Any, Any] | None


DROP_ADVICE = "; pass negative='drop' to leave out the negative ones"


def checked_weights(
    values: RawWeights,
    count: int,
    describe: Callable[[int], str],
    signed: bool = False,
    advice: str = "",
) -> Floats:
    """``count`` finite weights, none negative unless ``signed``; ones without ``values``.

    ``describe`` names the item in a row, and ``advice`` follows the refusal of a negative one.
    """
    if values is None:
        return _ones(count)

    def refuse(row: int, way_out: str = "") -> InputError:
        return InputError(
            f"{describe(row)} has weight {show(values[row])}: "
            f"a weight must be a finite number that is not negative{way_out}"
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
    if not (finite := np.isfinite(weights)).all():
        raise refuse(int(finite.argmin()))
    if not signed and weights.min(initial=0) < 0:
        raise refuse(int((weights < 0).argmax()), advice)
    return _ones(len(weights)) if (weights == 1).all() else weights


def _ones(count: int) -> Floats:
    """A read-only array of ones that takes no memory."""
    return np.broadcast_to(np.float64(1), count)


def checked_node_weights(given: Any, nodes: Labels, default: float = 0.0) -> Floats:
    """A weight for each of the ``nodes``, from ``{node: weight}``."""
    pairs = dict(given.items())
    keys = list(pairs)
    places = positions(keys, nodes)
    if (places == NONE).any():
        raise InputError(
            f"there is a weight for {show(keys[places.argmax()])}, which is not a node"
        )
    weights = np.full(len(nodes), default)
    weights[places] = checked_weights(
        [*pairs.values()], len(keys), lambda at: f"node {show(keys[at])}"
    )
    return weights
