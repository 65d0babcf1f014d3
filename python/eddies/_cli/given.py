"""The modules or the node weights that a file gives, matched to the data."""

from __future__ import annotations

import io
import json
from collections.abc import Hashable
from pathlib import Path
from typing import Any

from eddies._cli.parser import UsageError
from eddies._cli.reading import read_partition
from eddies._columns import label_column
from eddies._errors import InputError
from eddies._flow import Flow, walk_of
from eddies._formats import extension_of
from eddies._input.files.unpack import file_bytes
from eddies._labels import INTEGER
from eddies._lazy import pl
from eddies._options import show
from eddies._options.combinations import check_known
from eddies._output.text import as_text, cells
from eddies._results.partition import Assignments

KEYS = ("state", "node", "side", "layer", "came_from")
RESULTS = (".tree", ".ftree", ".clu", ".eddies")
PLACES = ("path", "module", "community")
_SEPARATORS = {".csv": ",", ".tsv": "\t"}


def read_given(path: str, flow: Flow) -> Assignments:
    if extension_of(path) in RESULTS:
        return read_partition(path)
    table = read_table(path)
    if table is None:
        raise InputError(f"{path}: a table of modules needs a header, such as node,module")
    return _from_table(table, flow, path)


def _from_table(table: pl.DataFrame, flow: Flow, path: str) -> dict[Hashable, Any]:
    """Labels are matched as text. A row without a layer or side stands for a whole node."""
    others = [name for name in table.columns if name not in (*KEYS, "name")]
    place = next((name for name in PLACES if name in others), None)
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
    texts = as_text(cells(label_column("node", data.nodes)))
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


def read_table(path: str) -> pl.DataFrame | None:
    try:
        return _table(file_bytes(Path(path).expanduser()), extension_of(path))
    except (pl.exceptions.PolarsError, ValueError, TypeError, LookupError, RecursionError) as error:
        raise InputError(f"{path}: not a readable result: {str(error).splitlines()[0]}") from None


def _table(content: bytes, extension: str) -> pl.DataFrame | None:
    """The file's table, as a CSV file of ours would show it. ``None`` if it has no header."""
    if extension == ".parquet":
        return as_cells(pl.read_parquet(io.BytesIO(content)))
    if extension == ".json":
        document = json.loads(content)
        rows = document["memberships" if "memberships" in document else "states"]
        return as_cells(
            pl.DataFrame([label_column(key, [_label(row[key]) for row in rows]) for key in rows[0]])
        )
    if extension not in _SEPARATORS:
        return None
    separator = _SEPARATORS[extension]
    header = content.partition(b"\n")[0].decode("utf-8-sig", "replace").split(separator)
    if "node" not in (name.strip('"\r ').lower() for name in header):
        return None
    table = pl.read_csv(io.BytesIO(content), separator=separator, infer_schema=False)
    return table.rename(lambda name: name.strip().lower())


def _label(value: Any) -> Hashable:
    return tuple(map(_label, value)) if isinstance(value, list) else value


def as_cells(table: pl.DataFrame) -> pl.DataFrame:
    return pl.DataFrame([as_text(cells(column)) for column in table])
