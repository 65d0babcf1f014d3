"""The methods whose accuracy is compared. Each gives the group of each state of a flow."""

import os
import random
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping
from importlib.util import find_spec
from pathlib import Path
from typing import Any, Final, TypeAlias

import numpy as np
from scipy.sparse import csr_array, diags_array, triu

import eddies
from benches.peers import infomap_flags

Groups: TypeAlias = Mapping[Any, Hashable]
Grouper: TypeAlias = Callable[[eddies.Flow, int], Groups | None]
"""Takes a flow and a seed. ``None`` says that the method does not apply."""


def _links(flow: eddies.Flow) -> list[tuple[int, int, float]]:
    """The expanded network, with states by position."""
    place = {state: at for at, state in enumerate(flow.states)}
    return [(place[u], place[v], weight) for u, v, weight in flow.expand().iter_rows() if u != v]


def infomap(flow: eddies.Flow, seed: int) -> Groups:
    """The top modules of ten trials."""
    from infomap import Network, run

    with tempfile.TemporaryDirectory() as folder:
        flow.save(path := Path(folder, "flow.net"))
        network, flags = Network.from_file(str(path)), infomap_flags(path)
        found = run(network, args=flags, num_trials=10, seed=seed).modules(states=True)
        # Our file of a partition has the same ids as our file of the flow.
        alone = eddies.evaluate(flow, {state: at for at, state in enumerate(flow.states)})
        alone.save(path := Path(folder, "ids.clu"))
        rows = [line.split() for line in path.read_text().splitlines() if line[0] != "#"]
    ids = {int(row[1]): int(row[0]) for row in rows}
    return {state: found.get(ids[module], 0) for state, module in alone.membership().items()}


def leiden(flow: eddies.Flow, seed: int) -> Groups:
    """Modularity, iterated until it stops gaining."""
    import igraph

    random.seed(seed)
    links = _links(flow)
    graph = igraph.Graph(flow.num_states, [link[:2] for link in links])
    graph.es["weight"] = [link[2] for link in links]
    graph.simplify(combine_edges="sum")
    found = graph.community_leiden("modularity", weights="weight", n_iterations=-1)
    return dict(zip(flow.states, found.membership, strict=True))


def aggregate_leiden(flow: eddies.Flow, seed: int) -> Groups | None:
    """Leiden on the links of all layers together."""
    if not isinstance(flow.data, eddies.MultilayerNetwork):
        return None
    found = leiden(flow.data.aggregate().flow(), seed)
    return {state: found[state[0]] for state in flow.to_polars().select("node", "layer").rows()}


def multiplex(flow: eddies.Flow, seed: int) -> Groups | None:
    """leidenalg's one partition of the nodes, for the sum of the layers' modularities."""
    if not isinstance(flow.data, eddies.MultilayerNetwork):
        return None
    import igraph
    import leidenalg

    place = {node: at for at, node in enumerate(flow.data.nodes)}
    within = flow.data.flow(relax_rate=0)
    states = within.to_polars().select("node", "layer").rows()
    layers = defaultdict(list)
    for u, v, weight in _links(within):
        if u < v:
            layers[states[u][1]].append((place[states[u][0]], place[states[v][0]], weight))
    graphs = [
        igraph.Graph(len(place), [it[:2] for it in own], edge_attrs={"w": [it[2] for it in own]})
        for own in layers.values()
    ]
    found, _ = leidenalg.find_partition_multiplex(
        graphs, leidenalg.ModularityVertexPartition, weights="w", seed=seed
    )
    return {state: found[place[state[0]]] for state in states}


def kumar(flow: eddies.Flow, seed: int) -> Groups | None:
    """The iterative reweighting of Kumar et al. (2020), on igraph's Louvain.

    Hyperedges that the groups cut unevenly gain weight. HyperNetX has the method too, but takes
    minutes for a thousand hyperedges.
    """
    if not isinstance(flow.data, eddies.Hypergraph):
        return None
    import igraph

    random.seed(seed)
    place = {node: at for at, node in enumerate(flow.data.nodes)}
    edges = [[place[it] for it in edge] for edge in flow.data.edges.values() if len(edge) > 1]
    sizes, weights = np.array([len(edge) for edge in edges]), np.ones(len(edges))
    members = csr_array((np.ones(sizes.sum()), np.concatenate(edges), np.r_[0, sizes.cumsum()]))
    for _ in range(50):
        links = triu(members.T @ diags_array(weights / (sizes - 1)) @ members, 1)
        graph = igraph.Graph(members.shape[1], np.column_stack([links.row, links.col]))
        found = graph.community_multilevel(weights=links.data).membership
        parts = members @ csr_array((np.ones(len(found)), found, np.arange(len(found) + 1)))
        # The sum of 1 / (k + 1) over all groups, where k members of a hyperedge are in one.
        parts.data, count = 1 / (parts.data + 1) - 1, parts.shape[1]
        change = ((count + parts.sum(axis=1)) * (sizes + count) / len(edges) - weights) / 2
        weights += change
        if np.abs(change).max() < 0.01:
            break
    return dict(zip(place, found, strict=False))


def block_model(flow: eddies.Flow, seed: int) -> Groups | None:
    """graph-tool, here or in the Python that ``GRAPH_TOOL_PYTHON`` names. It takes no weights."""
    python = os.environ.get("GRAPH_TOOL_PYTHON", find_spec("graph_tool") and sys.executable)
    if not python or not isinstance(flow.data, eddies.Network):
        return None
    rows = "".join(f"{u} {v}\n" for u, v, _ in _links(flow) if u < v)
    command = [python, "-I", str(Path(__file__).with_name("block_model.py")), str(seed)]
    done = subprocess.run(command, input=rows, capture_output=True, text=True, check=True)
    return dict(zip(flow.states, done.stdout.split(), strict=False))


PEERS: Final[dict[str, Grouper]] = {
    "Infomap": infomap,
    "Leiden": leiden,
    "Leiden, aggregate": aggregate_leiden,
    "multiplex": multiplex,
    "Kumar": kumar,
    "graph-tool": block_model,
}
