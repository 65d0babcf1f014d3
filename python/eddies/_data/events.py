"""Timed contacts, on their way to layers."""

from typing import Any

import numpy as np

from eddies._data.frames import ArrayTable
from eddies._data.inputs import _collected, _table
from eddies._data.labels import Column, unify
from eddies._data.named import named_columns
from eddies._data.roles import Columns, check_columns, role_of
from eddies._data.rows import Rows, python_rows
from eddies._data.source import Source
from eddies._data.tables import Table
from eddies._data.times import windows
from eddies._errors import InputError

ROLES = ("time", "source", "target")

_NAMES = {
    "time": "t timestamp datetime date when ts year day",
    "source": "from src u i sender node1 a",
    "target": "to dst v j receiver recipient node2 b",
    "weight": "weights w count",
}


def as_events(item: Any, source: Source, columns: Columns | None) -> Rows:
    check_columns(columns)
    if isinstance(item, Rows):
        return item
    table = _table(item := _collected(item), source, columns, True)
    if isinstance(item, np.ndarray) and item.ndim == 2:
        table = ArrayTable(item, source)
    if table is not None:
        return table_events(table, columns)
    return python_rows(item, ROLES, columns, source)


def table_events(table: Table, chosen: Columns | None) -> Rows:
    """Columns whose names say nothing stand in the order time, source, target and weight."""
    if not chosen and len(table.names) >= len(ROLES) and not any(map(role_of, table.names)):
        has_weights = len(table.names) == len(ROLES) + 1 and table.is_numeric(len(ROLES))
        chosen = dict(zip((*ROLES, *["weight"] * has_weights), table.names, strict=False))
    found = named_columns(table, _NAMES, chosen, ROLES)
    weights = table.weights(found["weight"]) if "weight" in found else None
    ends = table.full([found["source"], found["target"]])
    return Rows([*table.full([found["time"]]), *ends], weights)


def layered(events: Rows, window: Any, start: Any, directed: bool) -> Rows:
    """Rows of (layer, source, target), by layer. A pair's events in one window add up."""
    if not len(events.columns[0].ids):
        raise InputError("there are no events")
    weights, layers = events.checked_weights("event"), windows(events.columns[0], window, start)
    nodes, (u, v) = unify(*events.columns[1:])
    ids = np.array([layers.ids, *((u, v) if directed else (np.minimum(u, v), np.maximum(u, v)))])
    order = np.lexsort(ids[::-1])
    firsts = np.flatnonzero(np.diff(ids[:, order], prepend=-1).any(axis=0))
    layer, sources, targets = np.ascontiguousarray(ids[:, order[firsts]])
    columns = [Column(layers.labels, layer), Column(nodes, sources), Column(nodes, targets)]
    return Rows(columns, np.add.reduceat(weights[order], firsts), directed)
