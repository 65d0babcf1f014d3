"""The memberships in a table of hyperedges, with or without directions."""

import numpy as np

from eddies._arrays import NONE, Ids
from eddies._errors import InputError
from eddies._input.forms.members import TAIL_AND_HEAD, Incidences
from eddies._input.forms.table import Table
from eddies._input.request import picked
from eddies._input.roles.columns import (
    completed,
    group_weights,
    named_columns,
    named_roles,
    unused,
    weights_in,
)
from eddies._input.roles.names import DIRECTED_NAMES, Roles, row_name
from eddies._input.spelling import plain
from eddies._labels import Column, concatenated, unify
from eddies._options import show


def table_incidences(table: Table) -> Incidences:
    """The memberships of a table with a row for each, or with a row for each hyperedge."""
    chosen = table.request.columns
    found = named_roles(table.names, ("edge", "node", "weight", "edge_weight"), chosen)
    several = _several_members(table, found)
    name = row_name(table.names)
    if name and "edge" not in found and found.get("node") not in (None, name):
        is_only_choice = not unused(table.names, found)
        if len(table.labels(name)[0].labels) == len(table) if several else is_only_choice:
            found["edge"] = name
    if several and found.get("edge") and "edge" not in picked(chosen):
        found["edge"] = _row_labels(table, found["edge"], name)
    if several is None:
        found = completed(table, found, ("edge", "node"))
        several = _several_members(table, found)
    else:
        found = completed(table, found, ())
    rows = _memberships(table, found, several)
    if several is None and 1 < len(table) == len(rows.edges.labels):
        table.source.warn(
            f"every hyperedge has one member, such as {rows.nodes.show(0)}; if a cell lists "
            "several, pass member_separator= to read, or give a frame's cells as lists"
        )
    return rows


def _memberships(table: Table, found: Roles, several: tuple[Ids, Column] | None) -> Incidences:
    """A member in each row; or ``several``, each with its row, whose weight is the hyperedge's."""
    weights, edge_weights = (weights_in(table, found, role) for role in ("weight", "edge_weight"))
    edges = Column(range(len(table)), np.arange(len(table), dtype=np.uint32))
    if found.get("edge"):
        (edges,) = table.full(found["edge"])
    if several is None:
        (nodes,) = table.full(found["node"])
        per_edge = group_weights(table, edges, edge_weights, "hyperedge")
        return Incidences(edges, nodes, weights, per_edge)
    if edge_weights is None:
        edge_weights = weights
    elif weights is not None:
        table.source.leave_out("member weights in rows of several members", len(table))
    rows, nodes = several
    per_edge = group_weights(table, edges, edge_weights, "hyperedge")
    return Incidences(edges.take(rows), nodes, None, per_edge)


def _row_labels(table: Table, edge: list[int], name: list[int]) -> list[int]:
    """The column that labels rows of several members: not one with gaps, nor a journal's."""
    (cells,) = table.labels(edge)
    if len(cells.labels) == len(table):
        return edge
    column, has_gaps = show(table.names[edge[0]]), bool((cells.ids == NONE).any())
    advice = f"pass columns={{'edge': {column}}} to join the rows that agree in it"
    if name and len(table.labels(name)[0].labels) == len(table):
        if not has_gaps:
            table.source.warn(f"each row is a hyperedge, though column {column} repeats; {advice}")
        return name
    if has_gaps:
        table.source.warn(f"column {column} has empty cells, so each row is a numbered hyperedge")
        return []
    table.source.warn(
        f"rows that agree in column {column} were joined into one hyperedge; "
        "pass columns={'edge': None} to keep them apart"
    )
    return edge


def _several_members(table: Table, found: Roles) -> tuple[Ids, Column] | None:
    """If a row holds several members, in a list or in several columns: each one, with its row."""
    columns = found.get("node", [])
    if len(columns) < 2:
        return table.lists(columns[0], found.get("edge", [])) if columns else None
    labels, ids = unify(*table.labels(columns))
    cells = np.column_stack(ids)
    filled = cells != NONE
    return np.nonzero(filled)[0].astype(np.uint32), Column(labels, cells[filled])


def shows_directions(table: Table) -> bool:
    """Whether a table of hyperedges says which members are in the tails, and which in the heads."""
    if picked(table.request.columns) & {"direction", *TAIL_AND_HEAD}:
        return True
    columns = [at for at, name in enumerate(table.names) if plain(name) == "direction"]
    return any({*map(plain, table.labels([at])[0].labels)} <= {*TAIL_AND_HEAD} for at in columns)


def table_directions(table: Table) -> Incidences:
    """The tails and heads of a table with a row for each membership, or for each hyperedge."""
    forms = ("edge", "node", "direction"), TAIL_AND_HEAD
    found = named_columns(table, DIRECTED_NAMES, table.request.columns, *forms)
    if found.keys() >= {*TAIL_AND_HEAD}:
        (tails, first), (heads, second) = (_side(table, found[side]) for side in TAIL_AND_HEAD)
        rows = _memberships(table, found, (np.append(tails, heads), concatenated([first, second])))
        return rows._replace(in_head=np.arange(len(rows.edges.ids)) >= len(tails))
    (sides,) = table.full(found["direction"])
    words = np.array([str(side).lower() for side in sides.labels])[sides.ids]
    if (unknown := ~np.isin(words, TAIL_AND_HEAD)).any():
        row = int(unknown.argmax())
        raise InputError(
            f"{table.place(row)}: the direction is {sides.show(row)}, and must be 'tail' or 'head'"
        )
    return _memberships(table, found, None)._replace(in_head=words == "head")


def _side(table: Table, column: list[int]) -> tuple[Ids, Column]:
    """Each member in a column whose cells hold one or several, with its row."""
    rows = np.arange(len(table), dtype=np.uint32)
    return table.lists(column[0], []) or (rows, table.full(column)[0])
