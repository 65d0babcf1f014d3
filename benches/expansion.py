"""A walk as the explicit network that Infomap needs."""

from pathlib import Path

import numpy as np
import polars as pl

import eddies
from eddies import _core


def infomap_flags(flow: eddies.Flow) -> str:
    bipartite = flow.options.get("representation") == "bipartite"
    return "--directed" * flow._core.directed + " --bipartite-teleportation" * bipartite


def write_expanded(flow: eddies.Flow, path: Path) -> None:
    core = flow._core
    sources, targets, weights = core.expand(True, _core.Job())
    links = pl.DataFrame([sources, targets, weights])
    if not core.directed:
        links = links.filter(sources <= targets)
    nodes = core.nodes()
    with path.open("wb", buffering=0) as file:
        if (nodes != np.arange(len(nodes))).any():
            file.write(b"*States\n")
            states = pl.DataFrame([np.arange(len(nodes)), nodes])
            states.write_csv(file, include_header=False, separator=" ")
        bipartite = flow.options.get("representation") == "bipartite"
        file.write(f"*Bipartite {flow.num_nodes}\n".encode() if bipartite else b"*Links\n")
        links.write_csv(file, include_header=False, separator=" ")
