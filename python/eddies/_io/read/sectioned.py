"""Hypergraphs, multilayer networks and state networks in files with ``*Headings``."""

from dataclasses import replace
from typing import Any

import numpy as np

from eddies._arrays import NONE, Floats, Ids
from eddies._data import Data, Hypergraph, MultilayerNetwork, StateNetwork
from eddies._data.incidences import Incidences, edges_of_sizes, last_rows
from eddies._data.labels import Column, positions
from eddies._data.rows import Rows
from eddies._io.read.grid import Grid, rows_with
from eddies._io.read.layered import from_layered_links
from eddies._io.read.listings import comment, restore_labels
from eddies._io.read.lists import link_rows
from eddies._io.read.pajek import LINK_SECTIONS, pajek_links, read_pajek
from eddies._io.read.request import Request
from eddies._io.read.sections import (
    Section,
    Vertices,
    only,
    read_vertices,
    single,
    split_sections,
    unique_ids,
)
from eddies._io.read.spelling import alike
from eddies._io.read.text import Text


def read_sections(text: Text, request: Request) -> Data[Any]:
    """Whichever kind of data the headings announce."""
    sections = split_sections(text, request)
    vertices = read_vertices(sections)
    data: Data[Any]
    if hyperedges := single(sections, "hyperedges"):
        data = _hypergraph(hyperedges.rows, sections, vertices, request)
    elif states := single(sections, "states"):
        data = _states(states.rows, sections, vertices, request)
    elif layered := single(sections, "multilayer"):
        data = _layered_links(layered.rows, sections, vertices, request)
    elif intra := single(sections, "intra"):
        if request.directed is None and comment(text, "(directed) layers"):
            request = replace(request, directed=True)
        data = _multilayer(intra.rows, sections, vertices, request)
    else:
        data = read_pajek(sections, vertices, request)
    data.names.update(vertices.names)
    restore_labels(data, text)
    return data


def _hypergraph(
    grid: Grid, sections: list[Section], vertices: Vertices, request: Request
) -> Hypergraph:
    request.kind_among("hypergraph")
    only(sections, {"vertices", "hyperedges", "weights"}, "a hypergraph")
    grid.require("'id members... weight'", 2)
    weights = grid.weights(-1)
    members, sizes = grid.members(front=1, back=1)
    vertices.check(grid, members, sizes)
    declared, members = alike(vertices.ids, members)
    edges = edges_of_sizes(sizes, unique_ids(grid, "hyperedge").labels)
    rows = Incidences(edges, members, None, weights)
    if section := single(sections, "weights"):
        rows = rows._replace(member_weights=_member_weights(section.rows, rows))
    return Hypergraph(rows, nodes=declared.labels)


def _member_weights(grid: Grid, rows: Incidences) -> Floats:
    """Each membership's weight: that of its last row under ``*Weights``, or 1."""
    grid.require("'hyperedge node weight'", 3, 3)
    edges, nodes = (
        _ids_among(grid.labels(at)[0], known) for at, known in enumerate((rows.edges, rows.nodes))
    )
    given = edges.astype(np.uint64) << np.uint64(32) | nodes
    pairs, pair_of = np.unique(
        rows.edges.ids.astype(np.uint64) << np.uint64(32) | rows.nodes.ids, return_inverse=True
    )
    grid.refuse(~np.isin(given, pairs), "this node is not a member of this hyperedge")
    last = last_rows(given)
    grid.request.source.drop("repeated member weights", len(given) - len(last))
    weights = np.ones(len(pairs))
    weights[np.searchsorted(pairs, given[last])] = grid.weights(2)[last]
    return weights[pair_of]


def _ids_among(column: Column, known: Column) -> Ids:
    column, known = alike(column, known)
    return positions(column.labels, known.labels)[column.ids]


def _states(
    grid: Grid, sections: list[Section], vertices: Vertices, request: Request
) -> StateNetwork:
    request.kind_among("states")
    only(sections, {"vertices", "states", *LINK_SECTIONS}, "a state network")
    grid.require("'state node [name]'", 2)
    states, (nodes,) = unique_ids(grid, "state"), grid.labels(1)
    vertices.check(grid, nodes)

    def check_declared(links: Grid, column: Column, sizes: Ids | None) -> None:
        undeclared = rows_with(_ids_among(column, states) == NONE, sizes)
        links.refuse(undeclared, "a link uses an undeclared state")

    links = pajek_links(sections, request, check_declared)
    states, *ends = alike(states, *links.columns)
    return StateNetwork(
        Rows([states, nodes]), Rows(ends, links.weights), directed=bool(links.directed)
    )


def _layered_links(
    grid: Grid, sections: list[Section], vertices: Vertices, request: Request
) -> Data[Any]:
    request.kind_among("states", "multilayer")
    only(sections, {"vertices", "multilayer"}, "a file with *Multilayer links")
    grid.require("'layer node layer node [weight]'", 4, 5)
    layers, nodes = grid.labels(0, 2), grid.labels(1, 3)
    for column in nodes:
        vertices.check(grid, column)
    rows = Rows([layers[0], nodes[0], layers[1], nodes[1]], grid.weights(4))
    return from_layered_links(rows, request)


def _multilayer(
    grid: Grid, sections: list[Section], vertices: Vertices, request: Request
) -> Data[Any]:
    request.kind_among("multilayer")
    only(sections, {"vertices", "intra", "inter"}, "a multilayer network")
    links = link_rows(grid, "multilayer")
    for column in links.columns[1:]:
        vertices.check(grid, column)
    declared, *ends = alike(vertices.ids, *links.columns[1:])
    coupling = None
    if inter := single(sections, "inter"):
        inter.rows.require("'layer node layer [weight]'", 3, 4)
        _, start, end = alike(links.columns[0], *inter.rows.labels(0, 2))
        _, node = alike(ends[0], *inter.rows.labels(1))
        coupling = Rows([start, node, end], inter.rows.weights(3))
    rows = Rows([links.columns[0], *ends], links.weights)
    return MultilayerNetwork(rows, coupling, directed=request.directed, nodes=declared.labels)
