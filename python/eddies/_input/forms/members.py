"""Lists of members: the hyperedges of a hypergraph, or the nodes of paths."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any, NamedTuple, Self

import numpy as np

from eddies._arrays import NONE, Floats, Mask, Offsets
from eddies._errors import InputError
from eddies._input.forms.weights import DROP_ADVICE, RawWeights, checked_weights
from eddies._labels import Column, encode, is_missing, listed, positions
from eddies._options import show

TAIL_AND_HEAD = ("tail", "head")


class Incidences(NamedTuple):
    """One row for each membership. Either column may have labels that no row uses."""

    edges: Column
    nodes: Column
    member_weights: RawWeights = None
    edge_weights: RawWeights = None
    """One for each label of ``edges``."""
    in_head: Mask | None = None
    """Which members are in the head, and not in the tail, if the hyperedges are directed."""
    may_be_empty: bool = False
    """Whether a tail or a head may be empty, as the standards of files allow."""

    def checked_member_weights(self, signed: bool = False) -> Floats:
        def describe(row: int) -> str:
            return f"node {self.nodes.show(row)} in hyperedge {self.edges.show(row)}"

        count = len(self.nodes.ids)
        return checked_weights(self.member_weights, count, describe, signed, DROP_ADVICE)

    def checked_edge_weights(self, signed: bool = False) -> Floats:
        """The checked weights of a sequence, or of ``{edge: weight}`` where the rest weigh 1."""
        weights: Any = self.edge_weights
        edge_ids = self.edges.labels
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
        return checked_weights(
            weights, len(edge_ids), lambda e: f"hyperedge {show(edge_ids[e])}", signed, DROP_ADVICE
        )

    def select(self, rows: Mask, weights: Floats) -> Self:
        """Some rows, given the checked ``weights`` of all."""
        edges, nodes = self.edges.take(rows), self.nodes.take(rows)
        in_head = None if self.in_head is None else self.in_head[rows]
        return self._replace(
            edges=edges, nodes=nodes, member_weights=weights[rows], in_head=in_head
        )

    @classmethod
    def of_sizes(cls, sizes: Any, nodes: Column, weights: RawWeights = None) -> Self:
        """Hyperedges numbered from 0, whose members stand one after another."""
        return cls(edges_of_sizes(sizes), nodes, None, weights)


class Paths(NamedTuple):
    """The nodes of one path after another, and the number in each."""

    nodes: Column
    sizes: Any
    weights: RawWeights = None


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


def last_rows(keys: np.ndarray[Any, Any]) -> Offsets:
    """The last row that holds each distinct key, by rising key."""
    return len(keys) - 1 - np.unique(keys[::-1], return_index=True)[1]
