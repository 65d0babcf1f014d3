"""Delimited text: tables with named columns, link lists, and one hyperedge a line."""

import re
from collections.abc import Hashable, Sequence
from typing import Any

from eddies._arrays import Floats
from eddies._data import Data, Hypergraph
from eddies._data.incidences import Incidences
from eddies._data.labels import Column
from eddies._data.roles import kind_of
from eddies._data.tables import Table
from eddies._errors import InputError
from eddies._io.read.build import from_rows, from_table
from eddies._io.read.companions import add_names
from eddies._io.read.grid import Grid
from eddies._io.read.layout import find_layout
from eddies._io.read.lists import guess_kind, link_rows, refuse_matrix, warn_of_strays
from eddies._io.read.numerals import is_number
from eddies._io.read.printed import plain_rows
from eddies._io.read.request import Request
from eddies._io.read.separators import BY_SUFFIX, split
from eddies._io.read.spelling import unguarded
from eddies._io.read.text import Text


def read_delimited(text: Text, request: Request) -> Data[Any]:
    """Any delimited text."""
    text, request = plain_rows(text, request)
    return read_grid(split(text, request), request.name.endswith(tuple(BY_SUFFIX)))


def read_grid(grid: Grid, is_table: bool) -> Data[Any]:
    """Rows with or without a header. ``is_table`` says that a header is to be expected."""
    request = grid.request
    body, names = find_layout(grid, is_table)
    if not len(body):
        raise InputError("the file has no rows of data")
    if not request.columns and kind_of(names or (), None) is None:
        refuse_matrix(body, request.kind)
    if names is not None or request.columns:
        return from_table(TextTable(body, names), request, "table")
    kind = request.kind or _commented_kind(body) or guess_kind(body)
    if kind == "hypergraph":
        request.source.format = request.source.format or "hyperedges"
        members, sizes = body.members()
        data: Data[Any] = Hypergraph(Incidences.of_sizes(sizes, members))
    else:
        request.source.format = request.source.format or (
            "multiplex" if kind == "multilayer" else "links"
        )
        rows = link_rows(body, kind)
        warn_of_strays(body, rows.columns)
        data = from_rows(rows, kind, request)
    add_names(data, request)
    return data


def _commented_kind(body: Grid) -> str | None:
    """The kind of links that a comment such as ``# source target weight`` above the data tells."""
    above = body.text.data[: body.offset(0)].rstrip()[-200:].rpartition(b"\n")[2]
    names = re.findall(r"\w+", above.decode(errors="replace"))
    kind = kind_of(names, None) if len(names) == body.widths.max() else None
    return None if kind == "hypergraph" else kind


class TextTable(Table):
    """The rows below a header, or without one, where columns go by position."""

    def __init__(self, grid: Grid, names: list[str] | None) -> None:
        self.grid = grid
        self.source = grid.request.source
        self.names: Sequence[Hashable] = names or range(int(grid.widths.max()))
        grid.require(f"at most the header's {len(self.names)} fields", 1, len(self.names))

    def __len__(self) -> int:
        return len(self.grid)

    def labels(self, columns: list[int]) -> list[Column]:
        found = unguarded(self.grid.cells(*columns), self.source)
        if len(columns) == 2 and all(self.names[at] in found[0].labels for at in columns):
            first, second = (found[0].labels.index(self.names[at]) for at in columns)
            repeated = (found[0].ids == first) & (found[1].ids == second)
            self.grid.refuse(repeated, "the header is repeated")
        return found

    def weights(self, column: int) -> Floats:
        return self.grid.weights(column, default=None)

    def is_numeric(self, column: int) -> bool:
        cells = [row[column] for row in self.grid.sample if len(row) > column and row[column]]
        return sum(map(is_number, cells)) * 2 > len(cells)

    def place(self, row: int) -> str:
        return self.grid.text.place(self.grid.offset(row))
