"""Exports of Scopus and the Web of Science: a hyperedge for each paper, of its authors."""

import re
from collections.abc import Hashable, Sequence

from eddies._data import Hypergraph
from eddies._data.incidences import from_members
from eddies._data.roles import plain
from eddies._errors import InputError
from eddies._options import show
from eddies._read.grid import Grid
from eddies._read.layout import MAX_TITLES
from eddies._read.registry import reads
from eddies._read.request import Request
from eddies._read.separators import split
from eddies._read.spelling import merge_lookalikes
from eddies._read.text import Text

_Cells = dict[str, list[str]]

_TAGGED = re.compile(rb"(?:null)?\s*(?:FN .*+\s++VR \d|PT [A-Z][ \t\r]*+\n\s*+(?:AU|AF|TI) )")
_FIELD = re.compile(r"^([A-Z][A-Z0-9])(?: (.*(?:\n+  .*)*)|[ \r]*$)", re.MULTILINE)
_AUTHORS = ("authors", "au")
_IDS = ("doi", "eid", "ut", "utuniquewosid", "di", "title", "articletitle", "ti")
_NOBODY = re.compile(r"\[(?:no author.*|anonymous)\]", re.IGNORECASE)
_AFTER_INITIALS = re.compile(r"(?<=\.),\s+(?!(?:Jr|Sr|II|III|IV)\b|(?:-?\w\.)+(?:,|$))")


def find_export(grid: Grid) -> tuple[str, Grid] | None:
    """The database whose columns a row names, and the table from that row on."""
    for at, row in enumerate(grid.sample[:MAX_TITLES]):
        if database := _database(row):
            grid.request.source.drop("title lines", at)
            return database, grid.after(at)
    return None


def _database(names: Sequence[str]) -> str | None:
    keys = set(map(plain, names))
    if keys >= {"pt", "au", "ti"} or keys >= {"authors", "utuniquewosid"}:
        return "wos"
    return "scopus" if "authors" in keys and keys & {"eid", "authorsid", "sourcetitle"} else None


@reads("wos", "scopus", options=("separator", "member_separator"), banner=_TAGGED)
def read_export(text: Text, request: Request) -> Hypergraph:
    """Records of tagged lines, each closed by ``ER``; or else a table."""
    if not _TAGGED.match(text.data):
        grid = split(text, request)
        return from_export((find_export(grid) or ("", grid))[1])
    records: list[dict[str, str]] = [{}]
    for tag, value in _FIELD.findall(text.data.decode()):
        if tag == "ER":
            records.append({})
        else:
            lines = filter(None, map(str.strip, value.split("\n")))
            records[-1][tag.lower()] = (";" if tag == "AU" else " ").join(lines)
    if records.pop().keys() & {"pt", "au"}:
        raise InputError("the last record is not closed by ER: the file is cut short")
    return _papers({key: [r.get(key, "") for r in records] for key in ("au", *_IDS)}, request)


def from_export(grid: Grid) -> Hypergraph:
    """A table whose first row names the columns."""
    names, body = [*map(plain, (grid.head(1) or [[]])[0])], grid.after(1)
    if not set(names) & set(_AUTHORS):
        raise grid.error(0, "expected a column 'Authors' or 'AU'")
    cells: _Cells = {}
    for key in set(names) & {*_AUTHORS, *_IDS, "authorsid"}:
        labels, ids = body.raw_cells(names.index(key))
        cells[key] = [str(labels[id]) if id < len(labels) else "" for id in ids.tolist()]
    grid.request.source.drop("unused columns", max(len(names) - 2, 0))
    return _papers(cells, grid.request)


def _papers(cells: _Cells, request: Request) -> Hypergraph:
    """The papers go by the first of their ids that tells them all apart."""
    request.kind_among("hypergraph")
    authors = next(cells[key] for key in _AUTHORS if key in cells)
    has_semicolons = "au" in cells or any(";" in cell for cell in authors)
    mark = request.member_separator or (";" if has_semicolons else None)
    lists = (cell.split(mark) if mark else _AFTER_INITIALS.split(cell) for cell in authors)
    groups = [
        [n for n in map(str.strip, names) if n and not _NOBODY.fullmatch(n)] for names in lists
    ]
    key = next((k for k in _IDS if len(set(cells.get(k, ())) - {""}) == len(groups)), None)
    if key is None and any(
        len(ids := [*filter(None, cells.get(k, ()))]) > len(set(ids)) for k in _IDS[1:4]
    ):
        request.source.warn("some papers are listed twice, and count twice")
    _warn_of_namesakes(groups, cells.get("authorsid", []), request)
    labels: Sequence[Hashable] = cells.get(key or "", range(len(groups)))
    request.source.notes.append(f"papers by {key or 'row'}, authors by name")
    rows = from_members(dict(zip(labels, groups, strict=True)))
    return Hypergraph(rows._replace(nodes=merge_lookalikes([rows.nodes], request.source)[0]))


def _warn_of_namesakes(groups: list[list[str]], id_cells: list[str], request: Request) -> None:
    """Scopus lists an id for each author, which shows where one name is several people's."""
    id_of: dict[str, str] = {}
    for names, cell in zip(groups, id_cells, strict=False):
        ids = re.findall(r"\d+", cell)
        for name, id in zip(names, ids, strict=True) if len(ids) == len(names) else ():
            if id_of.setdefault(name, id) != id:
                request.source.warn(
                    f"authors with different ids share names such as {show(name)}, and became one "
                    "node; pass columns={'node': 'Author(s) ID', 'edge': None} and "
                    "member_separator=';' to go by their ids"
                )
                return
