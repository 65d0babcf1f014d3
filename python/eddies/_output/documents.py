"""Results as JSON documents: their figures and settings, then their tables as lists of rows."""

from __future__ import annotations

import json
from collections.abc import Mapping
from typing import Any

import numpy as np

from eddies._formats import writes
from eddies._lazy import pl
from eddies._output.text import ROWS_AT_ONCE, File
from eddies._results.consensus import Consensus
from eddies._results.cover import Cover
from eddies._results.partition import Partition, solution_of
from eddies._results.partition.hierarchy import Level
from eddies._results.result import Result
from eddies._scan import Scan

Document = dict[str, Any]


def plain(label: object) -> object:
    """What stands in JSON for a value that it has no type for."""
    return label.item() if isinstance(label, np.number | np.bool_) else str(label)


@writes(".json", takes=Result, options=("level",))
def write_json(result: Any, file: File, level: Level | None = None) -> None:
    write_document(document(result, level), file)


def write_document(content: Mapping[str, Any], file: File) -> None:
    """A JSON object with a key on each line. Values may be polars tables."""
    for at, (key, value) in enumerate(content.items()):
        file.write(f"{',' if at else '{'}\n{json.dumps(key)}: ".encode())
        if isinstance(value, pl.DataFrame):
            _write_records(value, file)
        else:
            file.write(_encoded(value).encode())
    file.write(b"\n}\n")


def _write_records(table: pl.DataFrame, file: File) -> None:
    file.write(b"[")
    for at, piece in enumerate(table.iter_slices(ROWS_AT_ONCE)):
        records = _encoded(piece.to_dicts()) if pl.Object in piece.dtypes else piece.write_json()
        file.write(f"{',' if at else ''}{records[1:-1]}".encode())
    file.write(b"]")


def _encoded(value: object) -> str:
    try:
        return json.dumps(value, default=plain, allow_nan=False)
    except ValueError:
        # JSON lacks NaN and infinity, so they become null.
        text = json.dumps(value, default=plain)
        return json.dumps(json.loads(text, parse_constant=lambda constant: None))


def document(result: Any, level: Level | None = None) -> Document:
    if hasattr(result, "_document"):
        return dict(result._document())
    if isinstance(result, Partition):
        tables = {"modules": result.module_table(level), "states": result.to_polars(level)}
        return figures(result) | tables
    if isinstance(result, Cover):
        return figures(result) | {"memberships": result.to_polars()}
    if isinstance(result, Consensus):
        own = _attributes(result, "consensus", "threshold", "level", "num_trials")
        return own | {"modules": result.module_table(), "states": result.to_polars()}
    if isinstance(result, Scan):
        scales = [
            {"low": low, "high": high, "value": value, "modules": partition.num_leaf_modules}
            for low, high, value, partition in result.robust_scales
        ]
        own = _attributes(result, "scan", "parameter", "settings") | {"robust_scales": scales}
    else:
        own = _attributes(result, "percolation_scan", "parameters")
    return own | {"points": result.to_polars()}


def figures(result: Partition | Cover) -> Document:
    """What describes a result as a whole."""
    if isinstance(result, Cover):
        shares = ("largest_share", "overlapping_share", "unassigned_share")
        count = {"type": "cover", "num_communities": len(result)}
        return count | _attributes(result, "cover", *shares, "sizes", "settings")
    objective = solution_of(result).objective
    scores = filter(None, [objective.SCORE, objective.BASELINE])
    shape = ("num_modules", "num_leaf_modules", "levels", "overlap")
    own = _attributes(result, "partition", *scores, *shape, "settings", "trial_scores")
    if result.validation is not None:
        own["validation"] = result.validation._document()
    return own


def _attributes(result: object, kind: str, *names: str) -> Document:
    return {"type": kind} | {name: getattr(result, name) for name in names}
