"""Graphs of networkx, and views of their links."""

from collections.abc import Mapping
from typing import Any

from eddies._input.forms.content import Content, Form
from eddies._input.forms.graph import Attributes, Graph
from eddies._input.forms.rows import LINK, Rows
from eddies._input.objects.python import python_rows
from eddies._input.request import Request
from eddies._input.roles.graphs import as_pairs, sides, split_sides
from eddies._labels import Column, positions, unify


def networkx_form(graph: Any, request: Request) -> Form | None:
    """A graph of any class, or a view of its links."""
    if not hasattr(graph, "is_directed"):
        return _view_form(graph, request)
    labels, links = list(graph), list(graph.edges(data=True))
    ends = [Column(labels, positions([link[end] for link in links], labels)) for end in (0, 1)]
    has_sides = request.kind == "bipartite"
    marks = [mark for _, mark in graph.nodes(data="bipartite")] if has_sides else [None]
    attributes = Attributes.of_records([link[2] for link in links])
    return Graph(Rows(ends), attributes, graph.is_directed(), marks)


def _view_form(view: Any, request: Request) -> Form | None:
    """The name of a view's class says whether it is directed. A multigraph's keys are left out."""
    name = type(view).__name__
    if "Edge" not in name or request.kind == "multilayer":
        return None
    nodes = getattr(getattr(getattr(view, "_viewer", view), "_graph", None), "nodes", {})
    if "Multi" in name and view.keys:
        links = [(*key, data) for key, data in view.items()] if isinstance(view, Mapping) else view
        view = [(u, v, *rest) for u, v, _, *rest in links]
    kind = request.kind_among("network", "bipartite", "hypergraph")
    rows = python_rows(view, LINK, request)._replace(
        directed=name.startswith(("Out", "In")) or None
    )
    if kind == "bipartite":
        labels, ends = unify(*rows.columns)
        marks = [nodes.get(label, {}).get("bipartite") for label in labels]
        if rows.directed and None in marks:
            return Content(kind, rows._replace(directed=None))
        # An undirected view gives a link's ends in the order of the nodes, and not by side.
        is_right = sides(marks, "; or pass a list of (left, right)")
        rows = rows._replace(columns=[Column(labels, ids) for ids in ends])
        rows = split_sides(rows, is_right, request.source)
    return as_pairs(rows, request.source) if kind == "hypergraph" else Content(kind, rows)
