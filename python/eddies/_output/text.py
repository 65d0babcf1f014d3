"""Text output that keeps users' labels on one line, and out of spreadsheet formulas."""

from __future__ import annotations

import io
from typing import IO, Literal, TypeAlias

from eddies._core import __version__
from eddies._formulas import FORMULA
from eddies._lazy import pl

File: TypeAlias = IO[bytes]

SIGNATURE = f"# eddies {__version__}"
"""The first line of a text file that has comments."""

ROWS_AT_ONCE = 500_000
"""Few enough to hold as text, and to interrupt between."""
_BREAKS = [*range(0x20), 0x7F, 0x85, 0x2028, 0x2029]
_ESCAPES = {chr(code): repr(chr(code))[1:-1] for code in _BREAKS}


def as_text(column: pl.Series) -> pl.Series:
    """A column of any labels as strings. Null stays null."""
    if column.dtype != pl.Object:
        return column.cast(pl.String)
    texts = [None if label is None else encodable(label) for label in column.to_list()]
    return pl.Series(column.name, texts, pl.String)


def encodable(label: object) -> str:
    """A label as text, with escapes for the lone surrogates that UTF-8 cannot hold."""
    return str(label).encode(errors="backslashreplace").decode()


def one_line(column: pl.Series) -> pl.Series:
    """Labels with escapes such as ``\\n`` in place of line breaks and control characters."""
    return as_text(column).str.replace_many(_ESCAPES)


def cells(column: pl.Series) -> pl.Series:
    """A column as spreadsheet cells, with an apostrophe before text that would be a formula."""
    if column.dtype not in (pl.String, pl.Object):
        return column
    return one_line(column).str.replace(FORMULA, "'$0")


def told_apart(texts: pl.Series, pattern: str, numbers: pl.Series) -> pl.Series:
    """Texts with each repeat of an earlier one joined to its number by a ``pattern``."""
    while not (is_first := texts.is_first_distinct()).all():
        numbered = pl.select(pl.format(pattern, pl.lit(texts), pl.lit(numbers))).to_series()
        texts = texts.zip_with(is_first, numbered)
    return texts


def write_lines(file: File, *lines: str) -> None:
    file.write("".join(f"{line}\n" for line in lines).encode())


def write_rows(
    file: File,
    table: pl.DataFrame,
    separator: str = " ",
    quote: Literal["never", "necessary", "non_numeric"] = "never",
    line: pl.Expr | None = None,
) -> None:
    """A line for each row: its cells, or the ``line`` made of them. Floats keep every digit."""
    for piece in table.iter_slices(ROWS_AT_ONCE):
        text = io.BytesIO()
        rows = piece if line is None else piece.select(line)
        rows.write_csv(text, include_header=False, separator=separator, quote_style=quote)
        file.write(text.getbuffer())
