"""The arrays of a hypergraph."""

from typing import NamedTuple

import numpy as np

from eddies._arrays import Floats, Ids, Mask, Offsets
from eddies._input.forms.members import Incidences, last_rows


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


def to_arrays(rows: Incidences, num_nodes: int, members: Ids) -> HypergraphArrays:
    """Group the rows by hyperedge, where a repeated member keeps its last weight.

    ``members`` holds the final id of each row's node.
    """
    edges, weights = rows.edges, rows.checked_member_weights()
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
        rows.checked_edge_weights(),
    )
