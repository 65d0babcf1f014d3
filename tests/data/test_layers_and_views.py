"""Graphs, views and matrices stay whole, in whatever holds them."""

from collections import deque

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest

from contents import links
from eddies import BipartiteNetwork, EddiesWarning, InputError, MultilayerNetwork, Network

pytestmark = pytest.mark.filterwarnings("error")

GRAPHS = [nx.Graph(["ab", "bc"]), nx.Graph(["ca", "ab"])]
LINKS = [(0, "a", "b", 1), (0, "b", "c", 1), (1, "a", "b", 1), (1, "a", "c", 1)]


def unordered(data):
    return sorted((layer, *sorted(ends), weight) for layer, *ends, weight in links(data))


def test_igraph_layers_go_by_the_names_that_networkx_gave(tmp_path):
    assert unordered(MultilayerNetwork([*map(igraph.Graph.from_networkx, GRAPHS)])) == LINKS
    paths = [str(tmp_path / f"{at}.gml") for at in (0, 1)]
    for graph, path in zip(GRAPHS, paths, strict=True):
        nx.write_gml(graph, path)
    assert unordered(MultilayerNetwork([*map(igraph.Graph.Read_GML, paths)])) == LINKS


def test_labels_that_differ_in_place_leave_the_ids_in_doubt():
    marks = [{"id": [1, 2], "label": ["Ann", name]} for name in ("Bob", "Robert")]
    with pytest.warns(UserWarning, match="matched by position"):
        data = MultilayerNetwork([igraph.Graph([(0, 1)], vertex_attrs=it) for it in marks])
    assert data.nodes == (0, 1)


def test_real_ids_come_before_labels():
    marks = [{"id": [7, 3], "label": [*names]} for names in ("ab", "xy")]
    assert (
        MultilayerNetwork([igraph.Graph([(0, 1)], vertex_attrs=it) for it in marks]).num_nodes == 2
    )


@pytest.mark.parametrize(
    "layers",
    [
        dict(enumerate(GRAPHS)).values(),
        deque(GRAPHS),
        pd.Series(dict(enumerate(GRAPHS))),
        np.fromiter(GRAPHS, object),
        [graph.edges for graph in GRAPHS],
        [graph.edges(data=True) for graph in GRAPHS],
        [[*graph.edges] for graph in GRAPHS],
        [[*GRAPHS[0].edges], GRAPHS[1]],
    ],
)
def test_any_collection_holds_layers(layers):
    assert unordered(MultilayerNetwork(layers)) == LINKS


def test_a_series_labels_its_layers():
    series = pd.Series(dict(zip("xy", GRAPHS, strict=True)))
    assert MultilayerNetwork(series).layers == ("x", "y")
    with pytest.raises(InputError, match="several graphs"):
        Network(series)


def test_three_links_could_be_three_labels():
    layers = [[(0, 1), (1, 2), (0, 2)], [(0, 1), (1, 2), (2, 3)]]
    with pytest.warns(EddiesWarning, match=r"dict\(enumerate\(layers\)\)"):
        assert MultilayerNetwork(layers).layers == ((0, 1),)
    assert MultilayerNetwork(dict(enumerate(layers))).num_links == 6


def test_nested_lists_that_may_be_a_matrix_are_told():
    small, large = (nx.to_numpy_array(nx.cycle_graph(size)).tolist() for size in (3, 4))
    with pytest.warns(EddiesWarning, match="pass a numpy array"):
        MultilayerNetwork({"a": small})
    with pytest.raises(InputError, match="pass a numpy array"):
        MultilayerNetwork([large, large])
    assert MultilayerNetwork({"a": np.array(small)}).num_nodes == 3
    assert MultilayerNetwork(np.array([large, large])).num_links == 8


@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiGraph])
@pytest.mark.parametrize("view", [lambda it: it.edges, lambda it: it.edges(data=True)])
def test_a_view_has_the_sides_of_its_graph(kind, view):
    graph = kind([("u1", "f1"), ("u2", "f1"), ("u2", "f2")])
    with pytest.raises(InputError, match=r"'bipartite'.*a list of \(left, right\)"):
        BipartiteNetwork(view(graph))
    nx.set_node_attributes(graph, {node: int(node < "u") for node in graph}, "bipartite")
    data = BipartiteNetwork(view(graph))
    assert sorted(links(data)) == [("u1", "f1", 1), ("u2", "f1", 1), ("u2", "f2", 1)]


def test_a_directed_view_leads_from_left_to_right():
    assert BipartiteNetwork(nx.DiGraph(["ax", "bx"]).edges).left == ("a", "b")
