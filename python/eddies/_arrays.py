"""The array types that cross into the extension."""

from collections.abc import Sequence
from typing import Any, Final, NamedTuple, TypeAlias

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

    @classmethod
    def flat(cls, module_of: Ids, count: int) -> "Tree":
        """Without submodules. The modules are numbered below ``count``."""
        return cls(module_of, np.full(count, NONE, np.uint32))


def sums(groups: NDArray[np.integer[Any]], amounts: Floats, count: int = 0) -> Floats:
    """The sum of each group's amounts, for ``count`` groups or more."""
    return np.bincount(groups, amounts, count).astype(np.float64, copy=False)


def paired(first: Ids, second: Ids) -> NDArray[np.uint64]:
    """One number for each pair of ids, which sorts as the pair does."""
    return first.astype(np.uint64) << np.uint64(32) | second


Trial: TypeAlias = tuple[int, float, tuple[Ids, Ids] | None]
"""An independent trial: its number, its cost, and its tree over the search's own units."""
