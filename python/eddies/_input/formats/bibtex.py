"""BibTeX, through bibtexparser."""

import logging
import re
import unicodedata
from collections.abc import Hashable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from eddies._errors import InputError, TooLargeError
from eddies._input.files.text import Text
from eddies._input.files.unpack import MAX_DEPTH
from eddies._input.formats.registry import reads
from eddies._input.forms.content import Form
from eddies._input.objects.python import ListTable
from eddies._input.request import Request
from eddies._input.roles.papers import paper_members
from eddies._options import show

_BANNER = re.compile(
    rb"(?:\s*+(?:%|Scopus|EXPORT DATE).*+)*+\s*+@"
    rb"(?:[a-z]+\s*\{(?:[^\n,]*+,)?(?:\s*+%.*+)*+\s*+[\w -]+=|(?:string|preamble|comment)\s*\{)",
    re.IGNORECASE,
)
_LATEX = re.compile(r"[\\{}~]")
_JOINED = re.compile(r"(?<![\\&])#")
_MARK = re.compile(r'^\s*@(?!comment)\w+\s*[{(]|\\.|[{}"]|(?<![^\s,}"])%', re.IGNORECASE)
_KEYLESS = re.compile(r"(?im)^[ \t]*@(?!string|comment|preamble)\w+\s*[{(](?=\s*+[\w-]++\s*+=)")
_OTHERS = re.compile(r"^others$|\{?\bet\.?[ ~]al\b\.?\}?\.?$", re.IGNORECASE)
_PROTECTED = re.compile(r"\\.|\{(?:[^{}]|\{[^{}]*+\})*+\}|, ?(?:Jr|Sr|II|III|IV)\b")
_SEVERAL = re.compile(r";|,.*,|^\w\..*\w,")


@reads("bibtex", banner=_BANNER, suffixes=(".bib",))
def read_bibtex(text: Text, request: Request) -> Form:
    """The papers go by their keys, and the authors by ``Last, First`` in plain text."""
    from bibtexparser.entrypoint import parse_string
    from bibtexparser.middlewares.names import split_multiple_persons_names
    from bibtexparser.model import Entry, ParsingFailedBlock

    braces = np.frombuffer(re.sub(rb"\\.|[^{}\\]+", b"", text.data), np.uint8)
    depths = np.cumsum((braces == ord("{")).astype(np.int64) - (braces == ord("}")))
    if depths.max(initial=0) > MAX_DEPTH:
        raise TooLargeError(f"the braces are nested over {MAX_DEPTH:,} levels deep; flatten them")
    for logger in map(logging.getLogger, ("bibtexparser", "pylatexenc")):
        if not logger.handlers:  # Else they print what the errors below say.
            logger.addHandler(logging.NullHandler())
    columns: dict[Hashable, list[str]] = {"id": [], "di": [], "ti": [], "au": []}
    doubtful: list[str] = []
    for block in parse_string(_KEYLESS.sub(r"\g<0>,", _uncommented(text.data.decode()))).blocks:
        place, entry = f"line {(block.start_line or 0) + 1}", block
        while isinstance(entry, ParsingFailedBlock):  # A repeated key or field leaves it whole.
            if entry.ignore_error_block is None:
                raise InputError(f"{place}: not valid BibTeX: {show((entry.raw or '')[:60])}")
            entry = entry.ignore_error_block
        if not isinstance(entry, Entry):
            continue
        inner = slice(None) if entry is block else slice(1, -1)
        fields = {it.key.lower(): " ".join(str(it.value)[inner].split()) for it in entry.fields}
        if _JOINED.search(authors := fields.get("author", "")):
            raise InputError(f"{place}: the authors are joined by #; write them as one text")
        names = [_OTHERS.sub("", it).strip(", ") for it in split_multiple_persons_names(authors)]
        doubtful += (
            f"{place}: {show(n)}" for n in names if _SEVERAL.search(_PROTECTED.sub("x", n))
        )
        authors = "\n".join(map(_name, filter(None, names)))
        cells = entry.key, fields.get("doi", ""), fields.get("title", ""), authors
        for column, cell in zip(columns.values(), cells, strict=True):
            column.append(cell)
    if doubtful:
        request.source.warn(
            f"{doubtful[0]} became one author, and may be several ({len(doubtful):,} such in all); "
            "write 'and' between authors, or braces around one name"
        )
    return paper_members(ListTable(columns, replace(request, member_separator="\n")))


def _uncommented(text: str) -> str:
    """The text without what follows a % outside a value, which the parser takes for a name."""
    lines, depth, is_quoted = text.split("\n"), 0, False
    for at, line in enumerate(lines):
        for mark in _MARK.finditer(line):
            if mark[0] == "%" and not depth and not is_quoted:
                lines[at] = line[: mark.start()]
                break
            if mark[0].lstrip().startswith("@"):
                depth, is_quoted = 0, False
            depth = max(depth + (mark[0] == "{") - (mark[0] == "}"), 0)
            is_quoted ^= mark[0] == '"' and not depth
    return "\n".join(lines)


def _name(name: str) -> str:
    from bibtexparser.middlewares.names import parse_single_name_into_parts
    from pylatexenc.latex2text import LatexNodes2Text

    name = parse_single_name_into_parts(name, strict=False).merge_last_name_first
    if _LATEX.search(name):
        with suppress(Exception):  # A macro that lacks its arguments stays as it is written.
            name = LatexNodes2Text().latex_to_text(name)
    return " ".join(unicodedata.normalize("NFC", name).split())
