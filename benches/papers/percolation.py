"""Kovács et al. 2025: hyperedge percolation, beside clique percolation on the projection."""

from collections.abc import Iterator
from itertools import combinations
from typing import Final

import networkx as nx
import numpy as np
from matplotlib.axes import Axes

import eddies
from benches import datasets
from benches.harness import Bench
from benches.papers.figures import panels
from benches.percolation import label, percolate
from benches.published import MODULAR_COMMUNITIES, REAL_COVERS
from benches.table import Row, Table
from eddies.compare import element_similarity

BLOCKS: Final = [set(range(first, first + 50)) for first in range(0, 500, 50)]
"""The planted communities of the two modular files."""
SIZE_LIMITS: Final = range(3, 9)
THRESHOLDS: Final = {"large": range(1, 8), "small": (0.5, 0.6, 0.7, 0.8, 0.9)}
CLIQUE: Final = 5


def run(bench: Bench) -> Iterator[Table]:
    rows = [_real_row(bench, name) for name in filter(bench.wants, REAL_COVERS)]
    note = f"Similarities are element-centric, with the paper's cover. Cliques have {CLIQUE} nodes."
    yield Table("Kovács et al. 2025: real hypergraphs", rows, note)
    rows = [
        row for name in filter(bench.wants, MODULAR_COMMUNITIES) for row in _modular(bench, name)
    ]
    yield Table("Kovács et al. 2025: planted communities", rows)
    if bench.wants("hyperbolic"):
        yield _hyperbolic(bench)


def _clique_percolation(data: eddies.Hypergraph) -> eddies.Cover:
    graph = nx.Graph(pair for members in data.edges.values() for pair in combinations(members, 2))
    return eddies.Cover(list(nx.community.k_clique_communities(graph, CLIQUE)), nodes=data.nodes)


def _real_row(bench: Bench, name: str) -> Row:
    data = datasets.hypergraph(bench.data, f"percolation/{name}.tsv")
    listed = datasets.hypergraph(bench.data, f"percolation/{name}-communities.tsv")
    theirs = eddies.Cover([set(members) for members in listed.edges.values()], nodes=data.nodes)
    ours, cliques = percolate(data, REAL_COVERS[name]), _clique_percolation(data)
    return {
        "Hypergraph": name,
        "Setting": label(REAL_COVERS[name]),
        "Communities": len(ours),
        "Paper's": len(theirs),
        "Similarity": element_similarity(ours, theirs),
        "Clique communities": len(cliques),
        "Clique similarity": element_similarity(cliques, theirs),
    }


def _modular(bench: Bench, name: str) -> Iterator[Row]:
    data = datasets.hypergraph(bench.data, f"percolation/{name}.txt")
    for setting, count in MODULAR_COMMUNITIES[name].items():
        cover = percolate(data, setting)
        yield {
            "Hypergraph": name,
            "Setting": label(setting),
            "Communities": len(cover),
            "Authors' program": count,
            "Similarity with the planted": element_similarity(cover, BLOCKS),
        }
    if not bench.quick:
        with panels(bench, name, [f"{form} hyperedges" for form in THRESHOLDS]) as axes:
            for panel, form in zip(axes, THRESHOLDS, strict=True):
                _draw_recovery(panel, data, form)


def _draw_recovery(panel: Axes, data: eddies.Hypergraph, form: str) -> None:
    thresholds = THRESHOLDS[form]
    grid = [
        [
            element_similarity(percolate(data, (form, size, threshold)), BLOCKS)
            if threshold < size
            else np.nan
            for size in SIZE_LIMITS
        ]
        for threshold in thresholds
    ]
    mesh = panel.pcolormesh(SIZE_LIMITS, thresholds, grid, vmin=0, vmax=1)
    panel.figure.colorbar(mesh, ax=panel, label="similarity with the planted communities")
    names = ("min_size", "shared") if form == "large" else ("max_size", "fraction")
    panel.set(xlabel=names[0], ylabel=names[1])


def _hyperbolic(bench: Bench) -> Table:
    embedded = eddies.generate.hyperbolic_hypergraph(200, mean_degree=10, sizes=(3, 7), mean_size=5)
    data = embedded.data
    covers = {
        "large, 5, 4": eddies.percolate_large(data, 5),
        "small, 5, 0.75": eddies.percolate_small(data, 5, 0.75),
        f"{CLIQUE}-cliques": _clique_percolation(data),
    }
    with panels(bench, "hyperbolic", list(covers), (4.5, 4.8)) as axes:
        for panel, cover in zip(axes, covers.values(), strict=True):
            eddies.plot.hyperbolic_disk(embedded, cover, ax=panel)
    rows: list[Row] = [
        {
            "Method": name,
            "Communities": len(cover),
            "Largest share": cover.largest_share,
            "Unassigned share": cover.unassigned_share,
        }
        for name, cover in covers.items()
    ]
    return Table("Kovács et al. 2025: a new hyperbolic hypergraph with the paper's settings", rows)
