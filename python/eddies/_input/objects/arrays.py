"""Arrays of numpy, sparse matrices of SciPy, and the graph of neighbours in an AnnData."""

from collections.abc import Hashable
from dataclasses import replace
from typing import Any

import numpy as np

from eddies._arrays import NONE, Floats, Ids
from eddies._errors import InputError
from eddies._input.forms.content import Content, Form
from eddies._input.forms.matrix import Matrix, claimed
from eddies._input.forms.members import Incidences, from_cells
from eddies._input.forms.rows import ROLES, Rows
from eddies._input.forms.table import Sample, Table
from eddies._input.forms.weights import RawWeights
from eddies._input.request import Request, picked, refuse_columns
from eddies._input.roles.graphs import as_pairs
from eddies._input.roles.is_matrix import array_is_matrix
from eddies._input.roles.matrices import matrix_links
from eddies._input.source import Source
from eddies._labels import Column, encode_array, encode_integers, is_missing, without_missing
from eddies._options import show


class ArrayTable(Table):
    """Columns that numpy can view: those of an array, and the base for frames."""

    def __init__(self, frame: Any, request: Request) -> None:
        self.frame = frame
        self.request = request
        self.names = list(getattr(frame, "columns", range(frame.shape[1])))

    def __len__(self) -> int:
        return len(self.frame)

    def _values(self, column: int) -> np.ndarray[Any, Any]:
        return np.asarray(self.frame[:, column])

    def _first_rows(self, count: int) -> Any:
        return self.frame[:count].tolist()

    def head(self, count: int) -> Sample:
        return [[*map(_text, row)] for row in self._first_rows(count)]

    def texts(self, column: int) -> list[str]:
        return [*map(_text, self._values(column).tolist())]

    def numbers(self, columns: range) -> Floats | None:
        if not all(self.is_numeric(at) or self._values(at).dtype.kind == "b" for at in columns):
            return None
        values = np.column_stack([np.asarray(self.weights(at), np.float64) for at in columns])
        return np.where(np.isnan(values), 0, values)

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


def _text(cell: object) -> str:
    return "" if is_missing(cell) else str(int(cell) if isinstance(cell, bool) else cell)


def array_form(array: np.ndarray[Any, Any], request: Request) -> Form:
    """A matrix, or else a link or a hyperedge in each row."""
    if picked(request.columns):
        return ArrayTable(array, request)
    if array_is_matrix(array, request.kind):
        return matrix_of(array, request)
    if request.kind in ROLES:
        return array_table(array, ROLES[request.kind], request)
    cells = np.asarray(array).ravel()
    warn_of_rounding(cells, "the array", request.source)
    labels, ids = encode_array(cells)
    filled = ids != NONE
    return Incidences.of_sizes(filled.reshape(array.shape).sum(1), Column(labels, ids[filled]))


def array_table(array: np.ndarray[Any, Any], roles: tuple[str, ...], request: Request) -> Table:
    """An array whose columns stand in the order of the ``roles``, perhaps before a weight."""
    if array.shape[1] - len(roles) not in (0, 1):
        raise InputError(f"an array of shape {array.shape} is not rows of {roles} and a weight")
    by_position = dict(zip((*roles, "weight"), range(array.shape[1]), strict=False))
    return ArrayTable(array, replace(request, columns={**by_position, **(request.columns or {})}))


def matrix_of(matrix: Any, request: Request) -> Matrix:
    """A dense or sparse matrix, whose rows and columns count from 0."""
    from scipy.sparse import coo_array

    refuse_columns(request.columns, "a matrix")
    if matrix.ndim != 2 or matrix.dtype.kind not in "biuf":
        raise InputError("a matrix must have two dimensions and real entries")
    entries = coo_array(matrix, dtype=np.float64)
    labels = [claimed(count, entries.nnz) for count in entries.shape]
    if not getattr(matrix, "has_canonical_format", True):
        # Repeated entries are one entry. Without any, the links keep their order.
        summed = matrix.tocsr(copy=True)
        summed.sum_duplicates()
        entries = coo_array(summed, dtype=np.float64) if summed.nnz < entries.nnz else entries
    kept = entries.data != 0
    sides = zip(labels, (entries.row, entries.col), strict=True)
    columns = [Column(side, ids[kept].astype(np.uint32)) for side, ids in sides]
    return Matrix(Rows(columns, entries.data[kept]))


def anndata_form(data: Any, request: Request) -> Form:
    """The links of an AnnData's graph of neighbours, among the names of its observations."""
    chosen, source = request.columns, request.source
    if picked(chosen) - {"weight"}:
        raise InputError("of an AnnData, columns can name only the weight: a key of obsp")
    key = data.uns.get("neighbors", {}).get("connectivities_key", "connectivities")
    key = chosen["weight"] if chosen and picked(chosen) else key
    if not isinstance(key, str) or key not in data.obsp:
        raise InputError(
            f"the AnnData has no obsp[{show(key)}] among {show(list(data.obsp))}; run "
            "scanpy.pp.neighbors first, or name a matrix with eddies.Network(data, weight=...)"
        )
    rows = matrix_of(data.obsp[key], replace(request, columns=None)).entries
    if data.obs_names.is_unique:
        labels = data.obs_names.tolist()
        rows = rows._replace(columns=[Column(labels, column.ids) for column in rows.columns])
    else:
        source.warn("the observations' names repeat, so nodes are numbered from 0")
    rows = matrix_links(rows, request.directed, source)
    kind = request.kind_among("network", "hypergraph")
    return Content(kind, rows) if kind == "network" else as_pairs(rows, source)
