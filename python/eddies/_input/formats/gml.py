"""The Graph Modelling Language.

The parsers of networkx and igraph refuse repeated links or text outside ASCII, as real files have.
"""

import html
import re
from typing import Any, TypeAlias

from eddies._errors import InputError, TooLargeError
from eddies._input.files.text import Text
from eddies._input.files.unpack import MAX_DEPTH
from eddies._input.formats.graph_builder import GraphBuilder
from eddies._input.formats.refused import refuse_text
from eddies._input.formats.registry import reads
from eddies._input.forms.graph import Graph
from eddies._input.numerals import is_fraction
from eddies._input.request import Request
from eddies._labels import INTEGER
from eddies._options import show

_Pairs: TypeAlias = list[tuple[str, Any]]

_BANNER = re.compile(
    rb'(?:\s*+(?:#.*+|(?:creator|version|comment)\b[ \t]*+(?:"[^"]*+"|.*+)))*+\s*+graph\s*\[',
    re.IGNORECASE,
)
_BLANKS = rb"(?:\s++|#.*+)*+"
_ITEM = re.compile(
    _BLANKS
    + rb'(?:(\])|([A-Za-z_][^\s"\[\]]*+)'
    + _BLANKS
    + rb'(\[|"(?:\\"(?![ \t]*[\r\n\]])|[^"])*+"|[^\s"\[\]]++)|(\Z)|)'
)
_ENTITY = re.compile(r"&(?:#[0-9]{1,7}|#x[0-9a-fA-F]{1,6}|[a-zA-Z]+);")


@reads("gml", options=("columns",), banner=_BANNER, suffixes=(".gml",))
def read_gml(text: Text, request: Request) -> Graph:
    """The nodes and links of the first graph."""
    if text.data.lstrip().startswith(b"<"):
        refuse_text(text, request)
    graphs = [it for key, it in _parse(text) if key.lower() == "graph" and isinstance(it, list)]
    if not graphs:
        raise InputError("expected GML's 'graph [ ... ]'")
    request.source.leave_out("graphs after the first", len(graphs) - 1, "save each in its own file")
    directed = dict(graphs[0]).get("directed")
    if directed not in (None, 0, 1):
        raise InputError(f"directed must be 0 or 1, not {show(directed)}")
    graph = GraphBuilder()
    for key, pairs in graphs[0]:
        if key in ("node", "edge") and isinstance(pairs, list):
            record = {name: value for name, value in pairs if not isinstance(value, list)}
            if key == "node":
                graph.add_node(record.get("id"), record)
            else:
                way = record.pop("directed", directed)
                ends = [record.pop("source", None), record.pop("target", None)]
                graph.add_link(ends, None if way is None else way == 1, record)
    return graph.graph(request)


def _parse(text: Text) -> _Pairs:
    stack: list[_Pairs] = [[]]
    for item in _ITEM.finditer(text.data):
        closes, key, value, end = item.groups()
        if value == b"[":
            if len(stack) > MAX_DEPTH:
                raise TooLargeError(f"the GML is nested over {MAX_DEPTH:,} levels deep; flatten it")
            stack.append([])
            stack[-2].append((key.decode(), stack[-1]))
        elif value:
            stack[-1].append((key.decode(), _value(value.decode())))
        elif closes and len(stack) > 1:
            stack.pop()
        elif end is None or len(stack) > 1:
            found = text.data[item.end() - bool(closes) : text.line_end(item.end())].decode()
            wrong = show(found) if found else "the end"
            expected = "a key and its value, or a closing bracket"
            raise text.error(item.end(), f"not valid GML: expected {expected}, not {wrong}")
    return stack[0]


def _value(word: str) -> Any:
    if word.startswith('"'):
        return _ENTITY.sub(lambda entity: html.unescape(entity[0]), word[1:-1])
    if INTEGER.fullmatch(word):
        return int(word)
    if is_fraction(word) and "," not in word:
        return float(word)
    return word
