"""Frames of polars."""

from typing import Any

import numpy as np

from eddies._arrays import NONE, Ids
from eddies._errors import InputError
from eddies._input.objects.arrays import ArrayTable
from eddies._labels import Column, encode_array, without_missing

_NUMPY_INTS = ("Int32", "Int64", "UInt32", "UInt64")


class PolarsTable(ArrayTable):
    """A polars frame."""

    def _values(self, column: int) -> np.ndarray[Any, Any]:
        return np.asarray(self.frame.to_series(column).to_numpy())

    def _first_rows(self, count: int) -> Any:
        return self.frame.head(count).rows()

    def _is_plain(self, column: int) -> bool:
        return _is_plain_series(self.frame.to_series(column))

    def _column(self, column: int) -> Column:
        return _encode_series(self.frame.to_series(column))

    def lists(self, column: int, edge: list[int]) -> tuple[Ids, Column] | None:
        series = self.frame.to_series(column)
        if not hasattr(series.dtype, "inner"):
            return super().lists(column, edge)
        items = series.to_frame("item").with_row_index("row").explode("item").drop_nulls()
        labels, ids = without_missing(_encode_series(items["item"]))
        filled = ids != NONE
        return items["row"].to_numpy().astype(np.uint32)[filled], Column(labels, ids[filled])

    def is_numeric(self, column: int) -> bool:
        return bool(self.frame.dtypes[column].is_numeric())


def _is_plain_series(series: Any) -> bool:
    return series.dtype.is_float() or (str(series.dtype) in _NUMPY_INTS and not series.has_nulls())


def _encode_series(series: Any) -> Column:
    if series.dtype.is_nested() or series.dtype.is_object():
        raise InputError(f"column {series.name!r} of type {series.dtype} cannot hold labels")
    if _is_plain_series(series):
        return encode_array(series.to_numpy())
    cells = series.to_frame("label")
    index = cells.drop_nulls().unique(maintain_order=True).with_row_index("id")
    ids = cells.join(index, on="label", how="left", maintain_order="left")["id"].fill_null(NONE)
    return Column(index["label"].to_list(), ids.to_numpy().astype(np.uint32))
