import pickle

import numpy as np
import pandas as pd
import pytest

import eddies
from results import samples
from results.samples import HALVES


def test_a_search_reports_the_score_of_its_assignments(flow):
    found = eddies.find_modules(flow, trials=3)
    assert list(found.assignments) == flow.states
    assert min(found.trial_scores) == pytest.approx(eddies.codelength(flow, found), abs=1e-9)
    assert eddies.codelength(flow, found.assignments) == pytest.approx(found.codelength)
    whole = dict.fromkeys(flow.states, 0)
    assert eddies.codelength(flow, whole) == pytest.approx(found.one_level_codelength)


@pytest.mark.parametrize("linearized", [False, True])
def test_a_stability_search_reports_the_score_of_its_assignments(flow, linearized):
    options = {"markov_time": 0.8, "linearized": linearized}
    found = eddies.find_stable_modules(flow, trials=3, **options)
    rescored = eddies.stability(flow, found, **options)
    assert max(found.trial_scores) == pytest.approx(rescored, abs=1e-9)
    assert eddies.stability(flow, found.assignments, **options) == pytest.approx(found.stability)


def test_each_result_also_has_the_other_score():
    network = samples.triangles()
    stable = eddies.find_stable_modules(network, markov_time=0.9)
    assert stable.codelength == eddies.codelength(network, stable, markov_time=0.9)
    short = eddies.find_modules(network, markov_time=0.9)
    assert short.stability == eddies.stability(network, short, markov_time=0.9)


def test_a_partition_pickles(flow):
    found = eddies.find_modules(flow, trials=2)
    samples.assert_same(pickle.loads(pickle.dumps(found)), found)


def test_a_drawn_seed_is_recorded():
    network = samples.random_network(0, 4)
    found = eddies.find_modules(network, trials=2, seed=None)
    again = eddies.find_modules(network, trials=2, seed=found.settings["seed"])
    samples.assert_same(again, found)


def test_a_search_is_no_worse_than_its_start():
    network = samples.random_network(0, 4)
    start = eddies.find_modules(network, trials=30)
    assert eddies.find_modules(network, trials=1, seed=1, initial=start).score <= start.score + 1e-9


@pytest.mark.parametrize(
    "written",
    [
        {node: (label,) for node, label in HALVES.items()},
        {node: [label] for node, label in HALVES.items()},
        {np.int64(node): np.array([node > 3]) for node in HALVES},
        {node: "a" if node < 4 else ("b",) for node in reversed(HALVES)},
        pd.Series(HALVES),
        [{1, 2, 3}, frozenset({4, 5, 6})],
    ],
)
def test_every_way_to_write_a_partition_gives_one_score(written):
    network = samples.triangles()
    assert eddies.codelength(network, written) == pytest.approx(eddies.codelength(network, HALVES))


def test_a_submodule_number_belongs_to_its_parent():
    paths = {1: (1, 1), 2: (1, 1), 3: (1, 2), 4: (2, 1), 5: (2, 1), 6: (2, 2)}
    assert eddies.evaluate(samples.triangles(), paths).num_leaf_modules == 4


def test_states_without_flow_may_be_left_out():
    modules = {"a": 1, "b": 1, "c": 1, "d": 2, "e": 2}
    hypergraph = samples.hypergraph()
    assert eddies.codelength(hypergraph, modules) == pytest.approx(
        eddies.codelength(hypergraph, modules | {"z": 2})
    )
    assert eddies.evaluate(hypergraph, modules).assignments["z"] == (3,)


def test_a_node_stands_for_its_states_unless_they_are_named():
    flow = samples.multilayer().flow()
    short = dict.fromkeys("xabc", 1) | dict.fromkeys("def", 2) | {("x", "home"): 2}
    full = {(node, layer): 2 if layer == "home" else 1 for node, layer in flow.states}
    assert eddies.codelength(flow, short) == pytest.approx(eddies.codelength(flow, full))


def test_a_partition_of_nodes_lifts_to_a_multilayer_walk():
    hypergraph = samples.hypergraph()
    nodes = eddies.find_modules(hypergraph.flow(lazy=True), markov_time=0.6)
    layered = hypergraph.flow(representation="multilayer", lazy=True)
    assert nodes.num_modules > 1
    assert eddies.codelength(layered, nodes, markov_time=0.6) == pytest.approx(nodes.codelength)


@pytest.mark.parametrize(
    ("assignments", "message"),
    [
        (HALVES | {"1": "a"}, "names '1', which is not a state .* look like 1"),
        (HALVES | {2: ()}, "gives 2 no module"),
        (HALVES | {2: None}, "gives 2 no module"),
        (HALVES | {2: float("nan")}, "gives 2 no module"),
        (HALVES | {2: {1, 2}}, "neither a label nor a path"),
        ([{1, 2, 3}, {3, 4, 5, 6}], "3 in more than one set"),
        ([1, 1, 1, 2, 2], "for each of the 6 nodes, not an array of 5"),
        (7, "must be a Partition, a mapping"),
        ({}, "is empty"),
    ],
)
def test_bad_assignments_are_explained(assignments, message):
    with pytest.raises(eddies.InputError, match=message):
        eddies.codelength(samples.triangles(), assignments)
    with pytest.raises(eddies.InputError, match="initial"):
        eddies.find_modules(samples.triangles(), initial=assignments)


def test_only_a_search_may_leave_states_out():
    some = {1: 1, 2: 1, 3: 1, 4: 2}
    with pytest.raises(eddies.InputError, match="missing the state 5 and 1 more"):
        eddies.codelength(samples.triangles(), some)
    assert eddies.find_modules(samples.triangles(), initial=some).num_modules == 2


@pytest.mark.parametrize(
    "options",
    [
        {"trials": 0},
        {"trials": 2.5},
        {"trials": 10**12},
        {"seed": -1},
        {"seed": 2**64},
        {"two_level": "yes"},
        {"markov_time": 0},
        {"markov_time": float("inf")},
        {"type_information": 1.5},
        {"type_information": 0.5},
        {"type_information": 0.5, "continuous": True},
        {"threads": 0},
        {"executor": 4},
        {"progress": "bar"},
    ],
    ids=str,
)
def test_a_bad_option_is_named(options):
    with pytest.raises(eddies.InputError, match=next(iter(options))):
        eddies.find_modules(samples.triangles(), **options)


def test_raw_links_are_not_taken_for_data():
    with pytest.raises(eddies.InputError, match="wrap it first"):
        eddies.find_modules(samples.TRIANGLES)


def test_groups_may_be_lists():
    pairs = eddies.Network([("a", "b"), ("c", "d")])
    assert eddies.codelength(pairs, [["a", "b"], ["c", "d"]]) == 1
