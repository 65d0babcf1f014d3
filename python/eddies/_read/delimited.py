"""Delimited text: tables with named columns, link lists, and one hyperedge a line."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from eddies._arrays import Floats
from eddies._data import Data, Hypergraph
from eddies._data.incidences import Incidences
from eddies._data.roles import kind_of, picked, refuse_columns, refuse_names, role_of
from eddies._data.rows import Rows
from eddies._data.tables import Table
from eddies._errors import InputError
from eddies._labels import Column
from eddies._read.bibliography import find_export, from_export
from eddies._read.build import from_rows, from_table
from eddies._read.companions import add_names
from eddies._read.contacts import from_contacts, shows_contacts
from eddies._read.doubts import warn_of_hyperedges, warn_of_links, warn_of_narrow_matrix
from eddies._read.grid import Grid
from eddies._read.layered import extended_rows, from_layered_links
from eddies._read.layout import find_layout
from eddies._read.lists import guess_kind, link_rows
from eddies._read.matrix import from_matrix
from eddies._read.matrix_layout import find_matrix
from eddies._read.numerals import is_number
from eddies._read.printed import plain_rows
from eddies._read.registry import TABLE, reads
from eddies._read.request import Request
from eddies._read.separators import BY_SUFFIX, split
from eddies._read.sequences import from_path_lines, lists_paths, with_header
from eddies._read.spelling import unguarded
from eddies._read.text import Text

_OPTIONS = (*TABLE, "separator")
_KINDS = {
    "hyperedges": ("hypergraph",),
    "links": ("network", "bipartite"),
    "multiplex": ("multilayer",),
}
_BY_POSITION = [
    ["layer", "source", "target"],
    *(
        [*ends, *rest]
        for ends in (("source", "target"), ("left", "right"))
        for rest in ([], ["weight"], [None])
    ),
]
_SAYS_DIRECTED = re.compile(
    rb"^[#%][ \t]*directed\b(?!\W*(?:false|no|0)\b)", re.IGNORECASE | re.MULTILINE
)


@reads(*_KINDS, options=_OPTIONS)
def read_delimited(text: Text, request: Request) -> Data[Any]:
    """Any delimited text."""
    if kinds := _KINDS.get(request.source.format or ""):
        request = replace(request, kind=request.kind_among(*kinds))
    text, request = plain_rows(text, request)
    return read_grid(split(text, request), request.name.endswith(tuple(BY_SUFFIX)))


@reads("table", "csv", "tsv", "matrix", "contacts", options=_OPTIONS)
def read_shape(text: Text, request: Request) -> Data[Any]:
    """Rows of the shape that was asked for, which a workbook's sheet can have too."""
    return read_grid(split(text, request), is_table=request.source.format != "contacts")


def read_grid(grid: Grid, is_table: bool) -> Data[Any]:
    """Rows with or without a header. ``is_table`` says that a header is to be expected."""
    request, format = grid.request, grid.request.source.format
    if wanted := request.sequences:
        if lists_paths(grid, wanted):
            return from_path_lines(grid, wanted)
        return from_table(TextTable(*find_layout(with_header(grid), True)), request, "table")
    is_open = not picked(request.columns) and format not in (*_KINDS, "contacts")
    if format in ("matrix", "contacts"):
        refuse_columns(request.columns, f"the format {format!r}")
    if is_open and (export := find_export(grid)):
        request.source.format = format or export[0]
        return from_export(export[1])
    may_be_matrix = is_open and request.kind != "multilayer" and "multiplex" not in request.name
    if (may_be_matrix or format == "matrix") and (shape := find_matrix(grid, format == "matrix")):
        return from_matrix(grid, shape)
    body, names = find_layout(grid, is_table)
    if not len(body):
        raise InputError("the file has no rows of data")
    commented = _commented_names(body) if names is None else None
    if commented and not _go_by_position(commented):
        names = commented
    may_be_contacts = is_open and names is None and request.kind in (None, "network", "multilayer")
    if format == "contacts" or (may_be_contacts and shows_contacts(body)):
        return from_contacts(body)
    if names is None:
        refuse_names(request.columns)
    if names is not None or picked(request.columns):
        if is_open and format in (None, "xlsx"):
            warn_of_narrow_matrix(body, names or [])
        data = from_table(TextTable(body, names), request, "table")
        if request.directed is None and _says_directed(body) and not getattr(data, "directed", 1):
            request.source.warn("a comment calls the links directed; pass directed=True if so")
        return data
    kind = request.kind or kind_of(commented or [], None) or guess_kind(body)
    data = _hyperedges(body) if kind == "hypergraph" else _links(body, kind)
    add_names(data, request)
    return data


def _hyperedges(body: Grid) -> Data[Any]:
    source = body.request.source
    is_asked, source.format = source.format == "hyperedges", source.format or "hyperedges"
    if body.request.member_separator not in (None, body.separator):
        source.warn("member_separator= has no effect on rows without a header; pass separator=")
    if body.request.decimal:
        source.warn("decimal= has no effect on hyperedges, which have no weights")
    members, sizes = body.members()
    if not is_asked:
        warn_of_hyperedges(body, members, sizes)
    return Hypergraph(Incidences.of_sizes(sizes, members))


def _links(body: Grid, kind: str) -> Data[Any]:
    request, source = body.request, body.request.source
    is_asked = source.format == "links"
    source.format = source.format or ("multiplex" if kind == "multilayer" else "links")
    if kind == "multilayer" and (extended := extended_rows(body)):
        return from_layered_links(extended, request)
    rows = link_rows(body, kind)
    warn_of_links(body, rows, is_asked)
    if _says_directed(body) and kind != "bipartite" and request.directed is None:
        rows = rows._replace(directed=not _is_mutual(rows))
        verdict = "they are" if rows.directed else "each stands both ways, so they are not"
        source.notes.append(f"a comment calls the links directed: {verdict}")
    return from_rows(rows, kind, request)


def _says_directed(body: Grid) -> bool:
    return _SAYS_DIRECTED.search(body.text.data, 0, body.offset(0)) is not None


def _is_mutual(rows: Rows) -> bool:
    """Whether each link has its reverse, as in the undirected graphs that SNAP calls directed."""
    (labels, sources), (_, targets) = rows.columns[-2:]
    if sources.sum() != targets.sum():
        return False
    forth, back = (
        a.astype(np.int64) * len(labels) + b for a, b in ((sources, targets), (targets, sources))
    )
    if (np.sort(forth) != np.sort(back)).any():
        return False
    weights = rows.checked_weights("link")
    return bool((weights == 1).all() or (weights[forth.argsort()] == weights[back.argsort()]).all())


def _go_by_position(names: list[str]) -> bool:
    roles = [*map(role_of, names)]
    return roles[:3] in _BY_POSITION and "layer" not in roles[1:]


def _commented_names(body: Grid) -> list[str] | None:
    """The columns of links, if a comment such as ``# source target weight`` names them."""
    names = re.findall(r"\w+", body.line_above())
    kind = kind_of(names, None) if len(names) == body.widths.max() else None
    is_open = body.request.header is None and body.request.kind != "hypergraph"
    return names if is_open and kind not in (None, "hypergraph") else None


class TextTable(Table):
    """The rows below a header, or without one, where columns go by position."""

    def __init__(self, grid: Grid, names: list[str] | None) -> None:
        if not len(grid):
            raise InputError("the file has no rows of data")
        self.grid = grid
        self.source = grid.request.source
        self.names: Sequence[Hashable] = names or range(int(grid.widths.max()))
        grid.require(f"at most the header's {len(self.names)} fields", 1, len(self.names))

    def __len__(self) -> int:
        return len(self.grid)

    def labels(self, columns: list[int]) -> list[Column]:
        found = unguarded(self.grid.cells(*columns), self.source)
        has_header = not isinstance(self.names, range)
        if (
            has_header
            and len(columns) == 2
            and all(self.names[at] in found[0].labels for at in columns)
        ):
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
