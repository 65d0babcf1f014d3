"""Find what separates the fields of a delimited file."""

import re
from dataclasses import replace

from eddies._input.files.grid import Grid
from eddies._input.files.text import Text
from eddies._input.forms.table import Sample
from eddies._input.numerals import is_number
from eddies._input.request import Request
from eddies._options import show

BY_SUFFIX = {".csv": ",", ".tsv": "\t", ".tab": "\t"}
_BLANKS = " "
_EXCEL_HINT = re.compile(rb'"?sep=([ -~\t])"?\r?\n', re.IGNORECASE)


def split(text: Text, request: Request) -> Grid:
    """The text's rows, by the separator that was given, declared or found."""
    hint = _EXCEL_HINT.match(text.data)
    grid = Grid(text, request, hint.end() if hint else 0)
    told = request.separator or (hint and hint[1].decode())
    separator = told or _separator(grid)
    if separator == _BLANKS:
        if not told:
            _warn_of_marks(grid)
        return grid
    grid = replace(grid, separator=separator)
    # Among numeric ids, "#1" is a row that was commented out. Among words, "#tag" is a label.
    firsts = [row[0] for row in grid.sample]
    return replace(grid, hashtags=not firsts or not all(map(is_number, firsts)))


def _separator(grid: Grid) -> str:
    """The mark that splits the most rows, unless blanks explain them better."""
    splits = {
        mark: _rows_split(replace(grid, separator=mark, hashtags=True).sample) for mark in "\t;,|"
    }
    best, by_blanks = max(splits, key=splits.__getitem__), grid.sample
    expected = next((s for end, s in BY_SUFFIX.items() if grid.request.name.endswith(end)), None)
    if not splits[best]:
        return expected if expected and len(set(map(len, by_blanks))) != 1 else _BLANKS
    by_best = replace(grid, separator=best)
    if expected and _splits_evenly(grid, expected) and len(by_best.first_row) < 2:
        return expected
    if best == "\t" and grid.request.source.format == "matrix":  # Where a cell may be empty.
        return best
    if expected and splits[expected] * 2 > splits[best]:
        # Decimal commas split as many rows as the semicolons or tabs between the fields do.
        return best if splits[best] >= splits[expected] else expected
    is_rare = splits[best] * 2 <= _rows_split(by_blanks)
    return _BLANKS if is_rare or _is_no_separator(best, splits[best], by_blanks) else best


def _splits_evenly(grid: Grid, mark: str) -> bool:
    widths = set(map(len, replace(grid, separator=mark).sample))
    return len(widths) == 1 and widths.pop() > 2


def _rows_split(rows: Sample) -> int:
    return sum(len(row) > 1 for row in rows)


def _is_no_separator(mark: str, splits: int, by_blanks: Sample) -> bool:
    """Whether a frequent mark is a decimal comma, one blank among others, or part of labels."""
    if mark == ",":
        return all(
            "," not in "".join(row[:-1]) and len(row) > 2 and is_number(row[-1])
            for row in by_blanks
            if "," in "".join(row)
        )
    if mark == "\t":
        return all(is_number(field) for row in by_blanks for field in row)
    return mark == "|" and splits < len(by_blanks)


def _warn_of_marks(grid: Grid) -> None:
    """Point out a comma or semicolon inside a field, which may have been meant to separate."""
    for field in (field for row in grid.sample[1:] for field in row):
        if re.search(r"[^\d.][,;]|[,;]\D", field):
            grid.request.source.warn(
                f"took blanks for the separator, and {show(field)} for one label; "
                "pass separator= if that is wrong"
            )
            return
