"""Other libraries' graphs, wherever data is expected."""

import numpy as np
import pytest
from scipy import sparse

import eddies
from contents import links, members
from eddies import EddiesWarning, Hypergraph, InputError, Network

pytestmark = pytest.mark.filterwarnings("error::eddies.EddiesWarning")

NODES = ["f", "alone", "b", "a", "e", "c", "d"]
PAIRS = ["ab", "bc", "ac", "cd", "de", "ef", "df"]
LINKS = [(u, v, 50.0 if u + v == "cd" else 1.0) for u, v in PAIRS]
HALVES = [set("abc"), set("def")]


def networkx_graph(attribute):
    graph = pytest.importorskip("networkx").Graph()
    graph.add_nodes_from(NODES)
    graph.add_weighted_edges_from(LINKS, weight=attribute)
    return graph


def igraph_graph(attribute):
    graph = pytest.importorskip("igraph").Graph()
    graph.add_vertices(NODES)
    graph.add_edges([link[:2] for link in LINKS], {attribute: [link[2] for link in LINKS]})
    return graph


def xgi_graph(attribute):
    graph = pytest.importorskip("xgi").Hypergraph()
    graph.add_nodes_from(NODES)
    graph.add_edges_from([([u, v], {attribute: weight}) for u, v, weight in LINKS])
    return graph


def matrix():
    ends = [[NODES.index(link[end]) for link in LINKS] for end in (0, 1)]
    half = sparse.csr_matrix(([link[2] for link in LINKS], ends), (7, 7))
    return half + half.T


def anndata_graph(key):
    data = pytest.importorskip("anndata").AnnData(np.zeros((7, 1)))
    data.obs_names, data.obsp["connectivities" if key == "weight" else key] = NODES, matrix()
    return data


GRAPHS = [networkx_graph, igraph_graph, xgi_graph, anndata_graph]


@pytest.mark.parametrize("build", GRAPHS)
def test_a_graph_keeps_its_order_and_the_weights_that_are_named(build):
    weighted = eddies.codelength(Network(LINKS), HALVES)
    plain = eddies.codelength(Network([*map(tuple, PAIRS)]), HALVES)
    assert abs(weighted - plain) > 0.1
    assert eddies.find_modules(build("weight")).flow.data.nodes == tuple(NODES)
    assert eddies.codelength(build("weight"), HALVES) == pytest.approx(weighted)
    assert eddies.codelength(build("cost"), HALVES, weight="cost") == pytest.approx(weighted)
    assert eddies.codelength(build("weight"), HALVES, weight=None) == pytest.approx(plain)
    with pytest.raises(InputError, match=r"'Cost'.*'cost'"):
        eddies.find_modules(build("cost"), weight="Cost")


@pytest.mark.parametrize(
    "call",
    [
        eddies.find_modules,
        eddies.find_stable_modules,
        eddies.select_modules,
        lambda graph, weight: eddies.evaluate(graph, [[*NODES, *range(11)]], weight=weight),
        lambda graph, weight: eddies.consensus(graph, weight=weight).partition,
        lambda graph, weight: eddies.scan(graph, markov_time=[1], weight=weight).partitions[0],
    ],
)
def test_every_search_takes_a_graph_and_its_weight(call):
    graph = networkx_graph("cost")
    graph.add_edges_from((n, n + 1) for n in range(10))
    assert call(graph, weight="cost").flow.visit_rates["c"] == pytest.approx(52 / 132)
    with pytest.raises(InputError, match=r"Network\(links, weight=None\)"):
        call(Network(LINKS), weight=None)


@pytest.mark.parametrize("build", GRAPHS[:3])
def test_an_attribute_weighs_if_its_name_says_so_and_is_pointed_out_if_not(build):
    def rate(graph):
        return eddies.find_modules(graph).flow.visit_rates["c"]

    assert rate(build("Weight")) == rate(build("value")) == pytest.approx(52 / 112)
    with pytest.warns(EddiesWarning, match="attribute 'cost' was not used"):
        assert rate(build("cost")) == pytest.approx(3 / 14)


def test_a_sparse_matrix_keeps_its_rows():
    data = eddies.find_modules(matrix()).flow.data
    assert (data.nodes, data.directed, data.num_links) == (tuple(range(7)), False, 7)
    with pytest.raises(InputError, match=r"not square.*BipartiteNetwork"):
        eddies.find_modules(matrix()[:5])


def test_an_anndata_without_neighbours_says_what_to_run():
    with pytest.raises(InputError, match=r"scanpy\.pp\.neighbors"):
        eddies.find_modules(anndata_graph("distances"))


def test_a_hypernetx_hypergraph_is_searched_and_percolated():
    graph = pytest.importorskip("hypernetx").Hypergraph({"e": list("abc"), "f": list("bcd")})
    assert members(eddies.find_modules(graph).flow.data) == [list("abc"), list("bcd")]
    assert eddies.percolate_large(graph, 3).sizes == [4]
    assert eddies.scan(graph, min_size=[3]).covers[0].sizes == [4]


def test_directions_are_kept_or_their_loss_is_told():
    graph = pytest.importorskip("networkx").DiGraph([(2, 1), (1, 3)])
    data = eddies.find_modules(graph).flow.data
    assert (data.directed, links(data)) == (True, [(2, 1, 1), (1, 3, 1)])
    with pytest.warns(EddiesWarning, match=r"directions \(2\)"):
        Hypergraph(graph)


def test_a_directed_hypergraph_takes_its_weights_by_the_same_rule():
    graph = pytest.importorskip("xgi").DiHypergraph()
    graph.add_edges_from([(([1], [2]), {"value": 3}), (([2], [1]), {})])
    assert eddies.find_modules(graph).flow.data.weights == {0: 3, 1: 1}
    with pytest.raises(InputError, match="no attribute 'cost'"):
        eddies.find_modules(graph, weight="cost")


def test_the_ids_that_igraph_read_from_a_file_are_names():
    graph = pytest.importorskip("igraph").Graph([(0, 1)], vertex_attrs={"id": ["Ann", "Bo"]})
    assert Network(graph).names == {0: "Ann", 1: "Bo"}


@pytest.mark.filterwarnings("error::FutureWarning")
def test_hypernetx_keeps_its_order_and_gives_plain_labels():
    edges = {name: [9 - at, 20] for at, name in enumerate("zebracfg")}
    data = Hypergraph(pytest.importorskip("hypernetx").Hypergraph(edges))
    assert (list(data.edges), members(data)) == (list(edges), list(edges.values()))
    assert set(map(type, data.nodes)) == {int}


def test_a_list_of_graphs_gives_numbered_layers():
    data = eddies.MultilayerNetwork([matrix(), 2 * matrix()])
    assert links(data) == [
        (n, u, v, w * (n + 1)) for n in (0, 1) for u, v, w in links(Network(matrix()))
    ]


@pytest.mark.parametrize("build", [*GRAPHS, lambda _: matrix()])
def test_a_graph_is_percolated_as_pairs(build):
    assert eddies.percolate_large(build("weight"), 2).sizes == [6]
