"""Gephi's GEXF."""

import re
from contextlib import suppress
from typing import Any
from xml.etree.ElementTree import Element

from eddies._errors import InputError
from eddies._input.files.text import Text
from eddies._input.formats import xml
from eddies._input.formats.graph_builder import GraphBuilder
from eddies._input.formats.registry import reads
from eddies._input.forms.graph import Graph, Record
from eddies._input.request import Request
from eddies._input.roles.times import parse_times

_STARTS, _ENDS = ("start", "startopen", "timestamp", "timestamps", "intervals"), ("end", "endopen")
_TIMES = {*_STARTS, *_ENDS}
_TIME = re.compile(r"[-.]?\d[^,;\])>]*")


@reads("gexf", options=("columns",), banner=xml.banner(b"gexf"))
def read_gexf(text: Text, request: Request) -> Graph:
    """All nodes and links, whatever times a dynamic graph gives them."""
    graph, keys = GraphBuilder(), {"node": xml.Keys(), "edge": xml.Keys()}
    directed, timed, dynamic = None, 0, set()
    for tag, element in xml.events(text, "gexf", request):
        if tag == "<graph>":
            default = element.get("defaultedgetype")  # Older Gephi writes "mixed" for none.
            directed = None if default == "mixed" else xml.link_direction(default, None)
        elif tag == "attributes" and element.get("class") in keys:
            for key in element:
                owner = keys[element.attrib["class"]]
                owner.declare(key, key.get("title"), key.get("type"))
                if owner is keys["edge"] and owner.is_weight(key.get("id")):
                    dynamic |= {key.get("id")} if element.get("mode") == "dynamic" else set()
                    if (text_of_default := key.findtext("default")) is not None:
                        owner.defaults["weight"] = xml.value(text_of_default, "double")
        elif tag in keys:
            values = element.findall("attvalues/attvalue")
            record = keys[tag].record([(_key(v), v.get("value")) for v in values])
            if tag == "node":
                graph.add_node(element.get("id"), record | {"label": element.get("label")})
            else:
                weights = [value for value in values if keys[tag].is_weight(_key(value))]
                record |= _weight(element, weights, dynamic)
                if (kind := element.get("kind")) is not None:
                    record = {"kind": kind} | record | {"relation": kind}
                graph.defaults.append(keys[tag].defaults)
                timed += any(map(_is_timed, element.iter()))
                way = xml.link_direction(element.get("type"), directed)
                graph.add_link([element.get("source"), element.get("target")], way, record)
            element.clear()
    graph.node_defaults = keys["node"].defaults
    request.source.leave_out("times of links", timed, "each link has its last weight")
    return graph.graph(request, ids_are_text=True)


def _weight(link: Element, values: list[Element], dynamic: set[str | None]) -> Record:
    """A weight that changes over time comes before the link's own, and that before any other."""
    changing = [value for value in values if _is_timed(value) or _key(value) in dynamic]
    if not changing and (own := xml.own_weight(link)):
        return own
    given = changing or values
    if len(changing) > 1:
        with suppress(InputError, TypeError):  # Times without an order keep that of the file.
            given = sorted(changing, key=lambda it: (_latest(it, _STARTS), _latest(it, _ENDS)))
    return {"weight": xml.value(given[-1].get("value"), "double")} if given else {}


def _latest(value: Element, names: tuple[str, ...]) -> list[Any]:
    """The last of the times under some names, if there is any."""
    texts = _TIME.findall(",".join(value.get(name, "") for name in names))
    return sorted(parse_times(texts))[-1:]


def _key(value: Element) -> str | None:
    return value.get("for", value.get("id"))


def _is_timed(element: Element) -> bool:
    return not _TIMES.isdisjoint(element.attrib)
