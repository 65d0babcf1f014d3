"""The shapes of rows that many formats share: counts, numbered ids, links and full matrices."""

import numpy as np

from eddies._arrays import Ids, Offsets
from eddies._errors import InputError
from eddies._input.files.grid import Grid, rows_with
from eddies._input.forms.matrix import claimed
from eddies._input.forms.rows import Rows
from eddies._labels import Column
from eddies._options import show

_LABEL_SPACES = {"network": [[0, 1]], "bipartite": [[0], [1]], "multilayer": [[0], [1, 2]]}


def link_rows(grid: Grid, kind: str) -> Rows:
    """Rows of ``[layer] source target [weight]``. Further fields are counted as dropped."""
    width = 3 if kind == "multilayer" else 2
    shape = f"'{'layer ' * (width - 2)}source target [weight]'"
    if grid.separator == ",":  # One more field could be the decimals of a weight.
        grid.require(f"{shape}, or else a header or columns=", width, width + 1)
    grid.require(shape, width)
    grid.request.source.drop("fields after the weight", np.sum(grid.widths > width + 1, dtype=int))
    weights = grid.weights(width)
    return Rows(
        [column for space in _LABEL_SPACES[kind] for column in grid.labels(*space)], weights
    )


def header_numbers(grid: Grid, shape: str, fewest: int, most: int) -> list[int]:
    """The counts in a grid's first row."""
    row = grid.first_row
    if not fewest <= len(row) <= most or not all(f.isascii() and f.isdigit() for f in row):
        raise grid.error(0, f"expected {shape}, not {show(' '.join(row))}")
    if max(map(len, row)) > 100:
        raise InputError(f"the counts in {show(' '.join(row))} are beyond any real size")
    return list(map(int, row))


def numbered(grid: Grid, column: Column, count: int, sizes: Ids | None = None) -> Column:
    """A column of ids from 1 to a header's ``count``, all of which become labels."""
    labels = claimed(count, len(column.ids), first=1)
    values: Offsets = grid.integers(column, sizes)
    outside = (values < 1) | (values > count)
    grid.refuse(rows_with(outside, sizes), f"the header allows ids from 1 to {count:,}")
    return Column(labels, (values - 1).astype(np.uint32))


def dense_rows(
    grid: Grid, height: int, width: int, by_column: bool = False, lower: bool = False
) -> Rows:
    """The entries that are not zero, of a whole matrix or of its ``lower`` triangle by column."""
    cells, sizes = grid.members()
    values = grid.numbers(cells, sizes)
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
    weights = np.sign(values[kept]) if grid.request.unweighted else values[kept]
    return Rows([Column(side, ids.astype(np.uint32)) for side, ids in sides], weights)
