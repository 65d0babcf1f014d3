"""negative="drop" leaves out negative weights, wherever they stand."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.sparse import coo_array

import eddies
from contents import inter_links, links
from eddies._cli import main

pytestmark = pytest.mark.filterwarnings("error")

SIGNED = [(1, 2, 2.0), (2, 3, -1.0)]
CORRELATIONS = ",a,b,c,d / a,0,.8,-.1,.1 / b,.8,0,.1,-.2 / c,-.1,.1,0,.7 / d,.1,-.2,.7,0"


@pytest.mark.parametrize(
    "text",
    [
        "1 2 2.0 / 2 3 -1.0",
        "source,target,weight / 1,2,2 / 2,3,-1",
        ",1,2,3 / 1,0,2,0 / 2,2,0,-1 / 3,0,-1,0",
        "*Vertices 3 / *Edges / 1 2 2 / 2 3 -1",
        "*Vertices 3 / *Matrix / 0 2 0 / 2 0 -1 / 0 -1 0",
        "% sym signed / 1 2 2 / 2 3 -1",
        "%%MatrixMarket matrix coordinate real symmetric / 3 3 2 / 1 2 2 / 3 2 -1",
        "graph [ edge [ source 1 target 2 weight 2 ] edge [ source 2 target 3 weight -1 ] ]",
    ],
)
def test_files(read, text):
    with pytest.raises(eddies.InputError, match="negative='drop'"):
        read(text)
    data = read(text, negative="drop")
    assert (data.nodes, links(data)) == ((1, 2, 3), SIGNED[:1])
    assert data.source.dropped["negative weights"] == 1


@pytest.mark.parametrize(
    "given",
    [
        SIGNED,
        np.array(SIGNED),
        pd.DataFrame(SIGNED, columns=["source", "target", "weight"]),
        nx.Graph([(u, v, {"weight": w}) for u, v, w in SIGNED]),
        coo_array(([2, 2, -1, -1], ([1, 2, 2, 3], [2, 1, 3, 2]))),
    ],
)
def test_objects(given):
    with pytest.raises(eddies.InputError, match="negative='drop'"):
        eddies.Network(given)
    assert links(eddies.Network(given, negative="drop")) == SIGNED[:1]
    assert links(eddies.MultilayerNetwork({"x": given}, negative="drop")) == [("x", *SIGNED[0])]


def test_the_other_kinds():
    drop = {"negative": "drop"}
    assert links(eddies.BipartiteNetwork(SIGNED, **drop)) == SIGNED[:1]
    assert links(eddies.StateNetwork({1: "a", 2: "a", 3: "b"}, SIGNED, **drop)) == SIGNED[:1]
    data = eddies.Hypergraph(
        [{"a": 1, "b": -1, "c": 2}, ["d", "a"], ["a", "b"]], [1, -1, 3], **drop
    )
    assert (data.edges, data.weights) == ({0: {"a": 1, "c": 2}, 2: {"a": 1, "b": 1}}, {0: 1, 2: 3})
    data = eddies.DirectedHypergraph([(["a"], {"b": -1, "c": 1}), (["a"], ["b"])], [1, -1], **drop)
    assert data.edges == {0: ({"a": 1}, {"c": 1})}
    inter = [("x", 1, "y", -1), ("x", 2, "y", 3)]
    assert (
        inter_links(eddies.MultilayerNetwork([("x", 1, 2), ("y", 1, 2)], inter, **drop))
        == inter[1:]
    )
    events = [(0, 1, 2, 3), (1, 1, 2, -1)]
    assert links(eddies.MultilayerNetwork.from_events(events, 5, **drop)) == [(0, 1, 2, 3)]
    with pytest.raises(eddies.InputError, match="negative must be"):
        eddies.Network(SIGNED, negative="abs")


def test_a_matrix_of_correlations_never_becomes_a_complete_graph_in_silence(read):
    with pytest.raises(eddies.InputError) as refusal:
        read(CORRELATIONS)
    assert "'weight': None" not in str(refusal.value)
    with pytest.warns(eddies.EddiesWarning, match="2 negative entries.*negative='drop'"):
        read(CORRELATIONS, columns={"weight": None})
    with pytest.warns(eddies.EddiesWarning, match="links all nodes alike"):
        read(CORRELATIONS.replace("-", ""), columns={"weight": None})
    data = read(CORRELATIONS, columns={"weight": None}, negative="drop")
    assert links(data) == [("a", "b", 1), ("a", "d", 1), ("b", "c", 1), ("c", "d", 1)]


def test_the_command_line(tmp_path, capsys):
    (path := tmp_path / "r.csv").write_text(CORRELATIONS.replace(" / ", "\n"))
    assert main(["info", str(path)]) != 0
    assert "--negative 'drop'" in capsys.readouterr().err
    assert main(["info", str(path), "--negative", "drop"]) == 0
    assert "negative weights (2)" in capsys.readouterr().out
