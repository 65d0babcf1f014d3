"""Gaps, indexes and names of columns, by one rule for frames, records and files."""

import numpy as np
import polars as pl
import pytest

import eddies
from contents import contents, links, members
from eddies import BipartiteNetwork, EddiesWarning, Hypergraph, MultilayerNetwork, Network

pd = pytest.importorskip("pandas")

pytestmark = pytest.mark.filterwarnings("error::eddies.EddiesWarning")

A_TO_B = [("a", "b", 1), ("b", "c", 1)]


@pytest.mark.parametrize(
    ("kind", "columns", "expected"),
    [
        (Network, {"node_to": ["b", "c"], "node_from": ["a", "b"]}, A_TO_B),
        (Network, {"to_id": ["b", "c"], "from_id": ["a", "b"]}, A_TO_B),
        (Network, {"x": ["a", "b"], "y": ["b", "c"], "__index_level_0__": [0, 7]}, A_TO_B),
        (Network, {"Unnamed: 0": [0, 7], "caller": ["a", "b"], "callee": ["b", "c"]}, A_TO_B),
        (
            MultilayerNetwork,
            {"layer_from": [7], "node_from": [1], "layer_to": [7], "node_to": [2]},
            [(7, 1, 2, 1)],
        ),
    ],
)
def test_frames_records_and_files_read_alike(tmp_path, kind, columns, expected):
    frame = pl.DataFrame(columns)
    frame.write_csv(tmp_path / "a.csv")
    assert links(eddies.read(tmp_path / "a.csv", kind=kind._KIND)) == expected
    for item in (frame, frame.lazy(), pd.DataFrame(columns), frame.to_dicts()):
        assert links(kind(item)) == expected


def test_a_role_filled_against_its_name_is_told():
    frame = pl.DataFrame({"node_from": [1], "layer_to": [7], "node_to": [2]})
    with pytest.warns(EddiesWarning, match="'layer_to' for the layer by its position"):
        MultilayerNetwork(frame)
    assert links(MultilayerNetwork(frame, columns={"layer": "layer_to"})) == [(7, 1, 2, 1)]


@pytest.mark.parametrize(
    "item",
    [
        np.array([["a", "b", None], ["c", None, "d"]]),
        pd.DataFrame({"authors": [["a", "b", None], ["c", "d", float("nan")]]}),
        pd.DataFrame({"author1": ["a", "c"], "author2": ["b", "d"], "author3": ["", ""]}),
        pl.DataFrame({"authors": [["a", "b", None], ["c", "", "d"]]}),
        pd.Series([["a", "b", pd.NA], ["c", "d"]]),
    ],
)
def test_a_missing_cell_is_no_node(item):
    assert members(Hypergraph(item)) == [["a", "b"], ["c", "d"]]


def test_ids_do_not_pass_through_floats():
    big = 2**60
    columns = {"author1": [1, 2, 3], "author2": [big + 1, big + 2, None]}
    nullable = pd.DataFrame({name: pd.array(ids, "Int64") for name, ids in columns.items()})
    for frame in (nullable, pl.DataFrame(columns)):
        assert members(Hypergraph(frame)) == [[1, big + 1], [2, big + 2], [3]]
    mixed = pd.DataFrame({"source": np.uint64([2**63 + 1]), "target": [-1], "weight": [0.5]})
    assert links(Network(mixed)) == [(2**63 + 1, -1, 0.5)]
    with pytest.warns(EddiesWarning, match="may have been rounded"):
        Network(np.array([[big, big + 1, 0.5]]))


def test_a_repeated_index_drops_no_rows():
    series = pd.concat([pd.Series([["a", "b"]]), pd.Series([["x", "y"]])])
    with pytest.warns(EddiesWarning, match="the index repeats"):
        assert members(Hypergraph(series)) == [["a", "b"], ["x", "y"]]


def test_keys_that_could_name_hyperedges_or_columns_are_pointed_out():
    table = {"paper": [1, 1], "author": ["a", "b"]}
    with pytest.warns(EddiesWarning, match="keys for the names of columns"):
        assert members(Hypergraph(table)) == [["a", "b"]]
    assert members(Hypergraph(table, columns={"edge": "paper"})) == [["a", "b"]]


def test_a_frame_of_numbers_by_label_is_a_matrix():
    numbered = pd.DataFrame([[1, 0, 2], [0, 5, 0], [4, 0, 0], [0, 1, 1]], range(11, 15), [*"xyz"])
    assert links(BipartiteNetwork(numbered))[:2] == [(11, "x", 1), (11, "z", 2)]
    with pytest.warns(EddiesWarning, match="for a matrix"):
        full = BipartiteNetwork(pd.DataFrame([[3, 1], [2, 5]], ["a", "b"], ["x", "y"]))
    assert (full.left, full.right) == (("a", "b"), ("x", "y"))


def test_a_matrix_that_is_symmetric_up_to_rounding_is_undirected():
    matrix = np.abs(np.corrcoef(np.random.default_rng(0).random((6, 9))))
    matrix[0, 1] = np.nextafter(matrix[1, 0], 2)
    assert (Network(matrix).directed, Network(matrix).num_links) == (False, 21)
    matrix[0, 1] *= 1.001
    assert Network(matrix).directed


def test_a_dask_frame_is_computed():
    dask = pytest.importorskip("dask.dataframe", exc_type=ImportError)
    frame = dask.from_pandas(pd.DataFrame({"source": [1], "target": [2]}), 1)
    assert links(Network(frame)) == [(1, 2, 1)]


@pytest.mark.parametrize("dtype", [np.int8, np.uint32, np.int64, np.uint64, np.float32])
def test_an_array_is_numbered_as_its_rows_would_be(dtype):
    ends = np.random.default_rng(0).integers(0, 100, (70_000, 2)).astype(dtype)
    if dtype is np.int64:
        ends = (ends - 50) * 2**40
    assert contents(Network(ends)) == contents(Network(ends.tolist()))


@pytest.mark.parametrize("library", ["polars", "pandas"])
def test_a_first_column_may_label_a_matrix(library):
    frame = pytest.importorskip(library).DataFrame
    web = frame({"plant": ["p", "q"], "x": [1, 0], "y": [None, 2.5], "z": [3, 0]})
    assert links(BipartiteNetwork(web)) == [("p", "x", 1), ("p", "z", 3), ("q", "y", 2.5)]
    assert Hypergraph(web).edges["y"] == {"q": 2.5}
    square = frame({"": list("abc"), "c": [2, 0, 0], "a": [0, 1, 2], "b": [1, 0, 0]})
    assert links(Network(square)) == [("a", "b", 1), ("a", "c", 2)]


def test_the_gaps_of_a_pivot_table_are_zeros():
    rows = pytest.importorskip("pandas").DataFrame({"a": ["p", "q"], "b": ["x", "y"], "n": [1, 2]})
    table = rows.pivot(index="a", columns="b", values="n")
    assert links(BipartiteNetwork(table)) == [("p", "x", 1), ("q", "y", 2)]


def test_lists_of_zeros_and_ones_are_pointed_out():
    rows = [[1, 0, 1], [0, 1, 1]]
    with pytest.warns(EddiesWarning, match="numpy array"):
        Hypergraph(rows)
    assert Hypergraph(np.array(rows)).num_edges == 3


def test_member_weights_beside_lists_of_tails_and_heads_are_not_dropped_in_silence():
    columns = {"tail": [["a", "b"]], "head": [["c"]], "weight": [5], "edge_weight": [2]}
    with pytest.warns(EddiesWarning, match="member weights in rows of several members"):
        assert eddies.DirectedHypergraph(pd.DataFrame(columns)).weights == {0: 2}
