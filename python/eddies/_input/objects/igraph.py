"""Graphs of igraph."""

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

from eddies._errors import InputError
from eddies._input.forms.graph import Attributes, Graph
from eddies._input.forms.rows import Rows
from eddies._input.request import Request
from eddies._input.source import Source
from eddies._labels import Column, encode
from eddies._libraries import library_of


def igraph_form(graph: Any, request: Request) -> Graph:
    """A graph whose labels are its names if it has them, and else the positions of its vertices."""
    if not hasattr(graph, "vs"):
        raise InputError(f"pass igraph's Graph itself, and not its {type(graph).__name__}")
    keys = graph.vs.attributes()
    labels = graph.vs["name"] if "name" in keys else range(graph.vcount())
    if "name" in keys and len(encode(labels, "node").labels) < len(labels):
        raise InputError("two vertices of the igraph graph have the same name")
    ends = np.array(graph.get_edgelist(), np.uint32).reshape(-1, 2).T.copy()
    side = next((key for key in ("type", "bipartite") if key in keys), None)
    return Graph(
        Rows([Column(labels, ids) for ids in ends]),
        Attributes(graph.es.attributes(), graph.es.__getitem__, graph.es.__getitem__),
        graph.is_directed(),
        graph.vs[side] if side and request.kind == "bipartite" else [None],
        _names(graph),
    )


def _names(graph: Any) -> dict[Hashable, str]:
    """The labels or ids that igraph keeps from a file, for vertices that have no names."""
    attributes = graph.vs.attributes()
    for key in () if "name" in attributes else ("label", "id"):
        named = enumerate(graph.vs[key] if key in attributes else ())
        names: dict[Hashable, str] = {v: n for v, n in named if n and isinstance(n, str)}
        if names:
            return names
    return {}


def matched_vertices(layers: Mapping[Any, Any], source: Source) -> Mapping[Any, Any]:
    """Layers whose vertices are named by an attribute, if their positions would not match them."""
    graphs = {
        key: it for key, it in layers.items() if library_of(it) == "igraph" and hasattr(it, "vs")
    }
    keys = [graph.vs.attributes() for graph in graphs.values()]
    if all("name" in some for some in keys):
        return layers
    shared = [key for key in ("_nx_name", "id", "label") if all(key in some for some in keys)]
    are_counted = shared[:2] == ["id", "label"] and all(
        _counts(it.vs["id"]) for it in graphs.values()
    )
    key = "label" if are_counted else shared[0] if shared else None
    ids: list[list[Any]] = [graph.vs[key] if key else [] for graph in graphs.values()]
    longest = max(ids, key=len)
    are_named = any("name" in some or ("_nx_name" in some and not key) for some in keys)
    if key and not are_named and all(own == longest[: len(own)] for own in ids):
        return layers
    are_distinct = all(len(encode(own, "node").labels) == len(own) for own in ids)
    # Ids that count may still be right, unless one label stands at two positions.
    places = {place for own in ids for place in enumerate(own)}
    is_clear = not are_counted or len(places) > len({label for _, label in places})
    if key and not are_named and are_distinct and is_clear:
        named = {layer: graph.copy() for layer, graph in graphs.items()}
        for graph in named.values():
            graph.vs["name"] = graph.vs[key]
        return {**layers, **named}
    if key or are_named or len({graph.vcount() for graph in graphs.values()}) > 1:
        source.warn(
            "the igraph layers differ in their vertices, which were matched by position; "
            "give the vertices of every layer the attribute 'name'"
        )
    return layers


def _counts(ids: list[Any]) -> bool:
    """Whether ids only number the vertices, as those that writers of GML and GraphML make up."""
    return any(
        all(id in (at, str(at), f"n{at}") for at, id in enumerate(ids, first)) for first in (0, 1)
    )
