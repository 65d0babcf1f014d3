"""The modules or the node weights that a file gives, matched to the data."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

from eddies._cli.parser import UsageError
from eddies._cli.reading import read_any
from eddies._cli.sides import KEYS, RESULTS, as_cells, read_table
from eddies._columns import label_column
from eddies._errors import InputError
from eddies._flow import Flow, walk_of
from eddies._formats import extension_of
from eddies._labels import INTEGER
from eddies._lazy import pl
from eddies._options import show
from eddies._options.combinations import check_known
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
    states = as_cells(pl.DataFrame(walk_of(flow).states.columns()))
    keys = [name for name in KEYS if name in table.columns and name in states.columns]
    modules: dict[Any, Any] = {}
    for key, text in zip(table.select(keys).rows(), table[place or others[0]], strict=True):
        module = tuple(map(_typed, text.split(":"))) if text and place == "path" else _typed(text)
        if modules.setdefault(key, module) != module:
            raise InputError(f"{path} gives the node {key[keys.index('node')]} two modules")
    rows = states.select(keys).rows()
    if unknown := modules.keys() - set(rows):
        stray = " ".join(map(str, min(unknown, key=str)))
        hint = "; if its layers have names, pass --layer-names" if "layer" in keys else ""
        raise InputError(f"{path} names {show(stray)}, which the data lacks{hint}")
    return {
        state: modules[row] for state, row in zip(flow.states, rows, strict=True) if row in modules
    }


def with_node_weights(walk: dict[str, Any], data: Any, path: str | None) -> dict[str, Any]:
    """The options of a walk that teleports by the weights in a table, if one is named."""
    if path is None:
        return walk
    if walk.get("teleport_to", "nodes") != "nodes":
        raise UsageError("--node-weights says where jumps land, as --teleport-to does")
    check_known(data, ["teleport_to"])
    table = read_table(path)
    if table is None or not {"node", "weight"} <= set(table.columns):
        raise InputError(f"{path}: node weights need a table with the columns node and weight")
    texts = as_cells(pl.DataFrame([label_column("node", data.nodes)]))["node"]
    nodes, weights = dict(zip(texts, data.nodes, strict=True)), {}
    for node, weight in table.select("node", "weight").rows():
        if node not in nodes:
            raise InputError(f"{path} names {show(node)}, which the data lacks")
        if nodes[node] in weights:
            raise InputError(f"{path} gives the node {node} two weights")
        try:
            weights[nodes[node]] = float(weight)
        except (TypeError, ValueError):
            raise InputError(f"{path}: the weight of node {node} is {show(weight)}") from None
    return walk | {"teleport_to": weights}


def _typed(text: str | None) -> Hashable:
    return int(text) if text and INTEGER.fullmatch(text) else text or None
