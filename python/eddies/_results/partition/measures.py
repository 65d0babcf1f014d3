"""Numbers that describe a partition, which the extension computes, and the rows of its tables."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from eddies._arrays import Floats, Ids, paired, sums
from eddies._core.measure import active_sizes as active_sizes
from eddies._core.measure import agreement as agreement
from eddies._core.measure import beyond_chance as beyond_chance
from eddies._core.measure import modules_per_node as modules_per_node
from eddies._core.measure import node_overlaps as node_overlaps
from eddies._core.measure import perplexity as perplexity
from eddies._flow import States
from eddies._results.partition.hierarchy import Hierarchy


class Memberships(NamedTuple):
    """One row for each module that a physical node is in, sorted by node and then by module."""

    nodes: Ids
    modules: Ids
    num_states: NDArray[np.intp]
    row_of: NDArray[np.intp]
    """Each state's row."""


def memberships(nodes: Ids, module_of: Ids) -> Memberships:
    """The memberships, given each state's node and its module."""
    rows, row_of, counts = np.unique(
        paired(nodes, module_of), return_inverse=True, return_counts=True
    )
    row_nodes = (rows >> np.uint64(32)).astype(np.uint32)
    return Memberships(row_nodes, rows.astype(np.uint32), counts, row_of)


def count_active(states: States, ids: Ids) -> int:
    """How many different values, one given for each state, the states with flow have."""
    return int(np.count_nonzero(np.bincount(ids[states.has_flow])))


def count_active_nodes(states: States) -> int:
    return int(np.count_nonzero(np.bincount(states.nodes, states.has_flow)[: states.num_nodes]))


def heaviest(groups: Ids, weights: Floats) -> NDArray[np.intp]:
    """For each group in rising order, its heaviest row; of equals, the first."""
    order = np.lexsort((-weights, groups))
    return order[np.unique(groups[order], return_index=True)[1]]


def sizes_and_top_nodes(states: States, hierarchy: Hierarchy, visits: Floats) -> tuple[Ids, Ids]:
    """For every module at any level, its number of nodes and the one with the most flow there."""
    sizes, top_nodes = np.zeros((2, len(hierarchy)), np.uint32)
    for level in range(hierarchy.depth, 0, -1):
        rows = memberships(states.nodes, hierarchy.at_level(level))
        top = heaviest(rows.modules, sums(rows.row_of, visits))
        modules = rows.modules[top]
        here = hierarchy.depths[modules] == level
        top_nodes[modules[here]] = rows.nodes[top[here]]
        counts = np.bincount(rows.modules, rows.nodes < states.num_nodes)
        sizes[modules[here]] = counts[modules[here]]
    return sizes, top_nodes
