"""Links and memberships from other libraries' objects, without importing those libraries."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from eddies._arrays import Mask
from eddies._data.incidences import Incidences, from_members
from eddies._data.labels import Column, encode, listed, positions, select
from eddies._data.rows import Rows
from eddies._errors import InputError
from eddies._options import show


def networkx_rows(graph: Any, weight: Hashable) -> Rows:
    """The links of a networkx graph of any class."""
    labels = list(graph)
    links = list(graph.edges(data=weight, default=1.0))
    ends = [Column(labels, positions([link[end] for link in links], labels)) for end in (0, 1)]
    return Rows(ends, [link[2] for link in links], graph.is_directed())


def igraph_rows(graph: Any, weight: Hashable) -> Rows:
    """The links of an igraph graph, whose labels are its names if it has them."""
    labels: Sequence[Hashable] = range(graph.vcount())
    if "name" in graph.vs.attributes():
        labels = graph.vs["name"]
        if len(encode(labels, "node").labels) < len(labels):
            raise InputError("two vertices of the igraph graph have the same name")
    ends = np.array(graph.get_edgelist(), np.uint32).reshape(-1, 2).T.copy()
    weights = None
    if weight in graph.es.attributes():
        weights = [1.0 if value is None else value for value in graph.es[weight]]
    return Rows([Column(labels, ids) for ids in ends], weights, graph.is_directed())


def marked_sides(graph: Any) -> Mask:
    """Which nodes are on the right, by networkx's ``bipartite`` or igraph's ``type``."""
    if hasattr(graph, "vs"):
        marks = graph.vs["type"] if "type" in graph.vs.attributes() else [None]
    else:
        marks = [mark for _, mark in graph.nodes(data="bipartite")]
    if any(mark not in (0, 1) for mark in marks):
        attribute = "type" if hasattr(graph, "vs") else "bipartite"
        raise InputError(f"every node needs the attribute {attribute!r}: 0 for left, 1 for right")
    return np.array(marks, np.bool_)


def split_sides(rows: Rows, is_right: Mask) -> Rows:
    """Links among one set of labels as (left, right) rows, whichever way they were written."""
    (labels, sources), (_, targets) = rows.columns
    flipped = is_right[sources]
    within = flipped == is_right[targets]
    if within.any():
        row = int(within.argmax())
        side = "right" if flipped[row] else "left"
        raise InputError(f"{rows.describe('link', row)} joins two nodes of the {side} side")
    left, left_id = select(labels, ~is_right)
    right, right_id = select(labels, is_right)
    lefts, rights = np.where(flipped, targets, sources), np.where(flipped, sources, targets)
    return Rows([Column(left, left_id[lefts]), Column(right, right_id[rights])], rows.weights)


def xgi_incidences(graph: Any, weight: Hashable) -> Incidences:
    """The hyperedges of an XGI hypergraph or simplicial complex."""
    if hasattr(graph.edges, "dimembers"):
        raise InputError(
            "directed hypergraphs are not supported; xgi.Hypergraph(graph) drops the directions"
        )
    rows = from_members(graph.edges.members(dtype=dict))
    weights = [graph.edges[edge].get(weight, 1.0) for edge in rows.edges.labels]
    return rows._replace(nodes=_among(rows.nodes, list(graph.nodes)), edge_weights=weights)


def hypernetx_incidences(graph: Any, weight: Hashable) -> Incidences:
    """The hyperedges of a HyperNetX hypergraph, whose cell weights are its member weights."""
    cells, edges = graph.incidences.to_dataframe, graph.edges.to_dataframe
    if weight not in cells or weight not in edges:
        raise InputError(f"the hypergraph's cells and edges have no property {show(weight)}")
    edge, node = (encode(listed(cells.index.get_level_values(at), ""), "label") for at in (0, 1))
    return Incidences(
        _among(edge, edges.index.tolist()),
        _among(node, list(graph.nodes)),
        cells[weight].tolist(),
        edges[weight].tolist(),
    )


def _among(column: Column, labels: list[Hashable]) -> Column:
    return Column(labels, positions(column.labels, labels)[column.ids])
