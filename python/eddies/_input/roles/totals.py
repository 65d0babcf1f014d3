"""Which rows and columns of a matrix are totals."""

import re
from collections.abc import Hashable, Iterator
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
    margins, source = _Margins(entries, request.is_file), request.source
    weights, names = margins.weights, margins.names
    keeps = [np.ones(len(some), np.bool_) for some in names]
    for side, at in margins.candidates():
        label = entries.columns[side].labels[at]
        if margins.is_margin(side, at):
            keeps[side][at] = False
            if margins.is_twin(side, at) and isinstance(label, tuple):  # Each group has its margin.
                keeps[side] &= [it != names[side][at] for it in names[side]]
            source.leave_out("margins of totals", 1, f"rename {show(label)} to keep it")
        elif doubt := margins.doubt(side, at):
            source.warn(f"{show(label)} {doubt} of totals, but was kept; remove it if it is one")
    if all(map(np.all, keeps)):
        return Rows(entries.columns, weights)
    ends = [axis.keeping(keep) for axis, keep in zip(entries.columns, keeps, strict=True)]
    kept = (ends[0].ids != NONE) & (ends[1].ids != NONE)
    return Rows([end.take(kept) for end in ends], weights[kept])


class _Margins:
    """The evidence on the first and last row (``side`` 0) and column (``side`` 1) of a matrix."""

    def __init__(self, entries: Rows, is_file: bool) -> None:
        self.axes, self.is_file = entries.columns, is_file
        self.weights = entries.checked_weights("entry", signed=True)
        self.names = [[*map(_name, axis.labels)] for axis in self.axes]
        left, right = ({*map(plain, axis.labels)} for axis in self.axes)
        self.is_square, self.share_labels = left == right, len(left & right) > 1
        self.summary = cache(partial(_summary, self.axes, self.weights))

    def candidates(self) -> Iterator[tuple[int, int]]:
        """The first with a margin's name, and the last with any name or across a named margin."""
        for side, names in enumerate(self.names):
            if len(names) > 2 and (_TOTAL.fullmatch(names[0]) or _COUNT.fullmatch(names[0])):
                yield side, 0
            is_crossed = bool(self.names[1 - side]) and self.is_named(1 - side, -1)
            if len(names) > 2 and (names[-1] or is_crossed):
                yield side, -1

    def is_twin(self, side: int, at: int) -> bool:
        """pandas gives both margins one name, which is "All" unless the user chose another."""
        return at == -1 and self.names[1 - side][-1:] == self.names[side][-1:]

    def is_named(self, side: int, at: int) -> bool:
        name, label = self.names[side][at], str(self.axes[side].labels[at])
        is_all = (name, at) == ("all", -1) and (self.is_twin(side, at) or "All" in label)
        return is_all or bool(_TOTAL.fullmatch(name))

    def summaries(self, side: int, at: int) -> list[str | None]:
        """Its own, and any twin's."""
        return [self.summary(it, at) for it in (side, 1 - side)[: 1 + self.is_twin(side, at)]]

    def is_margin(self, side: int, at: int) -> bool:
        name, summaries = self.names[side][at], self.summaries(side, at)
        # A file's margin may count what the matrix does not show.
        is_declared = _COUNT.fullmatch(name) or (self.is_file and _TOTAL.fullmatch(name))
        if is_declared and not self.is_square:
            return True
        if self.is_named(side, at):
            return all(summaries) if self.is_square else any(summaries)
        if self.is_twin(side, at):
            may_be_chance = self.share_labels and len(self.names[side]) <= 3
            return not may_be_chance and {*summaries} <= {"sums", "near sums"}
        return summaries == ["sums"] and "total" in name_words(self.axes[side].labels[at])

    def doubt(self, side: int, at: int) -> str | None:
        """Why something that is no margin may be one after all."""
        if self.is_named(side, at):
            return "is named like a margin"
        summaries = self.summaries(side, at)
        are_means = summaries == ["means"] * 2 and len(self.weights) > 16 and not self.share_labels
        return "has the numbers of a margin" if summaries[0] == "sums" or are_means else None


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
