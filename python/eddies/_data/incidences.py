"""A hypergraph as rows of (hyperedge, member), on its way to arrays."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any, NamedTuple, Self

import numpy as np

from eddies._arrays import NONE, Floats, Ids, Mask, Offsets
from eddies._data.rows import Rows
from eddies._data.weights import RawWeights, checked_weights
from eddies._errors import InputError
from eddies._labels import Column, encode, is_missing, listed, positions
from eddies._options import show


class HypergraphArrays(NamedTuple):
    """Hyperedge ``e`` holds ``members[offsets[e]:offsets[e + 1]]``, each member once."""

    num_nodes: int
    offsets: Offsets
    members: Ids
    member_weights: Floats
    edge_weights: Floats

    def part(self, kept: Mask, node_id: Ids, num_nodes: int) -> "HypergraphArrays":
        """Some hyperedges, with new ids for their members."""
        sizes = np.diff(self.offsets)
        rows = np.repeat(kept, sizes)
        return HypergraphArrays(
            num_nodes,
            np.concatenate([[0], np.cumsum(sizes[kept])]).astype(np.int64),
            node_id[self.members[rows]],
            self.member_weights[rows],
            self.edge_weights[kept],
        )


class Incidences(NamedTuple):
    """One row for each membership. Either column may have labels that no row uses."""

    edges: Column
    nodes: Column
    member_weights: RawWeights = None
    edge_weights: RawWeights = None
    """One for each label of ``edges``."""

    @classmethod
    def of_sizes(cls, sizes: Any, nodes: Column, weights: RawWeights = None) -> Self:
        """Hyperedges numbered from 0, whose members stand one after another."""
        return cls(edges_of_sizes(sizes), nodes, None, weights)

    @classmethod
    def of_sides(cls, rows: Rows) -> Self:
        """From (node, hyperedge, member weight) rows, as an incidence matrix has them."""
        return cls(rows.columns[1], rows.columns[0], rows.weights)


def from_members(edges: Any) -> Incidences:
    """The incidences of ``[members, ...]`` or ``{edge: members}``."""
    keyed = isinstance(edges, Mapping)
    groups = list(edges.values()) if keyed else listed(edges, "edges")
    edge_ids: Sequence[Hashable] = list(edges) if keyed else range(len(groups))
    members: list[Any] = []
    weights: list[Any] = []
    sizes = []
    for edge, group in zip(edge_ids, groups, strict=True):
        if isinstance(group, Mapping):
            weights += [1.0] * (len(members) - len(weights))
            weights += group.values()
        elif not isinstance(group, list | tuple):
            group = listed(group, f"the members of hyperedge {show(edge)}")
        members += group
        sizes.append(len(group))
    if weights:
        weights += [1.0] * (len(members) - len(weights))
    return Incidences(edges_of_sizes(sizes, edge_ids), encode(members, "node"), weights or None)


def from_cells(cells: Sequence[Any]) -> Incidences:
    """The incidences of a column of lists, where a list or any of its members may be missing."""

    def filled(cell: Any) -> Any:
        if isinstance(cell, Mapping):
            return cell
        members = [] if is_missing(cell) else listed(cell, "a cell of members")
        return [member for member in members if not is_missing(member)]

    return from_members([*map(filled, cells)])


def edges_of_sizes(sizes: Any, labels: Sequence[Hashable] | None = None) -> Column:
    """The column of hyperedges whose members stand one after another."""
    ids = np.repeat(np.arange(len(sizes), dtype=np.uint32), np.asarray(sizes, np.int64))
    return Column(range(len(sizes)) if labels is None else labels, ids)


def edge_weights(weights: Any, edge_ids: Sequence[Hashable]) -> Floats:
    """The checked weights of a sequence, or of ``{edge: weight}`` where the rest weigh 1."""
    if hasattr(weights, "items"):
        given = dict(weights.items())
        if len(given) < len(weights):
            raise InputError(
                "weights names a hyperedge twice; pass a list in the hyperedges' order"
            )
        unknown = positions(list(given), edge_ids) == NONE
        if unknown.any():
            edge = list(given)[unknown.argmax()]
            raise InputError(f"weights names {show(edge)}, which is not a hyperedge")
        weights = [given.get(edge, 1.0) for edge in edge_ids]
    elif weights is not None:
        is_array = isinstance(weights, np.ndarray) and weights.ndim == 1
        weights = weights.copy() if is_array else listed(weights, "weights")
        if len(weights) != len(edge_ids):
            raise InputError(f"there are {len(weights)} weights for {len(edge_ids)} hyperedges")
    return checked_weights(weights, len(edge_ids), lambda e: f"hyperedge {show(edge_ids[e])}")


def last_rows(keys: np.ndarray[Any, Any]) -> Offsets:
    """The last row that holds each distinct key, by rising key."""
    return len(keys) - 1 - np.unique(keys[::-1], return_index=True)[1]


def to_arrays(rows: Incidences, num_nodes: int, members: Ids) -> HypergraphArrays:
    """Group the rows by hyperedge, where a repeated member keeps its last weight.

    ``members`` holds the final id of each row's node.
    """
    edges = rows.edges
    weights = checked_weights(
        rows.member_weights,
        len(members),
        lambda row: f"node {rows.nodes.show(row)} in hyperedge {edges.show(row)}",
    )
    pairs = edges.ids.astype(np.int64) * num_nodes + members
    kept = np.arange(len(pairs))
    if not np.diff(np.sort(pairs)).all():
        _, kept = np.unique(pairs, return_index=True)
        weights = weights.copy()
        weights[kept] = weights[last_rows(pairs)]
        kept.sort()
    kept = kept[np.argsort(edges.ids[kept], kind="stable")]
    sizes = np.bincount(edges.ids[kept], minlength=len(edges.labels))
    return HypergraphArrays(
        num_nodes,
        np.concatenate([[0], np.cumsum(sizes)]).astype(np.int64),
        members[kept],
        weights[kept],
        edge_weights(rows.edge_weights, edges.labels),
    )
