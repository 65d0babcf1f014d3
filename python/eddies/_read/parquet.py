"""Parquet tables."""

from __future__ import annotations

import io
from typing import Any

from eddies._data import Data
from eddies._data.frames import PolarsTable
from eddies._errors import InputError
from eddies._lazy import pl
from eddies._read.build import from_table
from eddies._read.isolated import ParserError, parse
from eddies._read.registry import reads
from eddies._read.request import Request
from eddies._read.unpack import check_expansion, max_unpacked
from eddies._runtime.fork import check_polars

_CELL_BYTES = 4


@reads("parquet", options=("columns", "member_separator"), magic=b"PAR1\x15")
def read_parquet(data: bytes, request: Request) -> Data[Any]:
    """A table whose columns keep their types."""
    check_polars("reading Parquet")
    try:
        answer = io.BytesIO(parse("parquet", data, max_unpacked(len(data)) // _CELL_BYTES))
    except ParserError as error:
        raise InputError(f"this is not a Parquet file, or it is damaged: {error}") from None
    size = int(answer.readline()) * _CELL_BYTES
    check_expansion(len(data), size, "load it with polars and pass the frame")
    return from_table(PolarsTable(pl.read_ipc(answer.read()), request.source), request, "parquet")
