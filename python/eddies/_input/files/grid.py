"""A stretch of text as rows of fields, with errors that name the line."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from eddies._arrays import NONE, Floats, Ids, Mask, Offsets
from eddies._core.text import Fields
from eddies._errors import InputError
from eddies._input.files.text import Text
from eddies._input.forms.matrix import claimed
from eddies._input.forms.rows import Rows
from eddies._input.forms.table import Sample
from eddies._input.forms.weights import DROP_ADVICE
from eddies._input.numerals import parse_numbers
from eddies._input.request import Request
from eddies._input.spelling import is_text, merge_lookalikes
from eddies._labels import INTEGER, Column
from eddies._options import show

_SAMPLE_ROWS = 200
_SAMPLE_BYTES = 1 << 20
_LABEL_SPACES = {"network": [[0, 1]], "bipartite": [[0], [1]], "multilayer": [[0], [1, 2]]}


@dataclass(frozen=True)
class Grid:
    """The rows of ``text.data[start:end]``. A negative column counts from the end of its row."""

    text: Text
    request: Request
    start: int = 0
    end: int | None = None
    separator: str | None = None
    hashtags: bool = False

    @property
    def _end(self) -> int:
        return len(self.text.data) if self.end is None else self.end

    @cached_property
    def _fields(self) -> Fields:
        return Fields(self.text.data, self.start, self._end, self.separator, self.hashtags)

    @cached_property
    def widths(self) -> Ids:
        """The number of fields in each row."""
        widths, comments, open_quote = self._fields.survey()
        if open_quote is not None:
            if self.separator != "\t":
                raise self.text.error(open_quote, "a quote opens a field and is not closed")
            problem = "a quote is not closed in its row, and was kept as text"
            self.request.source.warn(f"{self.text.place(open_quote)}: {problem}")
        self.request.source.drop("comment lines", comments)
        return widths

    def __len__(self) -> int:
        return len(self.widths)

    def head(self, count: int) -> Sample:
        """The fields of the first rows."""
        return [fields for _, fields in self._fields.rows(0, count)]

    @property
    def first_row(self) -> list[str]:
        """The fields of the first row, if there is one."""
        return next(iter(self.head(1)), [])

    @cached_property
    def sample(self) -> Sample:
        """The first rows, by which a layout is judged. A very long first row is cut short."""
        data, limit = self.text.data, self.start + _SAMPLE_BYTES
        if limit >= self._end:
            return self.head(_SAMPLE_ROWS)
        end = next((e for mark in b"\n\t, " if (e := data.rfind(mark, self.start, limit)) > 0), 0)
        return replace(self, end=max(end, self.start)).head(_SAMPLE_ROWS) or self.head(1)

    def offset(self, row: int) -> int:
        """Where a row starts; past the last row, where the stretch ends."""
        found = self._fields.rows(row, 1)
        return found[0][0] if found else self._end

    def line_above(self) -> str:
        """The end of the last line before the first row, such as a comment."""
        above = self.text.data[: self.offset(0)].rstrip()[-200:]
        return above.rpartition(b"\n")[2].decode(errors="replace")

    def after(self, count: int) -> Self:
        """The grid without its first rows."""
        return replace(self, start=self.offset(count)) if count else self

    def error(self, row: int, message: str) -> InputError:
        """An error that names a row's line."""
        return self.text.error(self.offset(row), message)

    def refuse(self, bad: Mask, message: str, way_out: str = "") -> None:
        """Raise at the first bad row, if there is one, quoting it."""
        if bad.any():
            offset = self.offset(int(bad.argmax()))
            line = self.text.data[offset : self.text.line_end(offset)].decode().strip()
            raise self.text.error(offset, f"{message}: {show(line)}{way_out}")

    def require(self, shape: str, fewest: int, most: int = NONE) -> None:
        """Refuse a row with too few or too many fields for its ``shape``."""
        self.refuse((self.widths < fewest) | (self.widths > most), f"expected {shape}")

    def cells(self, *columns: int) -> list[Column]:
        """Columns that share a label space. An empty cell has the id ``NONE``."""
        labels, ids = self._fields.labels(list(columns))
        if is_text(labels) and "NA" in labels and self._sets_na_apart(labels):
            self.request.source.warn(
                "'NA' was read as a label; remove it where it marks a missing value, as in R"
            )
        return merge_lookalikes([Column(labels, some) for some in ids], self.request.source)

    def _sets_na_apart(self, labels: Sequence[Hashable]) -> bool:
        """Whether ``NA`` is bare in a file that quotes words, or the one word among numbers."""
        if self.text.data.startswith(b'"'):
            return b'"NA"' not in self.text.data
        return sum(not str(label).isdigit() for label in labels) == 1 < len(labels)

    def raw_cells(self, *columns: int) -> Column:
        """Cells that are no labels, and so stay as they were written, row after row."""
        words, ids = self._fields.labels(list(columns))
        return Column(words, ids[0] if len(ids) == 1 else np.column_stack(ids).ravel())

    def labels(self, *columns: int) -> list[Column]:
        """Columns that share a label space, and have no empty cell."""
        found = self.cells(*columns)
        for column in found:
            self.refuse(column.ids == NONE, "a label is missing")
        return found

    def members(self, front: int = 0, back: int = 0) -> tuple[Column, Ids]:
        """All fields but the first and last few of each row, and how many each row has."""
        labels, ids, sizes = self._fields.members(front, back)
        return merge_lookalikes([Column(labels, ids)], self.request.source)[0], sizes

    def integers(self, column: Column, sizes: Ids | None = None) -> Offsets:
        """The values of a column from ``labels``, or from ``members`` with its ``sizes``."""
        if is_text(column.labels):
            bad = np.array([not INTEGER.fullmatch(str(label)) for label in column.labels])
            self.refuse(rows_with(bad[column.ids], sizes), "expected whole numbers")
            pairs = zip(column.labels, bad, strict=True)
            return np.array([0 if b else int(str(label)) for label, b in pairs])[column.ids]
        return np.array(column.labels, np.int64)[column.ids]

    def weights(self, column: int, default: float | None = 1.0) -> Floats:
        """A column of weights. An empty cell takes the ``default``, or is an error without one."""
        is_absent = column >= self.widths.max(initial=0)
        if default is not None and (self.request.skips_weights or is_absent):
            return np.full(len(self), default)
        values = None if self.request.decimal == "," else self._fields.numbers(column)
        if values is None:
            values = self.numbers(self.raw_cells(column))
        missing = np.isnan(values)
        if default is None:
            self.refuse(missing, "the weight is missing")
        values[missing] = default
        self.check_weights(values)
        return values

    def check_weights(self, values: Floats, sizes: Ids | None = None) -> None:
        """Refuse a row whose weight, or one of whose ``sizes`` weights, is not valid."""
        if self.request.negative != "drop" and not self.request.unweighted:
            way_out = "" if self.request.sequences == "paths" else DROP_ADVICE
            self.refuse(rows_with(values < 0, sizes), "a weight must not be negative", way_out)
        self.refuse(rows_with(np.isinf(values), sizes), "a weight must be finite")

    def numbers(self, column: Column, sizes: Ids | None = None) -> Floats:
        """The values of a column from ``cells``, NaN where empty, or of one from ``members``."""

        def error(word: int, message: str) -> InputError:
            return self.error(int(rows_with(column.ids == word, sizes).argmax()), message)

        words = list(map(str, column.labels))
        values = parse_numbers(words, self.request.decimal, self.separator == ";", error)
        return np.array([*values, np.nan]).take(column.ids, mode="clip")

    def link_rows(self, kind: str) -> Rows:
        """Rows of ``[layer] source target [weight]``. Further fields are counted as dropped."""
        width = 3 if kind == "multilayer" else 2
        shape = f"'{'layer ' * (width - 2)}source target [weight]'"
        if self.separator == ",":  # One more field could be the decimals of a weight.
            self.require(f"{shape}, or else a header or columns=", width, width + 1)
        self.require(shape, width)
        self.request.source.drop("fields after the weight", (self.widths > width + 1).sum())
        weights = self.weights(width)
        columns = [column for space in _LABEL_SPACES[kind] for column in self.labels(*space)]
        return Rows(columns, weights)

    def header_numbers(self, shape: str, fewest: int, most: int) -> list[int]:
        """The counts in the first row."""
        row = self.first_row
        if not fewest <= len(row) <= most or not all(f.isascii() and f.isdigit() for f in row):
            raise self.error(0, f"expected {shape}, not {show(' '.join(row))}")
        if max(map(len, row)) > 100:
            raise InputError(f"the counts in {show(' '.join(row))} are beyond any real size")
        return list(map(int, row))

    def numbered(self, column: Column, count: int, sizes: Ids | None = None) -> Column:
        """A column of ids from 1 to a header's ``count``, all of which become labels."""
        labels = claimed(count, len(column.ids), first=1)
        values: Offsets = self.integers(column, sizes)
        outside = (values < 1) | (values > count)
        self.refuse(rows_with(outside, sizes), f"the header allows ids from 1 to {count:,}")
        return Column(labels, (values - 1).astype(np.uint32))

    def dense_rows(
        self, height: int, width: int, by_column: bool = False, lower: bool = False
    ) -> Rows:
        """The entries that are not zero, of a matrix or of its ``lower`` triangle by column."""
        cells, sizes = self.members()
        values = self.numbers(cells, sizes)
        self.check_weights(values, sizes)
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
        weights = np.sign(values[kept]) if self.request.unweighted else values[kept]
        return Rows([Column(side, ids.astype(np.uint32)) for side, ids in sides], weights)


def rows_with(marked: Mask, sizes: Ids | None) -> Mask:
    """Which rows hold a marked item, where rows have ``sizes`` items, or else one each."""
    if sizes is None:
        return marked
    rows = np.zeros(len(sizes), np.bool_)
    items = np.flatnonzero(marked).astype(np.uint64)
    rows[np.searchsorted(np.cumsum(sizes), items, "right")] = True
    return rows
