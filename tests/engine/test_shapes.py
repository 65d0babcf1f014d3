"""The search on odd shapes: sources, sinks, components and stars."""

import random
from itertools import combinations

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import eddies
from engine.cases import close_to
from engine.test_search import set_partitions

PIECES = {
    "link": [(0, 1)],
    "cycle": [(0, 1), (1, 2), (2, 0)],
    "path": [(0, 1), (1, 2)],
    "source star": [(0, 1), (0, 2)],
    "sink star": [(1, 0), (2, 0)],
}
SEARCHES = {
    "map": {},
    "short map": {"markov_time": 0.4},
    "continuous map": {"continuous": True},
    "corrected map": {"entropy_correction": 1.0},
    "stability": {"objective": "stability", "markov_time": 0.7},
    "linearised": {"objective": "stability", "linearized": True, "markov_time": 0.55},
}


@st.composite
def odd_networks(draw):
    """Two pieces, and perhaps a link between any two of their nodes."""
    pieces = [draw(st.sampled_from(sorted(PIECES))) for _ in range(2)]
    links = [(u + 3 * at, v + 3 * at) for at, it in enumerate(pieces) for u, v in PIECES[it]]
    ends = st.sampled_from(sorted({node for link in links for node in link}))
    links += draw(st.lists(st.tuples(ends, ends), max_size=1))
    return eddies.Network(links, directed=draw(st.booleans()))


@pytest.mark.parametrize("search", SEARCHES)
@settings(max_examples=15)
@given(network=odd_networks())
def test_odd_shapes_reach_the_optimum_of_exhaustive_search(search, network):
    options, flow = dict(SEARCHES[search]), network.flow()
    partitions = list(set_partitions(list(flow.states)))
    if options.pop("objective", None):
        best = max(eddies.stability(flow, each, **options) for each in partitions)
        assert eddies.find_stable_modules(flow, **options).stability == close_to(best)
    else:
        best = min(eddies.codelength(flow, each, **options) for each in partitions)
        assert eddies.find_modules(flow, two_level=True, **options).codelength == close_to(best)


def test_buyers_sit_with_their_products():
    links = [((g, "buyer", i), (g, "ware", j)) for g in range(3) for i in range(2) for j in (0, 1)]
    found = eddies.find_modules(eddies.Network(links, directed=True))
    assert found.codelength == close_to(1)
    assert [{node[0] for node in nodes} for nodes in found.members().values()] == [{0}, {1}, {2}]


@pytest.mark.parametrize("layers", [1, 2])
@pytest.mark.parametrize("effort", ["fast", "standard"])
def test_one_way_links_between_two_modes_show_their_groups(layers, effort):
    draw = random.Random(3)
    links = [
        (layer, buyer, -1 - (buyer % 6 if draw.random() < 0.95 else draw.randrange(6)) - 6 * ware)
        for layer in range(layers)
        for buyer in range(360)
        for ware in draw.sample(range(20), 5)
    ]
    if layers == 1:
        flow = eddies.Network([link[1:] for link in links], directed=True).flow()
    else:
        flow = eddies.MultilayerNetwork(links, directed=True).flow()
    nodes = {state: state if layers == 1 else state[0] for state in flow.states}
    planted = {state: (node if node >= 0 else -1 - node) % 6 for state, node in nodes.items()}
    found = eddies.find_modules(flow, effort=effort)
    assert found.codelength <= eddies.codelength(flow, planted) + 1e-9


@pytest.mark.parametrize(
    "one",
    [
        [*combinations(range(5), 2), *combinations(range(5, 10), 2), (4, 5)],
        [(node, node + 1) for node in range(9)],
    ],
    ids=["barbell", "path"],
)
@pytest.mark.parametrize("copies", [3, 150])
def test_copies_of_a_component_are_treated_alike(one, copies):
    links = [(10 * copy + u, 10 * copy + v) for copy in range(copies) for u, v in one]
    found = eddies.find_modules(eddies.Network(links))
    assert [len(nodes) for nodes in found.members().values()] == [10] * copies
    assert found.codelength == close_to(eddies.find_modules(eddies.Network(one)).codelength)


def test_a_source_sits_with_the_node_that_it_points_to():
    cycles = [(0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3)]
    followers = {node: node % 6 for node in range(6, 30)}
    found = eddies.find_modules(eddies.Network([*cycles, *followers.items()], directed=True))
    assert found.num_modules == 2
    assert all(found.assignments[u] == found.assignments[v] for u, v in followers.items())


@pytest.mark.parametrize("seed", range(3))
def test_leaf_modules_of_a_scale_free_graph_are_connected(seed):
    graph = nx.DiGraph(nx.scale_free_graph(600, seed=seed))
    found = eddies.find_modules(graph, trials=2)
    assert all(nx.is_weakly_connected(graph.subgraph(nodes)) for nodes in found.to_sets(-1))


@pytest.mark.parametrize("effort", ["fast", "standard", "thorough"])
@pytest.mark.parametrize("max_size", [None, 3, 6])
def test_leaves_around_hubs_are_connected_at_any_effort_and_size(effort, max_size):
    graph = nx.barabasi_albert_graph(400, 1, seed=2)
    graph.add_edges_from(nx.barabasi_albert_graph(150, 2, seed=3).edges)
    found = eddies.find_modules(graph, effort=effort, max_size=max_size, trials=2)
    assert all(nx.is_connected(graph.subgraph(nodes)) for nodes in found.to_sets(-1))


@pytest.mark.parametrize("option", ["initial", "fixed"])
def test_the_deep_hierarchy_of_a_chain_can_be_given_back(option):
    chain = eddies.Network([(u, u + 1) for u in range(1500)])
    deep = eddies.find_modules(chain, num_modules=2, trials=1)
    assert 5 < deep.levels <= 33
    again = eddies.find_modules(chain, num_modules=2, effort="fast", trials=1, **{option: deep})
    assert again.codelength <= deep.codelength + 1e-9


@pytest.mark.parametrize("search", [eddies.find_modules, eddies.find_stable_modules])
@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
def test_nodes_without_any_link_are_a_module_each(search, kind):
    with pytest.warns(eddies.EddiesWarning, match="no links"):
        found = search(nx.empty_graph(7, kind))
    assert sorted(found.to_sets(), key=min) == [{node} for node in range(7)]


@pytest.mark.parametrize("effort", ["fast", "standard"])
def test_a_long_markov_time_does_not_pile_groups_into_one_module(effort):
    graph = nx.planted_partition_graph(150, 40, 0.4, 0.0007, seed=1)
    planted = {node: node // 40 for node in graph}
    found = eddies.find_modules(graph, markov_time=3, two_level=True, effort=effort, trials=1)
    assert found.codelength <= eddies.codelength(graph, planted, markov_time=3) + 1e-9


def test_stability_takes_a_clique_apart_at_a_short_time():
    clique, start = eddies.Network(list(combinations(range(7), 2))), dict.fromkeys(range(7), 1)
    found = eddies.find_stable_modules(clique, linearized=True, markov_time=0.6, initial=start)
    assert found.stability == close_to(1 - 0.6 - 1 / 7)


def test_a_small_web_is_searched_as_well_as_in_a_scan(data_file):
    web = eddies.read(data_file("bipartite/fonseca-ganade.net"))
    scanned = eddies.scan(web, type_information=[step / 10 for step in range(11)]).partitions[0]
    assert eddies.find_modules(web, trials=2000).codelength <= scanned.codelength + 1e-9
