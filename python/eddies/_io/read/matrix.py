"""Matrices written out as tables, with or without labels for their rows and columns."""

from typing import Any, NamedTuple

import numpy as np

from eddies._arrays import NONE, Floats
from eddies._data import Data
from eddies._data.labels import INTEGER, Column, encode, positions
from eddies._data.matrices import is_sparse, matrix_links
from eddies._data.roles import kind_of, plain, role_of
from eddies._data.rows import Rows
from eddies._errors import InputError
from eddies._io.read.build import from_rows
from eddies._io.read.grid import Grid, Sample
from eddies._io.read.numerals import is_number
from eddies._io.read.spelling import alike, merge_lookalikes, unguarded
from eddies._options import show

_MAX_TITLES = 20
_NARROW = 5
"""Up to this width, bare rows could also be links with further fields."""
_MARGINS = {"total", "totals", "sum", "grandtotal", "abundance", "frequencyofoccurrences"}
_NOT_A_MATRIX = "pass format='links' or format='hyperedges' if each row is one of those"


class Shape(NamedTuple):
    """The number of rows above the entries, and the labels that the matrix has."""

    above: int
    header: list[str] | None
    """A label for each column of entries."""
    has_row_labels: bool


def find_matrix(grid: Grid, is_asked: bool) -> Shape | None:
    """The shape of the matrix, if one was asked for or the first rows are evidence of one."""
    rows, wanted = grid.sample, grid.request.header
    width = max(map(len, rows), default=0)
    if not rows or (width < 3 and not is_asked):
        return None
    at = next((at for at, row in enumerate(rows[:_MAX_TITLES]) if len(row) == width), 0)
    top, below = rows[at], rows[at + 1 :]
    has_words = any(not _is_entry(row[0]) for row in below)
    names_rows = (
        top[1:] == [row[0] for row in below][: width - 1] and len(set(top[1:])) == width - 1
    )
    if (
        wanted is not False
        and at
        and len(rows[at - 1]) == width - 1
        and all(map(_is_entry, top[1:]))
    ):
        shape = Shape(at, rows[at - 1], True)  # As R writes it, without a cell in the corner.
    elif wanted is not False and (
        wanted
        or not top[0]
        or not all(map(_is_entry, top[1:]))
        or (names_rows and not is_number(top[0]))
    ):
        has_labels = has_words or not top[0] or names_rows or _labels_rows(top[0], below)
        shape = Shape(at + 1, top[has_labels:], has_labels)
    else:
        shape = Shape(at, None, has_words)
    return shape if is_asked or _is_evident(grid, shape, width, not top[0]) else None


def _labels_rows(corner: str, below: Sample) -> bool:
    """Whether a first column of numbers holds ids: all different, under a name."""
    firsts = [row[0] for row in below]
    are_ids = all(map(INTEGER.fullmatch, firsts)) and len(set(firsts)) == len(firsts)
    return are_ids and (len(firsts) > 4 or role_of(corner) is not None)


def _is_entry(cell: str) -> bool:
    return cell in ("", "NA") or is_number(cell)


def _is_evident(grid: Grid, shape: Shape, width: int, has_corner: bool) -> bool:
    rows, header = grid.sample[shape.above :], shape.header
    cells = [row[shape.has_row_labels :] + [""] * (width - len(row)) for row in rows]
    columns = list(zip(*cells, strict=True))
    if (
        len(rows) < 2
        or len(columns) < 2
        or any(sum(map(_is_entry, c)) * 2 <= len(c) for c in columns)
    ):
        return False
    if (header is None or grid.separator is None) and any(len(row) != width for row in rows):
        return False
    if any(is_number(row[0]) for row in grid.sample[: shape.above - (header is not None)]):
        return False
    values = np.array(
        [[float(c.replace(",", ".")) if is_number(c) else 0 for c in r] for r in cells]
    )
    if header is None:
        return _is_bare_matrix(grid, values, shape.has_row_labels)
    named = [name for name in header if len(name) > 1]
    firsts = [row[0] for row in rows]
    if (
        shape.has_row_labels
        and set(firsts) <= set(header)
        and len(set(firsts)) == len(rows) >= min(len(header), 100)
    ):
        return True
    roles = {role_of(name) for name in named} - {None}
    if kind_of(grid.sample[shape.above - 1], None) and (
        len(header) <= _NARROW or not is_sparse(values)
    ):
        return False
    if shape.has_row_labels and not all(map(is_number, firsts)):
        is_distinct = len(set(firsts)) >= 0.9 * len(firsts)
        is_wide = len(header) > 2 and not roles
        return has_corner or (
            is_distinct
            and (is_wide or len(grid.sample[shape.above - 1]) < width or is_sparse(values))
        )
    return _is_bare_matrix(grid, values, is_labelled=True)


def _is_bare_matrix(grid: Grid, values: Floats, is_labelled: bool) -> bool:
    """Whether the entries cannot be ids: by their fractions, their zeros or their symmetry."""
    height, width = values.shape
    if width < 3 or height < 3:
        return False
    is_square = height <= width == len(grid) - (len(grid.sample) - height)
    corner = values[:, :height]
    if is_square and (not corner.diagonal().any() or (width > 3 and (corner == corner.T).all())):
        return True
    if np.isin(values, (0, 1)).all() or (values != np.round(values))[:, :2].any(axis=0).all():
        return True
    zeros = values == 0
    is_padded = (zeros[:, :-1] <= zeros[:, 1:]).all()
    if is_padded or not is_sparse(values):
        return False
    if width > _NARROW or is_square:
        return True
    if (
        zeros[:, :2].mean() < 0.25
        or not zeros[:, 2].any()
        or not (grid.request.kind or is_labelled)
    ):
        return False
    grid.request.source.warn(
        f"took the rows for a matrix; {_NOT_A_MATRIX}, or format='matrix' if not"
    )
    return True


def from_matrix(grid: Grid, shape: Shape) -> Data[Any]:
    """A network if rows and columns have the same labels. Else rows are the left side, or nodes."""
    request, source = grid.request, grid.request.source
    source.format = "xlsx" if source.format == "xlsx" else "matrix"
    source.drop("title lines", shape.above - (shape.header is not None))
    body, first = grid.after(shape.above), int(shape.has_row_labels)
    width = (
        len(shape.header) if shape.header is not None else int(body.widths.max(initial=0)) - first
    )
    if not len(body) or width < 1:
        raise InputError("the matrix has no entries")
    may_end_early = grid.separator is not None and shape.header is not None
    body.require(f"{width:,} entries", 1 if may_end_early else first + width, first + width)
    values = body.entries(range(first, first + width)).reshape(len(body), width)
    left, right = _axes(body, shape, width)
    kept = [_without_margins(axis, body) for axis in (left, right)]
    at = np.nonzero(values * np.outer(*(axis.ids != NONE for axis in kept)))
    rows = Rows(
        [Column(axis.labels, axis.ids[ids]) for axis, ids in zip(kept, at, strict=True)], values[at]
    )
    square = _as_square(rows, shape)
    kind = request.kind_among(*("network",) * (square is not None), "bipartite", "hypergraph")
    if square is None or kind != "network":
        return from_rows(rows, kind, request)
    links = matrix_links(square, request.directed, source)
    is_labelled = shape.has_row_labels and shape.header is not None
    if links.directed and not is_labelled and request.kind is None and not request.directed:
        source.warn(
            "took the square matrix for one-way links from rows to columns; pass kind='bipartite' "
            "if its rows and columns are different things, or kind='network' if not"
        )
    return from_rows(links, kind, request)


def _axes(body: Grid, shape: Shape, width: int) -> tuple[Column, Column]:
    """The label of each row, and of each column. Without labels they count from 1."""
    source = body.request.source
    left, right = (
        Column(range(1, n + 1), np.arange(n, dtype=np.uint32)) for n in (len(body), width)
    )
    if shape.has_row_labels:
        (left,) = unguarded(body.labels(0), source)
    if shape.header is not None:
        if not all(shape.header):
            column = shape.header.index("") + 1 + shape.has_row_labels
            raise InputError(f"column {column} of the matrix has no label")
        are_whole = all(map(INTEGER.fullmatch, shape.header))
        right = encode([*map(int, shape.header)] if are_whole else shape.header, "label")
        (right,) = unguarded(merge_lookalikes([right], source), source)
    for axis, what in ((left, "rows"), (right, "columns")):
        if len(axis.labels) < len(axis.ids):
            label = axis.labels[int(np.bincount(axis.ids).argmax())]
            source.warn(f"several {what} have the label {show(label)}, and were added up")
    return left, right


def _without_margins(axis: Column, body: Grid) -> Column:
    """The axis without a last row or column of totals."""
    last = len(axis.labels) - 1
    if not last or plain(axis.labels[last]) not in _MARGINS:
        return axis
    body.request.source.leave_out(
        "rows or columns of totals", 1, f"rename {show(axis.labels[last])} to keep it"
    )
    return Column(axis.labels[:last], np.where(axis.ids == last, np.uint32(NONE), axis.ids))


def _as_square(rows: Rows, shape: Shape) -> Rows | None:
    """The entries among one set of labels, if the rows and the columns can be the same nodes."""
    left, right = rows.columns
    if len(left.labels) != len(right.labels):
        return None
    if not shape.has_row_labels or shape.header is None:
        labels = left.labels if shape.has_row_labels else right.labels
        return rows._replace(columns=[Column(labels, left.ids), Column(labels, right.ids)])
    left, right = alike(left, right)
    places = positions(right.labels, left.labels)
    if (places == NONE).any():
        return None
    return rows._replace(columns=[left, Column(left.labels, places[right.ids])])
