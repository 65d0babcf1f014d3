"""Parquet tables."""

import io
from typing import Any

from eddies._data import Data
from eddies._data.frames import PolarsTable
from eddies._read.build import from_table
from eddies._read.native import refusing_damage
from eddies._read.request import Request
from eddies._read.unpack import check_expansion


def read_parquet(data: bytes, request: Request) -> Data[Any]:
    """A table whose columns keep their types."""
    import polars as pl

    with refusing_damage("a Parquet file"):
        scan = pl.scan_parquet(io.BytesIO(data))
        cells = scan.select(pl.len()).collect().item() * len(scan.collect_schema())
    check_expansion(len(data), cells * 4, "load it with polars and pass the frame")
    with refusing_damage("a Parquet file"):
        frame = scan.collect()
    return from_table(PolarsTable(frame, request.source), request, "parquet")
