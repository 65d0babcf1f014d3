"""Tables over polars frames, pandas frames, two-dimensional arrays and lists of columns."""

from collections.abc import Hashable, Mapping, Sequence
from numbers import Real
from typing import Any

import numpy as np

from eddies._arrays import NONE, Ids
from eddies._data.incidences import from_cells
from eddies._data.source import Source
from eddies._data.tables import Table
from eddies._data.weights import RawWeights
from eddies._errors import InputError
from eddies._labels import Column, encode_array, encode_integers, without_missing

_NUMPY_INTS = ("Int32", "Int64", "UInt32", "UInt64")


class ArrayTable(Table):
    """Columns that numpy can view: those of an array, and the base for frames."""

    def __init__(self, frame: Any, source: Source) -> None:
        self.frame = frame
        self.source = source
        self.names = list(getattr(frame, "columns", range(frame.shape[1])))

    def __len__(self) -> int:
        return len(self.frame)

    def _values(self, column: int) -> np.ndarray[Any, Any]:
        return np.asarray(self.frame[:, column])

    def _column(self, column: int) -> Column:
        return encode_array(self._values(column))

    def _is_plain(self, column: int) -> bool:
        """Whether numpy holds a column's numbers as they are, and not as floats for a gap."""
        return self.is_numeric(column)

    def labels(self, columns: list[int]) -> list[Column]:
        is_plain = all(map(self._is_plain, columns))
        found = encode_integers([*map(self._values, columns)]) if is_plain else None
        found = found or [without_missing(self._column(at)) for at in columns]
        if {type(column.labels[0]) for column in found if column.labels} >= {int, str}:
            self._warn_of_twins([label for column in found for label in column.labels])
        for at in filter(self._is_plain, columns):
            warn_of_rounding(self._values(at), f"column {self.names[at]!r}", self.source)
        return found

    def _warn_of_twins(self, labels: list[Hashable]) -> None:
        """One word in a column of ids makes a CSV reader take the whole column for text."""
        texts = {label for label in labels if isinstance(label, str)}
        twin = next((n for n in labels if isinstance(n, int) and str(n) in texts), None)
        if twin is not None:
            self.source.warn(f"{twin} and '{twin}' are two labels; give their columns one type")

    def weights(self, column: int) -> RawWeights:
        values = self._values(column)
        is_text = values.dtype.kind == "O" and set(map(type, values)) == {str}
        if is_text or values.dtype.kind in "US":  # As among text labels, or from a CSV reader.
            try:
                return values.astype(np.float64)
            except ValueError:
                return values
        return values.astype(np.float64) if values.dtype.kind in "iuf" else values.copy()

    def lists(self, column: int, edge: list[int]) -> tuple[Ids, Column] | None:
        values = self._values(column)
        cells = values if values.dtype.kind == "O" else ()
        if not any(isinstance(cell, list | set | frozenset | np.ndarray) for cell in cells[:1000]):
            return super().lists(column, edge)
        rows = from_cells(list(values))
        return rows.edges.ids, rows.nodes

    def is_numeric(self, column: int) -> bool:
        return self._values(column).dtype.kind in "iuf"

    def place(self, row: int) -> str:
        return f"row {row} (counting from 0)"


def warn_of_rounding(ids: np.ndarray[Any, Any], what: str, source: Source) -> None:
    """Point out ids that are too large for the floats that hold them."""
    if ids.dtype.kind == "f" and (np.abs(ids) > 2.0 ** (np.finfo(ids.dtype).nmant + 1)).any():
        source.warn(
            f"{what} holds ids as floats so large that some may have been rounded into one; "
            "load them as integers or as text"
        )


class ListTable(ArrayTable):
    """Columns of Python values, by name."""

    def __init__(self, columns: Mapping[Hashable, Sequence[Any]], source: Source) -> None:
        self.frame = [np.fromiter(cells, object, len(cells)) for cells in columns.values()]
        self.source = source
        self.names = list(columns)

    def __len__(self) -> int:
        return len(self.frame[0])

    def _values(self, column: int) -> np.ndarray[Any, Any]:
        return np.asarray(self.frame[column])

    def is_numeric(self, column: int) -> bool:
        return all(issubclass(kind, Real) for kind in set(map(type, self.frame[column])))


class PandasTable(ArrayTable):
    """A pandas frame. Its index is not a column."""

    def _values(self, column: int) -> np.ndarray[Any, Any]:
        return np.asarray(self.frame.iloc[:, column].to_numpy())

    def _is_plain(self, column: int) -> bool:
        series = self.frame.iloc[:, column]
        is_exact = series.dtype.kind == "f" or (series.dtype.kind in "iu" and not series.hasnans)
        return bool(is_exact and self.is_numeric(column))

    def _column(self, column: int) -> Column:
        if self._is_plain(column):
            return super()._column(column)
        try:
            codes, labels = self.frame.iloc[:, column].factorize()
        except TypeError as error:
            raise InputError(f"column {self.names[column]!r} cannot hold labels: {error}") from None
        return Column(labels.tolist(), codes.astype(np.uint32))  # A missing -1 becomes NONE.


class PolarsTable(ArrayTable):
    """A polars frame."""

    def _values(self, column: int) -> np.ndarray[Any, Any]:
        return np.asarray(self.frame.to_series(column).to_numpy())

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
