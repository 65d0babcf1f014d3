"""Hypergraphs of XGI and HyperNetX."""

import warnings
from collections.abc import Hashable
from typing import Any

import numpy as np

from eddies._errors import InputError
from eddies._input.forms.graph import Attributes, Graph
from eddies._input.forms.members import Incidences, from_members
from eddies._input.objects.python import from_pairs
from eddies._input.request import Request
from eddies._labels import encode, is_missing, listed, positions
from eddies._options import show


def xgi_form(graph: Any, request: Request) -> Graph | None:
    """A hypergraph, directed or not, or a simplicial complex."""
    if not hasattr(graph, "edges"):
        return None
    is_directed = hasattr(graph.edges, "dimembers")
    _require_kind("directed_hypergraph" if is_directed else "hypergraph", request)
    if is_directed:
        rows = from_pairs(graph.edges.dimembers(dtype=dict))._replace(may_be_empty=True)
    else:
        rows = from_members(graph.edges.members(dtype=dict))
    records = [graph.edges[edge] for edge in rows.edges.labels]
    nodes = rows.nodes.among(list(graph.nodes))
    return Graph(rows._replace(nodes=nodes), Attributes.of_records(records))


def _require_kind(kind: str, request: Request) -> None:
    if kind != request.kind == "directed_hypergraph":
        raise InputError("this hypergraph has no directions; pass it to eddies.Hypergraph")
    if kind != request.kind and kind == "hypergraph":
        raise InputError("this is a hypergraph; pass it to eddies.Hypergraph")
    if kind != request.kind:
        raise InputError(
            "this hypergraph is directed: pass it to eddies.DirectedHypergraph, or drop the "
            "directions with xgi.Hypergraph(graph)"
        )


def hypernetx_form(graph: Any, request: Request) -> Incidences:
    """The hyperedges of a HyperNetX hypergraph, whose cell weights are its member weights."""
    _require_kind("hypergraph", request)
    edge_ids, node_ids = ([*map(_builtin, view)] for view in (graph.edges, graph.nodes))
    with warnings.catch_warnings(action="ignore", category=FutureWarning):  # From pandas to it.
        cells, edges = graph.incidences.to_dataframe, graph.edges.to_dataframe
    edges = edges.iloc[positions(edge_ids, edges.index.tolist())]  # They came in a set's order.
    weight = "weight" if request.unweighted else (request.columns or {}).get("weight", "weight")
    weights = [_property(table, weight) for table in (cells, edges)]
    if weights == [None, None]:
        raise InputError(f"the hypergraph's cells and edges have no property {show(weight)}")
    edge, node = (encode(listed(cells.index.get_level_values(at), ""), "label") for at in (0, 1))
    return Incidences(edge.among(edge_ids), node.among(node_ids), weights[0], weights[1])


def _builtin(label: Hashable) -> Any:
    return label.item() if isinstance(label, np.number) else label


def _property(table: Any, name: Any) -> list[Any] | None:
    """A property that HyperNetX holds in a column, or among the miscellaneous ones."""
    if name in table:
        return [1.0 if is_missing(cell) else cell for cell in table[name].tolist()]
    others = [row if isinstance(row, dict) else {} for row in table.get("misc_properties", ())]
    return [row.get(name, 1.0) for row in others] if any(name in row for row in others) else None
