"""The formats by name, and how a file's bytes and name give its format away."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeAlias

from eddies._data import Data
from eddies._data.roles import kind_of
from eddies._errors import InputError
from eddies._io.read import konect
from eddies._io.read.delimited import read_delimited, read_grid
from eddies._io.read.hypergraphs import read_hmetis, read_simplices
from eddies._io.read.interchange import read_json
from eddies._io.read.matrix_market import read_matrix_market
from eddies._io.read.parquet import read_parquet
from eddies._io.read.partitions import read_clu, read_tree
from eddies._io.read.request import Request
from eddies._io.read.sectioned import read_sections
from eddies._io.read.sections import has_sections
from eddies._io.read.separators import split
from eddies._io.read.text import Text, decode
from eddies._io.read.workbook import read_workbook
from eddies._results.partition import Partition

Content: TypeAlias = Data[Any] | Partition
_Reader: TypeAlias = Callable[[Text, Request], Content]


def _lines_of(*kinds: str) -> _Reader:
    """The reader of delimited text that holds one of some kinds of data."""
    return lambda text, request: read_delimited(
        text, replace(request, kind=request.kind_among(*kinds))
    )


def _read_table(text: Text, request: Request) -> Content:
    return read_grid(split(text, request), is_table=True)


_BINARY: dict[str, Callable[[bytes, Request], Content]] = {
    "xlsx": read_workbook,
    "parquet": read_parquet,
}
_TEXT: dict[str, _Reader] = {
    "hyperedges": _lines_of("hypergraph"),
    "links": _lines_of("network", "bipartite"),
    "multiplex": _lines_of("multilayer"),
    "table": _read_table,
    "csv": _read_table,
    "tsv": _read_table,
    "sections": read_sections,
    "pajek": read_sections,
    "hif": read_json,
    "xgi": read_json,
    "hmetis": read_hmetis,
    "simplices": read_simplices,
    "konect": konect.read_konect,
    "mtx": read_matrix_market,
    "tree": read_tree,
    "clu": read_clu,
}
FORMATS = (*_TEXT, *_BINARY)

_BY_MAGIC = {b"PK\x03\x04": "xlsx", b"PAR1\x15": "parquet"}
_BY_SUFFIX = {".hgr": "hmetis", ".mtx": "mtx", ".tree": "tree", ".ftree": "tree", ".clu": "clu"}
_JSON = re.compile(rb'\s*(?:\{\s*(?:"[^"\n]*"\s*:|\}\s*$)|\[\s*[\[{])')
_FOREIGN = re.compile(
    rb"\s*(?:<(?:\?xml|!doctype|html|graphml|gexf)[\s>]"
    rb"|(?:(?:creator|version) .*+\s*+){0,2}graph\s*\[)",
    re.IGNORECASE,
)
_MATRIX_MARKET = re.compile(rb"\s*%%matrixmarket", re.IGNORECASE)
_SIMPLICES = re.compile(r"(?:.*[-_.])?(?:nverts|simplices)\.txt")
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"


def read_bytes(data: bytes, request: Request) -> Content:
    """Read a file's content in the format asked for, or else the one it shows."""
    source = request.source
    if request.name.endswith(".eddies"):
        raise InputError("this is a saved result; open it with eddies.load")
    if source.format is None:
        source.format = next((f for magic, f in _BY_MAGIC.items() if data.startswith(magic)), None)
    if source.format in _BINARY:
        return _BINARY[source.format](data, request)
    if data.startswith(_OLD_EXCEL):
        raise InputError("this is an old or encrypted Excel file; save it as .xlsx or CSV")
    if data and source.format is None and request.name.endswith((".xlsx", ".parquet")):
        raise InputError("the file is not what its name says; pass format= if it is text")
    text = decode(data, request)
    source.format = source.format or _text_format(text, request.name)
    if source.format is not None:
        return _TEXT[source.format](text, request)
    if _FOREIGN.match(text.data):
        raise InputError(
            "eddies does not read GraphML, GEXF, GML or HTML; "
            "load a graph with networkx or igraph, and pass it to eddies.Network"
        )
    is_json = request.name.endswith((".json", ".hif")) or _JSON.match(text.data)
    return (read_json if is_json else read_delimited)(text, request)


def _has_header(text: Text) -> bool:
    """Whether a table's header comes first, below which ``*Edges`` is a label like any other."""
    top = text.data[: text.line_end(0)].decode()
    names = re.split("[,;\t]", top)
    is_table = len(names) > 1 and not top.lstrip().startswith(("*", "#", "%"))
    return is_table and kind_of(names, None) is not None


def _text_format(text: Text, name: str) -> str | None:
    if _MATRIX_MARKET.match(text.data):
        return "mtx"
    if konect.BANNER.match(text.data):
        return "konect"
    if by_suffix := next((f for end, f in _BY_SUFFIX.items() if name.endswith(end)), None):
        return by_suffix
    if has_sections(text) and not _has_header(text):
        return "sections"
    if _SIMPLICES.fullmatch(name):
        return "simplices"
    return None
