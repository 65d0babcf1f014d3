"""Matrices written out as tables, with or without labels for their rows and columns."""

import re
from typing import Any

import numpy as np

from eddies._arrays import NONE, Floats
from eddies._data import Data
from eddies._data.matrices import matrix_links, without_margins
from eddies._data.rows import Rows
from eddies._data.source import Source
from eddies._errors import InputError
from eddies._labels import INTEGER, Column, encode, positions, unify
from eddies._options import show
from eddies._read.build import from_rows
from eddies._read.grid import Grid
from eddies._read.matrix_layout import GAPS, MARKS, Shape
from eddies._read.numerals import is_number
from eddies._read.spelling import alike, is_text, merge_lookalikes, unguarded

_NO_NAME_IN_R = re.compile(r"[^\w.]")


def from_matrix(grid: Grid, shape: Shape) -> Data[Any]:
    """A network if rows and columns have the same labels. Else rows are the left side, or nodes."""
    request, source = grid.request, grid.request.source
    source.format = "xlsx" if source.format == "xlsx" else "matrix"
    source.drop("title lines", shape.above - (shape.header is not None))
    body = grid.after(shape.above)
    places = _entry_columns(body, shape)
    values = _entries(body, places)
    axes, at = _axes(body, shape, places), np.nonzero(values)
    ends = [Column(axis.labels, axis.ids[ids]) for axis, ids in zip(axes, at, strict=True)]
    rows = without_margins(Rows(ends, values[at]), source)
    square = _as_square(rows, shape, source, request.kind)
    kind = request.kind_among(*("network",) * (square is not None), "bipartite", "hypergraph")
    if square is None or kind != "network":
        return from_rows(rows, kind, request)
    links = matrix_links(square, request.directed, source)
    is_labelled = shape.has_row_labels and shape.header is not None and not _is_unnamed_in_r(rows)
    if not is_labelled and request.kind is None and links.directed and not request.directed:
        source.warn(
            "took the square matrix for one-way links from rows to columns; pass kind='bipartite' "
            "if its rows and columns are different things, or kind='network' if not"
        )
    return from_rows(links, kind, request)


def _entry_columns(body: Grid, shape: Shape) -> list[int]:
    """The positions of the columns, without named ones of words, such as a species' family."""
    first = shape.first
    width = int(body.widths.max(initial=0)) - first if shape.header is None else len(shape.header)
    if not len(body) or width < 1:
        raise InputError("the matrix has no entries")
    is_triangle = width > 2 and np.array_equal(body.widths - first, np.arange(1, width + 1))
    may_end_early = is_triangle or (body.separator is not None and shape.header is not None)
    body.require(f"{width:,} entries", 1 if may_end_early else first + width, first + width)
    places = list(range(first, first + width))
    for at, name in enumerate(shape.header or (), first):
        cells = [row[at] for row in body.sample if len(row) > at and row[at]]
        if len(cells) > 1 and len(places) > 1 and all(map(_is_word, cells)):
            body.request.source.leave_out("columns of words", 1, f"{show(name)} has no entries")
            places.remove(at)
    return places


def _is_word(cell: str) -> bool:
    return not is_number(cell) and cell not in GAPS and cell.lower() not in MARKS


def _entries(body: Grid, places: list[int]) -> Floats:
    """The checked entries. An empty cell is 0, and so is a gap such as ``NA``."""
    (words, ids), width = body.raw_cells(*places), len(places)
    if is_text(words):
        is_gap = np.array([*(word in GAPS for word in words), False]).take(ids, mode="clip")
        gaps = is_gap.sum() - is_gap.reshape(-1, width).trace() * (width == len(body))
        body.request.source.leave_out("entries such as NA", gaps, "write 0 where there is no link")
        words = ["0" if word in GAPS else MARKS.get(str(word).lower(), word) for word in words]
    sizes = np.full(len(body), width, np.uint32)
    values = body.numbers(Column(words, ids), sizes)
    values[np.isnan(values)] = 0
    if body.request.unweighted:
        values[values != 0] = 1
    body.check_weights(values, sizes)
    return values.reshape(-1, width)


def _axes(body: Grid, shape: Shape, places: list[int]) -> tuple[Column, Column]:
    """The label of each row, and of each column. Without labels they count from 1."""
    source = body.request.source
    left, right = (
        Column(range(1, n + 1), np.arange(n, dtype=np.uint32)) for n in (len(body), len(places))
    )
    if shape.has_row_labels:
        (left,) = unguarded([_row_labels(body, shape.labels)], source)
    if shape.header is not None:
        if not all(shape.header):
            column = shape.header.index("") + 1 + shape.first
            raise InputError(f"column {column} of the matrix has no label; give it one")
        names = [shape.header[at - shape.first] for at in places]
        are_whole = all(map(INTEGER.fullmatch, names))
        right = encode([*map(int, names)] if are_whole else names, "label")
        (right,) = unguarded(merge_lookalikes([right], source), source)
    for axis, what in ((left, "rows"), (right, "columns")):
        if len(axis.labels) < len(axis.ids):
            label = axis.labels[int(np.bincount(axis.ids).argmax())]
            source.warn(f"several {what} have the label {show(label)}, and were added up")
    return left, right


def _row_labels(body: Grid, places: tuple[int, ...]) -> Column:
    """The labels in one column, or the words of several joined."""
    if len(places) == 1:
        return body.labels(*places)[0]
    words, ids = body.raw_cells(*places)
    parts = ids.reshape(-1, len(places))
    body.refuse((parts == NONE).all(axis=1), "a label is missing")
    names = [" ".join(str(words[id]) for id in row if id != NONE) for row in parts.tolist()]
    body.request.source.notes.append(f"joined columns into labels such as {show(names[0])}")
    return encode(names, "label")


def _as_square(rows: Rows, shape: Shape, source: Source, kind: str | None) -> Rows | None:
    """The entries among one set of labels, if the rows and the columns can be the same nodes."""
    left, right = rows.columns
    if not shape.has_row_labels or shape.header is None:
        labels = left.labels if shape.has_row_labels else right.labels
        columns = [Column(labels, left.ids), Column(labels, right.ids)]
        return rows._replace(columns=columns) if len(left.labels) == len(right.labels) else None
    if _is_unnamed_in_r(rows) or list(right.labels) == [*map(_as_r_names_it, left.labels)]:
        right = Column(left.labels, right.ids)
    elif _folded(left) == _folded(right) and {*map(str, left.labels)} != {*map(str, right.labels)}:
        if kind is None:
            source.warn(
                "rows and columns have the same labels but for case; pass kind='network' if they "
                "are the same nodes, or kind='bipartite' if not"
            )
        right = Column(left.labels, right.ids) if kind == "network" else right
    left, right = alike(left, right)
    shared = np.count_nonzero(positions(right.labels, left.labels) != NONE)
    if not shared == len(left.labels) == len(right.labels) and not (shared and kind == "network"):
        is_doubtful = 2 * shared >= min(len(left.labels), len(right.labels))
        if is_doubtful and kind is None and is_text(rows.columns[0].labels):
            source.warn(
                f"{shared:,} labels name both a row and a column, and each became two nodes; "
                "pass kind='bipartite' if that is meant, or kind='network' if not"
            )
        return None
    labels, ends = unify(left, right, first=[*dict.fromkeys((*left.labels, *right.labels))])
    return rows._replace(columns=[Column(labels, ids) for ids in ends])


def _is_unnamed_in_r(rows: Rows) -> bool:
    """Whether a square matrix has the labels that R writes for none: 1, 2, ... and V1, V2, ..."""
    left, right = ([*map(str, column.labels)] for column in rows.columns)
    numbers = [str(number + 1) for number in range(len(left))]
    return left == numbers and right == [f"V{number}" for number in numbers]


def _folded(axis: Column) -> list[str]:
    return [str(label).casefold() for label in axis.labels]


def _as_r_names_it(label: object) -> str:
    """A row's label as the name of a column that has passed through R's ``read.csv``."""
    name = _NO_NAME_IN_R.sub(".", str(label))
    return name if str(label)[:1].isalpha() else f"X{name}"
