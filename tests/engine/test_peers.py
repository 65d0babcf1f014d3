"""Other programs' partitions get the scores that those programs give them."""

import random

import pytest

import eddies
from engine.cases import close_to
from engine.samples import grouped_links, layered_links

infomap = pytest.importorskip("infomap")
networkx = pytest.importorskip("networkx")

pytestmark = pytest.mark.parametrize("seed", range(5))
either_direction = pytest.mark.parametrize("directed", [False, True])


def assert_same_codelength(flow, network, state_of, **options):
    theirs = network.run(options=infomap.Options(num_threads=1, **options))
    paths = {state_of(leaf): tuple(leaf.path[:-1]) for leaf in theirs.nodes(states=True)}
    time = options.get("markov_time", 1)
    assert theirs.num_top_modules > 1
    assert eddies.codelength(flow, paths, markov_time=time) == close_to(theirs.codelength)


def network_of(links):
    network = infomap.Network()
    network.add_links(links)
    return network


def node_and_layer(leaf):
    return leaf.node_id, leaf.layer_id


@either_direction
@pytest.mark.parametrize("time", [1, 0.6])
def test_networks(seed, directed, time):
    links = grouped_links(seed)
    flow = eddies.Network(links, directed=directed).flow()
    options = {"directed": directed, "markov_time": time}
    assert_same_codelength(flow, network_of(links), lambda leaf: leaf.node_id, **options)


@pytest.mark.parametrize("recorded", [False, True])
@pytest.mark.parametrize("teleport_to", ["links", "nodes"])
def test_teleportation(seed, teleport_to, recorded):
    links = grouped_links(seed, count=150)
    data = eddies.Network(links, directed=True)
    assert_same_codelength(
        data.flow(teleportation=0.1, teleport_to=teleport_to, recorded=recorded),
        network_of(links),
        lambda leaf: leaf.node_id,
        directed=True,
        teleportation_probability=0.1,
        to_nodes=teleport_to == "nodes",
        recorded_teleportation=recorded,
    )


@either_direction
def test_state_networks(seed, directed):
    links, nodes = grouped_links(seed), {state: state // 3 for state in range(64)}
    network = infomap.Network()
    network.add_state_nodes(nodes)
    network.add_links(links)
    flow = eddies.StateNetwork(nodes, links, directed=directed).flow()
    assert_same_codelength(flow, network, lambda leaf: leaf.state_id, directed=directed)


def test_bipartite_networks_with_one_side_coded(seed):
    links = [(0, 0, 1.0), *grouped_links(seed)]
    network = network_of([(u, 100 + v, weight) for u, v, weight in links])
    network.bipartite_start_id = 100
    assert_same_codelength(
        eddies.BipartiteNetwork(links).flow(coded="left"),
        network,
        lambda leaf: (leaf.node_id % 100, "left" if leaf.node_id < 100 else "right"),
    )


@either_direction
@pytest.mark.parametrize("rate", [0.15, 0.8])
def test_relaxed_layers(seed, directed, rate):
    intra = layered_links(seed)
    network = infomap.Network()
    network.add_multilayer_intra_links(intra)
    data = eddies.MultilayerNetwork(intra, directed=directed)
    flow = data.flow(relax_rate=rate, teleport_to="states")
    options = {"directed": directed, "multilayer_relax_rate": rate}
    assert_same_codelength(flow, network, node_and_layer, **options)


@either_direction
def test_coupled_layers(seed, directed):
    intra, draw = layered_links(seed), random.Random(seed)
    tails = sorted({(layer, u) for layer, u, _, _ in intra})
    pairs = [(a, u, b) for a, u in tails for b, v in tails if u == v and a != b]
    inter = [(*pair, draw.uniform(0.1, 2)) for pair in draw.sample(pairs, 40)]
    network = infomap.Network()
    network.add_multilayer_intra_links(intra)
    network.add_multilayer_inter_links(inter)
    flow = eddies.MultilayerNetwork(intra, inter, directed=directed).flow()
    assert_same_codelength(flow, network, node_and_layer, directed=directed)


def test_linearized_stability_at_time_one_is_modularity(seed):
    # networkx counts a self-link twice.
    links = [link for link in grouped_links(seed) if link[0] != link[1]]
    graph = networkx.MultiGraph()
    graph.add_weighted_edges_from(links)
    groups = networkx.community.louvain_communities(graph, seed=seed)
    modules = {node: number for number, group in enumerate(groups) for node in group}
    modularity = networkx.community.modularity(graph, groups)
    data = eddies.Network(links)
    assert eddies.stability(data, modules, linearized=True) == close_to(modularity)
    found = eddies.find_stable_modules(data, linearized=True, trials=50)
    assert found.stability >= modularity - 1e-9
