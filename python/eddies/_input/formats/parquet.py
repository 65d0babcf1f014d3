"""Parquet tables."""

import io
from typing import Any

from eddies._errors import InputError
from eddies._input.files.child_process import parse
from eddies._input.files.unpack import check_expansion, max_unpacked
from eddies._input.formats.registry import reads
from eddies._input.forms.table import Table
from eddies._input.objects.polars import PolarsTable
from eddies._input.request import Request, picked
from eddies._lazy import pl
from eddies._runtime.fork import check_polars

_CELL_BYTES = 4


@reads("parquet", options=("columns", "member_separator"), magic=b"PAR1\x15")
def read_parquet(data: bytes, request: Request) -> Table:
    """A table whose columns keep their types."""
    check_polars("reading Parquet")
    try:
        answer = io.BytesIO(parse("parquet", data, max_unpacked(len(data)) // _CELL_BYTES))
    except ChildProcessError as error:
        raise InputError(f"this is not a Parquet file, or it is damaged: {error}") from None
    size = int(answer.readline()) * _CELL_BYTES
    check_expansion(len(data), size, "load it with polars and pass the frame")
    frame = pl.read_ipc(answer.read())
    return PolarsTable(frame if picked(request.columns) else _labels_first(frame), request)


def _labels_first(frame: Any) -> Any:
    """The labels of a matrix's rows before its entries: pandas saves its index last."""
    if frame.width < 3 or (index := frame[:, -1]).dtype.is_nested():
        return frame
    names = frame.columns[:-1]
    is_square = len(index) == len(names) and {*map(str, index)} == {*names}
    is_wide = len(names) > 3 and index.name == "__index_level_0__" and index.dtype == pl.String
    if is_square or is_wide:
        return frame[:, :-1].insert_column(0, index.cast(pl.String))
    return frame
