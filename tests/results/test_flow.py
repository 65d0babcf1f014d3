import pickle
import subprocess
import sys

import numpy as np
import pytest

import eddies
from results import samples


@pytest.mark.parametrize(
    ("kind", "expected"),
    [
        ("unipartite", {"a", "z"}),
        ("lazy-bipartite", {("a", "left"), ("z", "left"), ("p", "right")}),
        ("non-lazy-bipartite", {("a", "left"), ("p", "right", "a"), ("t", "right", "e")}),
        ("similarity", {("c", "p"), ("c", "s"), ("z", None)}),
        ("bipartite", {(0, "left"), (0, "right")}),
        ("multilayer", {("x", "work"), ("x", "home")}),
        ("states", {"x1", "x2"}),
    ],
)
def test_states_are_written_as_users_would(kind, expected):
    assert expected <= set(samples.FLOWS[kind]().states)


def test_states_rates_and_table_line_up(flow):
    assert len(set(flow.states)) == flow.num_states
    assert list(flow.visit_rates) == flow.states
    assert flow.to_polars()["flow"].to_list() == list(flow.visit_rates.values())
    assert sum(flow.visit_rates.values()) == pytest.approx(1)


def test_expanded_links_carry_the_labels():
    flow = eddies.Network([("a", 1, 3.0), (1, (2, 3), 1.0)]).flow()
    assert {(u, v): share for u, v, share in flow.expand().rows()} == pytest.approx(
        {("a", 1): 3 / 8, (1, "a"): 3 / 8, (1, (2, 3)): 1 / 8, ((2, 3), 1): 1 / 8}
    )
    assert flow.expand(weights=True).columns == ["source", "target", "weight"]
    assert flow.expanded_size >= 4


def test_a_flow_pickles(flow):
    copy = pickle.loads(pickle.dumps(flow))
    assert copy.options == flow.options
    assert copy.visit_rates == flow.visit_rates


@pytest.mark.parametrize(
    "options",
    [
        {"representation": "clique"},
        {"lazy": "no"},
        {"similarity": True},
        {"size_bias": float("nan")},
        {"size_bias": 10**400},
        {"teleportation": -0.1},
        {"teleportation": "0.1"},
    ],
    ids=lambda options: str(options)[:30],
)
def test_a_bad_option_is_named(options):
    with pytest.raises(eddies.InputError, match=next(iter(options))):
        samples.hypergraph().flow(**options)


def test_numpy_options_become_plain_values():
    options = samples.hypergraph().flow(lazy=np.True_, size_bias=np.int8(1)).options
    assert options["lazy"] is True
    assert type(options["size_bias"]) is float


def test_a_walk_that_does_not_settle_warns_at_the_caller():
    ring = [(i, (i + 1) % 2000, 1 + i) for i in range(2000)]
    with pytest.warns(eddies.ConvergenceWarning, match="teleportation") as caught:
        flow = eddies.Network(ring, directed=True).flow(teleportation=1e-9)
    assert not flow.converged
    assert caught[0].filename == __file__


def test_a_search_and_its_summary_import_no_table_library():
    code = (
        "import sys, eddies; repr(eddies.find_modules(eddies.Network([(1, 2)])));"
        "print([name for name in ('polars', 'scipy', 'tqdm') if name in sys.modules])"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"


def test_data_is_checked_once_for_all_its_flows(monkeypatch):
    made, build = [], eddies._core.Data
    monkeypatch.setattr(eddies._core, "Data", lambda *given: made.append(given) or build(*given))
    data = samples.hypergraph()
    flows = [data.flow(threads=1), data.flow(lazy=True, threads=2)]
    eddies.scan(data, size_bias=[0, 1], trials=1)
    assert len(made) == 1
    assert "threads" not in flows[0].options
