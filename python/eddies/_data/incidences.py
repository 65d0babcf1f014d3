"""What hypergraphs share, with or without directions."""

from abc import abstractmethod
from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np

from eddies._arrays import Floats, Ids, Mask, Offsets
from eddies._data.base import Arrays, Data, largest
from eddies._input.forms.members import Incidences, edges_of_sizes, last_rows
from eddies._labels import Labels, select, used


class HypergraphArrays(NamedTuple):
    """Hyperedge ``e`` holds ``members[offsets[e]:offsets[e + 1]]``, each member once."""

    num_nodes: int
    offsets: Offsets
    members: Ids
    member_weights: Floats
    edge_weights: Floats

    @property
    def edge_of(self) -> Ids:
        """The hyperedge of each of the ``members``."""
        return edges_of_sizes(np.diff(self.offsets)).ids

    def part(self, kept: Mask, node_id: Ids, num_nodes: int) -> "HypergraphArrays":
        """Some hyperedges, with new ids for their members."""
        sizes = np.diff(self.offsets)
        rows = np.repeat(kept, sizes)
        members, weights = node_id[self.members[rows]], self.member_weights[rows]
        offsets = np.append(0, np.cumsum(sizes[kept]))
        return HypergraphArrays(num_nodes, offsets, members, weights, self.edge_weights[kept])


class Hyperedges(Data[Arrays]):
    """Data whose hyperedges have one side, or a tail and a head."""

    _LABELS = ("nodes", "edge_ids")

    nodes: Labels
    """The labels of the nodes."""
    edge_ids: Labels
    """The labels of the hyperedges."""

    @property
    @abstractmethod
    def _sides(self) -> Sequence[HypergraphArrays]:
        """The members of each side. All sides have the same nodes, hyperedges and weights."""

    @property
    def num_edges(self) -> int:
        """The number of hyperedges."""
        return len(self.edge_ids)

    @property
    def num_memberships(self) -> int:
        """The sum of the hyperedges' sizes, or of the sizes of all tails and heads."""
        return sum(len(side.members) for side in self._sides)

    @property
    def weights(self) -> dict[Hashable, float]:
        """Each hyperedge's weight, as a new dictionary."""
        return dict(zip(self.edge_ids, self._sides[0].edge_weights.tolist(), strict=True))

    def _members(self, side: HypergraphArrays) -> dict[Hashable, dict[Hashable, float]]:
        """Each hyperedge's members on one side, with their weights."""
        _, offsets, members, weights, _ = side
        pairs = [
            (self.nodes[m], w) for m, w in zip(members.tolist(), weights.tolist(), strict=True)
        ]
        return {e: dict(pairs[offsets[i] : offsets[i + 1]]) for i, e in enumerate(self.edge_ids)}

    def _counts(self) -> dict[str, int]:
        return {
            "node": self.num_nodes,
            "hyperedge": self.num_edges,
            "membership": self.num_memberships,
        }

    def _largest(self) -> tuple[list[HypergraphArrays], dict[str, Labels]]:
        """The sides and the labels of the largest component."""
        sides = self._sides
        edges = np.concatenate([side.edge_of for side in sides])
        members = np.concatenate([side.members for side in sides])
        is_filled = np.all([np.diff(side.offsets) for side in sides], axis=0)
        live = (is_filled & (sides[0].edge_weights > 0))[edges]
        firsts = sides[0].members[sides[0].offsets[edges[live]]]
        keep = largest(self.num_nodes, firsts, members[live])
        inside = used(self.num_edges, edges) & ~used(self.num_edges, edges[~keep[members]])
        nodes, node_id = select(self.nodes, keep)
        labels = {"nodes": nodes, "edge_ids": select(self.edge_ids, inside)[0]}
        return [side.part(inside, node_id, len(nodes)) for side in sides], labels


def to_arrays(rows: Incidences) -> HypergraphArrays:
    """Group the rows by hyperedge, where a repeated member keeps its last weight."""
    num_nodes, members = len(rows.nodes.labels), rows.nodes.ids
    edges, weights = rows.edges, rows.checked_member_weights()
    pairs = edges.ids.astype(np.int64) * num_nodes + members
    kept = np.arange(len(pairs))
    if not np.diff(np.sort(pairs)).all():
        _, kept = np.unique(pairs, return_index=True)
        weights = weights.copy()
        weights[kept] = weights[last_rows(pairs)]
        kept.sort()
    kept = kept[np.argsort(edges.ids[kept], kind="stable")]
    offsets = np.append(0, np.cumsum(np.bincount(edges.ids[kept], minlength=len(edges.labels))))
    edge_weights = rows.checked_edge_weights()
    return HypergraphArrays(num_nodes, offsets, members[kept], weights[kept], edge_weights)
