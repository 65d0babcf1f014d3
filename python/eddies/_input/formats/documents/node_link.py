"""Graphs as lists of nodes and links."""

from typing import Any

from eddies._errors import InputError
from eddies._input.files.comments import hashable
from eddies._input.formats.documents.hypergraphs import typed
from eddies._input.formats.graph_builder import GraphBuilder
from eddies._input.forms.graph import Graph, Record
from eddies._input.request import Request
from eddies._options import show

_ENDS = (("source", "from"), ("target", "to"))


def from_node_link(document: Record, request: Request) -> Graph:
    """networkx's and D3's JSON. In older files, links give the positions of their nodes."""
    key = "links" if "links" in document else "edges"
    nodes, links = (
        [_record(item, f"{name}[{at}]") for at, item in enumerate(typed(items, list, name))]
        for name, items in (("nodes", document.get("nodes", [])), (key, document.get(key)))
    )
    options = document.get("options")  # As graphology writes it.
    is_typed = isinstance(options, dict) and options.get("type") == "directed"
    directed = document.get("directed", is_typed or None)
    if not isinstance(directed, bool | None):
        raise InputError(f"directed must be true or false, not {show(directed)}")
    try:
        ends = [_end(link.pop(a, link.pop(b, None))) for link in links for a, b in _ENDS]
        ids = [hashable(node.get("id", node.get("key", at))) for at, node in enumerate(nodes)]
        names = [hashable(node.get("name")) for node in nodes]
    except (ValueError, RecursionError):
        raise InputError(
            "the id of a node must be a string, a number or an array of them"
        ) from None
    are_positions = all(type(end) is int and 0 <= end < len(ids) for end in ends)
    if are_positions and isinstance(document.get("graph"), list):  # As networkx 1 wrote it.
        ends = [ids[end] for end in ends]
    elif not set(map(str, ends)) <= set(map(str, ids)):
        if len(set(names)) == len(ids) and set(ends) <= set(names):
            ids = names
        elif are_positions:
            request.source.warn("took the links' ends for positions in the list of nodes")
            ends = [ids[end] for end in ends]
    graph = GraphBuilder()
    for id, node in zip(ids, nodes, strict=True):
        graph.add_node(id, node)
    for source, target, link in zip(ends[::2], ends[1::2], links, strict=True):
        inner = link.get("attributes", link.get("metadata"))
        attributes = link | inner if isinstance(inner, dict) else link
        graph.add_link([source, target], directed, attributes)
    return graph.graph(request)


def from_vosviewer(document: Record, request: Request) -> Graph:
    """Items, and links whose ``strength`` is their weight."""
    network = typed(document.get("network"), dict, "network")
    given = (typed(it, dict, "a link") for it in typed(network.get("links", []), list, "links"))
    ends = {"source_id": "source", "target_id": "target"}
    links = [{ends.get(key, key): value for key, value in it.items()} for it in given]
    return from_node_link({"nodes": network.get("items", []), "links": links}, request)


def from_cytoscape(document: Record, request: Request) -> Graph:
    """Elements in two groups or in one list, whose fields stand under ``data``."""
    elements = document.get("elements")
    groups: dict[str, list[Record]] = {"nodes": [], "edges": []}
    if isinstance(elements, dict):
        elements = [it for key in groups for it in typed(elements.get(key, []), list, key)]
    for element in typed(elements, list, "elements"):
        data = typed(typed(element, dict, "an element").get("data"), dict, "an element's data")
        group = "edges" if "source" in data and "target" in data else "nodes"
        groups[group].append({key: value for key, value in data.items() if key != "SUID"})
    return from_node_link({**groups, "directed": document.get("directed")}, request)


def _record(item: Any, place: str) -> Record:
    """A node may be just its id, and a link just ``[source, target, weight]``."""
    if place.startswith("nodes") and isinstance(item, str | int):
        return {"id": item}
    if not place.startswith("nodes") and isinstance(item, list) and len(item) in (2, 3):
        return dict(zip(("source", "target", "weight"), item, strict=False))
    record: Record = typed(item, dict, place)
    return record


def _end(value: Any) -> Any:
    """D3 puts each node's whole record in place of its id."""
    return hashable(value.get("id", value) if isinstance(value, dict) else value)
