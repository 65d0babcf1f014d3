"""Find the titles and the header of a delimited file, from its first rows."""

from collections import Counter
from typing import TypeAlias

from eddies._input.files.grid import Grid
from eddies._input.forms.table import Sample
from eddies._input.numerals import is_fraction, is_number
from eddies._input.request import Request
from eddies._input.roles.is_matrix import MAX_TITLES
from eddies._input.roles.names import is_pair, kind_of, role_of
from eddies._input.spelling import plain
from eddies._labels import INTEGER
from eddies._options import show

_IF_DATA = "pass header=False if it is data"

_Top: TypeAlias = tuple[int, bool]
"""The number of titles, and whether a header follows them."""


def find_layout(grid: Grid, is_table: bool) -> tuple[Grid, list[str] | None]:
    """The data rows, and any names above them. ``is_table`` says that a header is expected."""
    request, rows = grid.request, grid.sample
    if request.header is False or not rows:
        return grid, None
    at = named_header(rows, request)
    if not at and _has_row_names(grid, is_named=at == 0):
        return grid.after(1), ["", *rows[0]]
    if at is None and (names := stacked_header(grid)):
        return grid.after(1), names
    if at is not None:
        titles, has_header = at, True
    else:
        width = Counter(map(len, reversed(rows))).most_common(1)[0][0]
        titles, has_header = _above_numbers(grid, width) or _above_words(grid, width, is_table)
    if titles:
        request.source.drop("title lines", titles)
        request.source.notes.append(f"skipped the title {show(' '.join(rows[0]))}")
    return grid.after(titles + has_header), rows[titles] if has_header else None


def named_header(rows: Sample, request: Request) -> int | None:
    """The first row whose fields are the names asked for, or names that columns tend to have."""
    chosen = (c if isinstance(c, list) else [c] for c in (request.columns or {}).values())
    wanted = {plain(name) for names in chosen for name in names if isinstance(name, str)}
    for at, row in enumerate(rows[:MAX_TITLES]):
        names = {plain(field) for field in row}
        if wanted and wanted <= names:
            return at
        letters_count = not at and request.kind != "hypergraph"
        if _is_numbered_pair(rows, at, request):
            return at
        known = {name for name in names if role_of(name) and (len(name) > 1 or letters_count)}
        if len(known) < 2 or any(map(is_number, row)):
            continue
        is_telling = kind_of([name for name in known if len(name) > 1], None) is not None
        fits = _spans(row, rows[at + 1 :])
        if (is_telling and (fits or not at)) or (fits and not _recurs(rows, at)):
            return at
    return None


def _has_row_names(grid: Grid, is_named: bool) -> bool:
    """Whether the header is one field short because each row opens with its name, as in R."""
    top, *below = grid.sample
    firsts = [row[0] for row in below]
    is_short = len(top) > 1 and set(map(len, below)) == {len(top) + 1}
    if not is_short or len(set(firsts)) < len(firsts) or any(map(is_number, top)):
        return False
    is_quoted = grid.text.data.startswith(b'"', grid.offset(1))
    is_numbered = all(map(INTEGER.fullmatch, firsts)) and not _recurs(grid.sample, 0)
    if is_numbered and (is_quoted or top[:2] == ["V1", "V2"]):
        return True
    source, advice = (
        grid.request.source,
        "pass header=True if each row opens with its name, as in R",
    )
    if grid.request.header and (is_named or is_numbered):
        source.warn("the header is one field short, so each row's first was left out as its name")
        return True
    if is_named:
        raise grid.error(1, f"expected at most the header's {len(top)} fields; {advice}")
    is_counted = firsts == [str(n + 1) for n in range(len(firsts))]
    is_subset = is_numbered and not any(is_number(row[1]) for row in below)
    if len(firsts) > 2 and (is_counted or is_subset) and not source.format:
        source.warn(f"{show(top)} may be a header; {advice}, or put # before it if it is a title")
    return False


def stacked_header(grid: Grid) -> list[str] | None:
    """The names above a stacked frame of pandas, whose values are called 0 unless named."""
    rows, request = grid.sample, grid.request
    if request.header is False or not grid.separator or len(rows) < 2 or len(rows[0]) < 3:
        return None
    *levels, last = rows[0]
    if levels == ["", ""] and len(rows[1]) == 3 and (last == "0" or is_number(rows[1][2])):
        return ["level_0", "level_1", last]
    if last != "0" or any(map(is_number, levels)) or _recurs([levels, *rows[1:]], 0):
        return None
    is_telling = kind_of([name for name in levels if len(name) > 1], None) and not is_pair(levels)
    return rows[0] if is_telling or {"level_0", "level_1"} & {*levels} else None


def _is_numbered_pair(rows: Sample, at: int, request: Request) -> bool:
    """Whether a row opens like ``protein1 protein2``, and no label below is of that kind."""
    row, below = rows[at], rows[at + 1 :]
    if not below or not is_pair(row) or any(map(is_number, row)) or not _spans(row, below):
        return False
    stem = plain(row[0])[:-1]
    is_label = any(plain(field).startswith(stem) for other in below for field in other)
    if is_label or any(len(other) > 1 for other in rows[:at]):
        return False
    tops_numbers = any(map(is_number, below[0]))
    if not tops_numbers and not request.header:
        request.source.warn(f"took {show(row)} for a header; {_IF_DATA}")
    return True


def _above_numbers(grid: Grid, width: int) -> _Top | None:
    """Where the rows open with numbers, the rows of words above them are not data."""
    request, rows = grid.request, grid.sample
    words = next((at for at, row in enumerate(rows) if any(map(is_number, row[:2]))), 0)
    numbers = rows[words:]
    if not 0 < words <= MAX_TITLES or not all(_is_plain_number(f) for r in numbers for f in r[:2]):
        return None
    last = rows[words - 1]
    if len(last) == width and (grid.separator or request.header):
        return words - 1, True
    if len(numbers) <= words:
        return None
    could_be_data = len(last) > 1 and (len(last) == width or request.kind == "hypergraph")
    if could_be_data and not any(map(role_of, last)):
        request.source.warn(f"took {show(last)} for a title; {_IF_DATA}")
    return words, False


def _above_words(grid: Grid, width: int, is_table: bool) -> _Top:
    """The first row of the usual ``width`` may be a header, and any above it are titles."""
    request, rows = grid.request, grid.sample
    # Group names above a header leave gaps. An unnamed first column is a frame's index.
    full = (at for at, row in enumerate(rows[:MAX_TITLES]) if len(row) == width and all(row[1:]))
    at = next(full, 0)
    if request.header:
        return at, True
    is_regular = width > 1 and all(len(row) == width for row in rows[at:])
    if is_regular and not any(is_number(title[0]) for title in rows[:at]):
        if _seems_a_header(grid, at, is_table):
            return at, True
        if request.kind not in (None, "hypergraph") and all(len(row) == 1 for row in rows[:at]):
            return at, False
    return int(_is_title(grid)), False


def _is_title(grid: Grid) -> bool:
    """Whether the first row is a title: one field, found nowhere else, above a blank line."""
    request, rows = grid.request, grid.sample
    if len(rows) < 2 or _recurs(rows, 0) or all(map(is_number, rows[0])):
        return False
    widths = set(map(len, rows[1:]))
    stands_out = len(widths) == 1 and not widths & {1, len(rows[0])}
    is_lone = len(rows[0]) == 1 and (" " in rows[0][0] or 1 not in widths)
    is_apart = grid.text.data.count(b"\n", grid.offset(0), grid.offset(1)) > 1
    if is_lone and is_apart:
        if " " not in rows[0][0] and not stands_out:
            request.source.warn(f"took {show(rows[0])} for a title; {_IF_DATA}")
        return True
    if len(rows) > 2 and (is_lone or stands_out or (is_apart and len(widths) > 1)):
        request.source.warn(f"took {show(rows[0])} for data; put # before it if it is a title")
    return False


def _seems_a_header(grid: Grid, at: int, is_table: bool) -> bool:
    request, rows = grid.request, grid.sample
    row, below = rows[at], rows[at + 1 :]
    is_stacked = grid.separator and len(row) == 3 and row[2] == "0"  # With axes of any name.
    is_stacked = is_stacked and len({other[0] for other in below}) * 2 <= len(below) > 3
    if is_stacked and not _recurs([row[:2], *below], 0):
        request.source.warn(f"took {show(row)} for data; pass header=True if it is a header")
    if not below or any(map(is_number, row)) or _recurs(rows, at):
        return False
    is_known = any(role_of(name) and len(name) > 1 for name in row)
    tops_numbers = any(all(map(is_number, column)) for column in zip(*below, strict=True))
    if (is_known and is_table) or (tops_numbers and (is_known or grid.separator)):
        return True
    if kind_of(row, None) and request.kind != "hypergraph":
        if not is_pair(row) and min(map(len, row)) > 1:
            return True
        is_table = True
    is_table |= tops_numbers and len(below) > 1 and request.kind != "hypergraph"
    is_guess = is_table and (len(row) == 2 or request.kind != "hypergraph")
    if is_guess:
        request.source.warn(f"took {show(row)} for a header; {_IF_DATA}")
    elif (is_known and len(below) > 2) or _counts_columns(row, below):
        request.source.warn(f"took {show(row)} for data; pass header=True if it is a header")
    return is_guess


def _counts_columns(row: list[str], below: Sample) -> bool:
    """Whether a row is like R's ``V1 V2``, and no label below is of that kind."""
    stem = row[0][:-1]
    if row != [f"{stem}{n + 1}" for n in range(len(row))]:
        return False
    labels = (field for other in below for field in other if field.startswith(stem))
    return not any(label.removeprefix(stem).isdigit() for label in labels)


def _is_plain_number(field: str) -> bool:
    return INTEGER.fullmatch(field) is not None or is_fraction(field)


def _spans(row: list[str], below: Sample) -> bool:
    """Whether most rows below fit under this one."""
    return sum(len(other) > len(row) for other in below) * 2 <= len(below)


def _recurs(rows: Sample, at: int) -> bool:
    """Whether a row's fields appear in other rows, as labels do and the names of columns do not."""
    fields = set(rows[at]) - {""}
    return any(fields.intersection(row) for other, row in enumerate(rows) if other != at)
