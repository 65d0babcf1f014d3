"""GraphML."""

from xml.etree.ElementTree import Element

import numpy as np

from eddies._errors import InputError
from eddies._input.files.text import Text
from eddies._input.formats import xml
from eddies._input.formats.graph_builder import GraphBuilder
from eddies._input.formats.registry import reads
from eddies._input.forms.graph import Graph, Record
from eddies._input.forms.members import Incidences
from eddies._input.request import Request
from eddies._options import show

_TYPES = ("out", "undir", "in")


@reads("graphml", options=("columns",), banner=xml.banner(b"graphml"))
def read_graphml(text: Text, request: Request) -> Graph:
    """The nodes and links of the first graph, with those of any graphs inside it."""
    graph, keys = GraphBuilder(), {tag: xml.Keys() for tag in ("node", "edge", "hyperedge")}
    of_ends, has_typed_ends = xml.Keys(), False
    types: list[str] = []  # Of each end of each link.
    defaults: list[bool | None] = [None]  # Of each graph that encloses the element.
    for tag, element in xml.events(text, "graphml", request):
        if tag == "<graph>":
            defaults.append(xml.link_direction(element.get("edgedefault"), defaults[-1]))
        elif tag == "graph":
            defaults.pop()
        elif tag == "key":
            for owner, some in (*keys.items(), ("endpoint", of_ends)):
                if element.get("for", "all") in (owner, "all"):
                    some.declare(element, element.get("attr.name"), element.get("attr.type"))
        elif tag in keys:
            record = _record(keys[tag], element)
            graph.defaults += [keys[tag].defaults] * (tag != "node")
            if tag == "node":
                drawn = (element.findtext("data//NodeLabel") or "").strip()  # As yEd keeps labels.
                graph.add_node(element.get("id"), {"label": drawn} | record if drawn else record)
            elif tag == "edge":
                way = xml.link_direction(element.get("directed"), defaults[-1])
                record = xml.own_weight(element) | record
                graph.add_link([element.get("source"), element.get("target")], way, record)
                is_one_way = request.directed if way is None else way
                types += ("out", "in") if is_one_way else ("undir", "undir")
            else:
                ends = element.findall("endpoint")
                if len(ends) == 2:  # It may become a link, whose source comes first.
                    ends.sort(key=lambda end: _TYPES.index(_type(end)))
                types += map(_type, ends)
                way = any(_type(end) != "undir" for end in ends)
                has_typed_ends |= way
                for at, end in enumerate(ends, len(graph.ends)):
                    weight = _record(of_ends, end).get("weight", of_ends.defaults.get("weight"))
                    graph.end_weights |= {} if weight is None else {at: weight}
                graph.add_link([end.get("node") for end in ends], way, record)
            element.clear()
    graph.node_defaults = keys["node"].defaults
    found = graph.graph(request, ids_are_text=True)
    is_directed = has_typed_ends and request.directed is not False and request.kind != "hypergraph"
    if is_directed and isinstance(found.links, Incidences):
        return found._replace(links=_tails_and_heads(found.links, types), one_way=False)
    return found


def _type(end: Element) -> str:
    if (word := end.get("type", "undir")) not in _TYPES:
        raise InputError(f"an endpoint's type is 'in', 'out' or 'undir', not {show(word)}")
    return word


def _tails_and_heads(members: Incidences, types: list[str]) -> Incidences:
    """A hyperedge leads ``out`` of its tail and ``in`` to its head. Other ends are in both."""
    tails, heads = (np.flatnonzero(np.array(types) != other) for other in ("in", "out"))
    rows = np.append(tails, heads)
    edges, nodes = members.edges.take(rows), members.nodes.take(rows)
    weights = members.checked_member_weights(signed=True)[rows]
    in_head = np.arange(len(rows)) >= len(tails)
    return Incidences(edges, nodes, weights, in_head=in_head, may_be_empty=True)


def _record(keys: xml.Keys, element: Element) -> Record:
    return keys.record([(data.get("key"), data.text) for data in element.findall("data")])
