"""One seed gives one answer, to the last bit, at any thread count."""

import numpy as np
import pytest

import eddies
from engine.samples import grouped_edges, grouped_links, layered_links
from samples import WALKS


def assert_same_at_any_thread_count(search, flow, **options):
    first, *others = (search(flow, seed=7, threads=count, **options) for count in (1, 2, 5))
    assert len(set(first.assignments.values())) > 1
    for other in others:
        assert other.assignments == first.assignments
        assert list(other.trial_scores) == list(first.trial_scores)
    return first


@pytest.mark.parametrize("walk", WALKS)
def test_hypergraph_walks(walk):
    flow = eddies.Hypergraph(grouped_edges(0)).flow(**WALKS[walk])
    assert_same_at_any_thread_count(eddies.find_modules, flow, trials=4)


def test_multilayer_networks():
    data = eddies.MultilayerNetwork(layered_links(0), directed=True)
    assert_same_at_any_thread_count(eddies.find_modules, data, trials=4)


@pytest.mark.parametrize(
    ("search", "options"),
    [
        (eddies.find_modules, {"type_information": 0.7}),
        (eddies.find_modules, {"continuous": True}),
        (eddies.find_stable_modules, {}),
        (eddies.find_stable_modules, {"linearized": True}),
    ],
)
def test_other_objectives(search, options):
    data = eddies.BipartiteNetwork(grouped_links(0, nodes=128, count=600))
    assert_same_at_any_thread_count(search, data, trials=4, **options)


@pytest.mark.parametrize("directed", [False, True])
def test_a_single_trial_on_a_large_input(directed):
    links = np.array([link[:2] for link in grouped_links(0, nodes=32_000, count=150_000)])
    data = eddies.Network(links, directed=directed)
    assert_same_at_any_thread_count(eddies.find_modules, data, trials=1)


def test_a_single_trial_on_many_large_hyperedges():
    random, nodes, shape = np.random.default_rng(0), 36_000, (6_000, 20)
    reach = random.choice([40, 400, nodes], shape, p=[0.9, 0.095, 0.005])
    members = random.integers(nodes, size=(shape[0], 1)) // reach * reach + random.integers(reach)
    data = eddies.Hypergraph(members, 1 + random.random(shape[0]))
    found = assert_same_at_any_thread_count(eddies.find_modules, data, trials=1)
    assert found.num_leaf_modules > found.num_modules


def test_more_trials_extend_fewer_and_seeds_differ():
    flow = eddies.Network(np.random.default_rng(0).integers(300, size=(900, 2))).flow()

    def scores(trials, seed):
        return list(eddies.find_modules(flow, trials=trials, seed=seed).trial_scores)

    # The best trial of each search has the score of its finished result.
    fewer, more = scores(3, seed=1), scores(6, seed=1)
    own = [at for at in range(3) if fewer[at] != min(fewer) and more[at] != min(more)]
    assert own
    assert [fewer[at] for at in own] == [more[at] for at in own]
    assert scores(6, seed=1) != scores(6, seed=2)
