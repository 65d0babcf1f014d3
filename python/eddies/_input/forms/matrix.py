"""A matrix, as its entries that are not zero."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np

from eddies._arrays import Floats
from eddies._errors import TooLargeError
from eddies._input.forms.rows import Rows
from eddies._input.source import Source
from eddies._input.spelling import merge_lookalikes, unguarded
from eddies._labels import INTEGER, Column, encode
from eddies._options import show

MAX_UNLISTED = 20_000_000
"""How many nodes a shape or a header may claim beyond what the entries can name."""


class Matrix(NamedTuple):
    """Rows of (row, column, value), and what their source says of them."""

    entries: Rows
    has_row_labels: bool = False
    has_column_labels: bool = False
    is_half: bool | None = None
    """Whether one triangle stands for both, if the source says."""


def dense_entries(values: Floats, rows: Column, columns: Column) -> Rows:
    """The entries of an array, given the label of each row and of each column."""
    at = np.nonzero(values)
    return Rows([rows.take(at[0]), columns.take(at[1])], values[at])


def named_axis(names: list[str], what: str, source: Source) -> Column:
    """The label of each of a matrix's rows or columns, as a file spells them."""
    axis = encode([*map(int, names)] if all(map(INTEGER.fullmatch, names)) else names, "label")
    return told_repeats(unguarded(merge_lookalikes([axis], source), source)[0], what, source)


def told_repeats(axis: Column, what: str, source: Source) -> Column:
    """The axis, after a warning if it has a label twice."""
    if len(axis.labels) < len(axis.ids):
        label = axis.labels[int(np.bincount(axis.ids).argmax())]
        source.warn(f"several {what} have the label {show(label)}, and were added up")
    return axis


def claimed(count: int, entries: int, first: int = 0) -> Sequence[Hashable]:
    """The labels of ``count`` numbered nodes, unless nearly all of a huge number are isolated."""
    if count > MAX_UNLISTED + 2 * entries:
        raise TooLargeError(
            f"{count:,} nodes are claimed for {entries:,} entries, and at most {MAX_UNLISTED:,} "
            "may be implied; correct the count, or give only the links"
        )
    return range(first, first + count)
