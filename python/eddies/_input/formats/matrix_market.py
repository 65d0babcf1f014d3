"""Matrix Market files.

SciPy's ``mmread`` would misread damaged rows in silence: ``2,5`` as 2, and ``1 2.5 3`` as 0.5.
"""

import re

import numpy as np

from eddies._errors import InputError
from eddies._input.files.grid import Grid
from eddies._input.files.text import Text
from eddies._input.formats.registry import NUMBERS, reads
from eddies._input.forms.matrix import Matrix
from eddies._input.forms.rows import Rows
from eddies._input.request import Request
from eddies._labels import INTEGER, Column
from eddies._options import show

_BANNER = re.compile(rb"\s*%%?matrixmarket", re.IGNORECASE)
_WORDS = (
    ("%%matrixmarket", "%matrixmarket"),
    ("matrix",),
    ("coordinate", "array"),
    ("real", "double", "integer", "unsigned-integer", "pattern"),
    ("general", "symmetric"),
)


@reads("mtx", options=NUMBERS, banner=_BANNER, suffixes=(".mtx",))
def read_matrix_market(text: Text, request: Request) -> Matrix:
    """A matrix whose rows and columns count from 1."""
    if b"matrixmarket" not in text.data.lstrip()[:20].lower():
        return _without_banner(Grid(text, request))
    _, _, layout, field, symmetry = _banner(text)
    grid, is_symmetric = Grid(text, request), symmetry == "symmetric"
    if layout == "array":
        height, width = grid.header_numbers("'rows columns'", 2, 2)
        rows = grid.after(1).dense_rows(height, width, by_column=True, lower=is_symmetric)
    else:
        rows = _entries(grid, field == "pattern")
    if is_symmetric and rows.columns[0].labels != rows.columns[1].labels:
        raise grid.error(0, "a symmetric matrix must be square")
    return Matrix(rows, is_half=is_symmetric)


def _without_banner(grid: Grid) -> Matrix:
    """Entries after their counts. Nothing says whether one triangle stands for both."""
    counts = grid.sample[0] if len(grid) > 1 else ()
    if len(counts) != 3 or not all(map(INTEGER.fullmatch, counts)):
        raise grid.text.error(
            0,
            "expected '%%MatrixMarket matrix layout field symmetry', or 'rows columns entries'; "
            "pass format='table' for links under a header, or format='links' without one",
        )
    try:
        return Matrix(_entries(grid, len(grid.sample[1]) == 2))
    except InputError as error:
        advice = "pass format='links' if the first row is a link, and not 'rows columns entries'"
        raise type(error)(f"{error}; {advice}") from None


def _banner(text: Text) -> list[str]:
    line = text.data.lstrip()[:200].partition(b"\n")[0].decode(errors="replace")
    words = line.lower().split()
    if len(words) != len(_WORDS):
        raise text.error(0, "expected '%%MatrixMarket matrix layout field symmetry'")
    for word, choices in zip(words, _WORDS, strict=True):
        if word not in choices:
            raise text.error(0, f"a matrix of weights is {' or '.join(choices)}, not {show(word)}")
    return words


def _entries(counted: Grid, is_pattern: bool) -> Rows:
    *shape, count = counted.header_numbers("'rows columns entries'", 3, 3)
    grid = counted.after(1)
    fields = 2 if is_pattern else 3
    grid.require("'row column'" if is_pattern else "'row column value'", fields, fields)
    columns = [grid.numbered(grid.labels(at)[0], n) for at, n in enumerate(shape)]
    if len(grid) != count:
        raise InputError(f"the header promises {count:,} entries, and {len(grid):,} follow")
    rows, request = Rows(columns, grid.weights(2)), grid.request
    # Repeated links add up anyway, but only after signs and weights are dropped; members never do.
    needs_sums = request.kind == "hypergraph" or request.negative == "drop" or request.unweighted
    return _summed(rows) if needs_sums else rows


def _summed(rows: Rows) -> Rows:
    """Repeated entries as one. Without any, the entries keep their order."""
    from scipy.sparse import coo_array

    (left, lefts), (right, rights) = rows.columns
    weights = np.asarray(rows.weights)
    sums = coo_array((weights, (lefts, rights)), (len(left), len(right))).tocsr().tocoo()
    columns = [Column(left, sums.row.astype(np.uint32)), Column(right, sums.col.astype(np.uint32))]
    return Rows(columns, sums.data) if sums.nnz < len(lefts) else rows
