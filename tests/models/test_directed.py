"""Directed hypergraphs, from every source and through every format."""

import random

import polars as pl
import pytest

import eddies
from contents import as_pandas
from eddies import DirectedHypergraph, EddiesWarning, InputError

EDGES = {
    "burn": ({"C": 1.0, "O2": 2.0}, {"CO2": 1.0}),
    "grow": ({"CO2": 1.0, "sun": 1.0}, {"C": 3.0, "O2": 1.0, "sun": 1.0}),
}
WEIGHTS = {"burn": 1.0, "grow": 2.5}


def planted(groups=4, size=12, count=400):
    draw, edges = random.Random(0), []
    for at in range(count):
        pool = range(groups * size) if at % 40 == 0 else range(at % groups, groups * size, groups)
        edges.append((draw.sample(pool, draw.randint(1, 3)), draw.sample(pool, draw.randint(1, 3))))
    return DirectedHypergraph(edges)


def test_frames_and_xgi():
    rows = [
        (edge, node, side, weight, WEIGHTS[edge])
        for edge, sides in EDGES.items()
        for side, members in zip(("tail", "head"), sides, strict=True)
        for node, weight in members.items()
    ]
    long = pl.DataFrame(rows, ["edge", "node", "direction", "weight", "edge_weight"], orient="row")
    for frame in (long, as_pandas(long)):
        data = DirectedHypergraph(frame)
        assert (data.edges, data.weights) == (EDGES, WEIGHTS)
    plain = {edge: tuple(map(list, sides)) for edge, sides in EDGES.items()}
    wide = pl.DataFrame(
        [(e, *sides) for e, sides in plain.items()], ["id", "tail", "head"], orient="row"
    )
    expected = DirectedHypergraph(plain)
    assert DirectedHypergraph(wide).edges == expected.edges
    graph = pytest.importorskip("xgi").DiHypergraph(plain)
    assert DirectedHypergraph(graph).edges == expected.edges
    assert eddies.find_modules(graph).score == pytest.approx(eddies.find_modules(expected).score)


@pytest.mark.parametrize("name", ["a.net", "a.txt", "a.csv", "a.parquet", "a.hif", "a.json.gz"])
def test_round_trips(tmp_path, name):
    DirectedHypergraph(EDGES, WEIGHTS).save(tmp_path / name)
    back = eddies.read(tmp_path / name)
    assert (back.edges, back.weights) == (EDGES, WEIGHTS)
    assert set(eddies.read(tmp_path / name, directed=False).edges["burn"]) == {"C", "O2", "CO2"}


def test_a_partition_is_saved_and_exported(tmp_path):
    found = eddies.find_modules(planted(), trials=1)
    assert found.num_modules == 4
    for name in ("a.eddies", "a.hif", "a.tree", "a.ftree", "a.csv", "a.json", "a.nwk"):
        found.save(tmp_path / name)
    back = eddies.load(tmp_path / "a.eddies")
    assert back.flow.data.edges == eddies.read(tmp_path / "a.hif").edges == found.flow.data.edges
    assert eddies.codelength(back.flow, eddies.read(tmp_path / "a.tree")) == pytest.approx(
        found.score
    )


def test_validation_tells_planted_groups_from_none():
    chosen = eddies.select_modules(planted(), trials=1)
    assert (chosen.num_modules, chosen.validation.significant) == (4, True)
    assert not eddies.select_modules(planted(groups=1, size=48), trials=1).validation.significant
    assert eddies.significance(chosen, samples=9).p_value == 0.1
    assert min(eddies.bootstrap(chosen, samples=5).support.values()) == 1


def test_a_metabolic_network(data_file):
    with pytest.warns(EddiesWarning, match=r"hyperedge '\w+' has no \w+; .*\(27 here\)"):
        data = eddies.read(data_file("formats/hif/e-coli.json"))
    assert (data.num_nodes, data.num_edges, data.num_memberships) == (72, 141, 513)
    assert data.names["mal__L_c"] == "L-Malate"
    assert sum(data.flow().visit_rates.values()) == pytest.approx(1)


def test_a_huge_hyperedge_is_not_expanded():
    flow = DirectedHypergraph([(range(10_000), range(10_000, 20_000))]).flow()
    assert flow.nbytes < 100 * 20_000
    assert flow.visit_rates[15_000] == pytest.approx(1e-4)


def test_the_largest_component_keeps_its_hyperedges():
    data = DirectedHypergraph([([1], [2]), ([3], [4, 5]), ([6], [5])], [1, 2, 3])
    assert data.largest_component().weights == {1: 2, 2: 3}
    assert data.largest_component().edges[2] == ({6: 1}, {5: 1})


@pytest.mark.parametrize(
    ("edges", "message"),
    [
        ({"ok": ([1], [2]), "sink": ([1], [])}, "hyperedge 'sink' has no head"),
        ([([], [1])], "hyperedge 0 has no tail"),
        ([[1, 2, 3]], r"hyperedge 0 must be \(tail, head\)"),
        ([("ab", [1])], "the tail of hyperedge 0 must be a collection"),
        ([([1], {2: -1})], "node 2 in hyperedge 0 has weight -1"),
        (pl.DataFrame({"edge": [1], "node": [1], "direction": ["up"]}), "the direction is 'up'"),
        (pl.DataFrame({"edge": [1], "node": [1]}), "holds the direction"),
        ([], "is empty"),
    ],
)
def test_bad_input(edges, message):
    with pytest.raises(InputError, match=message):
        DirectedHypergraph(edges)
