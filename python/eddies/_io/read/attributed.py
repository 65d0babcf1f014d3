"""Graphs whose nodes and links carry attributes, as in GraphML, GEXF, GML and node-link JSON."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from eddies._data import Data
from eddies._data.attributes import record_weights
from eddies._data.graphs import sides_of, split_sides
from eddies._data.labels import INTEGER, Column, encode, unify
from eddies._data.rows import Rows
from eddies._errors import InputError
from eddies._io.read.build import from_rows
from eddies._io.read.interchange import Record, typed
from eddies._io.read.listings import hashable
from eddies._io.read.request import Request
from eddies._options import show


@dataclass
class Graph:
    """What a parser found. A link's direction is ``None`` where the file gives none."""

    nodes: dict[Hashable, Record] = field(default_factory=dict)
    ends: list[Hashable] = field(default_factory=list)
    directions: list[bool | None] = field(default_factory=list)
    attributes: list[Record] = field(default_factory=list)

    def add_node(self, id: Any, attributes: Record) -> None:
        if id is None or id == "":
            raise InputError(f"node {len(self.nodes) + 1:,} has no id")
        if id in self.nodes:
            raise InputError(f"two nodes have the id {show(id)}")
        self.nodes[id] = attributes

    def add_link(self, source: Any, target: Any, directed: bool | None, attributes: Record) -> None:
        if source in (None, "") or target in (None, ""):
            raise InputError(f"link {len(self.directions) + 1:,} lacks its source or its target")
        self.ends += source, target
        self.directions.append(directed)
        self.attributes.append(attributes)

    def to_data(self, request: Request, ids_are_text: bool = False) -> Data[Any]:
        """The ids are the labels, and the attribute ``label`` or ``name`` gives the names."""
        kind = request.kind_among("network", "bipartite", "hypergraph")
        labels, (ids,) = unify(encode(self.ends, "node"), first=list(self.nodes))
        if self.nodes and len(labels) > len(self.nodes):
            stranger = show(labels[len(self.nodes)])
            request.source.warn(f"links use nodes that are not declared, such as {stranger}")
        if ids_are_text and all(INTEGER.fullmatch(str(label)) for label in labels):
            labels = tuple(int(str(label)) for label in labels)
        weights = record_weights(self.attributes, request.columns, request.source)
        rows = Rows([Column(labels, ids[end::2].copy()) for end in (0, 1)], weights)
        if kind == "network":
            said = [bool(request.directed) if way is None else way for way in self.directions]
            rows = rows.oriented(np.array(said, np.bool_), request.directed)
        else:
            rows = rows._replace(directed=any(self.directions))
            marks = [node.get("bipartite", node.get("type")) for node in self.nodes.values()]
            marks += [None] * (len(labels) - len(marks))
            rows = split_sides(rows, sides_of(marks, "; or pass kind='network'"), request.source)
        data = from_rows(rows, kind, request)
        for label, attributes in zip(labels, self.nodes.values(), strict=False):
            name = attributes.get("label", attributes.get("name", attributes.get("Label")))
            if isinstance(name, str | int | float) and str(name) not in ("", str(label)):
                data.names[label] = str(name)
        return data


def from_node_link(document: Record, request: Request) -> Data[Any]:
    """networkx's and D3's JSON. In older files, links give the positions of their nodes."""
    key = "links" if "links" in document else "edges"
    nodes, links = (
        [typed(item, dict, f"{name}[{at}]") for at, item in enumerate(typed(items, list, name))]
        for name, items in (("nodes", document.get("nodes", [])), (key, document.get(key)))
    )
    directed = document.get("directed")
    if not isinstance(directed, bool | None):
        raise InputError(f"directed must be true or false, not {show(directed)}")
    try:
        ends = [hashable(link.pop(end, None)) for link in links for end in ("source", "target")]
        ids = [hashable(node.get("id", node.get("key", at))) for at, node in enumerate(nodes)]
        names = [hashable(node.get("name")) for node in nodes if "id" not in node]
    except (ValueError, RecursionError):
        raise InputError(
            "the id of a node must be a string, a number or an array of them"
        ) from None
    if not set(ends) <= set(ids):
        if len(set(names)) == len(ids) and set(ends) <= set(names):
            ids = names
        elif all(type(end) is int and 0 <= end < len(ids) for end in ends):
            request.source.warn("took the links' ends for positions in the list of nodes")
            ends = [ids[end] for end in ends]
    graph = Graph()
    for id, node in zip(ids, nodes, strict=True):
        graph.add_node(id, node)
    for source, target, link in zip(ends[::2], ends[1::2], links, strict=True):
        inner = link.get("attributes")
        graph.add_link(source, target, directed, link | inner if isinstance(inner, dict) else link)
    return graph.to_data(request)
