"""The tails and heads in a table of directed hyperedges."""

from typing import Any

import numpy as np

from eddies._errors import InputError
from eddies._input.forms.members import TAIL_AND_HEAD, Incidences
from eddies._input.forms.table import Table
from eddies._input.request import picked
from eddies._input.roles.columns import named_columns
from eddies._input.roles.members import weights_per_edge
from eddies._input.spelling import plain
from eddies._labels import Column, concatenated

_NAMES = {
    "edge": "hyperedge reaction id edgeid",
    "node": "member vertex nodeid",
    "direction": "side role",
    "tail": "tails source sources from",
    "head": "heads target targets to",
    "weight": "memberweight",
    "edge_weight": "hyperedgeweight",
}


def shows_directions(table: Table) -> bool:
    """Whether a table of hyperedges says which members are in the tails, and which in the heads."""
    if picked(table.request.columns) & {"direction", *TAIL_AND_HEAD}:
        return True
    columns = [at for at, name in enumerate(table.names) if plain(name) == "direction"]
    return any({*map(plain, table.labels([at])[0].labels)} <= {*TAIL_AND_HEAD} for at in columns)


def table_directions(table: Table) -> Incidences:
    """From a row for each membership, or a row for each hyperedge."""
    found = named_columns(
        table, _NAMES, table.request.columns, ("edge", "node", "direction"), TAIL_AND_HEAD
    )
    weights, edge_weights = (
        table.weights(found[role]) if role in found else None for role in ("weight", "edge_weight")
    )
    edges = Column(range(len(table)), np.arange(len(table), dtype=np.uint32))
    if "edge" in found:
        (edges,) = table.full([found["edge"]])
    if found.keys() >= {*TAIL_AND_HEAD}:
        (tails, first), (heads, second) = (_members(table, found[side]) for side in TAIL_AND_HEAD)
        per_edge = weights_per_edge(table, edges, weights if edge_weights is None else edge_weights)
        edges = Column(edges.labels, edges.ids[np.append(tails, heads)])
        rows = Incidences(edges, concatenated([first, second]), None, per_edge)
        return rows._replace(in_head=np.arange(len(edges.ids)) >= len(tails))
    (nodes,), (sides,) = table.full([found["node"]]), table.full([found["direction"]])
    words = np.array([str(side).lower() for side in sides.labels])[sides.ids]
    if (unknown := ~np.isin(words, TAIL_AND_HEAD)).any():
        row = int(unknown.argmax())
        raise InputError(
            f"{table.place(row)}: the direction is {sides.show(row)}, and must be 'tail' or 'head'"
        )
    rows = Incidences(edges, nodes, weights, weights_per_edge(table, edges, edge_weights))
    return rows._replace(in_head=words == "head")


def _members(table: Table, column: int) -> tuple[Any, Column]:
    """Each member in a column whose cells hold one or several, with its row."""
    return table.lists(column, []) or (np.arange(len(table)), table.full([column])[0])
