"""Timed contacts, on their way to layers."""

from collections.abc import Hashable, Iterable
from itertools import islice
from typing import Any

import numpy as np

from eddies._data.frames import ArrayTable
from eddies._data.inputs import _collected, _table
from eddies._data.named import named_columns
from eddies._data.roles import Columns, check_columns, hinted, plain, role_of
from eddies._data.rows import Rows, python_rows
from eddies._data.source import Source
from eddies._data.tables import Table
from eddies._data.times import UNIX_TIMES, windows
from eddies._errors import InputError
from eddies._labels import INTEGER, Column, unify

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
    names, pair = table.names, hinted(table.names)
    if not chosen and len(names) >= len(ROLES) and not any(map(role_of, names)) and not pair:
        has_weights = len(names) == len(ROLES) + 1 and table.is_numeric(len(ROLES))
        roles = [*ROLES, *["weight"] * has_weights]
        if len(names) == len(roles) and _ends_with_times(table):
            roles = [*roles[1:], "time"]
            table.source.warn(
                "took the last column for the times; give each role's position with columns="
            )
        chosen = dict(zip(roles, names, strict=False))
    elif not chosen and pair.keys() == {"source", "target"}:
        chosen = {role: names[at] for role, at in pair.items()}
        clocks = [name for name in names if "time" in plain(name)]
        chosen |= {"time": clocks[0]} if len(clocks) == 1 else {}
    found = named_columns(table, _NAMES, chosen, ROLES)
    weights = table.weights(found["weight"]) if "weight" in found else None
    ends = table.full([found["source"], found["target"]])
    return Rows([*table.full([found["time"]]), *ends], weights)


def _ends_with_times(table: Table) -> bool:
    """Whether the first two columns are the nodes, as in SNAP's and KONECT's timed links."""
    first, second, third = ({*table.labels([at])[0].labels} for at in range(3))
    if _are_unix_times(first):
        return False
    last = table.labels([len(table.names) - 1])[0].labels
    shares = [len(second & other) / max(len(second | other), 1) for other in (first, third)]
    return _are_unix_times(last) or (len(table) >= 20 and shares[0] > max(0.5, 3 * shares[1]))


def _are_unix_times(labels: Iterable[Hashable]) -> bool:
    wholes = (str(label).partition(".")[0] for label in islice(labels, 100))
    return all(INTEGER.fullmatch(whole) and int(whole) in UNIX_TIMES for whole in wholes)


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
