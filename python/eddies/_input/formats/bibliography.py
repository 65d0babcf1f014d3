"""Records of papers as tagged lines: of the Web of Science, MEDLINE and RIS."""

import re
from io import StringIO

from eddies._errors import InputError
from eddies._input.files.separators import split
from eddies._input.files.text import Text
from eddies._input.formats.delimited.table import TextTable, find_export
from eddies._input.formats.registry import reads
from eddies._input.forms.content import Form
from eddies._input.objects.python import ListTable
from eddies._input.request import Request
from eddies._input.roles.papers import paper_members

_WOS = re.compile(rb"(?:null)?\s*(?:FN .*+\s++VR \d|PT [A-Z][ \t\r]*+\n\s*+(?:AU|AF|TI) )")
_WOS_FIELD = re.compile(r"^([A-Z][A-Z0-9])(?: (.*(?:\n+  .*)*)|[ \r]*$)", re.MULTILINE)

_FIELD = re.compile(r"^([A-Z][A-Z0-9 ]{3})-(?: (.*(?:\n  .*)*)|[ \r]*$)", re.MULTILINE)
_FOLD = re.compile(r"\n  +")
_MEDLINE = re.compile(rb"\s*+(?:PMC - PMC|(?:(?:[A-Z][A-Z ]{3}- |  ).*+\n){0,200}?PMID- )")
_RIS = re.compile(rb"(?:.*\n){0,8}?TY  - [A-Z]")


@reads("wos", "scopus", "pubmed", options=("separator", "member_separator"), banner=_WOS)
def read_export(text: Text, request: Request) -> Form:
    """Records of tagged lines, each closed by ``ER``; or else a table."""
    if not _WOS.match(text.data):
        grid = split(text, request)
        return find_export(grid) or paper_members(TextTable(grid.after(1), grid.first_row))
    fields = [
        (tag, part)
        for tag, value in _WOS_FIELD.findall(text.data.decode())
        for part in (value.split("\n") if tag == "AU" else [value])
    ]
    return _papers(_closed_records(fields), request, au="AU", ut="UT", di="DI", ti="TI")


@reads("ris", banner=_RIS, suffixes=(".ris",))
def read_ris(text: Text, request: Request) -> Form:
    """Records that ``ER`` closes."""
    records = _closed_records(_FIELD.findall(text.data.decode()))
    return _papers(records, request, au="AU A1", doi="DO", ti="TI T1")


@reads("medline", banner=_MEDLINE, suffixes=(".nbib",))
def read_medline(text: Text, request: Request) -> Form:
    """Records that ``PMID`` opens, or else a blank line. All have their authors' short names."""
    from Bio import Medline

    # The parser ends a record at any blank line, and takes the rest of a long name for another.
    whole = _FOLD.sub(" ", "\n".join(map(str.rstrip, text.data.decode().lstrip().split("\n"))))
    if whole.startswith("PMID"):
        whole = re.sub(r"\n+", "\n", whole).replace("\nPMID-", "\n\nPMID-")
    parsed = Medline.parse(StringIO(whole))  # type: ignore[no-untyped-call]
    records = [
        {tag: [value] if isinstance(value, str) else value for tag, value in record.items()}
        for record in parsed
        if record.keys() & {"PMID", "PMC", "AU"}
    ]
    return _papers(records, request, au="AU", pmid="PMID", ti="TI")


def _closed_records(fields: list[tuple[str, str]]) -> list[dict[str, list[str]]]:
    records: list[dict[str, list[str]]] = [{}]
    for tag, value in fields:
        if tag.strip() == "ER":
            records.append({})
        else:
            records[-1].setdefault(tag.strip(), []).append(value)
    if records.pop().keys() & {"PT", "TY", "AU"}:
        raise InputError("the last record is not closed by ER: the file is cut short")
    return records


def _papers(records: list[dict[str, list[str]]], request: Request, **tags: str) -> Form:
    """The papers of a table in which each column has the values of some tags."""

    def cell(record: dict[str, list[str]], tags: str) -> str:
        values = (value for tag in tags.split() for value in record.get(tag, ()))
        return ";".join(" ".join(filter(None, map(str.strip, v.split("\n")))) for v in values)

    return paper_members(
        ListTable({name: [cell(r, some) for r in records] for name, some in tags.items()}, request)
    )
