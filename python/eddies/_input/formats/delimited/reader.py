"""Which shape the rows of delimited text have."""

import re
from dataclasses import replace
from typing import Any

import numpy as np

from eddies._arrays import paired
from eddies._errors import InputError
from eddies._input.files.companions import names_beside
from eddies._input.files.grid import Grid
from eddies._input.files.printed import plain_rows
from eddies._input.files.separators import BY_SUFFIX, split
from eddies._input.files.text import Text
from eddies._input.formats.delimited import contacts, doubts, unnamed
from eddies._input.formats.delimited.header import find_layout, stacked_header
from eddies._input.formats.delimited.matrix import grid_matrix
from eddies._input.formats.delimited.table import TextTable, find_export
from eddies._input.formats.registry import TABLE, reads
from eddies._input.forms.content import Content, Form
from eddies._input.forms.members import Incidences, Paths
from eddies._input.forms.rows import INTRA, LINK, ROLES, SIDES, Rows
from eddies._input.request import Request, picked, refuse_columns, refuse_names
from eddies._input.roles.is_matrix import find_matrix
from eddies._input.roles.kinds import table_content
from eddies._input.roles.links import layered_content, refuse_kind
from eddies._input.roles.names import kind_of, role_of
from eddies._input.roles.paths import names_paths
from eddies._input.roles.plausible import warn_if_implausible
from eddies._input.roles.times import is_date
from eddies._input.roles.weights import refuse_words

_OPTIONS = (*TABLE, "separator")
_KINDS = {
    "hyperedges": ("hypergraph",),
    "links": ("network", "bipartite"),
    "multiplex": ("multilayer",),
}
_TIME = re.compile(r"[-+]?\.?\d")
_SAYS_DIRECTED = re.compile(
    rb"^[#%][ \t]*directed\b(?!\W*(?:false|no|0)\b)", re.IGNORECASE | re.MULTILINE
)


@reads(*_KINDS, options=_OPTIONS)
def read_delimited(text: Text, request: Request) -> Form:
    """Any delimited text."""
    if kinds := _KINDS.get(request.source.format or ""):
        request = replace(request, kind=request.kind_among(*kinds))
    text, request = plain_rows(text, request)
    return read_grid(split(text, request), request.name.endswith(tuple(BY_SUFFIX)))


@reads("table", "csv", "tsv", "matrix", "contacts", options=_OPTIONS)
def read_shape(text: Text, request: Request) -> Form:
    """Rows of the shape that was asked for, which a workbook's sheet can have too."""
    return read_grid(split(text, request), is_table=request.source.format != "contacts")


def read_grid(grid: Grid, is_table: bool) -> Form:
    """Rows with or without a header. ``is_table`` says that a header is to be expected."""
    request, format = grid.request, grid.request.source.format
    if request.sequences:
        return _sequences(grid)
    is_open = not picked(request.columns) and format not in (*_KINDS, "contacts")
    if format in ("matrix", "contacts"):
        refuse_columns(request.columns, f"the format {format!r}")
    if is_open and (export := find_export(grid)):
        return export
    may_be_matrix = is_open and request.kind != "multilayer" and "multiplex" not in request.name
    may_be_matrix = may_be_matrix and not stacked_header(grid)
    if (may_be_matrix or format == "matrix") and (shape := find_matrix(grid, format == "matrix")):
        return grid_matrix(grid, shape)
    body, names = find_layout(grid, is_table)
    if not len(body):
        raise InputError("the file has no rows of data")
    commented = _commented_names(body) if names is None else None
    if commented and not _go_by_position(commented):
        names = commented
    may_be_contacts = is_open and names is None and request.kind in (None, "network", "multilayer")
    if format == "contacts" or (may_be_contacts and contacts.shows_contacts(body)):
        return contacts.contact_content(body)
    if names is None:
        refuse_names(request.columns)
    if names is not None or picked(request.columns):
        if is_open and format in (None, "xlsx"):
            doubts.warn_of_narrow_matrix(body, names or [])
        request.source.format = format or "table"
        content = table_content(TextTable(body, names))
        has_links = content.kind in ("network", "multilayer", "states")
        if has_links and not content.rows.directed and _says_directed(body):
            request.source.warn("a comment calls the links directed; pass directed=True if so")
        return content
    kind = request.kind or kind_of(commented or [], None) or unnamed.guess_kind(body)
    found: Content[Any] = _hyperedges(body) if kind == "hypergraph" else _links(body, kind)
    if format not in _KINDS:
        warn_if_implausible(found, request)
    if kind != "bipartite":
        rows: Any = found.states or found.rows
        nodes = rows.nodes if kind == "hypergraph" else rows.columns[-1]
        found.names = names_beside(nodes.labels, request)
    return found


def _sequences(grid: Grid) -> Form:
    """A path on each line, or a table. Unless told, a first row without a time is its header."""
    request, first = grid.request, grid.first_row
    has_names = names_paths(first) if request.header is None else request.header
    if request.sequences == "paths" and not has_names and not picked(request.columns):
        return Content("paths", Paths(*grid.members()))
    if request.header is None:
        is_data = any(_TIME.match(field) or is_date(field) for field in first)
        grid = replace(grid, request=replace(request, header=not is_data))
    return TextTable(*find_layout(grid, True))


def _hyperedges(body: Grid) -> Content[Incidences]:
    source = body.request.source
    is_asked, source.format = source.format == "hyperedges", source.format or "hyperedges"
    if body.request.member_separator not in (None, body.separator):
        source.warn("member_separator= has no effect on rows without a header; pass separator=")
    if body.request.decimal:
        source.warn("decimal= has no effect on hyperedges, which have no weights")
    members, sizes = body.members()
    if not is_asked:
        doubts.warn_of_hyperedges(body, members, sizes)
    return Content("hypergraph", Incidences.of_sizes(sizes, members))


def _links(body: Grid, kind: str) -> Content[Rows]:
    request, source = body.request, body.request.source
    is_asked = source.format == "links"
    source.format = source.format or ("multiplex" if kind == "multilayer" else "links")
    if kind == "multilayer" and (extended := unnamed.extended_rows(body)):
        return layered_content(extended, request)
    refuse_kind(kind)
    if not request.unweighted:
        at = len(ROLES[kind])
        cells = [row[at] for row in body.sample if len(row) > at]
        refuse_words(cells, f"field {at + 1} of the rows", request)
    rows = body.link_rows(kind)
    doubts.warn_of_links(body, rows, is_asked)
    if kind != "bipartite" and _says_directed(body):
        rows = rows._replace(directed=not _is_mutual(rows))
        verdict = "they are" if rows.directed else "each stands both ways, so they are not"
        source.notes.append(f"a comment calls the links directed: {verdict}")
    return Content(kind, rows)


def _says_directed(body: Grid) -> bool:
    is_open = body.request.directed is None
    return is_open and _SAYS_DIRECTED.search(body.text.data, 0, body.offset(0)) is not None


def _is_mutual(rows: Rows) -> bool:
    """Whether each link has its reverse, as in the undirected graphs that SNAP calls directed."""
    (_, sources), (_, targets) = rows.columns[-2:]
    if sources.sum() != targets.sum():
        return False
    forth, back = paired(sources, targets), paired(targets, sources)
    if (np.sort(forth) != np.sort(back)).any():
        return False
    weights = rows.checked_weights("link", signed=True)
    return bool((weights == 1).all() or (weights[forth.argsort()] == weights[back.argsort()]).all())


def _go_by_position(names: list[str]) -> bool:
    roles = [*map(role_of, names)]
    is_link = tuple(roles[:2]) in (LINK, SIDES) and roles[2:3] in ([], ["weight"], [None])
    return (is_link or tuple(roles[:3]) == INTRA) and "layer" not in roles[1:]


def _commented_names(body: Grid) -> list[str] | None:
    """The columns of links, if a comment such as ``# source target weight`` names them."""
    names = re.findall(r"\w+", body.line_above())
    kind = kind_of(names, None) if len(names) == body.widths.max() else None
    is_open = body.request.header is None and body.request.kind != "hypergraph"
    return names if is_open and kind not in (None, "hypergraph") else None
