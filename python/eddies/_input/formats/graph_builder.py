"""Collect the nodes and links of GraphML, GEXF, GML and node-link JSON."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any

from eddies._errors import InputError
from eddies._input.forms.graph import Attributes, Graph, Record
from eddies._input.forms.members import Incidences, edges_of_sizes
from eddies._input.forms.rows import Rows
from eddies._input.request import Request
from eddies._labels import INTEGER, Column, encode, unify
from eddies._options import show


@dataclass
class GraphBuilder:
    """What a parser found. A link's direction is ``None`` where the file gives none."""

    nodes: dict[Hashable, Record] = field(default_factory=dict)
    ends: list[Hashable] = field(default_factory=list)
    directions: list[bool | None] = field(default_factory=list)
    attributes: list[Record] = field(default_factory=list)
    defaults: list[Record] = field(default_factory=list)
    """For each link, the values of the attributes that it lacks."""
    node_defaults: Record = field(default_factory=dict)
    end_weights: dict[int, Any] = field(default_factory=dict)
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

    def graph(self, request: Request, ids_are_text: bool = False) -> Graph:
        """The ids are the labels, and the attribute ``label`` or ``name`` gives the names."""
        for id in self.repeated[:1]:
            request.source.warn(f"nodes that share an id, such as {show(id)}, became one node")
        labels, (ids,) = unify(encode(self._declared_ends(), "node"), first=list(self.nodes))
        if self.nodes and len(labels) > len(self.nodes):
            stranger = show(labels[len(self.nodes)])
            request.source.warn(f"links use nodes that are not declared, such as {stranger}")
        if ids_are_text and all(INTEGER.fullmatch(str(label)) for label in labels):
            labels = tuple(int(str(label)) for label in labels)
        links: Rows | Incidences = Rows([Column(labels, ids[end::2].copy()) for end in (0, 1)])
        if set(self.sizes) - {2} or self.end_weights:
            weights = [self.end_weights.get(end, 1.0) for end in range(len(ids))]
            links = Incidences(edges_of_sizes(self.sizes), Column(labels, ids), weights)
        marks = self._first_of("bipartite", "type") + [None] * (len(labels) - len(self.nodes))
        names = self._first_of("label", "name", "Label")
        named = {
            label: str(name)
            for label, name in zip(labels, names, strict=False)
            if isinstance(name, str | int | float) and name != ""
        }
        named = named if any(name != str(label) for label, name in named.items()) else {}
        attributes = Attributes.of_records(self.attributes, self.defaults)
        return Graph(links, attributes, self.directions, marks, named)

    def _first_of(self, *names: str) -> list[Any]:
        """Each node's value of the first of some attributes that it has."""
        values = [None] * len(self.nodes)
        for name in reversed(names):
            if name in self.node_defaults:
                values = [self.node_defaults[name]] * len(values)
            values = [
                node.get(name, old) for node, old in zip(self.nodes.values(), values, strict=True)
            ]
        return values

    def _declared_ends(self) -> list[Hashable]:
        """The ends, where links quote an id that its node does not, or the reverse."""
        if self.nodes.keys() >= set(self.ends):
            return self.ends
        by_text = {str(id): id for id in self.nodes}
        return [end if end in self.nodes else by_text.get(str(end), end) for end in self.ends]
