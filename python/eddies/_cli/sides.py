"""Read a result for comparing, with its labels as text, so that files of any two formats align."""

from __future__ import annotations

import io
import json
from collections.abc import Hashable
from pathlib import Path
from typing import Any

from eddies._cli.reading import read_any
from eddies._columns import label_column
from eddies._errors import InputError
from eddies._formats import extension_of
from eddies._input.files.unpack import file_bytes
from eddies._lazy import pl
from eddies._output.text import as_text, cells
from eddies._results.cover import Cover
from eddies._results.partition import Partition
from eddies.compare._inputs import Comparable

KEYS = ("state", "node", "side", "layer", "came_from")
RESULTS = (".tree", ".ftree", ".clu", ".eddies")
_PLACES = ("path", "module", "community")
_SEPARATORS = {".csv": ",", ".tsv": "\t"}


def read_side(path: str, at_main_level: bool, by_node: bool = False) -> Comparable:
    if extension_of(path) not in RESULTS:
        table = read_table(path)
        if table is None:
            return _from_lines(path)
        return _from_table(_by_node(table) if by_node else table, path)
    result = read_any(path)
    if not isinstance(result, Partition | Cover):
        raise InputError(f"{path} holds a {type(result).__name__}, not a partition or a cover")
    rows = result.to_polars()
    if at_main_level and isinstance(result, Partition):
        rows = rows.with_columns(path=result.to_polars("main")["module"])
    return _from_table(_by_node(as_cells(rows)) if by_node else as_cells(rows), path)


def read_table(path: str) -> pl.DataFrame | None:
    try:
        return _table(file_bytes(Path(path).expanduser()), extension_of(path))
    except (pl.exceptions.PolarsError, ValueError, TypeError, LookupError, RecursionError) as error:
        raise InputError(f"{path}: not a readable result: {str(error).splitlines()[0]}") from None


def _by_node(table: pl.DataFrame) -> pl.DataFrame:
    """Each node in the module with most of its flow. Of two sides, the left one."""
    if not {"node", "path", "flow"} <= set(table.columns):
        return table
    if "side" in table.columns:
        table = table.filter(side="left")
    flow = pl.col("flow").cast(pl.Float64, strict=False).sum()
    sums = table.group_by("node", "path", maintain_order=True).agg(flow)
    return sums.sort("flow", descending=True, maintain_order=True).unique(
        "node", keep="first", maintain_order=True
    )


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


def _from_table(table: pl.DataFrame, path: str) -> Comparable:
    place = next((name for name in _PLACES if name in table.columns), None)
    if place is None or "node" not in table.columns:
        raise InputError(f"{path}: the table needs the columns node and path, module or community")
    columns = [name for name in KEYS if name in table.columns]
    keys = table["node"].to_list() if len(columns) == 1 else table.select(columns).rows()
    places = table[place].to_list()
    if place == "path" and None not in places and len(set(keys)) == len(keys):
        return {key: tuple(text.split(":")) for key, text in zip(keys, places, strict=True)}
    groups: dict[str | None, list[Hashable]] = {}
    for key, group in zip(keys, places, strict=True):
        groups.setdefault(group, []).append(key)
    groups.pop(None, None)
    return Cover(groups.values(), nodes=keys)


def _from_lines(path: str) -> Comparable:
    data = read_any(path, kind="hypergraph", header=False)
    groups = list(data.edges.values())
    if {len(group) for group in groups} <= {1, 2}:
        raise InputError(
            f"{path}: these rows could be communities, or nodes with their modules; "
            "for the latter, make it a .csv file with the header node,module"
        )
    text = dict(zip(data.nodes, as_text(cells(label_column("node", data.nodes))), strict=True))
    return [{text[node] for node in group} for group in groups]
