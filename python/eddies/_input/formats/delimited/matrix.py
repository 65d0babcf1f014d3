"""Matrices written out as tables, with or without labels for their rows and columns."""

import numpy as np

from eddies._arrays import NONE, Floats
from eddies._errors import InputError
from eddies._input.files.grid import Grid
from eddies._input.forms.matrix import Matrix, dense_entries, named_axis, told_repeats
from eddies._input.numerals import GAPS, is_number
from eddies._input.roles.is_matrix import MARKS, Shape
from eddies._input.spelling import is_text, unguarded
from eddies._labels import Column, encode
from eddies._options import show


def grid_matrix(grid: Grid, shape: Shape) -> Matrix:
    """The entries and the labels of rows that have the shape of a matrix."""
    source = grid.request.source
    source.format = "xlsx" if source.format == "xlsx" else "matrix"
    source.drop("title lines", shape.above - (shape.header is not None))
    body = grid.after(shape.above)
    places = _entry_columns(body, shape)
    values = _entries(body, places)
    entries = dense_entries(values, *_axes(body, shape, places))
    return Matrix(entries, shape.has_row_labels, shape.header is not None)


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
        values = np.sign(values)
    body.check_weights(values, sizes)
    return values.reshape(-1, width)


def _axes(body: Grid, shape: Shape, places: list[int]) -> tuple[Column, Column]:
    """The label of each row, and of each column. Without labels they count from 1."""
    source = body.request.source
    left, right = (
        Column(range(1, n + 1), np.arange(n, dtype=np.uint32)) for n in (len(body), len(places))
    )
    if shape.has_row_labels:
        left = told_repeats(unguarded([_row_labels(body, shape.labels)], source)[0], "rows", source)
    if shape.header is not None:
        if not all(shape.header):
            column = shape.header.index("") + 1 + shape.first
            raise InputError(f"column {column} of the matrix has no label; give it one")
        right = named_axis([shape.header[at - shape.first] for at in places], "columns", source)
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
