"""Whether an array, a frame or the rows of a file are a matrix, and where its labels stand."""

from collections.abc import Iterable, Sequence
from itertools import takewhile
from typing import Any, NamedTuple, Protocol

import numpy as np

from eddies._arrays import Floats
from eddies._errors import InputError
from eddies._input.forms.matrix import Matrix, dense_entries
from eddies._input.forms.table import Index, Sample, Table
from eddies._input.numerals import GAPS, is_number
from eddies._input.request import Request, picked
from eddies._input.roles.names import kind_of, role_of
from eddies._input.spelling import plain
from eddies._labels import INTEGER, Column, encode
from eddies._options import show

MARKS = {"x": "1", "true": "1", "false": "0", "yes": "1", "no": "0"}
_NARROW = 5
"""Up to this width, bare rows could also be links with further fields."""

MAX_TITLES = 20


class Lines(Protocol):
    """The first rows of a table as text, with its header, and the number of all rows."""

    @property
    def sample(self) -> Sample: ...
    @property
    def request(self) -> Request: ...
    @property
    def separator(self) -> str | None: ...
    def __len__(self) -> int: ...


class _TableLines:
    separator = ","

    def __init__(self, table: Table) -> None:
        count = min(max(100_000 // len(table.names), 5), 200)
        self.sample = [[*map(str, table.names)], *table.head(count)]
        self.request, self._count = table.request, len(table) + 1

    def __len__(self) -> int:
        return self._count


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


def array_is_matrix(array: np.ndarray[Any, Any], kind: str | None) -> bool:
    """Whether a dense array is a matrix, and not a link or a hyperedge in each row."""
    height, width = array.shape
    if array.dtype.kind not in "biuf" or kind == "multilayer":
        return False
    if kind == "hypergraph":
        return _has_fractions(array) or (width > 2 and _is_sparse(array))
    if kind == "bipartite":
        return bool(width > 3 or (width == 3 and not array[:, 2].all() and _is_sparse(array)))
    if array.shape != (3, 3):
        return bool(height == width > 3)
    has_odd_link = not array[:, 2].all() or _has_fractions(array[:, :2])
    return not array.diagonal().any() or (has_odd_link and np.allclose(array, array.T, 1e-12, 0))


def _has_fractions(array: np.ndarray[Any, Any]) -> bool:
    return array.dtype.kind == "f" and bool((array != np.round(array))[np.isfinite(array)].any())


def _is_sparse(array: np.ndarray[Any, Any]) -> bool:
    """Whether there are only marks, or more zeros than a label 0 in each row would explain."""
    zeros = array.size - np.count_nonzero(array)
    return bool(zeros > len(array) or zeros + np.count_nonzero(array == 1) == array.size)


def table_matrix(table: Table) -> Matrix | None:
    """The matrix that a table with typed columns is, by its index or by the rules for a file."""
    names, request, width = table.names, table.request, len(table.names)
    if picked(request.columns) or kind_of(names, None) or not width or not len(table):
        return None
    if table.index and (matrix := _indexed_matrix(table, table.index)):
        return matrix
    if width < 3 or len(set(names)) < width or (width == 3 and table.is_numeric(0)):
        return None
    if (values := table.numbers(range(1, width))) is None:
        return None
    has_words = table.numbers(range(1)) is None
    if has_words and len(table.labels([0])[0].labels) < len(table):
        return None
    lines = _TableLines(table)
    shape = Shape(1, lines.sample[0][1:], 1) if has_words else _shape(lines.sample, width, True)
    is_wide = has_words and width > 3 and not _names_a_role(names[1:])
    if not (is_wide or _is_evident(lines, lines.sample, shape, width)):
        return None
    if shape.has_row_labels:
        table.source.notes.append(f"a matrix, whose rows are labelled by {show(names[0])}")
        (rows,) = table.full([0])
    else:
        values = np.column_stack([np.nan_to_num(np.asarray(table.weights(0), float)), values])
        rows = encode(range(1, len(table) + 1), "row")
    entries = dense_entries(values, rows, encode(names[shape.first :], "column"))
    return Matrix(entries, shape.has_row_labels, True)


def _indexed_matrix(table: Table, index: Index) -> Matrix | None:
    """A frame of numbers whose index labels the rows, as ``crosstab`` makes them."""
    names, kind = table.names, table.request.kind
    is_square = len(table) == len(names) and (
        {*map(str, index.labels)} == {*map(str, names)} or has_r_labels(index.labels, names)
    )
    is_plain = index.is_numbered and not index.names_columns and not is_square
    if is_plain and (kind == "network" or _names_a_role(names)):
        return None
    if (values := table.numbers(range(len(names)))) is None:
        return None
    if is_square:
        is_bare = index.is_numbered and [*index.labels] == [*names]
        is_matrix = not is_bare or array_is_matrix(values, "network")
    elif is_plain:
        is_matrix = array_is_matrix(values, "bipartite") and _is_sparse(values)
    elif index.names_columns or not values.all():
        is_matrix = True
    else:
        is_matrix = kind != "network" and index.labels.is_unique and not _names_a_role(names)
        if is_matrix and len(names) <= 3:
            table.source.warn(
                "took the frame for a matrix, whose index labels the rows; "
                "name its columns with columns= if each row is a link or a membership"
            )
    if not is_matrix:
        return None
    if not index.labels.is_unique or len(set(names)) < len(names):
        raise InputError("a label appears twice in the matrix's index or columns")
    axes = (
        Column(axis, np.arange(len(axis), dtype=np.uint32))
        for axis in (index.labels.tolist(), names)
    )
    return Matrix(dense_entries(values, *axes), True, True)


def has_r_labels(rows: Iterable[object], columns: Iterable[object]) -> bool:
    """Whether a square matrix has the labels that R writes for none: 1, 2, ... and V1, V2, ..."""
    left, right = [*map(str, rows)], [*map(str, columns)]
    numbers = [str(number + 1) for number in range(len(left))]
    return left == numbers and right == [f"V{number}" for number in numbers]


def _names_a_role(names: Iterable[object]) -> bool:
    return any(role_of(name) and len(str(name)) > 1 for name in names)


def find_matrix(lines: Lines, is_asked: bool) -> Shape | None:
    """The shape of the matrix, if one was asked for or the first rows are evidence of one."""
    rows, has_header = _with_marks_as_numbers(lines.sample), lines.request.header
    width = max(map(len, rows), default=0)
    if not rows or (width < 3 and not is_asked):
        return None
    stacked = None if has_header is False else _stacked_shape(rows, width)
    if stacked and (is_asked or _is_wide_and_sparse(rows, stacked)):
        if not is_asked and len(stacked.labels) > 1:
            lines.request.source.warn(
                f"took the rows for a matrix with {len(stacked.labels)} columns of labels; pass "
                "format='matrix' if so, or name the columns with columns= if each row is a link"
            )
        return stacked
    shape = _shape(rows, width, has_header)
    if not (is_asked or _is_evident(lines, rows, shape, width) or _is_wide_and_sparse(rows, shape)):
        return None
    if has_header is None and shape.header is None and _is_series(rows[shape.above :], shape.first):
        lines.request.source.warn(
            f"took {show(rows[shape.above])} for the columns' labels; "
            "pass header=True if so, or header=False if not"
        )
        return _shape(rows, width, True)
    if _labels_may_be_entries(rows, shape):
        lines.request.source.warn(
            f"took the column {show(rows[shape.above - 1][0])} for the rows' labels; leave its "
            "name empty if so, or put a column of labels before it if it holds entries"
        )
    return shape


def _labels_may_be_entries(rows: Sample, shape: Shape) -> bool:
    """Whether the rows' labels are whole numbers in no order, under a name like any column's."""
    if not shape.has_row_labels or not shape.header:
        return False
    (corner, *top), firsts = rows[shape.above - 1], [row[0] for row in rows[shape.above :]]
    is_named = bool(corner) and top == shape.header and not role_of(corner)
    if not is_named or plain(corner).endswith("id") or {*firsts} <= {*top}:
        return False
    return all(map(INTEGER.fullmatch, firsts)) and firsts != sorted(firsts, key=int)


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


def _is_evident(lines: Lines, sample: Sample, shape: Shape, width: int) -> bool:
    rows, header = sample[shape.above :], shape.header
    cells = [row[shape.has_row_labels :] + [""] * (width - len(row)) for row in rows]
    columns = list(zip(*cells, strict=True))
    if min(len(rows), len(columns)) < 2:
        return False
    if not all(map(_are_mostly_entries, columns)):
        return False
    if (header is None or lines.separator is None) and any(len(row) != width for row in rows):
        return False
    if any(is_number(title[0]) for title in sample[: shape.above - (header is not None)]):
        return False
    values = _values(cells)
    if header is None:
        return _cannot_be_ids(lines, values, shape.has_row_labels)
    top, firsts = sample[shape.above - 1], [row[0] for row in rows]
    is_square = set(firsts) <= set(header) and len(set(firsts)) == len(rows)
    if shape.has_row_labels and is_square and len(rows) >= min(len(header), 100):
        return True
    if kind_of(top, None) and (len(header) <= _NARROW or not _is_sparse(values)):
        return False
    if not shape.has_row_labels or all(map(is_number, firsts)):
        return _cannot_be_ids(lines, values, is_labelled=True)
    is_wide = len(header) > 2 and not _names_a_role(header)
    are_distinct = len(set(firsts)) >= 0.9 * len(firsts)
    return not top[0] or (are_distinct and (is_wide or len(top) < width or _is_sparse(values)))


def _cannot_be_ids(lines: Lines, values: Floats, is_labelled: bool) -> bool:
    """Whether fractions, zeros, repeats or symmetry show that the entries are no ids."""
    height, width = values.shape
    if width < 3 or height < 3:
        return False
    is_square = height <= width == len(lines) - (len(lines.sample) - height)
    corner = values[:, :height]
    if is_square and (not corner.diagonal().any() or (width > 3 and (corner == corner.T).all())):
        return True
    if np.isin(values, (0, 1)).all() or (values != np.round(values))[:, :2].any(axis=0).all():
        return True
    zeros, ordered = values == 0, np.sort(values)
    repeats = ((np.diff(ordered) == 0) & (ordered[:, 1:] != 0)).any(axis=1)
    is_padded = (zeros[:, :-1] <= zeros[:, 1:]).all() and repeats.mean() < 0.25
    has_gaps = _is_sparse(values) and not is_padded
    if has_gaps and (width > _NARROW or is_square):
        return True
    if isinstance(lines, _TableLines):  # A frame's open roles are asked for.
        return False
    if width > _NARROW:
        is_likely = lines.request.kind == "bipartite"
    else:
        is_likely = has_gaps and zeros[:, :2].mean() >= 0.25 and bool(zeros[:, 2].any())
        is_likely &= lines.request.kind != "network" and (is_labelled or bool(lines.request.kind))
    if is_likely:
        lines.request.source.warn(
            "took the rows for a matrix; pass format='matrix' if so, "
            "or format='links' or format='hyperedges' if each row is one of those"
        )
    return is_likely
