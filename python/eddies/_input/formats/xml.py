"""What GraphML and GEXF share, through the standard library's XML parser."""

import io
import re
from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element, ParseError, XMLParser, iterparse

from eddies._errors import InputError, TooLargeError
from eddies._input.files.text import Text
from eddies._input.files.unpack import MAX_DEPTH
from eddies._input.forms.graph import Record
from eddies._input.numerals import is_number
from eddies._input.request import Request
from eddies._options import show

_ONE_WAY = dict.fromkeys(("directed", "dir", "true", "1"), True)
_ONE_WAY |= dict.fromkeys(("undirected", "mutual", "sim", "dou", "false", "0"), False)
_INTEGERS = {"byte", "short", "int", "integer", "long", "biginteger"}
_NUMERIC = {*_INTEGERS, "float", "double", "bigdecimal"}


def banner(root: bytes) -> re.Pattern[bytes]:
    prolog = rb"(?:\s*+(?:<!--(?s:.*?)-->|<[?!][^>\[]*+(?:\[[^\]]*+\]\s*)?>))*+"
    return re.compile(prolog + rb"\s*<(?:\w+:)?" + root + rb"[\s>]")


def events(text: Text, root: str, request: Request) -> Iterator[tuple[str, Element]]:
    """Each element as it ends, and ``<graph>`` as one starts, without any graph after the first."""
    if (at := text.data.find(b"<!ENTITY")) >= 0:
        raise text.error(at, "XML entities can expand without bound; remove their declarations")
    data, depth, graphs = text.data.lstrip(), 0, 0
    parsed = iterparse(io.BytesIO(data), ("start", "end"), XMLParser(encoding="utf-8"))
    try:
        for event, element in parsed:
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
    others = max(graphs - 1, 0)
    request.source.leave_out("graphs after the first", others, "save each in its own file")


def value(text: str | None, kind: str | None) -> Any:
    text = (text or "").strip()
    is_plain = is_number(text) and "," not in text
    return float(text) if is_plain and kind in _NUMERIC else text or None


def own_weight(link: Element) -> Record:
    """The weight in a link's own tag, which the first GEXF called ``cardinal``."""
    text = link.get("weight", link.get("cardinal"))
    return {} if text is None else {"weight": value(text, "double")}


def link_direction(word: str | None, default: bool | None) -> bool | None:
    if word is not None and word.strip().lower() not in _ONE_WAY:
        raise InputError(f"a direction is 'directed' or 'undirected', not {show(word)}")
    return default if word is None else _ONE_WAY[word.strip().lower()]


class Keys:
    """The attributes that a file declares for nodes, or for links."""

    def __init__(self) -> None:
        self._declared: dict[str | None, tuple[str, str | None]] = {}
        self.defaults: Record = {}

    def declare(self, element: Element, name: str | None, kind: str | None) -> None:
        name = name or element.get("id", "")
        kind = "double" if name.lower() == "weight" else kind
        self._declared[element.get("id")] = name, kind
        if (default := element.find("default")) is not None:
            self.defaults[name] = value(default.text, kind)

    def is_weight(self, key: str | None) -> bool:
        return key == "weight" or self._declared.get(key, (key or "", None))[0].lower() == "weight"

    def record(self, values: list[tuple[str | None, str | None]]) -> Record:
        record: Record = {}
        for key, text in values:
            name, kind = self._declared.get(key, (key or "", "double" if key == "weight" else None))
            record[name] = value(text, None if name in ("label", "name") else kind)
        return record
