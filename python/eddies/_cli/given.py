"""A partition that a file gives, matched to the states of a flow."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

from eddies._cli.reading import read_any
from eddies._cli.sides import KEYS, RESULTS, as_cells, read_table
from eddies._data.labels import INTEGER
from eddies._errors import InputError
from eddies._flow import Flow
from eddies._formats import extension_of
from eddies._lazy import pl
from eddies._options import show
from eddies._results.partition import Assignments, Partition


def read_given(path: str, flow: Flow) -> Assignments:
    if extension_of(path) in RESULTS:
        result = read_any(path)
        if not isinstance(result, Partition):
            raise InputError(f"{path} holds a {type(result).__name__}, not a partition")
        return result
    table = read_table(path)
    if table is None:
        raise InputError(f"{path}: a table of modules needs a header, such as node,module")
    return _from_table(table, flow, path)


def _from_table(table: pl.DataFrame, flow: Flow, path: str) -> dict[Hashable, Any]:
    """Labels are matched as text. A row without a layer or side stands for a whole node."""
    others = [name for name in table.columns if name not in (*KEYS, "name")]
    place = next((name for name in ("path", "module", "community") if name in others), None)
    if "node" not in table.columns or (place is None and len(others) != 1):
        raise InputError(f"{path}: the table needs the columns node and path, module or community")
    states = as_cells(pl.DataFrame(flow._states.columns()))
    keys = [name for name in KEYS if name in table.columns and name in states.columns]
    modules: dict[Any, Any] = {}
    for key, text in zip(table.select(keys).rows(), table[place or others[0]], strict=True):
        module = tuple(map(_typed, text.split(":"))) if text and place == "path" else _typed(text)
        if modules.setdefault(key, module) != module:
            raise InputError(f"{path} gives the node {key[keys.index('node')]} two modules")
    rows = states.select(keys).rows()
    if unknown := modules.keys() - set(rows):
        stray = " ".join(map(str, min(unknown, key=str)))
        raise InputError(f"{path} names {show(stray)}, which the data lacks")
    return {
        state: modules[row] for state, row in zip(flow.states, rows, strict=True) if row in modules
    }


def _typed(text: str | None) -> Hashable:
    return int(text) if text and INTEGER.fullmatch(text) else text or None
