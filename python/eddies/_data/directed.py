"""Hypergraphs whose hyperedges lead from a tail to a head."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, Literal, NamedTuple, Self

import numpy as np

from eddies._data.base import TeleportTo
from eddies._data.forms import ArrayReader, Stored, TableForm
from eddies._data.hypergraph import Hypergraph
from eddies._data.incidences import Hyperedges, HypergraphArrays, to_arrays
from eddies._errors import InputError
from eddies._flow import Flow
from eddies._input.forms.members import TAIL_AND_HEAD
from eddies._input.request import Columns
from eddies._labels import Column, distinct, unify
from eddies._options import show, walks
from eddies._options.combinations import walk_method


class DirectedArrays(NamedTuple):
    """Both sides have the same nodes, and the same hyperedges with the same weights."""

    tails: HypergraphArrays
    heads: HypergraphArrays


class DirectedHypergraph(Hyperedges[DirectedArrays]):
    """Weighted hyperedges, each of which leads from some nodes to others, as a reaction does.

    A node may be in both the tail and the head. A hyperedge without a head or without a tail is an
    error in a list or a frame. In a file or an XGI object it is kept with a warning, and carries no
    flow.

    Args:
        edges: ``[(tail, head), ...]`` or ``{edge: (tail, head)}``, where each side is a collection
            of labels or ``{label: weight}``. Or a frame with the columns ``edge``, ``node`` and
            ``direction`` (``"tail"`` or ``"head"``); a frame with lists under ``tail`` and
            ``head``; an XGI ``DiHypergraph``.
        weights: The hyperedges' weights, as a sequence or as ``{edge: weight}``.
        nodes: Labels to put first, which need not be in any hyperedge.
        columns: Which columns play those roles, or are the ``weight`` (the member's) and the
            ``edge_weight``, where their names do not tell.
        negative: ``"drop"`` leaves out what has a negative weight, which is otherwise an error.

    >>> DirectedHypergraph({"burn": (["C", "O2"], ["CO2"]), "grow": (["CO2"], {"C": 1, "O2": 2})})
    <DirectedHypergraph: 3 nodes, 2 hyperedges, 6 memberships, directed>
    """

    _KIND = "directed_hypergraph"
    _WALK = walks.NETWORK

    def __init__(
        self,
        edges: Any,
        weights: Any = None,
        *,
        nodes: Iterable[Hashable] | None = None,
        columns: Columns | None = None,
        negative: Literal["error", "drop"] = "error",
    ) -> None:
        content = self._take(edges, columns, "weight", negative, weights)
        rows = content.rows
        labels, (members,) = unify(rows.nodes, first=distinct(nodes, "node") or content.nodes)
        rows, checked = rows._replace(nodes=Column(labels, members)), rows.checked_member_weights()
        sides = [to_arrays(rows.select(kept, checked)) for kept in (~rows.in_head, rows.in_head)]
        self._set(DirectedArrays(*sides), nodes=labels, edge_ids=rows.edges.labels)
        self.source.drop("repeated members", len(members) - self.num_memberships)
        self._require_nodes()
        self._check_sides(rows.may_be_empty)

    def _check_sides(self, may_be_empty: bool) -> None:
        empty = np.array([np.diff(side.offsets) == 0 for side in self._arrays])
        if not (idle := np.flatnonzero(empty.any(axis=0))).size:
            return
        side = TAIL_AND_HEAD[int(empty[1, idle[0]])]
        problem = f"hyperedge {show(self.edge_ids[idle[0]])} has no {side}"
        if not may_be_empty:
            raise InputError(f"{problem}; each one needs a tail and a head")
        self.source.warn(f"{problem}; hyperedges like it ({idle.size:,} here) carry no flow")

    @property
    def _sides(self) -> Sequence[HypergraphArrays]:
        return self._arrays

    @property
    def directed(self) -> bool:
        """Always true."""
        return True

    @property
    def edges(self) -> dict[Hashable, tuple[dict[Hashable, float], dict[Hashable, float]]]:
        """Each hyperedge's tail and head, with the members' weights, as a new dictionary.

        >>> DirectedHypergraph([(["a"], {"b": 2})]).edges
        {0: ({'a': 1.0}, {'b': 2.0})}
        """
        tails, heads = map(self._members, self._arrays)
        return {edge: (tails[edge], heads[edge]) for edge in self.edge_ids}

    def _table(self) -> TableForm:
        tails, heads = self._arrays
        edges = np.append(tails.edge_of, heads.edge_of)
        order = np.argsort(edges, kind="stable")
        members = np.append(tails.members, heads.members)[order]
        labelled: dict[str, Any] = {
            "edge": (self.edge_ids, edges[order]),
            "node": (self.nodes, members),
            "direction": (TAIL_AND_HEAD, (order >= len(tails.members)).astype(np.uint32)),
        }
        weights = np.append(tails.member_weights, heads.member_weights)[order]
        values = {"weight": weights, "edge_weight": tails.edge_weights[edges[order]]}
        return TableForm(labelled, values, [members])

    @classmethod
    def _read_arrays(
        cls, reader: ArrayReader, stored: Stored, counts: Mapping[str, int]
    ) -> DirectedArrays:
        fields = DirectedArrays._fields
        return DirectedArrays(*(Hypergraph._read_arrays(reader, stored[f], counts) for f in fields))

    @walk_method(*_WALK)
    def flow(
        self,
        *,
        teleportation: float = walks.TELEPORTATION.default,
        teleport_to: TeleportTo = walks.TELEPORT_TO.default,
        recorded: bool = walks.RECORDED.default,
        raw: bool = walks.RAW.default,
        regularization: float = walks.REGULARIZATION.default,
        variable_markov_time: bool = walks.VARIABLE_MARKOV_TIME.default,
        damping: float = walks.DAMPING.default,
        self_links: bool = walks.SELF_LINKS.default,
        weight_threshold: float = walks.WEIGHT_THRESHOLD.default,
        threads: int | None = None,
    ) -> Flow:
        """The flow of a walk from a tail to its head.

        The walker picks a hyperedge with its node in the tail by the hyperedges' weights, and then
        a member of the head by the members' weights. A weight in a tail counts only if it is 0,
        which takes the node out of that tail.
        """
        return self._flow(locals())

    def largest_component(self) -> Self:
        """The most nodes that hyperedges with flow connect, whatever their direction.

        >>> DirectedHypergraph([([1], [2]), ([3], [4, 5])]).largest_component().nodes
        (3, 4, 5)
        """
        sides, labels = self._largest()
        return self._part(DirectedArrays(*sides), **labels)
