"""Any kind of data as an ordinary network, whose vertices are its nodes and then its hyperedges."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from eddies._arrays import NONE, Floats, Ids
from eddies._columns import label_column
from eddies._data import BipartiteNetwork, Data, DirectedHypergraph, Hypergraph, StateNetwork
from eddies._lazy import pl
from eddies._results.partition.hierarchy import LEAVES, Level
from eddies._results.partition.nodes import heaviest_modules, own_modules
from eddies._results.partition.solution import Solution
from eddies._results.partition.tables import naming, placing


class Links(NamedTuple):
    """An undirected link has its left node, or its hyperedge's member, as its source."""

    sources: Ids
    targets: Ids
    weights: Floats
    directed: bool


def links_of(data: Data[Any]) -> Links:
    """The links within all layers, those of states between their nodes, or the memberships."""
    if isinstance(data, BipartiteNetwork):
        num_left, _, left, right, weights = data._arrays
        return Links(left, right + np.uint32(num_left), weights, False)
    if isinstance(data, Hypergraph | DirectedHypergraph):
        labelled, values, _ = data._table()
        nodes, edges = labelled["node"][1], labelled["edge"][1] + np.uint32(data.num_nodes)
        is_head = labelled["direction"][1] == 1 if "direction" in labelled else False
        ends = np.where(is_head, edges, nodes), np.where(is_head, nodes, edges)
        return Links(*ends, values["weight"], "direction" in labelled)
    _, sources, targets, weights, directed = data._links  # type: ignore[attr-defined]
    if isinstance(data, StateNetwork):
        sources, targets = data._arrays.nodes[sources], data._arrays.nodes[targets]
    return Links(sources, targets, weights, directed)


def voted_modules(solution: Solution, links: Links, level: Level) -> Ids:
    """Each vertex's module. A hyperedge has that of most of its members' weight, if it has any."""
    own = own_modules(solution, level)
    if not isinstance(data := solution.flow.data, Hypergraph | DirectedHypergraph):
        return own
    members, edges = np.sort([links.sources, links.targets], axis=0)
    modules = heaviest_modules(edges, own[members], links.weights, len(own) + data.num_edges)
    return np.append(own, modules[len(own) :])


def hyperedge_table(solution: Solution, links: Links, level: Level | None) -> pl.DataFrame:
    """A row for each hyperedge with members: its ``vertex``, then columns as in ``node_table``."""
    data: Any = solution.flow.data
    states, cut = solution.states, LEAVES if level is None else level
    modules = voted_modules(solution, links, cut)
    vertices = np.flatnonzero(modules != NONE)[data.num_nodes :].astype(np.uint32)
    if states.right_is_edges:
        visits = solution.flows.visits
        found = heaviest_modules(states.nodes, solution.at_level(cut), visits, len(modules))
        modules = np.where(found == NONE, modules, found)
    edges = vertices - np.uint32(data.num_nodes)
    return pl.DataFrame(
        [
            pl.Series("vertex", vertices),
            label_column("node", data.edge_ids, edges),
            *placing(solution, modules[vertices], level),
            *naming(solution, modules[vertices]),
            pl.Series("edge_weight", [*data.weights.values()], pl.Float64)[edges],
        ]
    )
