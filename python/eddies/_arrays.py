"""The array types that cross into the extension."""

from typing import Final, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Ids: TypeAlias = NDArray[np.uint32]
Offsets: TypeAlias = NDArray[np.int64]
Floats: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]

NONE: Final = 0xFFFFFFFF
"""Stands for "no id" in an array of ids."""


class LinkArrays(NamedTuple):
    """Links between nodes, or between states. Repeated links add up."""

    num_nodes: int
    sources: Ids
    targets: Ids
    weights: Floats
    directed: bool


class Tree(NamedTuple):
    """A hierarchy: each state's module, and each module's parent.

    A top module's parent is ``NONE``; any other parent comes before its children.
    """

    module_of: Ids
    parents: Ids


Trial: TypeAlias = tuple[int, float, tuple[Ids, Ids] | None]
"""An independent trial: its number, its cost, and its tree over the search's own units."""
