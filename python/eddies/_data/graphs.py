"""Links and memberships from other libraries' objects, without importing those libraries."""

import warnings
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from eddies._arrays import Mask
from eddies._data import matrices
from eddies._data.attributes import attribute_weights, record_weights
from eddies._data.incidences import Incidences, from_members
from eddies._data.roles import Columns, is_unweighted, picked
from eddies._data.rows import Rows
from eddies._data.source import Source
from eddies._errors import InputError
from eddies._labels import Column, encode, is_missing, listed, positions, select
from eddies._options import show

_SIDES = {"0": False, "0.0": False, "false": False, "1": True, "1.0": True, "true": True}


def networkx_rows(graph: Any, chosen: Columns | None, source: Source) -> Rows:
    """The links of a networkx graph of any class."""
    labels = list(graph)
    links = list(graph.edges(data=True))
    ends = [Column(labels, positions([link[end] for link in links], labels)) for end in (0, 1)]
    return Rows(
        ends, record_weights([link[2] for link in links], chosen, source), graph.is_directed()
    )


def is_directed_view(view: object) -> bool:
    """Whether networkx made this view of a directed graph's links."""
    return type(view).__name__.startswith(("Out", "In")) and "Edge" in type(view).__name__


def igraph_layers(layers: Mapping[Any, Any]) -> Mapping[Any, Any]:
    """Layers whose vertices are named by their ``id``, if their positions would not match them."""
    attributes = [graph.vs.attributes() for graph in layers.values()]
    if any("name" in names or "id" not in names for names in attributes):
        return layers
    ids = [graph.vs["id"] for graph in layers.values()]
    longest = max(ids, key=len)
    if all(own == longest[: len(own)] for own in ids):
        return layers
    named = {key: graph.copy() for key, graph in layers.items()}
    for graph in named.values():
        graph.vs["name"] = graph.vs["id"]
    return named


def igraph_rows(graph: Any, chosen: Columns | None, source: Source) -> Rows:
    """The links of an igraph graph, whose labels are its names if it has them."""
    labels: Sequence[Hashable] = range(graph.vcount())
    if "name" in graph.vs.attributes():
        labels = graph.vs["name"]
        if len(encode(labels, "node").labels) < len(labels):
            raise InputError("two vertices of the igraph graph have the same name")
    ends = np.array(graph.get_edgelist(), np.uint32).reshape(-1, 2).T.copy()
    weights = attribute_weights(graph.es.attributes(), graph.es.__getitem__, chosen, source)
    return Rows([Column(labels, ids) for ids in ends], weights, graph.is_directed())


def igraph_names(graph: Any) -> dict[Hashable, str]:
    """The labels or ids that igraph keeps from a file, for vertices that have no names."""
    attributes = graph.vs.attributes()
    for key in () if "name" in attributes else ("label", "id"):
        named = enumerate(graph.vs[key] if key in attributes else ())
        names: dict[Hashable, str] = {v: n for v, n in named if n and isinstance(n, str)}
        if names:
            return names
    return {}


def anndata_rows(data: Any, chosen: Columns | None, source: Source) -> Rows:
    """The entries of an AnnData's graph of neighbours, among the names of its observations."""
    if picked(chosen) - {"weight"}:
        raise InputError("of an AnnData, columns can name only the weight: a key of obsp")
    key = data.uns.get("neighbors", {}).get("connectivities_key", "connectivities")
    key = chosen["weight"] if chosen and picked(chosen) else key
    if not isinstance(key, str) or key not in data.obsp:
        raise InputError(
            f"the AnnData has no obsp[{show(key)}] among {show(list(data.obsp))}; run "
            "scanpy.pp.neighbors first, or name a matrix with eddies.Network(data, weight=...)"
        )
    rows = matrices.matrix_rows(data.obsp[key])
    if not data.obs_names.is_unique:
        source.warn("the observations' names repeat, so nodes are numbered from 0")
        return rows
    labels = data.obs_names.tolist()
    return rows._replace(columns=[Column(labels, column.ids) for column in rows.columns])


def marked_sides(graph: Any) -> Mask:
    """Which nodes are on the right, by networkx's ``bipartite`` or igraph's ``type``."""
    if hasattr(graph, "vs"):
        key = "type" if "type" in graph.vs.attributes() else "bipartite"
        return sides_of(graph.vs[key] if key in graph.vs.attributes() else [None])
    return sides_of(mark for _, mark in graph.nodes(data="bipartite"))


def sides_of(marks: Iterable[object], way_out: str = "") -> Mask:
    """Marks of 0 and 1, in any type that a file's parser may have given them."""
    sides = [_SIDES.get(str(mark).lower()) for mark in marks]
    if None in sides:
        raise InputError(
            "for two sides, every node needs the attribute 'bipartite' or 'type': 0 for left, "
            f"1 for right{way_out}"
        )
    return np.array(sides, np.bool_)


def split_sides(rows: Rows, is_right: Mask, source: Source) -> Rows:
    """Links among one set of labels as (left, right) rows, whichever way they were written."""
    (labels, sources), (_, targets) = rows.columns
    flipped = is_right[sources]
    within = flipped == is_right[targets]
    if within.any():
        row = int(within.argmax())
        side = "right" if flipped[row] else "left"
        raise InputError(f"{rows.describe('link', row)} joins two nodes of the {side} side")
    if rows.directed and flipped.any() and not flipped.all():
        source.leave_out("directions", len(flipped), "an ordinary network keeps them")
    left, left_id = select(labels, ~is_right)
    right, right_id = select(labels, is_right)
    lefts, rights = np.where(flipped, targets, sources), np.where(flipped, sources, targets)
    return Rows([Column(left, left_id[lefts]), Column(right, right_id[rights])], rows.weights)


def xgi_incidences(graph: Any, chosen: Columns | None, source: Source) -> Incidences:
    """The hyperedges of an XGI hypergraph or simplicial complex."""
    if hasattr(graph.edges, "dimembers"):
        raise InputError(
            "this hypergraph is directed: pass it to eddies.DirectedHypergraph, or drop the "
            "directions with xgi.Hypergraph(graph)"
        )
    rows = from_members(graph.edges.members(dtype=dict))
    weights = record_weights([graph.edges[edge] for edge in rows.edges.labels], chosen, source)
    return rows._replace(nodes=_among(rows.nodes, list(graph.nodes)), edge_weights=weights)


def hypernetx_incidences(graph: Any, chosen: Columns | None) -> Incidences:
    """The hyperedges of a HyperNetX hypergraph, whose cell weights are its member weights."""
    edge_ids, node_ids = ([*map(_builtin, view)] for view in (graph.edges, graph.nodes))
    with warnings.catch_warnings(action="ignore", category=FutureWarning):  # From pandas to it.
        cells, edges = graph.incidences.to_dataframe, graph.edges.to_dataframe
    edges = edges.iloc[positions(edge_ids, edges.index.tolist())]  # They came in a set's order.
    weight = "weight" if is_unweighted(chosen) else (chosen or {}).get("weight", "weight")
    weights = [_property(table, weight) for table in (cells, edges)]
    if weights == [None, None]:
        raise InputError(f"the hypergraph's cells and edges have no property {show(weight)}")
    edge, node = (encode(listed(cells.index.get_level_values(at), ""), "label") for at in (0, 1))
    return Incidences(_among(edge, edge_ids), _among(node, node_ids), *weights)


def _builtin(label: Hashable) -> Any:
    return label.item() if isinstance(label, np.number) else label


def _property(table: Any, name: Any) -> list[Any] | None:
    """A property that HyperNetX holds in a column, or among the miscellaneous ones."""
    if name in table:
        return [1.0 if is_missing(cell) else cell for cell in table[name].tolist()]
    others = [row if isinstance(row, dict) else {} for row in table.get("misc_properties", ())]
    return [row.get(name, 1.0) for row in others] if any(name in row for row in others) else None


def _among(column: Column, labels: list[Hashable]) -> Column:
    return Column(labels, positions(column.labels, labels)[column.ids])
