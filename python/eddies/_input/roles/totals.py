"""Which rows and columns of a matrix are totals."""

import re
from collections.abc import Hashable
from functools import cache, partial

import numpy as np

from eddies._arrays import NONE, Floats
from eddies._input.forms.rows import Rows
from eddies._input.request import Request
from eddies._input.roles.names import name_words
from eddies._input.spelling import plain
from eddies._labels import Column
from eddies._options import show

_TOTAL = re.compile(r"(?:grand|row|column)?(?:totals?|sum)")
_COUNT = re.compile(r"abundance|(?:frequency|num|number)of\w+")
"""The counts of each species that the Web of Life puts beside a matrix. They are no sums."""

_ROUNDING = 0.1
"""The share by which the sums of rounded entries may miss their totals."""


def without_totals(entries: Rows, request: Request) -> Rows:
    """The entries of a matrix, but for the margins: those whose names and numbers agree."""
    weights, source = entries.checked_weights("entry", signed=True), request.source
    names = [[*map(_name, axis.labels)] for axis in entries.columns]
    left, right = ({*map(plain, axis.labels)} for axis in entries.columns)
    is_square, shared = left == right, len(left & right)
    summary = cache(partial(_summary, entries.columns, weights))
    keeps = [np.ones(len(some), np.bool_) for some in names]
    for side, at in ((side, at) for side in (0, 1) for at in (0, -1) if len(names[side]) > 2):
        axis, name = entries.columns[side], names[side][at]
        if not name or (at == 0 and not (_TOTAL.fullmatch(name) or _COUNT.fullmatch(name))):
            continue
        # pandas gives both margins one name, which is "All" unless the user chose another.
        is_twin = at == -1 and names[1 - side][-1:] == [name]
        is_all = (name, at) == ("all", -1) and (is_twin or "All" in str(axis.labels[at]))
        is_named = _TOTAL.fullmatch(name) or is_all
        own = summary(side, at)
        both = [own, summary(1 - side, at)] if is_twin else [own]
        if is_named:
            is_margin = all(both) if is_square else any(both)
        elif is_twin:
            is_margin = (shared < 2 or len(names[side]) > 3) and {*both} <= {"sums", "near sums"}
        else:
            is_margin = own == "sums" and "total" in name_words(axis.labels[at])
        # A file's margin may count what the matrix does not show.
        is_declared = _COUNT.fullmatch(name) or (request.is_file and _TOTAL.fullmatch(name))
        label, are_means = show(axis.labels[at]), both == ["means"] * 2 and len(weights) > 16
        if is_margin or (is_declared and not is_square):
            keeps[side][at] = False
            if is_twin and isinstance(axis.labels[at], tuple):  # Each group has its margin.
                keeps[side] &= [it != name for it in names[side]]
            source.leave_out("margins of totals", 1, f"rename {label} to keep it")
        elif is_named or own == "sums" or (are_means and shared < 2):
            why = "is named like a margin" if is_named else "has the numbers of a margin"
            source.warn(f"{label} {why} of totals, but was kept; remove it if it is one")
    if all(map(np.all, keeps)):
        return Rows(entries.columns, weights)
    ends = [axis.keeping(keep) for axis, keep in zip(entries.columns, keeps, strict=True)]
    kept = (ends[0].ids != NONE) & (ends[1].ids != NONE)
    return Rows([end.take(kept) for end in ends], weights[kept])


def _name(label: Hashable) -> str:
    """The word in a label, or the last in one of several levels, such as ``("n", "All")``."""
    parts = [part for part in (label if isinstance(label, tuple) else [label]) if part != ""]
    return plain(parts[-1]) if parts and isinstance(parts[-1], str) else ""


def _summary(axes: list[Column], weights: Floats, side: int, at: int) -> str | None:
    """What a row holds of the others: "sums" beyond chance, "near sums", "more" or "means"."""
    rows, columns = axes[side], axes[1 - side]
    is_own, width = rows.ids == at % len(rows.labels), len(columns.labels)
    ids, values = columns.ids[~is_own].astype(np.intp), weights[~is_own]
    own = np.bincount(columns.ids[is_own], weights[is_own], width)
    sums = np.bincount(ids, values, width)
    counts, misses = np.bincount(ids, minlength=width), abs(own - sums)
    if np.allclose(own, sums, atol=0) and len(ids) - np.count_nonzero(counts) > 2:
        return "sums"
    is_filled = (own != 0) | (np.arange(width) != at % max(width, 1))  # A corner may be blank.
    if misses[is_filled].sum() < _ROUNDING * abs(sums[is_filled]).sum():
        return "near sums"
    if (own >= sums).all() and len(ids) > np.count_nonzero(counts):
        return "more"
    if not own[counts > 0].all():
        return None
    low = np.where(counts < len(rows.labels) - 1, 0, np.inf)
    high = -low
    np.minimum.at(low, ids, values)
    np.maximum.at(high, ids, values)
    is_within = ((low <= own) | np.isclose(low, own)) & ((own <= high) | np.isclose(own, high))
    return "means" if is_within.all() and ((low < own) & (own < high)).any() else None
