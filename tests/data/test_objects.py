import numpy as np
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

from contents import contents, links, members
from eddies import (
    BipartiteNetwork,
    EddiesWarning,
    Hypergraph,
    InputError,
    MultilayerNetwork,
    Network,
    StateNetwork,
    TooLargeError,
)

LINKS = [("007", "b", 2.0), ("b", "c", 0.5)]
COLUMNS = {"source": ["007", "b"], "target": ["b", "c"], "weight": [2.0, 0.5]}


@pytest.fixture(params=["polars", "pandas"])
def frame(request):
    return pytest.importorskip(request.param).DataFrame


def test_columns_are_found_by_name_in_any_order_and_case(frame):
    shuffled = {"Weight": [2.0, 0.5], "year": [1, 2], "To": ["b", "c"], "from ": ["007", "b"]}
    assert contents(Network(frame(shuffled))) == contents(Network(LINKS))


def test_columns_are_found_by_position_or_as_told(frame):
    table = frame(dict(zip("abc", COLUMNS.values(), strict=True)))
    assert links(Network(table)) == links(BipartiteNetwork(table)) == LINKS
    told = Network(table, columns={"source": "b", "target": 0, "weight": None})
    assert links(told) == [("b", "007", 1), ("c", "b", 1)]


def test_an_unused_column_of_numbers_is_pointed_out(frame):
    with pytest.warns(EddiesWarning, match="'calls' was not used") as caught:
        Network(frame({"source": [1], "target": [2], "calls": [9]}))
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("columns", "chosen", "message"),
    [
        (COLUMNS | {"target": ["b", None]}, None, "row 1.*'target' is empty"),
        ({"source": [1, 2], "target": [2, None]}, None, "row 1.*'target' is empty"),
        (COLUMNS | {"weight": [1, None]}, None, r"link \('b', 'c'\) has weight nan"),
        (COLUMNS | {"weight": ["1", "abc"]}, None, "has weight"),
        (COLUMNS | {"source": [[1], [2]]}, None, "cannot hold labels"),
        (COLUMNS, {"source": "sauce"}, "no column 'sauce'"),
        (COLUMNS, {"sauce": "source"}, "the role 'sauce'"),
        ({name: ["x"] for name in "abcd"}, None, "name them with columns="),
        ({"from": [1], "src": [1], "to": [1]}, None, "could both be the source"),
    ],
)
def test_bad_frames_are_refused(frame, columns, chosen, message):
    with pytest.raises(InputError, match=message):
        Network(frame(columns), columns=chosen)


def test_hypergraph_from_a_row_for_each_membership(frame):
    rows = {"author": list("abab"), "paper": [7, 8, 8, 7], "weight": [1, 2, 3, 4]}
    data = Hypergraph(frame(rows | {"edge_weight": [5, 6, 6, 5]}))
    assert (data.edges, data.weights) == ({7: {"a": 1, "b": 4}, 8: {"b": 2, "a": 3}}, {7: 5, 8: 6})
    with pytest.raises(InputError, match="hyperedge 7 has two weights"):
        Hypergraph(frame(rows | {"edge_weight": [5, 6, 6, 9]}))


def test_hypergraph_from_a_row_for_each_hyperedge(frame):
    listed = Hypergraph(frame({"members": [["a", "b"], [], ["c"]], "weight": [2, 1, 3]}))
    wide = {"author1": ["a", None, "c"], "author2": ["b", None, None], "weight": [2, 1, 3]}
    expected = Hypergraph([["a", "b"], [], ["c"]], [2, 1, 3])
    assert contents(listed) == contents(Hypergraph(frame(wide))) == contents(expected)


def test_ids_that_are_numbers_in_one_column_and_text_in_the_other_warn(frame):
    with pytest.warns(EddiesWarning, match="2 and '2' are two labels"):
        Network(frame({"source": [1, 2], "target": ["2", "x"]}))


def test_a_text_cell_may_list_members(frame):
    data = Hypergraph(frame({"paper": [1, 2], "authors": ["a; b", "b"]}))
    assert members(data) == [["a", "b"], ["b"]]


def test_a_labelled_matrix_keeps_its_labels():
    pd = pytest.importorskip("pandas")
    square = pd.DataFrame([[2, 0, 0], [0, 1, 2], [1, 0, 0]], index=[*"abc"], columns=[*"bca"])
    assert links(Network(square)) == [("a", "b", 2), ("b", "c", 1)]
    counts = pd.crosstab(pd.Series([*"ppq"], name="plant"), pd.Series([*"xyy"], name="bee"))
    assert links(BipartiteNetwork(counts)) == [("p", "x", 1), ("p", "y", 1), ("q", "y", 1)]
    assert Hypergraph(counts).edges == {"x": {"p": 1}, "y": {"p": 1, "q": 1}}
    with pytest.raises(InputError, match="same labels in its index and columns"):
        Network(counts)
    rows = [(0, 1, 2), (1, 2, 1), (2, 3, 1)]
    assert links(Network(pd.DataFrame(rows))) == rows


@pytest.mark.parametrize(
    ("kind", "rows"),
    [
        (Network, [[1, 1, 0], [1, 0, 1], [0, 1, 0]]),
        (BipartiteNetwork, [[1, 0, 1], [0, 1, 1], [1, 1, 0], [0, 0, 1]]),
        (Hypergraph, [[2, 0, 0], [0, 1, 0], [1, 1, 3], [0, 0, 1]]),
    ],
)
def test_a_dense_matrix_of_three_columns_is_no_list_of_rows(kind, rows):
    assert contents(kind(np.array(rows))) == contents(kind(sparse.coo_array(rows)))


def test_layers_and_states_from_frames(frame):
    inter = frame({"node": ["b"], "from_layer": [1], "to_layer": [2]})
    data = MultilayerNetwork(frame(COLUMNS | {"layer": [1, 2]}), inter)
    expected = MultilayerNetwork([(1, *LINKS[0]), (2, *LINKS[1])], [(1, "b", 2)])
    assert contents(data) == contents(expected)
    states = StateNetwork(frame({"node": [1, 1, 2], "state": ["007", "b", "c"]}), frame(COLUMNS))
    assert (links(states), states.nodes) == (LINKS, (1, 2))


def test_categorical_and_lazy_frames():
    table = pl.DataFrame(COLUMNS).with_columns(pl.col(pl.String).cast(pl.Categorical))
    assert links(Network(table.lazy())) == LINKS


@given(
    st.lists(st.tuples(*[st.sampled_from([0, 1, 2, 5, -3, 2**40])] * 2), min_size=1),
    st.sampled_from([np.int64, np.float64, object]),
)
def test_an_array_gives_what_its_rows_give(pairs, dtype):
    array = np.array(pairs, dtype)
    for kind in (Network, BipartiteNetwork, Hypergraph):
        assert repr(contents(kind(array))) == repr(contents(kind(pairs)))


def test_data_does_not_share_memory_with_its_input():
    weights, table = np.ones(1), np.array([[1.0, 2.0, 3.0]])
    hypergraph, network = Hypergraph([[1, 2]], weights), Network(table)
    weights[0] = table[0, 2] = -1
    assert (hypergraph.weights, links(network)) == ({0: 1}, [(1, 2, 3)])


@pytest.mark.parametrize("form", [sparse.csr_array, sparse.coo_matrix, sparse.dok_array, np.array])
def test_adjacency_matrices(form):
    symmetric = np.array([[3, 2, 0, 0], [2, 0, 1, 0], [0, 1, 0, 0], [0, 0, 0, 0]])
    for matrix in (symmetric, np.triu(symmetric)):
        data = Network(form(matrix))
        assert (data.nodes, data.directed) == ((0, 1, 2, 3), False)
        assert sorted(links(data)) == [(0, 0, 3), (0, 1, 2), (1, 2, 1)]
    assert Network(form(symmetric), directed=True).num_links == 5
    symmetric[0, 1] = 9
    assert Network(form(symmetric)).directed


@pytest.mark.parametrize("form", [sparse.csc_array, np.array])
def test_incidence_matrices_have_a_row_for_each_node(form):
    matrix = form(np.array([[1, 0, 0, 0], [2.5, 1, 0, 0], [0, 0, 0, 0]]))
    data = Hypergraph(matrix)
    assert (data.nodes, data.edges) == ((0, 1, 2), {0: {0: 1, 1: 2.5}, 1: {1: 1}, 2: {}, 3: {}})
    assert sorted(links(BipartiteNetwork(matrix))) == [(0, 0, 1), (1, 0, 2.5), (1, 1, 1)]


def test_bad_matrices_are_refused():
    with pytest.raises(InputError, match="square, not 2 x 3"):
        Network(sparse.csr_array(np.ones((2, 3))))
    with pytest.raises(InputError, match=r"link \(0, 0\) has weight -1"):
        Network(-sparse.eye(2))
    with pytest.raises(InputError, match="shape"):
        Network(np.ones((2, 5)))
    with pytest.raises(TooLargeError, match="1,000,000,000,000 nodes"):
        Network(sparse.coo_array(([1], ([0], [1])), shape=(10**12, 10**12)))


def test_networkx():
    nx = pytest.importorskip("networkx")
    graph = nx.MultiGraph([("a", "b", {"weight": 2, "cost": 7}), ("a", "b"), ("b", "b")])
    graph.add_node("alone")
    data = Network(graph)
    assert (data.nodes, data.directed) == (("a", "b", "alone"), False)
    assert links(data) == [("a", "b", 2), ("a", "b", 1), ("b", "b", 1)]
    assert links(Network(graph, columns={"weight": "cost"}))[0] == ("a", "b", 7)
    assert Network(graph, directed=True).num_links == 5
    assert Network(nx.DiGraph(graph)).directed
    assert not Network(nx.DiGraph(graph), directed=False).directed
    assert members(Hypergraph(graph)) == [["a", "b"], ["a", "b"], ["b"]]

    layered = MultilayerNetwork({"x": nx.path_graph(2), "y": [(1, 2, 5)]})
    assert links(layered) == [("x", 0, 1, 1), ("y", 1, 2, 5)]
    sides = BipartiteNetwork(nx.complete_bipartite_graph(1, 2))
    assert (sides.left, sides.right) == ((0,), (1, 2))
    with pytest.raises(InputError, match="attribute 'bipartite'"):
        BipartiteNetwork(graph)


def test_igraph():
    igraph = pytest.importorskip("igraph")
    data = Network(igraph.Graph.TupleList(LINKS, directed=True, weights=True))
    assert contents(data) == contents(Network(LINKS, directed=True))
    sides = BipartiteNetwork(igraph.Graph.Bipartite([1, 0, 1], [(0, 1), (1, 2)]))
    assert links(sides) == [(1, 0, 1), (1, 2, 1)]


def test_xgi():
    xgi = pytest.importorskip("xgi")
    graph = xgi.Hypergraph()
    graph.add_node("alone")
    graph.add_edge(["a", "b"], idx="e", weight=2.5)
    graph.add_edge(["b", "c"], idx="f")
    data = Hypergraph(graph)
    assert set(data.nodes) == {"alone", "a", "b", "c"}
    assert (members(data), data.weights) == ([["a", "b"], ["b", "c"]], {"e": 2.5, "f": 1})
    with pytest.raises(InputError, match="directed"):
        Hypergraph(xgi.DiHypergraph([([1], [2])]))


def test_hypernetx():
    hnx, pd = pytest.importorskip("hypernetx"), pytest.importorskip("pandas")
    cells = pd.DataFrame({"e": list("eef"), "n": list("abb"), "w": [2.0, 1.0, 3.0]})
    graph = hnx.Hypergraph(
        cells, edge_col="e", node_col="n", cell_weight_col="w", edge_properties={"f": {"weight": 4}}
    )
    data = Hypergraph(graph)
    assert (data.edges, data.weights) == ({"e": {"a": 2, "b": 1}, "f": {"b": 3}}, {"e": 1, "f": 4})
