"""The array types that cross into the extension, and each kind of data as a tuple of them."""

from typing import Final, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Ids: TypeAlias = NDArray[np.uint32]
Offsets: TypeAlias = NDArray[np.int64]
Floats: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]

NONE: Final = 0xFFFFFFFF
"""Stands for "no id" in an array of ids."""


class HypergraphArrays(NamedTuple):
    """Hyperedge ``e`` holds ``members[offsets[e]:offsets[e + 1]]``, each member once."""

    num_nodes: int
    offsets: Offsets
    members: Ids
    member_weights: Floats
    edge_weights: Floats


class LinkArrays(NamedTuple):
    """Links between nodes, or between states. Repeated links add up."""

    num_nodes: int
    sources: Ids
    targets: Ids
    weights: Floats
    directed: bool


class BipartiteArrays(NamedTuple):
    """Links between two sides, each numbered from 0."""

    num_left: int
    num_right: int
    left: Ids
    right: Ids
    weights: Floats


class InterArrays(NamedTuple):
    """Links from a node's state in one layer into another layer."""

    from_layers: Ids
    nodes: Ids
    to_layers: Ids
    weights: Floats


class MultilayerArrays(NamedTuple):
    """Intra-layer ``links``, the layer of each, and any explicit inter-layer links."""

    links: LinkArrays
    num_layers: int
    layers: Ids
    inter: InterArrays | None


class StateArrays(NamedTuple):
    """``links`` between states, and the physical node of each state."""

    links: LinkArrays
    num_nodes: int
    nodes: Ids


class Tree(NamedTuple):
    """A hierarchy: each state's module, and each module's parent.

    A top module's parent is ``NONE``; any other parent comes before its children.
    """

    module_of: Ids
    parents: Ids
