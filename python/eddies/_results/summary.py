"""A short account of a result, for a terminal or a notebook."""

from collections.abc import Sequence
from html import escape
from typing import NamedTuple, TypeVar

_Row = TypeVar("_Row")

_MAX_ROWS = 25
_MAX_CELL = 48


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def thinned(rows: Sequence[_Row]) -> tuple[Sequence[_Row], str]:
    """Evenly spaced rows that fit on a screen, and a note for the heading if some are left out."""
    shown = rows[:: -(-len(rows) // _MAX_ROWS)]
    return shown, f" ({len(shown)} shown)" if len(shown) < len(rows) else ""


def _cell(text: str) -> str:
    """Users' text on one short line, with nothing that a terminal would act on."""
    shown = "".join(c if c.isprintable() else repr(c)[1:-1] for c in text[: _MAX_CELL + 1])
    return shown if len(shown) <= _MAX_CELL else shown[: _MAX_CELL - 3] + "..."


class Summary(NamedTuple):
    """A heading, a small table whose last column is text, and notes below it."""

    heading: Sequence[str]
    columns: Sequence[str]
    rows: Sequence[Sequence[str]]
    notes: Sequence[str] = ()

    def text(self) -> str:
        rows = [list(map(_cell, row)) for row in (self.columns, *self.rows)]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        widths[-1] = 0
        table = [("  " + "  ".join(map(str.rjust, row, widths))).rstrip() for row in rows]
        return "\n".join([*self.heading, *table, *self.notes])

    def html(self) -> str:
        def row(tag: str, cells: Sequence[str]) -> str:
            return "<tr>" + "".join(f"<{tag}>{escape(_cell(c))}</{tag}>" for c in cells) + "</tr>"

        body = "".join(row("td", cells) for cells in self.rows)
        return (
            f"<div><p>{'<br>'.join(map(escape, self.heading))}</p>"
            f"<table><thead>{row('th', self.columns)}</thead><tbody>{body}</tbody></table>"
            f"<p>{'<br>'.join(map(escape, self.notes))}</p></div>"
        )


class Summarised:
    """Gives a result its ``repr`` and its notebook table."""

    def _summary(self) -> Summary:
        raise NotImplementedError

    def __repr__(self) -> str:
        return self._summary().text()

    def _repr_html_(self) -> str:
        return self._summary().html()
