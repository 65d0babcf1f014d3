"""Graphs whose nodes and links carry attributes, as in GraphML, GEXF, GML and node-link JSON."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from eddies._data import Data, Hypergraph
from eddies._data.attributes import record_weights
from eddies._data.graphs import sides_of, split_sides
from eddies._data.incidences import Incidences
from eddies._data.rows import Rows
from eddies._errors import InputError
from eddies._labels import INTEGER, Column, encode, unify
from eddies._options import show
from eddies._read.build import from_rows
from eddies._read.interchange import Record, typed
from eddies._read.listings import hashable
from eddies._read.request import Request

_ENDS = (("source", "from"), ("target", "to"))


@dataclass
class Graph:
    """What a parser found. A link's direction is ``None`` where the file gives none."""

    nodes: dict[Hashable, Record] = field(default_factory=dict)
    ends: list[Hashable] = field(default_factory=list)
    directions: list[bool | None] = field(default_factory=list)
    attributes: list[Record] = field(default_factory=list)
    sizes: list[int] = field(default_factory=list)
    """The number of ends of each link, which is two but for GraphML's hyperedges."""
    repeated: list[Hashable] = field(default_factory=list)

    def add_node(self, id: Any, attributes: Record) -> None:
        if id is None or id == "":
            raise InputError(f"node {len(self.nodes) + 1:,} has no id")
        if id in self.nodes:
            self.repeated.append(id)
        self.nodes[id] = attributes

    def add_link(self, ends: list[Any], directed: bool | None, attributes: Record) -> None:
        if None in ends or "" in ends:
            raise InputError(f"link {len(self.directions) + 1:,} lacks its source or its target")
        self.ends += ends
        self.sizes.append(len(ends))
        self.directions.append(directed)
        self.attributes.append(attributes)

    def to_data(self, request: Request, ids_are_text: bool = False) -> Data[Any]:
        """The ids are the labels, and the attribute ``label`` or ``name`` gives the names."""
        for id in self.repeated[:1]:
            request.source.warn(f"nodes that share an id, such as {show(id)}, became one node")
        labels, (ids,) = unify(encode(self._declared_ends(), "node"), first=list(self.nodes))
        if self.nodes and len(labels) > len(self.nodes):
            stranger = show(labels[len(self.nodes)])
            request.source.warn(f"links use nodes that are not declared, such as {stranger}")
        if ids_are_text and all(INTEGER.fullmatch(str(label)) for label in labels):
            labels = tuple(int(str(label)) for label in labels)
        data = self._data(Column(labels, ids), request)
        names = (n.get("label", n.get("name", n.get("Label"))) for n in self.nodes.values())
        named = {
            label: str(name)
            for label, name in zip(labels, names, strict=False)
            if isinstance(name, str | int | float) and name != ""
        }
        if any(name != str(label) for label, name in named.items()):
            data.names.update(named)
        return data

    def _declared_ends(self) -> list[Hashable]:
        """The ends, where links quote an id that its node does not, or the reverse."""
        if self.nodes.keys() >= set(self.ends):
            return self.ends
        by_text = {str(id): id for id in self.nodes}
        return [end if end in self.nodes else by_text.get(str(end), end) for end in self.ends]

    def _data(self, ends: Column, request: Request) -> Data[Any]:
        are_pairs = set(self.sizes) <= {2}
        kind = request.kind_among(*("network", "bipartite") * are_pairs, "hypergraph")
        weights = record_weights(self.attributes, request.columns, request.source)
        marks = [node.get("bipartite", node.get("type")) for node in self.nodes.values()]
        marks += [None] * (len(ends.labels) - len(marks))
        if kind == "hypergraph" and (None in marks or not are_pairs):
            if request.directed is None:
                request.source.leave_out("directions", self.directions.count(True))
            return Hypergraph(Incidences.of_sizes(self.sizes, ends, weights))
        rows = Rows([Column(ends.labels, ends.ids[end::2].copy()) for end in (0, 1)], weights)
        if kind == "network":
            said = [bool(request.directed) if way is None else way for way in self.directions]
            rows = rows.oriented(np.array(said, np.bool_), request.directed)
        else:
            rows = rows._replace(directed=any(self.directions))
            rows = split_sides(rows, sides_of(marks, "; or pass kind='network'"), request.source)
        return from_rows(rows, kind, request)


def from_node_link(document: Record, request: Request) -> Data[Any]:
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
    graph = Graph()
    for id, node in zip(ids, nodes, strict=True):
        graph.add_node(id, node)
    for source, target, link in zip(ends[::2], ends[1::2], links, strict=True):
        inner = link.get("attributes", link.get("metadata"))
        graph.add_link(
            [source, target], directed, link | inner if isinstance(inner, dict) else link
        )
    return graph.to_data(request)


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
