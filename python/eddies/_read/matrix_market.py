"""Matrix Market files, and matrices written out in full.

SciPy's ``mmread`` would misread damaged rows in silence: ``2,5`` as 2, and ``1 2.5 3`` as 0.5.
"""

import re
from typing import Any

import numpy as np

from eddies._data import Data, Network
from eddies._data.matrices import adjacency, claimed, matrix_links
from eddies._data.rows import Rows
from eddies._errors import InputError
from eddies._labels import INTEGER, Column
from eddies._options import show
from eddies._read.build import from_rows, numbered, sharing_labels
from eddies._read.grid import Grid
from eddies._read.lists import header_numbers
from eddies._read.registry import NUMBERS, reads
from eddies._read.request import Request
from eddies._read.text import Text

_BANNER = (
    ("%%matrixmarket", "%matrixmarket"),
    ("matrix",),
    ("coordinate", "array"),
    ("real", "double", "integer", "unsigned-integer", "pattern"),
    ("general", "symmetric"),
)


@reads(
    "mtx",
    options=NUMBERS,
    banner=re.compile(rb"\s*%%?matrixmarket", re.IGNORECASE),
    suffixes=(".mtx",),
)
def read_matrix_market(text: Text, request: Request) -> Data[Any]:
    """A square matrix as a network. Otherwise rows are the left side, or a hypergraph's nodes."""
    if b"matrixmarket" not in text.data.lstrip()[:20].lower():
        return _without_banner(Grid(text, request), request)
    _, _, layout, field, symmetry = _banner(text)
    grid, is_symmetric = Grid(text, request), symmetry == "symmetric"
    if layout == "array":
        height, width = header_numbers(grid, "'rows columns'", 2, 2)
        rows = dense_rows(grid.after(1), height, width, by_column=True, lower=is_symmetric)
    else:
        height, width, count = header_numbers(grid, "'rows columns entries'", 3, 3)
        rows = _entries(grid.after(1), height, width, count, field == "pattern")
    if height != width:
        if is_symmetric:
            raise grid.error(0, "a symmetric matrix must be square")
        return from_rows(rows, request.kind_among("bipartite", "hypergraph"), request)
    kind = request.kind_among("network", "bipartite", "hypergraph")
    if is_symmetric:
        rows = rows._replace(columns=sharing_labels(rows.columns))
        if kind != "network" or request.directed:
            rows = rows.both_ways()
    elif kind == "network":
        rows = adjacency(rows, request.directed)
    return Network(rows) if kind == "network" else from_rows(rows, kind, request)


def _without_banner(grid: Grid, request: Request) -> Data[Any]:
    """Entries after their counts. Nothing says whether one triangle stands for both."""
    counts = grid.sample[0] if len(grid) > 1 else ()
    if len(counts) != 3 or not all(map(INTEGER.fullmatch, counts)):
        raise grid.text.error(
            0,
            "expected '%%MatrixMarket matrix layout field symmetry', or 'rows columns entries'; "
            "pass format='table' for links under a header, or format='links' without one",
        )
    height, width, count = header_numbers(grid, "'rows columns entries'", 3, 3)
    rows = _entries(grid.after(1), height, width, count, len(grid.sample[1]) == 2)
    kind = request.kind_among(*("network",) * (height == width), "bipartite", "hypergraph")
    if kind == "network":
        return Network(matrix_links(rows, request.directed, request.source))
    return from_rows(rows, kind, request)


def _banner(text: Text) -> list[str]:
    line = text.data.lstrip()[:200].partition(b"\n")[0].decode(errors="replace")
    words = line.lower().split()
    if len(words) != len(_BANNER):
        raise text.error(0, "expected '%%MatrixMarket matrix layout field symmetry'")
    for word, choices in zip(words, _BANNER, strict=True):
        if word not in choices:
            raise text.error(0, f"a matrix of weights is {' or '.join(choices)}, not {show(word)}")
    return words


def _entries(grid: Grid, height: int, width: int, count: int, is_pattern: bool) -> Rows:
    fields = 2 if is_pattern else 3
    grid.require("'row column'" if is_pattern else "'row column value'", fields, fields)
    columns = [numbered(grid, grid.labels(at)[0], n) for at, n in enumerate((height, width))]
    if len(grid) != count:
        raise InputError(f"the header promises {count:,} entries, and {len(grid):,} follow")
    return Rows(columns, grid.weights(2))


def dense_rows(
    grid: Grid, height: int, width: int, by_column: bool = False, lower: bool = False
) -> Rows:
    """The entries that are not zero, of a whole matrix or of its ``lower`` triangle by column."""
    cells, sizes = grid.members()
    values = grid.numbers(cells, sizes)
    if not grid.request.unweighted:
        grid.check_weights(values, sizes)
    expected = height * (height + 1) // 2 if lower else height * width
    labels = [claimed(count, len(values), first=1) for count in (height, width)]
    if len(values) != expected or not expected or min(height, width) < 0:
        raise InputError(f"the matrix should have {expected:,} values, and has {len(values):,}")
    kept = np.flatnonzero(values)
    if lower:
        columns, rows = (ids[kept] for ids in np.triu_indices(height))
    elif by_column:
        columns, rows = np.divmod(kept, height)
    else:
        rows, columns = np.divmod(kept, width)
    sides = zip(labels, (rows, columns), strict=True)
    weights = None if grid.request.unweighted else values[kept]
    return Rows([Column(side, ids.astype(np.uint32)) for side, ids in sides], weights)
