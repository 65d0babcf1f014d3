"""A directed hypergraph as rows of (hyperedge, member, side), on its way to arrays."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from eddies._arrays import Mask
from eddies._data.attributes import record_weights
from eddies._data.incidences import Incidences, from_members
from eddies._data.inputs import _collected, _table
from eddies._data.named import named_columns
from eddies._data.roles import Columns, check_columns, picked, plain
from eddies._data.source import Source
from eddies._data.tables import Table, _per_edge
from eddies._data.weights import checked_weights
from eddies._errors import InputError
from eddies._labels import Column, concatenated, listed, unify
from eddies._libraries import library_of
from eddies._options import show

SIDES = ("tail", "head")

_NAMES = {
    "edge": "hyperedge reaction id edgeid",
    "node": "member vertex nodeid",
    "direction": "side role",
    "tail": "tails source sources from",
    "head": "heads target targets to",
    "weight": "memberweight",
    "edge_weight": "hyperedgeweight",
}


class DirectedIncidences(NamedTuple):
    rows: Incidences
    in_head: Mask
    may_be_empty: bool = False
    """Whether a side may be empty, as the standards of files allow."""

    def sides(self) -> Iterator[tuple[Incidences, Mask]]:
        """The tails and then the heads, each with the rows that it has."""
        edges, nodes, given, edge_weights = self.rows
        weights = checked_weights(
            given, len(nodes.ids), lambda at: f"node {nodes.show(at)} in hyperedge {edges.show(at)}"
        )
        for kept in (~self.in_head, self.in_head):
            edge, node = (Column(column.labels, column.ids[kept]) for column in (edges, nodes))
            yield Incidences(edge, node, weights[kept], edge_weights), kept


def as_directed_incidences(
    item: Any, source: Source, columns: Columns | None
) -> DirectedIncidences:
    check_columns(columns)
    if isinstance(item, DirectedIncidences):
        return item
    if (table := _table(item := _collected(item), source, columns, False)) is not None:
        return table_directions(table, columns)
    if library_of(item) == "xgi":
        return _from_xgi(item, columns, source)
    if columns:
        raise InputError("columns applies to a frame, and these hyperedges are not in one")
    return _from_pairs(
        item if isinstance(item, Mapping) else dict(enumerate(listed(item, "edges")))
    )


def _from_pairs(edges: Mapping[Hashable, Any]) -> DirectedIncidences:
    sides = {}
    for edge, pair in edges.items():
        if not isinstance(pair, Sequence | np.ndarray) or isinstance(pair, str) or len(pair) != 2:
            raise InputError(f"hyperedge {show(edge)} must be (tail, head), not {show(pair)}")
        for side, members in zip(SIDES, pair, strict=True):
            what = f"the {side} of hyperedge {show(edge)}"
            sides[edge, side] = members if isinstance(members, Mapping) else listed(members, what)
    rows = from_members(sides)
    both = rows.edges.ids
    return DirectedIncidences(rows._replace(edges=Column(list(edges), both // 2)), both % 2 == 1)


def _from_xgi(graph: Any, columns: Columns | None, source: Source) -> DirectedIncidences:
    if not hasattr(graph.edges, "dimembers"):
        raise InputError("this XGI hypergraph has no directions; pass it to eddies.Hypergraph")
    rows, in_head, _ = _from_pairs(graph.edges.dimembers(dtype=dict))
    labels, (members,) = unify(rows.nodes, first=list(graph.nodes))
    weights = record_weights([graph.edges[edge] for edge in rows.edges.labels], columns, source)
    return DirectedIncidences(
        rows._replace(nodes=Column(labels, members), edge_weights=weights), in_head, True
    )


def shows_directions(table: Table, chosen: Columns | None) -> bool:
    """Whether a table of hyperedges says which members are in the tails, and which in the heads."""
    if picked(chosen) & {"direction", *SIDES}:
        return True
    columns = [at for at, name in enumerate(table.names) if plain(name) == "direction"]
    return any({*map(plain, table.labels([at])[0].labels)} <= {*SIDES} for at in columns)


def table_directions(table: Table, chosen: Columns | None) -> DirectedIncidences:
    """From a row for each membership, or a row for each hyperedge."""
    found = named_columns(table, _NAMES, chosen, ("edge", "node", "direction"), SIDES)
    weights, edge_weights = (
        table.weights(found[role]) if role in found else None for role in ("weight", "edge_weight")
    )
    edges = Column(range(len(table)), np.arange(len(table), dtype=np.uint32))
    if "edge" in found:
        (edges,) = table.full([found["edge"]])
    if found.keys() >= {*SIDES}:
        (tails, first), (heads, second) = (_members(table, found[side]) for side in SIDES)
        per_edge = _per_edge(table, edges, weights if edge_weights is None else edge_weights)
        edges = Column(edges.labels, edges.ids[np.append(tails, heads)])
        rows = Incidences(edges, concatenated([first, second]), None, per_edge)
        return DirectedIncidences(rows, np.arange(len(edges.ids)) >= len(tails))
    (nodes,), (sides,) = table.full([found["node"]]), table.full([found["direction"]])
    words = np.array([str(side).lower() for side in sides.labels])[sides.ids]
    if (unknown := ~np.isin(words, SIDES)).any():
        row = int(unknown.argmax())
        raise InputError(
            f"{table.place(row)}: the direction is {sides.show(row)}, and must be 'tail' or 'head'"
        )
    rows = Incidences(edges, nodes, weights, _per_edge(table, edges, edge_weights))
    return DirectedIncidences(rows, words == "head")


def _members(table: Table, column: int) -> tuple[Any, Column]:
    """Each member in a column whose cells hold one or several, with its row."""
    return table.lists(column, []) or (np.arange(len(table)), table.full([column])[0])
