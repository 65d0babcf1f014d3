"""Find the separator, the titles and the header of a delimited file, from its first rows."""

import re
from collections import Counter
from dataclasses import replace
from typing import NamedTuple

from eddies._data.roles import kind_of, plain, role_of
from eddies._options import show
from eddies._read.grid import Grid
from eddies._read.numerals import INTEGER, is_fraction, is_number
from eddies._read.request import Request
from eddies._read.text import Text

SAMPLE = 200
"""The rows that a layout is judged by."""
_SAMPLE_BYTES = 1 << 20
_MAX_TITLES = 20
_BY_SUFFIX = {".csv": ",", ".tsv": "\t", ".tab": "\t"}
_EXCEL_HINT = re.compile(rb'"?sep=([ -~\t])"?\r?\n', re.IGNORECASE)

Sample = list[list[str]]


class Layout(NamedTuple):
    """The data rows, and the names above them."""

    body: Grid
    names: list[str] | None


def split(text: Text, request: Request) -> Grid:
    """The text's rows, by the separator that was given, declared or found."""
    hint = _EXCEL_HINT.match(text.data)
    grid = Grid(text, request, hint.end() if hint else 0)
    separator = request.separator or (hint[1].decode() if hint else _separator(grid))
    if separator == " ":
        return grid
    grid = replace(grid, separator=separator)
    # Among numeric ids, "#1" is a row that was commented out. Among words, "#tag" is a label.
    firsts = [row[0] for row in _sample(grid)]
    return replace(grid, hashtags=not firsts or not all(map(is_number, firsts)))


def _sample(grid: Grid) -> Sample:
    return replace(grid, end=grid.text.line_end(grid.start + _SAMPLE_BYTES)).head(SAMPLE)


def _separator(grid: Grid) -> str:
    """The separator that splits the most rows; a space stands for any run of blanks."""
    by_blanks = _sample(grid)
    samples = {s: _sample(replace(grid, separator=s, hashtags=True)) for s in "\t;,|"}
    splits = {s: sum(len(row) > 1 for row in rows) for s, rows in samples.items()}
    best = max(splits, key=splits.__getitem__)
    expected = next((s for end, s in _BY_SUFFIX.items() if grid.request.name.endswith(end)), None)
    if expected and splits[expected] * 2 > splits[best]:
        # Decimal commas split as many rows as the semicolons or tabs between the fields do.
        return best if splits[best] >= splits[expected] else expected
    if expected and not splits[best]:
        return " " if len({len(row) for row in by_blanks}) == 1 else expected
    if splits[best] * 2 <= sum(len(row) > 1 for row in by_blanks) or not splits[best]:
        return " "
    only_decimals = best == "," and all(
        len(row) > 2 and is_number(row[-1]) and "," not in "".join(row[:-1]) for row in by_blanks
    )
    aligned = best == "\t" and all(is_number(field) for row in by_blanks for field in row)
    return (
        " " if only_decimals or aligned or (best == "|" and splits[best] < len(by_blanks)) else best
    )


def find_layout(grid: Grid, is_table: bool) -> Layout:
    """Set titles and the header apart. ``is_table`` says that a header is to be expected."""
    request, rows = grid.request, _sample(grid)
    if request.header is False or not rows:
        return Layout(grid, None)
    titles, has_header = named_header(rows, request), True
    if titles is None:
        titles, has_header = _unnamed_header(rows, grid, is_table)
    if titles:
        request.source.drop("title lines", titles)
        request.source.notes.append(f"skipped the title {show(' '.join(rows[0]))}")
    return Layout(grid.after(titles + has_header), rows[titles] if has_header else None)


def named_header(rows: Sample, request: Request) -> int | None:
    """The first row whose fields are the names asked for, or names that columns tend to have."""
    chosen = (c if isinstance(c, list) else [c] for c in (request.columns or {}).values())
    wanted = {plain(name) for names in chosen for name in names if isinstance(name, str)}
    for at, row in enumerate(rows[:_MAX_TITLES]):
        names = {plain(field) for field in row}
        if wanted and wanted <= names:
            return at
        known = {name for name in names if role_of(name) and (len(name) > 1 or not at)}
        if len(known) < 2 or any(map(is_number, row)):
            continue
        is_telling = kind_of([name for name in known if len(name) > 1], None) is not None
        fits = _spans(row, rows[at + 1 :])
        if (is_telling and (fits or not at)) or (fits and not _recurs(rows, at)):
            return at
    return None


def _unnamed_header(rows: Sample, grid: Grid, is_table: bool) -> tuple[int, bool]:
    """The number of title rows, and whether a header follows, by the shapes of the rows alone."""
    request = grid.request
    width = Counter(map(len, reversed(rows))).most_common(1)[0][0]
    words = next((at for at, row in enumerate(rows) if any(map(_is_plain_number, row[:2]))), 0)
    numbers = rows[words:]
    if 0 < words <= _MAX_TITLES and all(all(map(_is_plain_number, r[:2])) for r in numbers):
        last = rows[words - 1]
        is_header = len(last) == width and (grid.separator is not None or bool(request.header))
        if len(numbers) > words or is_header:
            return words - is_header, is_header

    # Group names above a header leave gaps. An unnamed first column is a frame's index.
    at = next((at for at, row in enumerate(rows) if len(row) == width and all(row[1:])), 0)
    row, below = rows[at], rows[at + 1 :]
    if request.header:
        return (at if at <= _MAX_TITLES else 0), True
    is_regular = width > 1 and at <= _MAX_TITLES and all(len(other) == width for other in below)
    if not is_regular or any(is_number(title[0]) for title in rows[:at]):
        return int(_opens_with_title(rows, grid)), False
    if below and not any(map(is_number, row)) and not _recurs(rows, at):
        is_known = any(role_of(name) and len(name) > 1 for name in row)
        tops_numbers = any(all(is_number(r[c]) for r in below) for c in range(width))
        if (is_known and (is_table or tops_numbers)) or (tops_numbers and grid.separator):
            return at, True
        if is_table and (width == 2 or request.kind != "hypergraph"):
            request.source.warn(f"took {show(row)} for a header; pass header=False if it is data")
            return at, True
    may_skip = request.kind not in (None, "hypergraph") and all(len(r) == 1 for r in rows[:at])
    return (at if may_skip else int(_opens_with_title(rows, grid))), False


def _opens_with_title(rows: Sample, grid: Grid) -> bool:
    """Whether the first row is one phrase, which a blank line sets apart from the rest."""
    is_phrase = len(rows) > 1 and len(rows[0]) == 1 and " " in rows[0][0] and not _recurs(rows, 0)
    return is_phrase and grid.text.data.count(b"\n", grid.offset(0), grid.offset(1)) > 1


def _is_plain_number(field: str) -> bool:
    return INTEGER.fullmatch(field) is not None or is_fraction(field)


def _spans(row: list[str], below: Sample) -> bool:
    """Whether most rows below fit under this one."""
    return sum(len(other) > len(row) for other in below) * 2 <= len(below)


def _recurs(rows: Sample, at: int) -> bool:
    """Whether a row's fields appear in other rows, as labels do and the names of columns do not."""
    fields = set(rows[at]) - {""}
    return any(fields.intersection(row) for other, row in enumerate(rows) if other != at)
