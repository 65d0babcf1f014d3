"""Numbers that describe a partition."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from eddies import _core
from eddies._arrays import NONE, Floats, Ids, Tree
from eddies._flow import States, Walk
from eddies._options.objectives import MapEquation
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
    pairs = nodes.astype(np.uint64) << np.uint64(32) | module_of
    rows, row_of, counts = np.unique(pairs, return_inverse=True, return_counts=True)
    row_nodes = (rows >> np.uint64(32)).astype(np.uint32)
    return Memberships(row_nodes, rows.astype(np.uint32), counts, row_of)


def entropy(amounts: Floats) -> float:
    """The entropy in bits of a whole divided into these amounts."""
    shares = amounts[amounts > 0] / amounts.sum()
    return abs(float((shares * np.log2(shares)).sum()))


def perplexity(amounts: Floats) -> float:
    """The number of equal parts that would have the same entropy."""
    return float(2 ** entropy(amounts))


def persistence(walk: Walk, tree: Tree) -> float:
    """The flow that stays in its leaf module, for a flow whose links sum to 1."""
    flat = Tree(tree.module_of, np.full(len(tree.parents), NONE, np.uint32))
    *_, exits = walk.core.module_flows(MapEquation().settings(), flat, _core.Job())
    return 1 - float(exits.sum())


def agreement(states: States, partitions: Sequence[Ids]) -> float:
    """The mean NMI between two of the partitions, over the states with flow."""
    if len(partitions) < 2:
        return math.nan
    if not states.has_flow.all():
        partitions = [modules[states.has_flow] for modules in partitions]
    return _core.agreement(list(partitions), _core.Job(1))


def beyond_chance(nmi: float, states: States, module_of: Ids) -> float:
    """An NMI with these modules, rescaled so that a shuffled copy has 0. NaN if that copy is equal.

    Two unrelated partitions into many small modules have a high NMI.
    """
    if math.isnan(nmi):
        return nmi
    shuffled = module_of.copy()
    shuffled[states.has_flow] = np.random.default_rng(0).permutation(module_of[states.has_flow])
    chance = agreement(states, [module_of, shuffled])
    return (nmi - chance) / (1 - chance) if chance < 1 else math.nan


def node_overlaps(states: States, module_of: Ids) -> Floats:
    """For each node, the perplexity of the fractions of its states in each module."""
    rows = memberships(states.nodes, module_of)
    shares = rows.num_states / np.bincount(states.nodes)[rows.nodes]
    entropies = np.bincount(rows.nodes, -shares * np.log2(shares), len(states.labels))
    return np.exp2(entropies[: states.num_nodes], dtype=np.float64)


def modules_per_node(states: States, module_of: Ids) -> float:
    rows = memberships(states.nodes, module_of)
    return int((rows.nodes < states.num_nodes).sum()) / states.num_nodes


def active_sizes(states: States, module_of: Ids) -> Floats:
    """The number of nodes with flow in each module."""
    if states.kind == "node":
        return np.bincount(module_of, states.has_flow).astype(np.float64)
    rows = memberships(states.nodes, module_of)
    counted = (np.bincount(rows.row_of, states.has_flow) > 0) & (rows.nodes < states.num_nodes)
    return np.bincount(rows.modules, counted).astype(np.float64)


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
        top = heaviest(rows.modules, np.bincount(rows.row_of, visits).astype(np.float64))
        modules = rows.modules[top]
        here = hierarchy.depths[modules] == level
        top_nodes[modules[here]] = rows.nodes[top[here]]
        counts = np.bincount(rows.modules, rows.nodes < states.num_nodes)
        sizes[modules[here]] = counts[modules[here]]
    return sizes, top_nodes
