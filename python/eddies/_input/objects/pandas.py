"""Frames and series of pandas."""

from typing import Any

import numpy as np

from eddies._arrays import Floats
from eddies._errors import InputError
from eddies._input.forms.members import Incidences, from_cells
from eddies._input.forms.table import Index
from eddies._input.objects.arrays import ArrayTable
from eddies._input.request import Request
from eddies._input.source import Source
from eddies._labels import Column


class PandasTable(ArrayTable):
    """A pandas frame. Its index is not a column."""

    def __init__(self, frame: Any, request: Request) -> None:
        super().__init__(frame, request)
        self.names, index = frame.columns.tolist(), frame.index
        is_pivoted = frame.columns.name is not None
        self.index = Index(index, index.dtype.kind in "iuM", is_pivoted)

    def _first_rows(self, count: int) -> Any:
        return self.frame.iloc[:count].to_numpy(object).tolist()

    def numbers(self, columns: range) -> Floats | None:
        part = self.frame.iloc[:, columns.start : columns.stop]
        are_numbers = all(dtype.kind in "biuf" for dtype in part.dtypes)
        return part.to_numpy(np.float64, na_value=0) if are_numbers else None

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


def series_incidences(series: Any, source: Source) -> Incidences:
    """A hyperedge for each cell, labelled by pandas' index unless that repeats."""
    rows = from_cells(series.to_list())
    if not hasattr(getattr(series, "index", None), "is_unique"):
        return rows
    if not series.index.is_unique:
        source.warn("the index repeats, so each row is a hyperedge, numbered from 0")
        return rows
    return rows._replace(edges=Column(series.index.tolist(), rows.edges.ids))
