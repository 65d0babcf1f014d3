"""Find the nodes and the states of new data among those of an old result, by their labels."""

import numpy as np
from numpy.typing import NDArray

from eddies._arrays import NONE, Ids, paired
from eddies._errors import InputError
from eddies._flow import Walk
from eddies._labels import positions, renumbered
from eddies._options import show
from eddies._results.partition import Solution


def places_in(old: Solution, walk: Walk) -> tuple[Ids, Ids]:
    """The old number of each physical node and of each state, or ``NONE``."""
    before, after = old.states, walk.states
    if before.kind != after.kind:
        raise InputError(
            f"the old result has states like {show(before.keys()[0])}, and this flow has states "
            f"like {show(after.keys()[0])}"
        )
    nodes = positions(after.node_keys(), before.node_keys())
    if (nodes[: after.num_nodes] == NONE).all():
        raise InputError(
            f"the data has no node in common with the old result: its nodes look like "
            f"{show(after.labels[0])}, and the old ones like {show(before.labels[0])}"
        )
    if after.kind == "node":
        return nodes, nodes
    tags = positions(after.tag_labels, before.tag_labels)
    if after.kind == "state":
        return nodes, tags
    if old.has_links and walk.model.structure.kind == "hypergraph":
        edges = _hyperedges_in(old.walk, walk, nodes[: after.num_nodes])
        if after.kind == "layer":
            tags = edges
        else:
            nodes[after.num_nodes :] = np.where(edges == NONE, NONE, edges + before.num_nodes)
    old_nodes, old_tags = nodes[after.nodes], renumbered(after.tags, tags)
    states = _among(paired(old_nodes, old_tags), paired(before.nodes, before.tags))
    states[(old_tags == NONE) & (after.tags != NONE)] = NONE
    # A hyperedge without a state has no number in the extension if none after it has one.
    return np.where(nodes <= before.nodes.max(), nodes, NONE)[: after.nodes.max() + 1], states


def _hyperedges_in(old: Walk, new: Walk, nodes: Ids) -> Ids:
    """Hyperedges are known by their members, because their ids are often only row numbers."""
    count = old.states.num_nodes
    numbers = np.random.default_rng(0).integers(2**64, size=count + 1, dtype=np.uint64)

    def keys(walk: Walk, of_node: NDArray[np.uint64]) -> NDArray[np.uint64]:
        offsets, members = map(np.asarray, walk.model.structure.arrays[1:3])
        running = np.append(np.uint64(0), np.cumsum(of_node[members]))
        sums: NDArray[np.uint64] = np.diff(running[offsets])
        order = np.argsort(sums, kind="stable")
        repeats = np.arange(len(sums)) - np.searchsorted(sums[order], sums[order])
        sums[order] += repeats.astype(np.uint64)
        return sums

    return _among(keys(new, numbers[np.minimum(nodes, count)]), keys(old, numbers))


def _among(keys: NDArray[np.uint64], known: NDArray[np.uint64]) -> Ids:
    """Where each key stands among the distinct ``known`` ones, or ``NONE``."""
    if not len(known):
        return np.full(len(keys), NONE, np.uint32)
    order = np.argsort(known)
    nearest = order.take(np.searchsorted(known[order], keys), mode="clip")
    return np.where(known[nearest] == keys, nearest, NONE).astype(np.uint32)
