"""Kovács et al. 2025: hyperedge percolation, beside clique percolation on the projection."""

from collections.abc import Iterator
from itertools import combinations
from typing import Final

import networkx as nx

import eddies
from benches import datasets
from benches.harness import Bench
from benches.papers.figures import panels
from benches.papers.planted_hyperedges import recovery
from benches.percolation import label, percolate
from benches.published import MODULAR_COMMUNITIES, REAL_COVERS
from benches.table import Row, Table
from eddies.compare import element_similarity

BLOCKS: Final = [set(range(first, first + 50)) for first in range(0, 500, 50)]
"""The planted communities of the two modular files."""
SPARSE: Final = "modular-large-noise"
"""The one of them whose projection has few enough cliques for networkx."""
CLIQUE: Final = 5


def run(bench: Bench) -> Iterator[Table]:
    rows = [_real_row(bench, name) for name in filter(bench.wants, REAL_COVERS)]
    note = f"Similarities are element-centric, with the paper's cover. Cliques have {CLIQUE} nodes."
    yield Table("Kovács et al. 2025, Fig. 3: real hypergraphs", rows, note)
    rows = [
        row for name in filter(bench.wants, MODULAR_COMMUNITIES) for row in _modular(bench, name)
    ]
    note = (
        "Clique percolation is left out for modular-small-noise: its projection has 170,653 "
        "maximal cliques, which networkx compares in pairs."
    )
    yield Table("Kovács et al. 2025: the authors' planted hypergraphs", rows, note)
    if bench.wants("random modular"):
        yield recovery(bench)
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
    _draw_cover(bench, name, data, ours)
    return {
        "Hypergraph": name,
        "Setting": label(REAL_COVERS[name]),
        "Communities": len(ours),
        "Paper's": len(theirs),
        "Similarity": element_similarity(ours, theirs),
        "Clique communities": len(cliques),
        "Clique similarity": element_similarity(cliques, theirs),
    }


def _draw_cover(bench: Bench, name: str, data: eddies.Hypergraph, cover: eddies.Cover) -> None:
    """The cover among the hyperedges that its size limit lets in."""
    form, limit, _ = REAL_COVERS[name]
    sizes = range(limit, data.num_nodes + 1) if form == "large" else range(limit + 1)
    used = eddies.Hypergraph([list(edge) for edge in data.edges.values() if len(edge) in sizes])
    title = (
        f"{name}: {label(REAL_COVERS[name])}, without its {len(cover.unassigned)} unassigned nodes"
    )
    with panels(bench, name, [title], (10, 8)) as (panel,):
        eddies.plot.hypergraph(used, eddies.Cover(cover.communities), ax=panel)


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
    if name == SPARSE and not bench.quick:
        cliques = _clique_percolation(data)
        yield {
            "Hypergraph": name,
            "Setting": f"{CLIQUE}-cliques",
            "Communities": len(cliques),
            "Similarity with the planted": element_similarity(cliques, BLOCKS),
        }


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
    note = (
        f"A new draw with the paper's settings: {data.num_edges} hyperedges, against its 389. "
        "The paper gives no counts; its cliques merge communities that large hyperedges keep apart."
    )
    return Table("Kovács et al. 2025, Fig. 2: a hyperbolic hypergraph", rows, note)
