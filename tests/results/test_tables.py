import datetime
from collections import Counter, defaultdict

import numpy as np
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import eddies
from results import samples

NESTED = {1: (1, 1), 2: (1, 1), 3: (1, 2), 4: (2,), 5: (2,), 6: (2,)}


def nested():
    links = [(u, v, 2 if v < 4 and u < 4 else 1) for u, v in samples.TRIANGLES]
    return eddies.evaluate(eddies.Network(links), NESTED)


def test_the_table_of_states():
    table = nested().to_polars()
    assert table.drop("flow").rows()[2:4] == [(3, 1, "1:2"), (4, 2, "2")]
    assert table["flow"].to_list() == pytest.approx([0.2, 0.2, 0.25, 0.15, 0.1, 0.1])


def test_the_table_of_modules():
    table = nested().module_table()
    assert table.select("path", "level", "leaf", "size", "top_node").rows() == [
        ("1", 1, False, 3, 3),
        ("1:1", 2, True, 2, 1),
        ("1:2", 2, True, 1, 3),
        ("2", 1, True, 3, 4),
    ]
    assert table["flow"].to_list() == pytest.approx([0.65, 0.4, 0.25, 0.35])
    assert table["exit"].to_list() == pytest.approx([0.05, 0.2, 0.25, 0.05])
    assert table["enter"].to_list() == pytest.approx(table["exit"].to_list())


def test_levels_pick_modules():
    partition = nested()
    assert partition.module_table(1)["path"].to_list() == ["1", "2"]
    assert partition.module_table(-1)["path"].to_list() == ["1:1", "1:2", "2"]
    assert partition.membership() == {1: 1, 2: 1, 3: 1, 4: 2, 5: 2, 6: 2}
    assert partition.membership(2) == {1: 1, 2: 1, 3: 2, 4: 3, 5: 3, 6: 3}
    assert partition.members(-1) == {(1, 1): {1, 2}, (1, 2): {3}, (2,): {4, 5, 6}}
    with pytest.raises(eddies.InputError, match="level"):
        partition.members(0)


@given(st.lists(st.lists(st.integers(0, 2), min_size=1, max_size=4), min_size=12, max_size=12))
def test_every_module_of_a_ragged_hierarchy_sums_its_states(paths):
    flow = samples.multilayer().flow()
    partition = eddies.evaluate(flow, dict(zip(flow.states, paths, strict=True)))
    below, states = defaultdict(Counter), Counter()
    for state, path in partition.assignments.items():
        for depth in range(1, len(path) + 1):
            text = ":".join(map(str, path[:depth]))
            below[text][state[0]] += flow.visit_rates[state]
            states[text] += 1
    rows = partition.module_table().rows(named=True)
    assert {row["path"] for row in rows} == below.keys()
    for row in rows:
        nodes = below[row["path"]]
        assert (row["size"], row["states"]) == (len(nodes), states[row["path"]])
        assert row["flow"] == pytest.approx(nodes.total())
        assert nodes[row["top_node"]] == pytest.approx(max(nodes.values()))


def test_every_kind_of_flow_has_whole_tables(flow):
    partition = eddies.find_modules(flow, trials=2)
    assert len(partition.to_polars()) == flow.num_states
    assert len(partition.node_table()) == flow.num_nodes
    assert partition.node_table()["flow"].sum() == pytest.approx(1)
    assert partition.module_table(1)["flow"].sum() == pytest.approx(1)
    assert partition.flow_shares()["share"].sum() == pytest.approx(flow.num_nodes)
    assert len(frozenset().union(*partition.members().values())) == flow.num_nodes


@pytest.mark.parametrize(
    ("kind", "columns"),
    [
        ("unipartite", ["node"]),
        ("bipartite", ["node", "side"]),
        ("non-lazy-bipartite", ["node", "side", "came_from"]),
        ("similarity", ["node", "layer"]),
    ],
)
def test_the_first_columns_spell_the_state(kind, columns):
    flow = samples.FLOWS[kind]()
    table = eddies.find_modules(flow, trials=1).to_polars()
    assert table.columns == [*columns, "module", "path", "flow"]
    for state, row in zip(flow.states, table.select(columns).rows(), strict=True):
        parts = state if isinstance(state, tuple) else (state,)
        assert row == parts + (None,) * (len(row) - len(parts))


def test_an_overlapping_node_shares_its_flow():
    partition = eddies.find_modules(samples.multilayer())
    shares = partition.flow_shares().filter(node="x")
    assert shares["path"].to_list() == ["1", "2"]
    assert shares["share"].to_list() == pytest.approx([2 / 3, 1 / 3])
    assert partition.node_table().filter(node="x").select("module", "modules").row(0) == (1, 2)


@pytest.mark.parametrize(
    ("labels", "dtype"),
    [
        (["007", "7", "=A1"], pl.String),
        ([1, -2, 3], pl.Int64),
        ([np.int32(1), 2, np.uint8(3)], pl.Int64),
        ([10**24, 10**24 + 1, 1], pl.Int128),
        ([10**50, 10**50 + 1, 1], pl.Object),
        ([datetime.date(2020, 1, day) for day in (1, 2, 3)], pl.Date),
        ([1, "1", 2.5], pl.Object),
        ([2**53 + 1, 0.5, 2], pl.Object),
        ([True, 2, 3], pl.Object),
        ([(1, 2), (1, "b"), (3, 4)], pl.Object),
        ([frozenset({1}), b"x", ()], pl.Object),
        (["\udc80", "a", "b"], pl.Object),
        ([np.timedelta64(n, "ns") for n in (1, 2, 3)], pl.Object),
    ],
)
def test_labels_survive_in_tables(labels, dtype):
    partition = eddies.find_modules(eddies.Hypergraph([labels]), trials=1)
    for table in partition.to_polars(), partition.node_table(), partition.flow_shares():
        assert table["node"].dtype == dtype
        assert table["node"].to_list() == labels
    assert partition.module_table()["top_node"][0] in labels


def test_names_get_a_column():
    hypergraph = eddies.Hypergraph({1: [1, 2], 2: [2, 3]})
    hypergraph.names.update({1: "Ann", 2: "Bo"})
    flow = hypergraph.flow(representation="bipartite", lazy=True)
    names = eddies.find_modules(flow).to_polars()["name"]
    assert names.to_list() == ["Ann", "Bo", None, None, None]
