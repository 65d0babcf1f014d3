"""A table of papers, as a database exports it: a hyperedge for each paper, of its authors."""

import re
from collections.abc import Hashable, Sequence

from eddies._errors import InputError
from eddies._input.forms.members import Incidences, from_members
from eddies._input.forms.table import MEMBER_MARKS, Table
from eddies._input.request import picked
from eddies._input.roles.names import listing
from eddies._input.spelling import merge_lookalikes, plain
from eddies._options import show

_AUTHORS = ("authorshipsauthordisplayname", "authornames", "authors", "au")
_AUTHOR_IDS = ("authorshipsauthorid", "authorids", "authorsid")
_DATABASE_IDS = ("eid", "ut", "utuniquewosid", "pmid", "id")
_IDS = ("doi", *_DATABASE_IDS, "di", "title", "articletitle", "ti")

_NOBODY = re.compile(r"\[(?:no author.*|anonymous)\]", re.IGNORECASE)
_AFTER_INITIALS = re.compile(r"(?<=\.),\s+(?!(?:Jr|Sr|II|III|IV)\b|(?:-?\w\.)+(?:,|$))")
_PERSON = re.compile(r"\w [A-Z]{1,3}(?: Jr| Sr| \d\w\w)?(?:,|$)")


def database_of(names: Sequence[Hashable]) -> str | None:
    """The database whose export has these columns."""
    keys = set(map(plain, names))
    if keys >= {"pt", "au", "ti"} or keys >= {"authors", "utuniquewosid"}:
        return "wos"
    if _AUTHORS[0] in keys or keys >= {"authornames", "authorids", "citedbycount"}:
        return "openalex"
    if keys >= {"pmid", "authors", "firstauthor"}:
        return "pubmed"
    return "scopus" if "authors" in keys and keys & {"eid", "authorsid", "sourcetitle"} else None


def is_export(table: Table) -> bool:
    """Whether a table has a row for each paper, with its authors in one text.

    Where the rules of tables can split a column ``Authors``, they apply: programs rely on the
    labels and weights that they give. They cannot split at the commas of Scopus's older exports.
    """
    if picked(table.request.columns) or not (database := database_of(table.names)):
        return False
    cells = _cells(table)
    if database == "pubmed":
        # Its lists end in a full stop, and its initials have none.
        lists = [*filter(None, cells["authors"])]
        if not all(it.endswith(".") for it in lists) or not any(map(_PERSON.search, lists)):
            return False
    elif "authors" in cells:
        text = "".join(cells["authors"])
        is_marked = table.request.member_separator or any(mark in text for mark in MEMBER_MARKS)
        if is_marked or not _AFTER_INITIALS.search(text):
            return False
    return _paper_key(cells, len(table)) is not None


def _cells(table: Table) -> dict[str, list[str]]:
    names = [*map(plain, table.names)]
    return {
        key: table.texts(names.index(key)) for key in {*names} & {*_AUTHORS, *_AUTHOR_IDS, *_IDS}
    }


def _paper_key(cells: dict[str, list[str]], count: int) -> str | None:
    return next((key for key in _IDS if len(set(cells.get(key, ())) - {""}) == count), None)


def paper_members(table: Table) -> Incidences:
    """The papers go by the first of their ids that tells them all apart."""
    request, cells = table.request, _cells(table)
    column = next((key for key in _AUTHORS if key in cells), None)
    if column is None:
        raise InputError(f"expected a column 'Authors' or 'AU' among {listing(table.names)}")
    authors, ids = cells[column], next((key for key in _AUTHOR_IDS if key in cells), "")
    has_semicolons = column == "au" or any(";" in cell for cell in authors)
    usual = "|" if column in _AUTHORS[:2] else ";" if has_semicolons else None
    mark = request.member_separator or usual
    lists = (cell.split(mark) if mark else _AFTER_INITIALS.split(cell) for cell in authors)
    if database_of(table.names) == "pubmed" and request.member_separator in (None, ",", ";"):
        lists = (_pubmed_names(cell) for cell in authors)
    groups = [
        [n for n in map(str.strip, names) if n and not _NOBODY.fullmatch(n)] for names in lists
    ]
    key = _paper_key(cells, len(groups))
    given = ([*filter(None, cells.get(key, ()))] for key in _DATABASE_IDS)
    if key is None and any(len(some) > len(set(some)) for some in given):
        request.source.warn("some papers are listed twice, and count twice")
    if ids and (namesake := _namesake(groups, cells[ids])):
        name = next(name for name in table.names if plain(name) == ids)
        how = (
            f"and member_separator={usual or ';'!r}"
            if request.is_file
            else "with those cells split into lists"
        )
        request.source.warn(
            f"authors with different ids share names such as {show(namesake)}, and became one "
            f"node; pass columns={{'node': {name!r}, 'edge': None}} {how} to go by their ids"
        )
    labels: Sequence[Hashable] = cells.get(key or "", range(len(groups)))
    request.source.notes.append(f"papers by {key or 'row'}, authors by name")
    request.source.drop("unused columns", max(len(table.names) - 2, 0))
    rows = from_members(dict(zip(labels, groups, strict=True)))
    return rows._replace(nodes=merge_lookalikes([rows.nodes], request.source)[0])


def _pubmed_names(cell: str) -> list[str]:
    """Commas separate persons. Semicolons set off groups, whose names may have commas."""
    parts = cell.removesuffix(".").removesuffix(", et al").split(";")
    return [name for it in parts for name in (it.split(",") if _PERSON.search(it) else [it])]


def _namesake(groups: list[list[str]], id_cells: list[str]) -> str | None:
    """A name that is several people's, as the ids of the authors show."""
    id_of: dict[str, str] = {}
    for names, cell in zip(groups, id_cells, strict=True):
        ids = cell.split("|") if "|" in cell else re.findall(r"\d+", cell)
        ids = ["".join(re.findall(r"\d", id)) for id in ids]
        for name, id in zip(names, ids, strict=True) if len(ids) == len(names) else ():
            if id and id_of.setdefault(name, id) != id:
                return name
    return None
