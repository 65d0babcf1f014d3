"""The memberships in a table of hyperedges."""

import numpy as np

from eddies._arrays import NONE, Ids
from eddies._errors import InputError
from eddies._input.forms.members import Incidences
from eddies._input.forms.table import Table
from eddies._input.forms.weights import RawWeights, checked_weights
from eddies._input.request import picked
from eddies._input.roles.columns import completed, named_roles, unused, weights_in
from eddies._input.roles.names import Roles, row_name
from eddies._labels import Column, unify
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
    weights, edge_weights = (weights_in(table, found, role) for role in ("weight", "edge_weight"))
    edges = Column(range(len(table)), np.arange(len(table), dtype=np.uint32))
    if found.get("edge"):
        (edges,) = table.full(found["edge"])
    if several is None:
        (nodes,) = table.full(found["node"])
        if 1 < len(table) == len(edges.labels):
            table.source.warn(
                f"every hyperedge has one member, such as {nodes.show(0)}; if a cell lists "
                "several, pass member_separator= to read, or give a frame's cells as lists"
            )
        return Incidences(edges, nodes, weights, weights_per_edge(table, edges, edge_weights))
    rows, nodes = several
    if weights is not None and edge_weights is not None:
        table.source.leave_out("member weights in rows of several members", len(table))
    per_edge = weights_per_edge(table, edges, weights if edge_weights is None else edge_weights)
    return Incidences(Column(edges.labels, edges.ids[rows]), nodes, None, per_edge)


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


def weights_per_edge(table: Table, edges: Column, values: RawWeights) -> RawWeights:
    """The hyperedges' weights, on which all rows of a hyperedge must agree."""
    if values is None:
        return None
    by_row = checked_weights(
        values, len(edges.ids), lambda row: f"hyperedge {edges.show(row)}", True
    )
    weights = np.ones(len(edges.labels))
    weights[edges.ids] = by_row
    differs = weights[edges.ids] != by_row
    if differs.any():
        row = int(differs.argmax())
        raise InputError(f"{table.place(row)}: hyperedge {edges.show(row)} has two weights")
    return weights
