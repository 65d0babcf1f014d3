"""The methods whose accuracy is compared. Each gives the group of each state of a flow."""

import os
import random
import subprocess
import sys
import tempfile
from collections.abc import Callable, Hashable, Mapping
from importlib.util import find_spec
from pathlib import Path
from typing import Any, Final, TypeAlias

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


def kumar(flow: eddies.Flow, seed: int) -> Groups | None:
    """HyperNetX's clustering by reweighted hyperedges."""
    if not isinstance(flow.data, eddies.Hypergraph):
        return None
    import hypernetx
    from hypernetx.algorithms import kumar as cluster

    random.seed(seed)
    edges = [list(members) for members in flow.data.edges.values() if len(members) > 1]
    groups = cluster(hypernetx.Hypergraph(dict(enumerate(edges))))
    return {node: number for number, group in enumerate(groups) for node in group}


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
    "Kumar": kumar,
    "graph-tool": block_model,
}
