"""A file and an object with the same content give the same data, and the same doubts."""

import io
import warnings

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
from scipy.sparse import coo_array

import eddies
from contents import links
from eddies import EddiesWarning, InputError, MultilayerNetwork, Network

pytestmark = pytest.mark.filterwarnings("error")

RING = nx.to_numpy_array(nx.cycle_graph(6))
KINDS = {"network": Network, "bipartite": eddies.BipartiteNetwork, "hypergraph": eddies.Hypergraph}
LOADERS = {"pandas": pd.read_csv, "polars": pl.read_csv}
LOADERS["indexed"] = lambda file: pd.read_csv(file, index_col=0)


def outcome(build):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        data = build()
    rows = data.edges if isinstance(data, eddies.Hypergraph) else sorted(links(data))
    return data._labels(), rows, len(caught)


@pytest.mark.parametrize("loader", LOADERS)
@pytest.mark.parametrize(
    ("kind", "text"),
    [
        ("bipartite", "plant,bee,fly,ant,Total / rose,1,0,2,3 / iris,0,3,1,4 / Total,1,3,3,7"),
        ("hypergraph", "plant,bee,fly,ant,Total / rose,1,0,2,3 / iris,0,3,1,4"),
        ("bipartite", "plant,bee,fly / rose,1,0 / iris,0,1 / lily,1,1"),
        ("network", "who,b,a,c / a,1,0,2 / b,0,1,0 / c,0,2,0"),
        ("network", "prey,fox,hare,owl / hare,1,0,1 / grass,0,2,0"),
        ("network", "who,A.b,X2c,d / A b,0,1,2 / 2c,1,0,0 / d,2,0,0"),
        (
            "network",
            "id,V1,V2,V3,V4,V5 / 1,0,1,0,0,2 / 2,1,0,1,0,0 / 3,0,1,0,1,0 / "
            "4,0,0,1,0,1 / 5,2,0,0,1,0",
        ),
    ],
    ids=range(7),
)
def test_matrices(tmp_path, kind, text, loader):
    (path := tmp_path / "a.csv").write_text(text.replace(" / ", "\n"))
    frame = LOADERS[loader](path)
    assert outcome(lambda: KINDS[kind](frame)) == outcome(lambda: eddies.read(path, kind=kind))


def test_a_frame_of_numbers_without_row_labels_may_be_a_matrix():
    frame = pl.DataFrame(RING, schema=[*"abcdef"])
    assert (Network(frame).nodes, Network(frame).num_links) == (tuple("abcdef"), 6)


@pytest.mark.parametrize("options", [{"margins_name": "Gesamt"}, {"normalize": "all"}])
def test_margins_of_any_name_are_left_out(options):
    table = pd.crosstab([*"aabbccdd"], np.array([*"wxwxyzyz"]), margins=True, **options)
    with pytest.warns(EddiesWarning, match="margins"):
        assert eddies.BipartiteNetwork(table).num_links == 8
    with pytest.warns(EddiesWarning, match="margins"):
        assert (
            eddies.BipartiteNetwork(table.iloc[:-1].set_axis([*"wxyz", "All"], axis=1)).num_links
            == 8
        )


@pytest.mark.parametrize("stack", [list, np.stack, lambda some: [*map(pd.DataFrame, some)]])
def test_a_stack_of_matrices_gives_layers(stack):
    data = MultilayerNetwork(stack([RING, 2 * RING]))
    assert links(data) == [(at, u, v, at + 1) for at in (0, 1) for u, v, _ in links(Network(RING))]


def test_layers_on_the_last_axis_are_asked_about():
    array = np.dstack([RING, RING])
    with pytest.raises(InputError, match=r"numpy.moveaxis\(array, 2, 0\)"):
        MultilayerNetwork(array)
    assert MultilayerNetwork(np.moveaxis(array, 2, 0)).num_links == 12


def test_graphs_do_not_become_nodes_in_silence():
    graph = nx.path_graph(3)
    for several in ([graph, graph], {("a", 1): graph}, np.stack([RING, RING])):
        with pytest.raises(InputError, match="MultilayerNetwork"):
            Network(several)
    with pytest.warns(EddiesWarning, match="a whole graph was taken for a label"):
        MultilayerNetwork([("call", 2020, graph)])
    assert MultilayerNetwork({("a", 1): [(0, 1)], ("a", 2): graph.edges}).num_links == 3


def test_the_keys_of_a_multigraph_are_no_weights():
    graph = nx.MultiDiGraph([(0, 1, {"weight": 5}), (0, 1)])
    assert links(Network(graph.edges)) == [(0, 1, 5), (0, 1, 1)]
    assert links(Network(graph.edges(keys=True, data=True))) == [(0, 1, 5), (0, 1, 1)]
    assert Network(graph.in_edges).directed


def test_igraph_layers_whose_vertices_differ():
    early, late = igraph.Graph([(0, 1)]), igraph.Graph([(0, 1), (1, 2)])
    with pytest.warns(EddiesWarning, match="matched by position"):
        MultilayerNetwork([early, late])
    early.vs["label"], late.vs["label"] = [*"ab"], [*"cba"]
    assert links(MultilayerNetwork([early, late]))[1] == (1, "c", "b", 1)


def test_an_attribute_may_give_the_layers():
    graph = nx.MultiGraph([(0, 1, {"relation": "kin"}), (0, 1, {"relation": "work", "weight": 2})])
    data = MultilayerNetwork(graph, columns={"layer": "relation"})
    assert links(data) == [("kin", 0, 1, 1), ("work", 0, 1, 2)]
    with pytest.raises(InputError, match="one graph is one layer"):
        MultilayerNetwork(graph)


@pytest.mark.parametrize(
    ("given", "advice", "options"),
    [
        (
            nx.Graph([(0, 1, {"cost": 2})]),
            "columns={'weight': 'cost'}",
            {"columns": {"weight": "cost"}},
        ),
        (nx.Graph([(0, 1, {"type": "a"}), (1, 2)]), "columns=", {"columns": {"layer": None}}),
        (nx.Graph([(0, 1), (1, 2, {"weight": -1})]), "negative='drop'", {"negative": "drop"}),
        (coo_array(np.triu(RING)), "directed=False", {"directed": False}),
    ],
)
def test_advice_from_a_search_names_the_class_that_takes_it(given, advice, options):
    with pytest.raises((EddiesWarning, InputError)) as told:
        eddies.find_modules(given, threads=1)
    assert advice in str(told.value) and "in a call of eddies.Network" in str(told.value)
    assert eddies.find_modules(Network(given, **options), threads=1).num_modules


def test_words_and_headers_are_not_blamed_on_a_weight(tmp_path):
    rows = [("red", "alder", "birch"), ("red", "birch", "cedar"), ("blue", "cedar", "alder")]
    (path := tmp_path / "lines.edges").write_text("\n".join(map(" ".join, rows)))
    with pytest.raises(InputError, match=r"field 3 of the rows holds text.*kind='multilayer'"):
        eddies.read(path)
    assert eddies.read(path, kind="multilayer").layers == ("red", "blue")
    assert eddies.read(path, columns={"weight": None}).num_links == 3
    for given in (rows, pd.DataFrame(rows, columns=["p", "q", "r"])):
        with pytest.raises(InputError, match=r"holds text.*eddies.MultilayerNetwork"):
            Network(given)
        assert MultilayerNetwork(given).num_layers == 2
        assert Network(given, columns={"weight": None}).num_links == 3
    with pytest.raises(InputError, match="if the first row is a header"):
        Network([("p", "q", "minutes"), (1, 2, 3), (2, 3, 4)])


@pytest.mark.parametrize(
    ("row", "header", "oddity"),
    [
        ("{0},name{0}", "source,target", "no two links share a node"),
        ("{0},{0}", "source,target", "joins a node to itself"),
        ("{0},1,0", "source,target,weight", "weight 0"),
        ("{0},a,b", "layer,source,target", "a layer of its own"),
    ],
)
def test_implausible_results_are_told(tmp_path, row, header, oddity):
    text = "\n".join([header, *map(row.format, range(30))])
    (path := tmp_path / "a.csv").write_text(text)
    with pytest.warns(EddiesWarning, match=f"{oddity}.*columns="):
        data = eddies.read(path)
    with pytest.warns(EddiesWarning, match=oddity):
        type(data)(pl.read_csv(io.StringIO(text)))
    eddies.read(path, columns={role: role for role in header.split(",")})


def test_a_view_of_links_gives_the_hyperedges_that_its_graph_gives():
    graph = nx.Graph([("a", "b", {"weight": 2}), ("b", "c")])
    data = eddies.Hypergraph(graph.edges)
    assert (data.edges, data.weights) == (eddies.Hypergraph(graph).edges, {0: 2, 1: 1})


def test_neighbours_by_node_are_sent_to_networkx():
    neighbours = {"a": ["b", "c"]}
    with pytest.raises(InputError, match=r"networkx\.Graph\(links\)"):
        Network(neighbours)
    assert Network(nx.Graph(neighbours)).num_links == 2


def test_small_stacked_arrays_are_matrices():
    assert links(MultilayerNetwork(np.array([[[1, 2], [2, 0]]]))) == [(0, 0, 0, 1), (0, 0, 1, 2)]


def test_weights_keep_their_quotes_in_pydot():
    assert links(Network(nx.Graph([(0, 1, {"weight": '"1e-07"'})]))) == [(0, 1, 1e-7)]


@pytest.mark.parametrize("load", [pd.read_csv, pl.read_csv])
def test_an_export_whose_authors_stand_between_commas(tmp_path, load):
    rows = ['"Lee, A., Wu, B., Jr.",One,e1', "[No author name available],Two,e2"]
    (path := tmp_path / "scopus.csv").write_text("\n".join(["Authors,Title,EID", *rows]))
    edges = {"e1": {"Lee, A.": 1, "Wu, B., Jr.": 1}, "e2": {}}
    assert eddies.Hypergraph(load(path)).edges == eddies.read(path).edges == edges


@pytest.mark.parametrize("authors", [["Lee, A., Jr.; Wu, B.", "Li"], [["Lee, A.", "Wu"], ["Li"]]])
def test_a_frame_of_papers_keeps_its_released_labels_and_weights(authors):
    columns = {"Authors": authors, "Title": ["One", "Two"], "EID": ["e1", "e2"], "weight": [2, 3]}
    assert eddies.Hypergraph(pd.DataFrame(columns)).weights == {"One": 2, "Two": 3}
