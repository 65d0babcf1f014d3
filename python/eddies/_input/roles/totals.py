"""Which rows and columns of a matrix are totals."""

import re

import numpy as np

from eddies._arrays import NONE, Floats
from eddies._input.forms.rows import Rows
from eddies._input.source import Source
from eddies._input.spelling import plain
from eddies._labels import Column
from eddies._options import show

_MARGIN = re.compile(
    r"(?:grand|row|column)?(?:totals?|sum)|abundance|(?:frequency|num|number)of\w+"
)
"""Totals, and the counts of each species that the Web of Life puts beside a matrix."""


def without_totals(entries: Rows, source: Source) -> Rows:
    """The entries of a matrix, but for a first or last row or column of totals."""
    weights = entries.checked_weights("entry", signed=True)
    lasts = [plain(labels[-1]) if labels else "" for labels, _ in entries.columns]
    rows, columns = entries.columns
    are_sums = _ends_with_sums(rows, columns, weights), _ends_with_sums(columns, rows, weights)
    # pandas gives both margins one name, which is "All" unless the user chose another.
    are_margins = lasts[0] == lasts[1] and (lasts[0] == "all" or all(are_sums))
    ends = []
    for axis, last, is_sum in zip(entries.columns, lasts, are_sums, strict=True):
        labels, keep = axis.labels, np.ones(len(axis.labels), np.bool_)
        is_margin = are_margins or (last == "all" and is_sum)
        for at in (0, -1) if len(labels) > 2 else ():
            if _MARGIN.fullmatch(plain(labels[at])) or (is_margin and at == -1):
                keep[at] = False
                source.leave_out("margins of totals", 1, f"rename {show(labels[at])} to keep it")
        ends.append(axis.keeping(keep))
    kept = (ends[0].ids != NONE) & (ends[1].ids != NONE)
    return Rows([end.take(kept) for end in ends], weights[kept])


def _ends_with_sums(rows: Column, columns: Column, weights: Floats) -> bool:
    """Whether the last of several named rows is the sum of the others, and has no gap."""
    if len(rows.labels) < 4 or not isinstance(rows.labels[-1], str | tuple):
        return False
    is_last = rows.ids == len(rows.labels) - 1
    last, rest = (
        np.bincount(columns.ids, weights * it, len(columns.labels)) for it in (is_last, ~is_last)
    )
    return bool(last.all() and np.allclose(last, rest, atol=0))
