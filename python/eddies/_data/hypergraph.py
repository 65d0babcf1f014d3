"""Hypergraphs."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, Literal, Self

import numpy as np

from eddies._data.base import RelaxLimit, TeleportTo, WalkCost
from eddies._data.forms import ArrayReader, Stored, TableForm
from eddies._data.incidences import Hyperedges, HypergraphArrays, to_arrays
from eddies._flow import Flow, States, Unlabelled
from eddies._input.request import Columns
from eddies._labels import Column, distinct, unify
from eddies._options import walks
from eddies._options.combinations import walk_method

_EIGHT_WALKS: list[dict[str, Any]] = [
    {"representation": representation, "lazy": lazy, "similarity": similarity}
    for representation, similarity in (
        ("unipartite", False),
        ("bipartite", False),
        ("multilayer", False),
        ("multilayer", True),
    )
    for lazy in (False, True)
]


class Hypergraph(Hyperedges[HypergraphArrays]):
    """Weighted hyperedges, whose members may weigh differently in each.

    A repeated member counts once. Hyperedges with under two members are kept, and carry no flow.

    Args:
        edges: ``[members, ...]`` or ``{edge: members}``, where members are hashable labels or
            ``{label: weight}``. Hyperedges in a list are numbered from 0. Or a frame with a row
            for each membership; an incidence matrix of nodes by hyperedges; an XGI or HyperNetX
            hypergraph.
        weights: The hyperedges' weights, as a sequence or as ``{edge: weight}``.
        nodes: Labels to put first, which need not be in any hyperedge.
        columns: Which columns are the ``edge``, ``node``, ``weight`` (the member's) and
            ``edge_weight``, where their names do not tell.
        weight: The attribute or column that holds the weights, or ``None`` to leave them out.
        negative: ``"drop"`` leaves out what has a negative weight, which is otherwise an error.

    >>> Hypergraph({"paper": {"ann": 2, "bo": 1}, "book": ["bo", "cy", "di"]}, {"book": 3})
    <Hypergraph: 4 nodes, 2 hyperedges, 5 memberships>
    """

    _KIND = "hypergraph"
    _WALK = walks.HYPERGRAPH

    def __init__(
        self,
        edges: Any,
        weights: Any = None,
        *,
        nodes: Iterable[Hashable] | None = None,
        columns: Columns | None = None,
        weight: Hashable = "weight",
        negative: Literal["error", "drop"] = "error",
    ) -> None:
        content = self._take(edges, columns, weight, negative, weights)
        rows = content.rows
        labels, (members,) = unify(rows.nodes, first=distinct(nodes, "node") or content.nodes)
        arrays = to_arrays(rows._replace(nodes=Column(labels, members)))
        self._set(arrays, nodes=labels, edge_ids=rows.edges.labels)
        self.source.drop("repeated members", len(members) - self.num_memberships)
        self._require_nodes()

    @property
    def _sides(self) -> Sequence[HypergraphArrays]:
        return [self._arrays]

    @property
    def edges(self) -> dict[Hashable, dict[Hashable, float]]:
        """Each hyperedge's members with their weights, as a new dictionary.

        >>> Hypergraph([["a", "b", "a"]]).edges
        {0: {'a': 1.0, 'b': 1.0}}
        """
        return self._members(self._arrays)

    def _states(self, options: Mapping[str, Any], ids: Unlabelled) -> States:
        if options["representation"] == "bipartite":
            labels = self.nodes + self.edge_ids
            return States("side", *ids, labels, self.nodes, self.names, len(self.nodes), True)
        if options["representation"] == "multilayer":
            return States("layer", *ids, self.nodes, self.edge_ids, self.names)
        return super()._states(options, ids)

    def _table(self) -> TableForm:
        _, _, members, member_weights, edge_weights = self._arrays
        edge_of = self._arrays.edge_of
        labelled = {"edge": (self.edge_ids, edge_of), "node": (self.nodes, members)}
        values = {"weight": member_weights, "edge_weight": edge_weights[edge_of]}
        return TableForm(labelled, values, [members])

    @classmethod
    def _read_arrays(
        cls, reader: ArrayReader, stored: Stored, counts: Mapping[str, int]
    ) -> HypergraphArrays:
        members = reader.ids(stored["members"], counts["nodes"])
        return HypergraphArrays(
            counts["nodes"],
            reader.offsets(stored["offsets"], len(members), counts["edge_ids"]),
            members,
            reader.weights(stored["member_weights"], len(members)),
            reader.weights(stored["edge_weights"], counts["edge_ids"]),
        )

    def _facts(self) -> dict[str, Any]:
        if not self.num_edges:
            return {}
        sizes = np.diff(self._arrays.offsets)
        return {
            "hyperedge_sizes": {"min": sizes.min(), "median": np.median(sizes), "max": sizes.max()},
            "hyperedges_without_flow": ((sizes < 2) | (self._arrays.edge_weights == 0)).sum(),
        }

    def _walk_costs(self) -> list[WalkCost]:
        """These walks can be far larger than the data, so they are counted and not built."""
        return [WalkCost(walk, *self._structure.core.walk_size(walk)) for walk in _EIGHT_WALKS]

    @walk_method(*_WALK)
    def flow(
        self,
        *,
        representation: Literal[
            "unipartite", "bipartite", "multilayer"
        ] = walks.REPRESENTATION.default,
        lazy: bool = walks.LAZY.default,
        similarity: bool = walks.SIMILARITY.default,
        relax_limit: RelaxLimit = walks.RELAX_LIMIT.default,
        size_bias: float | None = walks.SIZE_BIAS.default,
        teleportation: float = walks.TELEPORTATION.default,
        teleport_to: TeleportTo = walks.TELEPORT_TO.default,
        raw: bool = walks.RAW.default,
        regularization: float = walks.REGULARIZATION.default,
        variable_markov_time: bool = walks.VARIABLE_MARKOV_TIME.default,
        damping: float = walks.DAMPING.default,
        weight_threshold: float = walks.WEIGHT_THRESHOLD.default,
        threads: int | None = None,
    ) -> Flow:
        """The flow of a walk that picks one of its node's hyperedges, then one of the members."""
        return self._flow(locals())

    def largest_component(self) -> Self:
        """The most nodes that hyperedges of positive weight connect, with their hyperedges.

        >>> Hypergraph([[1, 2], [3, 4], [4, 5, 6]]).largest_component().edge_ids
        (1, 2)
        """
        (arrays,), labels = self._largest()
        return self._part(arrays, **labels)
