"""What a graph holds: its weights, its directions, and its sides or layers."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from eddies._arrays import NONE, Mask
from eddies._errors import InputError
from eddies._input.forms.content import Content
from eddies._input.forms.graph import Graph
from eddies._input.forms.members import Incidences
from eddies._input.forms.rows import Rows
from eddies._input.request import Request
from eddies._input.roles.links import link_content
from eddies._input.roles.weights import attribute_weights, chosen_attribute
from eddies._input.source import Source
from eddies._labels import Column, encode_cells, unify
from eddies._options import show

_IS_RIGHT = {"0": False, "0.0": False, "false": False, "1": True, "1.0": True, "true": True}


def graph_content(graph: Graph, request: Request) -> Content[Any]:
    """A network, unless the graph has hyperedges or another kind was asked for."""
    links, chosen, source = graph.links, request.columns or {}, request.source
    layer = chosen_attribute(graph.attributes.names, chosen.get("layer"), "layer")
    others = replace(request, columns={**chosen, "layer": None}) if layer else request
    one_way = graph.one_way if isinstance(graph.one_way, list) else [graph.one_way]
    if isinstance(links, Incidences):
        kind = request.kind_among("hypergraph" if links.in_head is None else "directed_hypergraph")
        source.leave_out("directions", one_way.count(True) * (request.directed is None))
        weights = attribute_weights(graph.attributes, request)
        return Content(kind, links._replace(edge_weights=weights), names=graph.names)
    if request.kind == "multilayer" and not layer:
        raise InputError(
            "one graph is one layer, unless columns={'layer': ...} names an attribute of its links"
        )
    kinds = ["multilayer"] if layer else ["network", "bipartite", "hypergraph"]
    kind = request.kind_among(*kinds)
    rows = Rows(links.columns, attribute_weights(graph.attributes, others), any(one_way))
    if layer:
        cells = encode_cells(graph.attributes.values(layer[0]))
        if (cells.ids == NONE).any():
            raise InputError(
                f"{rows.describe('link', int(cells.ids.argmax()))} has no {show(layer[0])}"
            )
        rows = rows._replace(columns=[cells, *rows.columns])
    if kind == "hypergraph" and None in graph.marks:
        rows = rows._replace(directed=rows.directed and request.directed is None)
        return Content(kind, as_pairs(rows, source), names=graph.names)
    if kind in ("hypergraph", "bipartite"):
        is_right = sides(graph.marks, "; or pass kind='network'" * request.is_file)
        content = link_content(split_sides(rows, is_right, source), kind)
        order = np.argsort(np.argsort(is_right, kind="stable")).astype(np.uint32)
        return replace(content, names=graph.names, order=None if request.is_file else order)
    if isinstance(graph.one_way, list):
        said = [bool(request.directed) if way is None else way for way in graph.one_way]
        rows = rows.oriented(np.array(said, np.bool_), request.directed)
    elif request.directed and not graph.one_way:
        rows = rows.both_ways()
    return Content(kind, rows, names=graph.names)


def sides(marks: Iterable[object], way_out: str) -> Mask:
    """Marks of 0 and 1, in any type that a file's parser may have given them."""
    found = [_IS_RIGHT.get(str(mark).lower()) for mark in marks]
    if None in found:
        raise InputError(
            "for two sides, every node needs the attribute 'bipartite' or 'type': 0 for left, "
            f"1 for right{way_out}"
        )
    return np.array(found, np.bool_)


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
    left = Column(labels, np.where(flipped, targets, sources)).keeping(~is_right)
    right = Column(labels, np.where(flipped, sources, targets)).keeping(is_right)
    return Rows([left, right], rows.weights)


def as_pairs(links: Rows, source: Source) -> Incidences:
    """A hyperedge for each link."""
    labels, ends = unify(*links.columns)
    count, nodes = len(ends[0]), Column(labels, np.column_stack(ends).ravel())
    source.leave_out("directions", count * bool(links.directed), "eddies.Network keeps them")
    return Incidences.of_sizes(np.full(count, 2), nodes, links.weights)
