"""GraphML and GEXF, through the standard library's XML parser."""

import io
import re
from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element, ParseError, XMLParser, iterparse

from eddies._data import Data
from eddies._errors import InputError, TooLargeError
from eddies._options import show
from eddies._read.attributed import Graph
from eddies._read.interchange import Record
from eddies._read.numerals import is_number
from eddies._read.registry import reads
from eddies._read.request import Request
from eddies._read.text import Text

MAX_DEPTH = 1000
_NUMERIC = {"int", "integer", "long", "float", "double"}
_ONE_WAY = {"directed": True, "dir": True, "true": True, "1": True}
_ONE_WAY |= {
    "undirected": False,
    "mutual": False,
    "sim": False,
    "dou": False,
    "false": False,
    "0": False,
}


def _banner(root: bytes) -> re.Pattern[bytes]:
    prolog = rb"(?:\s*+(?:<!--(?s:.*?)-->|<[?!][^>\[]*+(?:\[[^\]]*+\]\s*)?>))*+"
    return re.compile(prolog + rb"\s*<(?:\w+:)?" + root + rb"[\s>]")


def _events(text: Text, root: str, request: Request) -> Iterator[tuple[str, Element]]:
    """Each element as it ends, and ``<graph>`` as one starts, without any graph after the first."""
    if (at := text.data.find(b"<!ENTITY")) >= 0:
        raise text.error(at, "XML entities can expand without bound; remove their declarations")
    data, depth, graphs = text.data.lstrip(), 0, 0
    try:
        for event, element in iterparse(
            io.BytesIO(data), ("start", "end"), XMLParser(encoding="utf-8")
        ):
            tag = element.tag = element.tag.rpartition("}")[2]
            if not depth and tag != root:
                raise InputError(f"expected the XML element <{root}>, not {show(tag)}")
            depth += 1 if event == "start" else -1
            if depth > MAX_DEPTH:
                raise TooLargeError(f"the XML is nested over {MAX_DEPTH:,} levels deep; flatten it")
            graphs += tag == "graph" and event == "start" and depth == 2
            if graphs <= 1 and (event == "end" or tag == "graph"):
                yield tag if event == "end" else "<graph>", element
    except ParseError as error:
        line = error.position[0] + text.data.count(b"\n", 0, len(text.data) - len(data))
        raise InputError(f"line {line}: not valid XML: {str(error).partition(':')[0]}") from None
    request.source.leave_out(
        "graphs after the first", max(graphs - 1, 0), "save each in its own file"
    )


def _value(text: str | None, kind: str | None) -> Any:
    text = (text or "").strip()
    is_plain = is_number(text) and "," not in text
    return float(text) if is_plain and kind in _NUMERIC else text or None


def _own_weight(link: Element) -> Record:
    """The weight in a link's own tag, which the first GEXF called ``cardinal``."""
    text = link.get("weight", link.get("cardinal"))
    return {} if text is None else {"weight": _value(text, "double")}


def _is_timed(element: Element) -> bool:
    return bool(element.attrib.keys() & {"start", "end", "startopen", "endopen", "timestamp"})


def _direction(word: str | None, default: bool | None) -> bool | None:
    if word is not None and word.lower() not in _ONE_WAY:
        raise InputError(f"a direction is 'directed' or 'undirected', not {show(word)}")
    return default if word is None else _ONE_WAY[word.lower()]


class _Keys:
    """The attributes that a file declares for nodes, or for links."""

    def __init__(self) -> None:
        self._declared: dict[str | None, tuple[str, str | None]] = {}
        self._defaults: Record = {}

    def declare(self, element: Element, name: str | None, kind: str | None) -> None:
        name = name or element.get("id", "")
        kind = "double" if name.lower() == "weight" else kind
        self._declared[element.get("id")] = name, kind
        if (default := element.find("default")) is not None:
            self._defaults[name] = _value(default.text, kind)

    def is_weight(self, key: str | None) -> bool:
        return self._declared.get(key, (key or "", None))[0].lower() == "weight"

    def record(self, values: list[tuple[str | None, str | None]]) -> Record:
        record = dict(self._defaults)
        for key, text in values:
            name, kind = self._declared.get(key, (key or "", "double" if key == "weight" else None))
            record[name] = _value(text, None if name in ("label", "name") else kind)
        return record


@reads("graphml", options=("columns",), banner=_banner(b"graphml"))
def read_graphml(text: Text, request: Request) -> Data[Any]:
    """The nodes and links of the first graph, with those of any graphs inside it."""
    graph, keys = Graph(), {"node": _Keys(), "edge": _Keys(), "hyperedge": _Keys()}
    defaults: list[bool | None] = [None]  # Of each graph that encloses the element.
    for tag, element in _events(text, "graphml", request):
        if tag == "<graph>":
            defaults.append(_direction(element.get("edgedefault"), defaults[-1]))
        elif tag == "graph":
            defaults.pop()
        elif tag == "key":
            for owner in (name for name in keys if element.get("for", "all") in (name, "all")):
                keys[owner].declare(element, element.get("attr.name"), element.get("attr.type"))
        elif tag in keys:
            record = keys[tag].record([(d.get("key"), d.text) for d in element.findall("data")])
            if tag == "node":
                drawn = (element.findtext("data//NodeLabel") or "").strip()  # As yEd keeps labels.
                graph.add_node(element.get("id"), {"label": drawn} | record if drawn else record)
            elif tag == "edge":
                way = _direction(element.get("directed"), defaults[-1])
                record = _own_weight(element) | record
                graph.add_link([element.get("source"), element.get("target")], way, record)
            else:
                ends = element.findall("endpoint")
                way = any(end.get("type") in ("in", "out") for end in ends)
                graph.add_link([end.get("node") for end in ends], way, record)
            element.clear()
    return graph.to_data(request, ids_are_text=True)


@reads("gexf", options=("columns",), banner=_banner(b"gexf"))
def read_gexf(text: Text, request: Request) -> Data[Any]:
    """All nodes and links, whatever times a dynamic graph gives them."""
    graph, keys = Graph(), {"node": _Keys(), "edge": _Keys()}
    directed, timed = None, 0
    for tag, element in _events(text, "gexf", request):
        if tag == "<graph>":
            default = element.get("defaultedgetype")  # Older Gephi writes "mixed" for none.
            directed = None if default == "mixed" else _direction(default, None)
        elif tag == "attributes" and element.get("class") in keys:
            for key in element:
                keys[element.attrib["class"]].declare(key, key.get("title"), key.get("type"))
        elif tag in keys:
            values = element.findall("attvalues/attvalue")
            record = keys[tag].record([(v.get("for", v.get("id")), v.get("value")) for v in values])
            if tag == "node":
                graph.add_node(element.get("id"), record | {"label": element.get("label")})
            else:
                # A weight that changes over time comes before the link's own, and that before
                # any other attribute of its name.
                weights = [v for v in values if keys[tag].is_weight(v.get("for", v.get("id")))]
                weight = {"weight": _value(weights[-1].get("value"), "double")} if weights else {}
                own = _own_weight(element)
                record |= own | weight if any(map(_is_timed, weights)) else weight | own
                record["relation"] = element.get("kind", record.get("relation"))
                timed += any(map(_is_timed, element.iter()))
                way = _direction(element.get("type"), directed)
                graph.add_link([element.get("source"), element.get("target")], way, record)
            element.clear()
    request.source.leave_out("times of links", timed, "each link has its last weight")
    return graph.to_data(request, ids_are_text=True)
