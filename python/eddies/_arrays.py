"""The array types that cross into the extension."""

from collections.abc import Sequence
from typing import Final, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Ids: TypeAlias = NDArray[np.uint32]
Offsets: TypeAlias = NDArray[np.int64]
Floats: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]

Sweep: TypeAlias = tuple[int, float | None, bool]
"""A selection's family (0 is the map equation), relax rate, and whether it holds out members."""
Row: TypeAlias = tuple[Sweep, Sequence[float]]
"""A candidate: its sweep, then its Markov time, gain, error, modules, entropy and overlap."""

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
