"""Take links or memberships from a table, whether it is a frame or a file."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Sequence

import numpy as np

from eddies._arrays import NONE, Ids
from eddies._data.cells import member_separator, split_cells
from eddies._data.incidences import Incidences
from eddies._data.labels import Column, unify
from eddies._data.roles import (
    Columns,
    Roles,
    fill_by_position,
    named_roles,
    plain,
    row_name,
    unused,
)
from eddies._data.rows import Rows
from eddies._data.source import Source
from eddies._data.weights import RawWeights, checked_weights
from eddies._errors import InputError
from eddies._options import show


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
                raise InputError(f"{place}: column {show(self.names[at])} is empty")
        return found

    def roles(self, found: Roles, needed: Sequence[str]) -> Roles:
        """Complete the roles that names gave, and record the choice."""
        missing = [role for role in needed if not found.get(role)]
        numeric = {at for at in unused(self.names, found) if self.is_numeric(at)}
        if missing:
            fill_by_position(self.names, found, missing, numeric)
        spare = [at for at in unused(self.names, found) if at in numeric]
        if len(spare) == 1 and not found.keys() & {"weight", "edge_weight"}:
            name = show(self.names[spare[0]])
            self.source.warn(
                f"column {name} was not used; pass columns={{'weight': {name}}} if it holds "
                "weights, or columns={'weight': None} if not"
            )
        used = [f"{role} = {show(self.names[at])}" for role in found for at in found[role]]
        self.source.notes.append(f"columns: {', '.join(used)}")
        self.source.drop("unused columns", len(self.names) - len(used))
        return found


def table_rows(table: Table, roles: tuple[str, ...], chosen: Columns | None) -> Rows:
    """The table's columns for the ``roles``, and its weights."""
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
    weights = _weights(table, found, "weight")
    return Rows([columns[role] for role in roles], weights, _says_directed(table) or None)


def _says_directed(table: Table) -> bool:
    """Whether a column ``type`` calls every link directed, as in Gephi's tables."""
    for at, name in enumerate(table.names):
        if plain(name) == "type":
            (types,) = table.labels([at])
            return set(map(plain, types.labels)) == {"directed"}
    return False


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
    per_edge = _per_edge(table, edges, weights if edge_weights is None else edge_weights)
    return Incidences(Column(edges.labels, edges.ids[rows]), nodes, None, per_edge)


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
