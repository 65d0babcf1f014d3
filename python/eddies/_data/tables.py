"""Take links or memberships from a table, whether it is a frame or a file."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from eddies._arrays import NONE, Ids, Mask
from eddies._data.attributes import unused_numbers
from eddies._data.cells import member_separator, split_cells
from eddies._data.incidences import Incidences
from eddies._data.roles import (
    Columns,
    Roles,
    fill_by_position,
    is_relation,
    kind_of,
    may_weigh,
    named_roles,
    picked,
    plain,
    role_of,
    row_name,
    unused,
)
from eddies._data.rows import Rows
from eddies._data.source import Source
from eddies._data.weights import RawWeights, checked_weights
from eddies._errors import InputError
from eddies._labels import Column, unify
from eddies._options import show

_ONE_WAY = {
    "type": {"directed": True, "undirected": False, "mutual": False},
    "direction": {"directed": True, "undirected": False},
    "directed": {"true": True, "false": False, "yes": True, "no": False, "1": True, "0": False},
}


class Table(ABC):
    """Named columns. An empty cell has the id ``NONE``."""

    names: Sequence[Hashable]
    source: Source
    member_separator: str | None = None
    """What the user says separates the members in a cell."""

    @abstractmethod
    def __len__(self) -> int:
        """The number of rows."""

    @abstractmethod
    def labels(self, columns: list[int]) -> list[Column]:
        """Columns that share a label space."""

    @abstractmethod
    def weights(self, column: int) -> RawWeights:
        """A column of weights."""

    @abstractmethod
    def is_numeric(self, column: int) -> bool:
        """Whether a column seems to hold numbers."""

    @abstractmethod
    def place(self, row: int) -> str:
        """Where a row stands, for a message."""

    def lists(self, column: int, edge: list[int]) -> tuple[Ids, Column] | None:
        """If a column's cells list members, as under a plural name: each one, with its row.

        ``edge`` holds the column of hyperedges, if there is one.
        """
        name = self.names[column]
        if not self.member_separator and not plain(name).endswith("s"):
            return None
        (cells,) = self.labels([column])
        edges_repeat = bool(edge) and len(self.labels(edge)[0].labels) <= 0.75 * len(self)
        separator = self.member_separator or member_separator(name, cells, edges_repeat)
        return None if separator is None else split_cells(cells, separator)

    def full(self, columns: list[int]) -> list[Column]:
        """Columns that share a label space and have no empty cell."""
        found = self.labels(columns)
        for at, column in zip(columns, found, strict=True):
            if (column.ids == NONE).any():
                place = self.place(int(column.ids.argmax()))
                raise InputError(
                    f"{place}: column {show(self.names[at])} is empty; fill or remove such rows, "
                    "or choose another column with columns="
                )
        return found

    def roles(self, found: Roles, needed: Sequence[str]) -> Roles:
        """Complete the roles that names gave, and record the choice."""
        missing = [role for role in needed if not found.get(role)]
        numeric = {at for at in unused(self.names, found) if self.is_numeric(at)}
        is_weight_named = "weight" in found
        for role in fill_by_position(self.names, found, missing, numeric) if missing else ():
            self.source.warn(
                f"took column {show(self.names[found[role][0]])} for the {role} by its position, "
                f"against its name; choose with columns={{{role!r}: ...}}"
            )
        if not is_weight_named and found.get("weight") and self._counts_rows(found):
            found["weight"] = []
        spare = [at for at in unused(self.names, found) if at in numeric]
        spare = [
            at for at in spare if may_weigh(self.names[at]) and plain(self.names[at]) != "sign"
        ]
        if spare and not is_weight_named and not found.get("weight") and "edge_weight" not in found:
            self.source.warn(unused_numbers("column", [self.names[at] for at in spare]))
        used = [f"{role} = {show(self.names[at])}" for role in found for at in found[role]]
        self.source.notes.append(f"columns: {', '.join(used)}")
        self.source.drop("unused columns", len(self.names) - len(used))
        return found

    def _counts_rows(self, found: Roles) -> bool:
        """Whether the column taken for the weights comes first and numbers the rows."""
        if found["weight"] != [0] or len(self) < 2:
            return False
        labels: Sequence[Any] = self.labels([0])[0].labels
        is_whole = len(labels) == len(self) and set(map(type, labels)) == {int}
        return is_whole and list(labels) == sorted(labels)


def matrix_of(table: Table, chosen: Columns | None) -> Rows | None:
    """The entries, if a column of distinct words labels three or more of numbers without roles."""
    names, places = table.names, range(1, len(table.names))
    if picked(chosen) or len(places) < 3 or len(set(names)) < len(names) or kind_of(names, None):
        return None
    if table.is_numeric(0) or not all(map(table.is_numeric, places)):
        return None
    if any(role_of(name) and len(str(name)) > 1 for name in names[1:]):
        return None
    (left,) = table.labels([0])
    if len(left.labels) < len(table):
        return None
    values = np.column_stack([np.asarray(table.weights(at), np.float64) for at in places])
    rows, columns = np.nonzero((values != 0) & ~np.isnan(values))
    table.source.notes.append(f"a matrix, whose rows are labelled by {show(names[0])}")
    ends = [Column(left.labels, left.ids[rows]), Column(names[1:], columns.astype(np.uint32))]
    return Rows(ends, values[rows, columns])


def table_rows(
    table: Table, roles: tuple[str, ...], chosen: Columns | None, directed: bool | None = None
) -> Rows:
    """The table's columns for the ``roles``, its weights, and any directions that it gives."""
    aliases = {"source": "left", "target": "right"} if "left" in roles else {}
    found = named_roles(table.names, (*roles, *aliases, "weight"), chosen)
    for alias, role in aliases.items():
        if alias in found:
            found.setdefault(role, found.pop(alias))
    found = table.roles(found, roles)
    columns: dict[str, Column] = {}
    for space in (("source", "target"), ("from_layer", "to_layer"), *((role,) for role in roles)):
        if space[0] in roles and space[0] not in columns:
            columns.update(zip(space, table.full([found[role][0] for role in space]), strict=True))
    rows = Rows([columns[role] for role in roles], _weights(table, found, "weight"))
    taken = {at for some in found.values() for at in some}
    for at, name in enumerate(table.names):
        if at in taken or not (is_relation(name) or plain(name) in _ONE_WAY):
            continue
        (cells,) = table.labels([at])
        if (one_way := _one_way(name, cells)) is not None:
            rows = (
                rows.oriented(one_way, directed)
                if "source" in roles and rows.directed is None
                else rows
            )
        elif len(cells.labels) > 1 and "layer" not in (chosen or {}):
            table.source.warn(
                f"links of every {show(name)} were taken alike; pass columns={{'layer': "
                f"{show(name)}}} for a multilayer network, or columns={{'layer': None}} if not"
            )
    return rows


def _one_way(name: Hashable, cells: Column) -> Mask | None:
    """Which links are directed, if a column tells, as ``Type`` does in Gephi's tables."""
    meaning = _ONE_WAY.get(plain(name), {})
    words = [*map(plain, cells.labels)]
    if not words or not meaning.keys() >= set(words):
        return None
    said = [meaning[word] for word in words]
    return np.array([*said, all(said)]).take(cells.ids, mode="clip")


def _weights(table: Table, found: Roles, role: str) -> RawWeights:
    return table.weights(found[role][0]) if found.get(role) else None


def table_incidences(table: Table, chosen: Columns | None) -> Incidences:
    """The memberships of a table with a row for each, or with a row for each hyperedge."""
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
        found = table.roles(found, ("edge", "node"))
        several = _several_members(table, found)
    else:
        found = table.roles(found, ())
    weights, edge_weights = (_weights(table, found, role) for role in ("weight", "edge_weight"))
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
        return Incidences(edges, nodes, weights, _per_edge(table, edges, edge_weights))
    rows, nodes = several
    if weights is not None and edge_weights is not None:
        table.source.leave_out("member weights in rows of several members", len(table))
    per_edge = _per_edge(table, edges, weights if edge_weights is None else edge_weights)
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


def _per_edge(table: Table, edges: Column, values: RawWeights) -> RawWeights:
    """The hyperedges' weights, on which all rows of a hyperedge must agree."""
    if values is None:
        return None
    by_row = checked_weights(values, len(edges.ids), lambda row: f"hyperedge {edges.show(row)}")
    weights = np.ones(len(edges.labels))
    weights[edges.ids] = by_row
    differs = weights[edges.ids] != by_row
    if differs.any():
        row = int(differs.argmax())
        raise InputError(f"{table.place(row)}: hyperedge {edges.show(row)} has two weights")
    return weights
