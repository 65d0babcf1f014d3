"""The flows between modules, names from attributes and members, and labels for scanpy."""

import warnings
from collections import Counter

import pandas as pd
import polars as pl
import pytest

import eddies
import samples


@pytest.mark.parametrize("level", [1, -1, "main"])
@pytest.mark.parametrize("kind", ["directed", "hypergraph", "bipartite", "multilayer"])
def test_module_links_sum_the_expanded_flow(kind, level):
    found = eddies.find_modules(samples.DATA[kind](), trials=1)
    path_of = dict(zip(found.flow.states, found.to_polars(level)["path"], strict=True))
    expected = Counter()
    for source, target, flow in found.flow.expand().rows():
        if path_of[source] != path_of[target] and flow:
            expected[path_of[source], path_of[target]] += flow
    table = found.module_links(level)
    assert {(a, b): flow for a, b, flow in table.rows()} == pytest.approx(dict(expected))
    assert table["flow"].is_sorted(descending=True)


def test_one_module_has_no_links():
    table = eddies.find_modules(eddies.Network([(1, 2)])).module_links()
    assert table.schema == {"source": pl.String, "target": pl.String, "flow": pl.Float64}
    assert table.is_empty()


@pytest.fixture(scope="module")
def stars():
    links = [("hub", leaf) for leaf in "abc"] + [("x", "y", 5), ("y", "z"), ("p", "q")]
    paths = {"hub": (1, 1), "x": (1, 2), "y": (1, 2), "z": (1, 2), "p": (2,), "q": (2,)}
    return eddies.evaluate(eddies.Network(links), paths | dict.fromkeys("abc", (1, 1)))


def test_a_module_takes_the_value_of_most_of_its_nodes(stars):
    values = {"hub": "red", "a": "blue", "b": "blue", "z": "green", "x": "red", "gone": "grey"}
    expected = {(1,): "red", (1, 1): "red", (1, 2): "blue"}
    for missing in (None, float("nan"), pd.NA):
        given = values | {"p": missing, "q": missing}
        assert stars.named_by(attribute=given).module_names == expected
    assert stars.named_by(attribute=pd.Series(values, dtype="category")).module_names == expected
    assert stars.named_by(attribute=values, top=2).module_names[1, 2] == "blue, red"
    assert stars.named_by(attribute={"p": 7, "x": True}).module_names[2,] == 7
    assert stars.named_by(attribute={"p": 7}, names={7: "seven"}).module_names == {(2,): "seven"}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"attribute": {1: "x"}}, "no value for any node"),
        ({"attribute": "colour"}, "must be {node: value}"),
        ({"attribute": {"a": ["x"]}}, "value"),
        ({"attribute": {"a": "x"}, "source": "layers"}, "not by both"),
        ({"source": "left"}, "need a BipartiteNetwork"),
    ],
)
def test_names_that_are_refused(stars, options, message):
    with pytest.raises(eddies.InputError, match=message):
        stars.named_by(**options)


@pytest.mark.parametrize("coded", ["both", "left"])
def test_typical_members_have_most_of_the_links_within_their_module(coded):
    links = [("bee", "rose", 30), ("fly", "rose", 5), ("bee", "iris", 15), ("fly", "phlox", 40)]
    data = eddies.BipartiteNetwork([*links, ("moth", "phlox", 1)])
    groups = [{"bee", "fly", "rose", "iris"}, {"moth", "phlox"}]
    found = eddies.evaluate(data.flow(coded=coded), groups)
    assert found.typical_members(top=1).rows() == [
        ("1", "bee", "left", 0.9),
        ("1", "rose", "right", 0.7),
        ("2", "moth", "left", 1),
        ("2", "phlox", "right", 1),
    ]
    assert found.named_by().module_names == {(1,): "bee, fly; rose, iris", (2,): "moth; phlox"}
    assert found.named_by("right", top=1).module_names == {(1,): "rose", (2,): "phlox"}


def test_scanpy_finds_markers_for_labels_as_text():
    scanpy = pytest.importorskip("scanpy")
    cells = scanpy.datasets.pbmc68k_reduced()  # It lies within the package.
    found = eddies.find_modules(cells, trials=1)
    with pytest.warns(eddies.EddiesWarning, match="text=True"):
        found.annotate(cells, "unchosen")
    with warnings.catch_warnings(action="error", category=eddies.EddiesWarning):
        found.annotate(cells, "number", text=False)
        found.annotate(cells, text=True)
        found.annotate(cells, "leaf", -1, text=True)
    assert cells.obs["unchosen"].tolist() == cells.obs["number"].tolist() == [*found.labels()]
    assert [*cells.obs["leaf"].cat.categories] == [*map(str, range(found.num_leaf_modules))]
    scanpy.tl.rank_genes_groups(cells, "module", n_genes=10)
    scanpy.tl.filter_rank_genes_groups(cells)
    markers = pd.DataFrame(cells.uns["rank_genes_groups_filtered"]["names"])
    assert markers.notna().any().mean() > 0.5
    names = found.named_by(attribute=cells.obs["bulk_labels"]).module_names
    assert {"CD19+ B", "Dendritic"} <= set(names.values())
