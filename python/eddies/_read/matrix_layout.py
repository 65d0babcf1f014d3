"""Whether the first rows of a table are those of a matrix, and where its labels stand."""

from collections.abc import Sequence
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from eddies._arrays import Floats
from eddies._data.matrices import is_sparse
from eddies._data.roles import kind_of, role_of
from eddies._labels import INTEGER
from eddies._options import show
from eddies._read.grid import Grid, Sample
from eddies._read.layout import MAX_TITLES
from eddies._read.numerals import is_number

GAPS = {"NA", "N/A", "n/a", "NaN", "nan", "-", "."}
MARKS = {"x": "1", "true": "1", "false": "0", "yes": "1", "no": "0"}

_NARROW = 5
"""Up to this width, bare rows could also be links with further fields."""


class Shape(NamedTuple):
    """The number of rows above the entries, and the labels that the matrix has."""

    above: int
    header: list[str] | None
    """A label for each column of entries."""
    first: int
    """The number of columns before the entries."""
    labels: tuple[int, ...] = (0,)
    """Which of those make up a row's label."""

    @property
    def has_row_labels(self) -> bool:
        return self.first > 0


def find_matrix(grid: Grid, is_asked: bool) -> Shape | None:
    """The shape of the matrix, if one was asked for or the first rows are evidence of one."""
    rows, has_header = _with_marks_as_numbers(grid.sample), grid.request.header
    width = max(map(len, rows), default=0)
    if not rows or (width < 3 and not is_asked):
        return None
    stacked = None if has_header is False else _stacked_shape(rows, width)
    if stacked and (is_asked or _is_wide_and_sparse(rows, stacked)):
        if not is_asked and len(stacked.labels) > 1:
            grid.request.source.warn(
                f"took the rows for a matrix with {len(stacked.labels)} columns of labels; pass "
                "format='matrix' if so, or name the columns with columns= if each row is a link"
            )
        return stacked
    shape = _shape(rows, width, has_header)
    if not (is_asked or _is_evident(grid, rows, shape, width) or _is_wide_and_sparse(rows, shape)):
        return None
    if has_header is None and shape.header is None and _is_series(rows[shape.above :], shape.first):
        grid.request.source.warn(
            f"took {show(rows[shape.above])} for the columns' labels; "
            "pass header=True if so, or header=False if not"
        )
        return _shape(rows, width, True)
    return shape


def _is_series(rows: Sample, first: int) -> bool:
    """Whether the first row numbers the columns, as pandas does, or gives their years."""
    cells, below = rows[0][first:], [cell for row in rows[1:] for cell in row[first:]]
    if len(cells) < 4 or not below or not all(map(INTEGER.fullmatch, cells)):
        return False
    numbers, is_square = [*map(int, cells)], len(rows) == len(cells) and not first
    if numbers[0] > max(999, _values([below]).max()):
        return bool((np.diff(numbers) > 0).all())
    return numbers[0] <= 1 and bool((np.diff(numbers) == 1).all()) and not is_square


def _stacked_shape(rows: Sample, width: int) -> Shape | None:
    """The shape where labels take several columns or rows, as a genus and a species do."""
    last = [row for row in rows[len(rows) // 2 :] if len(row) > 1]

    def has_words(at: int) -> bool:
        return sum(len(row) > at and not _is_entry(row[at]) for row in last) * 2 > len(last)

    labels = tuple(takewhile(has_words, range(not has_words(0), width - 2)))
    if not labels:
        return None
    first = labels[-1] + 1
    starts = (
        at
        for at, row in enumerate(rows[:MAX_TITLES])
        if len(row) > first and row[first - 1] and _are_mostly_entries(row[first:])
    )
    above = next(starts, 0)
    if above and _counts(rows[above][first + 1 :]):
        above += 1
    first += _counts([row[first] for row in rows[above:] if len(row) > first])
    heads = [
        row[first:]
        for row in rows[:above]
        if len(row) == width and all(row[first:]) and not _are_mostly_entries(row[first:])
    ]
    is_plain = first == labels[-1] + 1 and len(heads) == 1
    names = {row[0] for row in rows[above:]}
    if not heads or (
        is_plain and not labels[0] and (first == 1 or len(names) == len(rows) - above)
    ):
        return None
    return Shape(above, [" ".join(parts) for parts in zip(*heads, strict=True)], first, labels)


def _are_mostly_entries(cells: Sequence[str]) -> bool:
    return sum(map(_is_entry, cells)) * 2 > len(cells)


def _counts(cells: list[str]) -> bool:
    return len(cells) > 2 and cells == [str(n + 1) for n in range(len(cells))]


def _is_wide_and_sparse(rows: Sample, shape: Shape) -> bool:
    """Whether many named columns hold numbers and zeros, whatever words stand beside them."""
    body, header = rows[shape.above :], shape.header
    if not header or not shape.first or len(body) < 2:
        return False
    if any(kind_of(row, None) for row in rows[: shape.above]) or any(map(role_of, header[:3])):
        return False
    cells = [row[shape.first :] for row in body]
    filled = [cell for row in cells for cell in row if cell]
    gaps = sum(cell in ("", "0", "0.0") for row in cells for cell in row)
    are_numbers = sum(map(_is_entry, filled)) >= 0.75 * len(filled)
    fits = max(map(len, cells)) <= len(header)
    return len(header) > 3 and fits and are_numbers and gaps > len(body)


def _values(cells: Sample) -> Floats:
    return np.array(
        [[float(c.replace(",", ".")) if is_number(c) else 0 for c in row] for row in cells]
    )


def _with_marks_as_numbers(rows: Sample) -> Sample:
    if not all(cell.lower() in MARKS for row in rows[1:] for cell in row[1:] if cell):
        return rows
    return rows[:1] + [[row[0], *(MARKS.get(c.lower(), "") for c in row[1:])] for row in rows[1:]]


def _shape(rows: Sample, width: int, has_header: bool | None) -> Shape:
    """The shape that the rows have if they are a matrix."""
    at = next((at for at, row in enumerate(rows[:MAX_TITLES]) if len(row) == width), 0)
    if width > 2 and all(len(row) == n and is_number(row[0]) for n, row in enumerate(rows, 1)):
        return Shape(0, None, 0)  # A lower triangle.
    (corner, *top), firsts = rows[at], [row[0] for row in rows[at + 1 :]]
    has_words, opens_with_entries = not all(map(_is_entry, firsts)), all(map(_is_entry, top))
    if has_header is False:
        return Shape(at, None, has_words)
    lacks_corner = at and len(rows[at - 1]) == width - 1 and set(map(len, rows[at:])) == {width}
    if lacks_corner and opens_with_entries and (has_words or not is_number(rows[at - 1][0])):
        return Shape(at, rows[at - 1], True)  # As R writes it.
    names_rows = top == firsts[: len(top)] and len(set(top)) == len(top)
    if has_header or not corner or not opens_with_entries or (names_rows and not is_number(corner)):
        has_labels = has_words or not corner or names_rows or _are_ids(corner, firsts)
        return Shape(at + 1, top if has_labels else rows[at], has_labels)
    return Shape(at, None, has_words)


def _are_ids(name: str, cells: list[str]) -> bool:
    are_distinct = all(map(INTEGER.fullmatch, cells)) and len(set(cells)) == len(cells)
    return are_distinct and (len(cells) > 4 or role_of(name) is not None)


def _is_entry(cell: str) -> bool:
    return not cell or cell in GAPS or is_number(cell)


def _is_evident(grid: Grid, sample: Sample, shape: Shape, width: int) -> bool:
    rows, header = sample[shape.above :], shape.header
    cells = [row[shape.has_row_labels :] + [""] * (width - len(row)) for row in rows]
    columns = list(zip(*cells, strict=True))
    if min(len(rows), len(columns)) < 2:
        return False
    if not all(map(_are_mostly_entries, columns)):
        return False
    if (header is None or grid.separator is None) and any(len(row) != width for row in rows):
        return False
    if any(is_number(title[0]) for title in sample[: shape.above - (header is not None)]):
        return False
    values = _values(cells)
    if header is None:
        return _cannot_be_ids(grid, values, shape.has_row_labels)
    top, firsts = sample[shape.above - 1], [row[0] for row in rows]
    is_square = set(firsts) <= set(header) and len(set(firsts)) == len(rows)
    if shape.has_row_labels and is_square and len(rows) >= min(len(header), 100):
        return True
    if kind_of(top, None) and (len(header) <= _NARROW or not is_sparse(values)):
        return False
    if not shape.has_row_labels or all(map(is_number, firsts)):
        return _cannot_be_ids(grid, values, is_labelled=True)
    is_wide = len(header) > 2 and not any(role_of(name) for name in header if len(name) > 1)
    are_distinct = len(set(firsts)) >= 0.9 * len(firsts)
    return not top[0] or (are_distinct and (is_wide or len(top) < width or is_sparse(values)))


def _cannot_be_ids(grid: Grid, values: Floats, is_labelled: bool) -> bool:
    """Whether fractions, zeros, repeats or symmetry show that the entries are no ids."""
    height, width = values.shape
    if width < 3 or height < 3:
        return False
    is_square = height <= width == len(grid) - (len(grid.sample) - height)
    corner = values[:, :height]
    if is_square and (not corner.diagonal().any() or (width > 3 and (corner == corner.T).all())):
        return True
    if np.isin(values, (0, 1)).all() or (values != np.round(values))[:, :2].any(axis=0).all():
        return True
    zeros, ordered = values == 0, np.sort(values)
    repeats = ((np.diff(ordered) == 0) & (ordered[:, 1:] != 0)).any(axis=1)
    is_padded = (zeros[:, :-1] <= zeros[:, 1:]).all() and repeats.mean() < 0.25
    has_gaps = is_sparse(values) and not is_padded
    if has_gaps and (width > _NARROW or is_square):
        return True
    if width > _NARROW:
        is_likely = grid.request.kind == "bipartite"
    else:
        is_likely = has_gaps and zeros[:, :2].mean() >= 0.25 and bool(zeros[:, 2].any())
        is_likely &= grid.request.kind != "network" and (is_labelled or bool(grid.request.kind))
    if is_likely:
        grid.request.source.warn(
            "took the rows for a matrix; pass format='matrix' if so, "
            "or format='links' or format='hyperedges' if each row is one of those"
        )
    return is_likely
