"""GraphML."""

from xml.etree.ElementTree import Element

from eddies._input.files.text import Text
from eddies._input.formats.graph_builder import GraphBuilder
from eddies._input.formats.registry import reads
from eddies._input.formats.xml import Keys, link_direction, own_weight, xml_banner, xml_events
from eddies._input.forms.graph import Graph, Record
from eddies._input.request import Request


@reads("graphml", options=("columns",), banner=xml_banner(b"graphml"))
def read_graphml(text: Text, request: Request) -> Graph:
    """The nodes and links of the first graph, with those of any graphs inside it."""
    graph, keys = GraphBuilder(), {"node": Keys(), "edge": Keys(), "hyperedge": Keys()}
    of_ends = Keys()
    defaults: list[bool | None] = [None]  # Of each graph that encloses the element.
    for tag, element in xml_events(text, "graphml", request):
        if tag == "<graph>":
            defaults.append(link_direction(element.get("edgedefault"), defaults[-1]))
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
                way = link_direction(element.get("directed"), defaults[-1])
                record = own_weight(element) | record
                graph.add_link([element.get("source"), element.get("target")], way, record)
            else:
                ends = element.findall("endpoint")
                way = any(end.get("type") in ("in", "out") for end in ends)
                for at, end in enumerate(ends, len(graph.ends)):
                    weight = _record(of_ends, end).get("weight", of_ends.defaults.get("weight"))
                    graph.end_weights |= {} if weight is None else {at: weight}
                graph.add_link([end.get("node") for end in ends], way, record)
            element.clear()
    graph.node_defaults = keys["node"].defaults
    return graph.graph(request, ids_are_text=True)


def _record(keys: Keys, element: Element) -> Record:
    return keys.record([(data.get("key"), data.text) for data in element.findall("data")])
