"""Data in files with ``*Headings``: Pajek's, Infomap's, and sectioned hypergraphs."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from eddies._arrays import Floats, Ids
from eddies._data import (
    BipartiteNetwork,
    DirectedHypergraph,
    Hypergraph,
    MultilayerNetwork,
    Network,
    StateNetwork,
)
from eddies._formats import writes
from eddies._input.forms.members import edges_of_sizes
from eddies._lazy import pl
from eddies._output.numbering import Numbering, listing, node_names
from eddies._output.text import SIGNATURE, File, told_apart, write_lines, write_rows
from eddies._results.partition.network import links_of

_ENTITIES = {'"': "&#34;", "\\": "&#92;", "&#": "&#38;#"}
_MODES = ("0.0 0.0 ellipse bipartite 0", "0.0 0.0 box bipartite 1")


def link_heading(directed: bool) -> str:
    return "*Arcs" if directed else "*Edges"


def write_vertices(file: File, nodes: Numbering, *columns: pl.Series, num_left: int = 0) -> None:
    """With ``num_left``, the heading marks two sides: by the id that the left one ends at."""
    last_left = f" {nodes.start(num_left) - 1}" if num_left else ""
    write_lines(file, f"*Vertices {len(nodes.ids)}{last_left}")
    write_rows(file, pl.DataFrame([pl.Series("id", nodes.ids), *columns]))


def write_states(file: File, states: Numbering, nodes: pl.Series) -> None:
    write_lines(file, "*States")
    write_rows(file, pl.DataFrame([pl.Series("id", states.ids), nodes]))


def write_links(
    file: File, heading: str, ends: Sequence[tuple[Numbering, Ids]], weights: Floats
) -> None:
    columns = [numbering.at(str(at), ids) for at, (numbering, ids) in enumerate(ends)]
    write_lines(file, heading)
    write_rows(file, pl.DataFrame([*columns, pl.Series("weight", weights)]))


def _write_nodes(data: Any, file: File, *comments: str) -> Numbering:
    num_left = len(getattr(data, "left", ()))
    labels = data.left + data.right if num_left else data.nodes
    nodes = Numbering.of("node", labels, num_left)
    write_lines(file, SIGNATURE, *nodes.comments, *comments)
    weights = [] if data._node_weights is None else [pl.Series("weight", data._node_weights)]
    write_vertices(file, nodes, node_names(labels, data.names), *weights, num_left=num_left)
    return nodes


@writes(".net", ".txt", takes=(Network, BipartiteNetwork))
def _write_network(data: Network | BipartiteNetwork, file: File) -> None:
    nodes, (sources, targets, weights, directed) = _write_nodes(data, file), links_of(data)
    heading = link_heading(directed)
    if isinstance(data, BipartiteNetwork):
        heading = f"*Bipartite {nodes.start(len(data.left))}"
    write_links(file, heading, [(nodes, sources), (nodes, targets)], weights)


@writes(".net", ".txt", takes=StateNetwork)
def _write_state_network(data: StateNetwork, file: File) -> None:
    states = Numbering.of("state", data.states)
    nodes = _write_nodes(data, file, *states.comments)
    write_states(file, states, nodes.at("node", data._arrays.nodes))
    _, sources, targets, weights, directed = data._links
    write_links(file, link_heading(directed), [(states, sources), (states, targets)], weights)


@writes(".net", ".txt", takes=MultilayerNetwork)
def _write_multilayer(data: MultilayerNetwork, file: File) -> None:
    links, _, layer_of, inter = data._arrays
    layers = Numbering.of("layer", data.layers)
    nodes = _write_nodes(data, file, *layers.comments, *["# directed layers"] * data.directed)
    ends = [(layers, layer_of), (nodes, links.sources), (nodes, links.targets)]
    write_links(file, "*Intra", ends, links.weights)
    if inter is not None:
        ends = [(layers, inter.from_layers), (nodes, inter.nodes), (layers, inter.to_layers)]
        write_links(file, "*Inter", ends, inter.weights)


@writes(".net", ".txt", takes=Hypergraph)
def _write_hypergraph(data: Hypergraph, file: File) -> None:
    _, offsets, members, member_weights, edge_weights = data._arrays
    edges = Numbering.of("hyperedge", data.edge_ids)
    nodes = _write_nodes(data, file, *edges.comments)
    edge_of = edges_of_sizes(np.diff(offsets)).ids
    lists = pl.DataFrame({"at": edge_of, "members": nodes.at("members", members).cast(pl.String)})
    lists = lists.group_by("at").agg(pl.col("members").str.join(" "))
    rows = pl.DataFrame({"id": edges.ids, "weight": edge_weights}).with_row_index("at")
    rows = rows.join(lists, on="at", how="left", maintain_order="left")
    write_lines(file, "*Hyperedges")
    line = pl.concat_str("id", "members", "weight", separator=" ", ignore_nulls=True)
    write_rows(file, rows, line=line)
    if (weighted := member_weights != 1).any():
        ends = [(edges, edge_of[weighted]), (nodes, members[weighted])]
        write_links(file, "*Weights", ends, member_weights[weighted])


@writes(".net", ".txt", takes=DirectedHypergraph)
def _write_directed_hypergraph(data: DirectedHypergraph, file: File) -> None:
    edges = Numbering.of("hyperedge", data.edge_ids)
    nodes = _write_nodes(data, file, *edges.comments)
    write_lines(file, "*Hyperedges")
    write_rows(file, pl.DataFrame({"id": edges.ids, "weight": data._arrays.tails.edge_weights}))
    for heading, side in zip(("*Tails", "*Heads"), data._arrays, strict=True):
        edge_of = edges_of_sizes(np.diff(side.offsets)).ids
        write_links(file, heading, [(edges, edge_of), (nodes, side.members)], side.member_weights)


@writes(".paj", takes=(Network, BipartiteNetwork))
def _write_pajek(data: Network | BipartiteNetwork, file: File) -> None:
    """The part of Pajek's format that igraph and networkx both read.

    networkx refuses a second count after ``*Vertices``, so an attribute marks the two modes.
    """
    sources, targets, weights, directed = links_of(data)
    labels, modes = data.nodes if isinstance(data, Network) else data.left + data.right, []
    if isinstance(data, BipartiteNetwork):
        modes = [pl.Series("mode", np.repeat(_MODES, (len(data.left), len(data.right))))]
    nodes = Numbering(np.arange(1, len(labels) + 1), [])
    names = node_names(labels, data.names).str.slice(1).str.head(-1)
    # networkx joins vertices of one name.
    names = told_apart(names.str.replace_many(_ENTITIES), "{} #{}", pl.Series(nodes.ids))
    write_lines(file, f"%{SIGNATURE[1:]}", f"% node labels {listing(labels)}")
    write_vertices(file, nodes, ('"' + names + '"').alias("name"), *modes)
    write_links(file, link_heading(directed), [(nodes, sources), (nodes, targets)], weights)
