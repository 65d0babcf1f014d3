"""Data with known groups, and data with none."""

import csv
from collections.abc import Callable, Hashable, Iterator, Mapping
from functools import partial
from itertools import product
from typing import Any, Final, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

import eddies
from benches import datasets, generated
from benches.datasets import Find

Ints: TypeAlias = NDArray[np.int64]

NETWORKS: Final = (
    *("karate", "dolphins", "football", "sp_school_day_1", "news_3cl1_0.1", "eu-core"),
    *("polblogs", "eurosis", "Databases", "Programming", "cora", "as"),
)

HYPERGRAPHS: Final = (
    *("acm-authors", "breast-cancer", "cora-coauthor", "cora-cocite", "dblp-4area", "ntu2012"),
    *("pubmed-cocite", "workplace13"),
)
MULTILAYER: Final = ("aminer-layers", "aucs", "lazega", "school-hours")


class Labelled(NamedTuple):
    """Some data, and the groups of the states of its default flow, or of its nodes."""

    data: Any
    truth: Mapping[Any, Hashable]


Cases: TypeAlias = Iterator[tuple[str, Callable[[], Labelled]]]


def real_networks(find: Find) -> Cases:
    def read(name: str) -> Labelled:
        import networkx

        graph = networkx.read_gml(find(f"labelled/{name}.gml"), label="id")
        return Labelled(eddies.Network(list(graph.edges())), dict(graph.nodes(data="gt")))

    return ((name, partial(read, name)) for name in NETWORKS)


def real_hypergraphs(find: Find) -> Cases:
    def zoo() -> Labelled:
        with find("hypergraphs/zoo.data").open(newline="") as file:
            return Labelled(datasets.zoo(find), dict(enumerate(r[-1] for r in csv.reader(file))))

    yield "zoo", zoo
    for name in ("contact-high-school-classes", "walmart-trips"):
        yield name, partial(_listed, find, "hypergraphs", name)


def real_higher_order(find: Find) -> Cases:
    """Hypergraphs and a two-mode network."""

    def hyperedges(name: str) -> Labelled:
        lines = find(f"labelled/higher-order/{name}.hyperedges.txt").read_text().splitlines()
        return Labelled(eddies.Hypergraph([it.split() for it in lines]), _labels(find, name))

    def two_mode(name: str) -> Labelled:
        truth = {(node, "left"): label for node, label in _labels(find, name).items()}
        return Labelled(eddies.BipartiteNetwork(_rows(find, f"{name}.bipartite")), truth)

    yield from ((name, partial(hyperedges, name)) for name in HYPERGRAPHS)
    yield "cora-words", partial(two_mode, "cora-words")


def real_multilayer(find: Find) -> Cases:
    """Their labels are those of nodes."""

    def read(name: str) -> Labelled:
        data = eddies.MultilayerNetwork(_rows(find, f"{name}.layers"))
        return Labelled(data, _labels(find, name))

    return ((name, partial(read, name)) for name in MULTILAYER)


def _rows(find: Find, name: str) -> list[tuple[str, ...]]:
    with find(f"labelled/higher-order/{name}.csv").open(newline="") as file:
        return [tuple(row) for row in csv.reader(file)][1:]


def _labels(find: Find, name: str) -> dict[str, str]:
    return {row[0]: row[1] for row in _rows(find, f"{name}.labels")}


def planted_networks() -> Cases:
    """LFR, from easy mixing to the limit of detection."""
    mixings = {8: (0.2, 0.35, 0.5), 20: (0.3, 0.55, 0.65)}
    for degree, groups in product(mixings, ((20, 100), (300, 1000))):
        for mixing in mixings[degree]:
            name = f"LFR, degree {degree}, groups {groups[0]}-{groups[1]}, mixing {mixing}"
            yield name, partial(lfr, 5000, degree, groups, mixing)


def planted_others(find: Find) -> Cases:
    for name in ("linear_large_edges_1000", "results_1000_5more_strict"):
        yield name, partial(_listed, find, "labelled", name)
    for make, groups, mixing in product((hypergraph, bipartite, multilayer), (5, 60), (0.3, 0.5)):
        name = f"{make.__name__}, {groups} groups, mixing {mixing}"
        yield name, partial(make, 3000, groups, mixing)


def planted_layers() -> Cases:
    for groups, regrouped in product((4, 30), (0.05, 0.2, 0.5, 1.0)):
        name = f"{groups} groups, {regrouped:.0%} regrouped"
        yield name, partial(regrouped_layers, 600, groups, regrouped)


def _listed(find: Find, folder: str, name: str) -> Labelled:
    labels = find(f"{folder}/node-labels-{name}.txt").read_text().split()
    data = datasets.hypergraph(find, f"{folder}/hyperedges-{name}.txt")
    return Labelled(data, dict(enumerate(labels, 1)))


def lfr(nodes: int, degree: int, groups: tuple[int, int], mixing: float, seed: int = 1) -> Labelled:
    model = generated.lfr_model(nodes, (degree, 50), groups, mixing, seed)
    links = generated.links_of(model)
    return Labelled(eddies.Network(links), dict(enumerate(model.getPartition().getVector())))


def _near(random: np.random.Generator, like: Ints, nodes: int, groups: int, mixing: float) -> Ints:
    """For each node, one of its group or, by chance, any. Node i is in group i % groups."""
    inside = like % groups + groups * random.integers(nodes // groups, size=len(like))
    return np.where(
        random.random(len(like)) < mixing, random.integers(nodes, size=len(like)), inside
    )


def hypergraph(nodes: int, groups: int, mixing: float, seed: int = 1) -> Labelled:
    """Each node is in about six hyperedges of 2 to 8 members."""
    random = np.random.default_rng(seed)
    sizes = random.integers(2, 9, 6 * nodes // 5)
    homes = np.repeat(random.integers(groups, size=len(sizes)), sizes)
    edges = np.split(_near(random, homes, nodes, groups, mixing), sizes.cumsum()[:-1])
    return Labelled(eddies.Hypergraph(edges), {node: node % groups for node in range(nodes)})


def bipartite(nodes: int, groups: int, mixing: float, seed: int = 1) -> Labelled:
    """Two equal sides, with a mean degree of 8."""
    random, side = np.random.default_rng(seed), nodes // 2
    left = random.integers(side, size=4 * nodes)
    links = np.unique(np.column_stack([left, _near(random, left, side, groups, mixing)]), axis=0)
    truth = {state: state[0] % groups for state in product(range(side), ("left", "right"))}
    return Labelled(eddies.BipartiteNetwork(links), truth)


def multilayer(nodes: int, groups: int, mixing: float, seed: int = 1) -> Labelled:
    """Three layers with the same groups, and a mean degree of 4 in each."""
    random = np.random.default_rng(seed)
    layers, sources = random.integers(3, size=6 * nodes), random.integers(nodes, size=6 * nodes)
    links = np.column_stack([layers, sources, _near(random, sources, nodes, groups, mixing)])
    truth = {state: state[0] % groups for state in product(range(nodes), range(3))}
    return Labelled(eddies.MultilayerNetwork(links), truth)


def regrouped_layers(
    nodes: int, groups: int, regrouped: float, mixing: float = 0.15, seed: int = 1
) -> Labelled:
    """Three layers with a mean degree of 10. In each, a share of the nodes swap their places.

    A group that keeps most of its nodes is the same in every layer, and else each has its own.
    """
    random, links, truth = np.random.default_rng(seed), [], {}
    for layer in range(3):
        node_at, moved = np.arange(nodes), np.flatnonzero(random.random(nodes) < regrouped)
        node_at[moved] = random.permutation(moved)
        sources = random.integers(nodes, size=5 * nodes)
        ends = node_at[[sources, _near(random, sources, nodes, groups, mixing)]]
        links += [(layer, u, v) for u, v in ends.T.tolist() if u != v]
        for place, node in enumerate(node_at.tolist()):
            truth[node, layer] = place % groups, layer if regrouped >= 0.5 else 0
    return Labelled(eddies.MultilayerNetwork(links), truth)


NOISE: Final = (
    *("even", "heavy-tailed", "directed", "bipartite", "multilayer", "hypergraph", "table"),
)


def noise(kind: str, nodes: int, seed: int) -> Any:
    """Ends drawn independently, with a mean degree from 3 to 20. All but "even" have hubs.

    A "table" has 8 to 20 independent columns, and a hyperedge for each value of each.
    """
    random = np.random.default_rng(seed)
    if kind == "table":
        shares = [random.dirichlet([2] * k) for k in random.integers(2, 9, random.integers(8, 21))]
        columns = [random.choice(len(it), nodes, p=it) for it in shares]
        return eddies.Hypergraph([np.flatnonzero(it == k) for it in columns for k in np.unique(it)])
    pull = np.ones(nodes) if kind == "even" else 1 + random.pareto(1.5, nodes)
    ends = random.choice(nodes, (int(nodes * random.uniform(1.5, 10)), 2), p=pull / pull.sum())
    if kind == "hypergraph":
        cuts = random.integers(2, 9, ends.size // 5).cumsum()
        return eddies.Hypergraph(np.split(ends.ravel(), cuts[cuts < ends.size]))
    ends = np.unique(ends if kind in ("directed", "bipartite") else np.sort(ends), axis=0)
    if kind == "bipartite":
        return eddies.BipartiteNetwork(ends)
    ends = ends[ends[:, 0] != ends[:, 1]]
    if kind == "multilayer":
        return eddies.MultilayerNetwork(np.column_stack([random.integers(3, size=len(ends)), ends]))
    return eddies.Network(ends, directed=kind == "directed")
