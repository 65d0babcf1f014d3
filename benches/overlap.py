"""Planted overlapping groups: `to_cover` beside the hard partition and clique percolation."""

from collections.abc import Iterator
from itertools import product
from statistics import fmean

import networkx as nx
import numpy as np

import eddies
from benches.harness import Bench
from benches.table import Row, Table

GROUP_SIZE = 40
CLIQUE_SIZES = (3, 4, 5)


def planted(
    nodes: int, degree: int, overlapping: float, memberships: int, mixing: float, seed: int
) -> tuple[list[tuple[int, int]], list[set[int]]]:
    """Links and groups. A share of the nodes is in several groups, and divides its links."""
    random = np.random.default_rng(seed)
    counts = np.where(random.random(nodes) < overlapping, memberships, 1)
    num_groups = int(counts.sum()) // GROUP_SIZE
    stubs: list[list[int]] = [[] for _ in range(num_groups + 1)]
    groups: list[set[int]] = [set() for _ in range(num_groups)]
    for node, count in enumerate(counts):
        own = random.choice(num_groups, count, replace=False)
        for group in own:
            groups[group].add(node)
        for stub in range(degree):
            stubs[-1 if random.random() < mixing else own[stub % count]].append(node)
    links = set()
    for pool in stubs:
        ends = random.permutation(pool).tolist()
        pairs = zip(ends[::2], ends[1::2], strict=False)
        links |= {(min(pair), max(pair)) for pair in pairs if pair[0] != pair[1]}
    return sorted(links), groups


def similarities(links: list[tuple[int, int]], groups: list[set[int]]) -> dict[str, float]:
    """Each method's element-centric similarity to the groups."""
    nodes = sorted(set().union(*groups))
    truth, graph = eddies.Cover(groups, nodes=nodes), nx.Graph(links)
    partition = eddies.find_modules(eddies.Network(links, nodes=nodes), progress=False)
    cliques = list(nx.find_cliques(graph))
    percolated = [
        eddies.Cover(nx.community.k_clique_communities(graph, size, cliques), nodes=nodes)
        for size in CLIQUE_SIZES
    ]
    similarity = eddies.compare.element_similarity
    return {
        "to_cover": similarity(partition.to_cover(), truth),
        "Hard partition": similarity(partition.membership("main"), truth),
        "Clique percolation": max(similarity(cover, truth) for cover in percolated),
    }


def run(bench: Bench) -> Iterator[Table]:
    nodes = 400 if bench.quick else 1_000
    rows: list[Row] = []
    for degree, (share, count), mixing in product(
        (10, 20), ((0.1, 2), (0.3, 2), (0.1, 3)), (0.1, 0.3)
    ):
        if bench.wants(f"overlap degree {degree} mixing {mixing}"):
            runs = [
                similarities(*planted(nodes, degree, share, count, mixing, seed))
                for seed in bench.seeds
            ]
            case: Row = {
                "Degree": degree,
                "Overlapping": f"{share:.0%} in {count}",
                "Mixing": mixing,
            }
            rows.append({**case, **{name: fmean(run[name] for run in runs) for name in runs[0]}})
    note = (
        "Element-centric similarity to the planted groups, as a mean over the seeds. `to_cover` "
        "has its defaults. Clique percolation is networkx's, with the best k of 3, 4 and 5 for "
        "each network."
    )
    yield Table(f"Overlapping groups of about {GROUP_SIZE}, {nodes:,} nodes", rows, note)
