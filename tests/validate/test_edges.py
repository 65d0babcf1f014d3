"""The checks at their edges: lone nodes, samples without modules, large counts and wide relays."""

import json
import math

import numpy as np
import pytest

import eddies
from eddies._results.partition import measures, solution_of


def cliques(count, size, weight=1):
    nodes = range(count * size)
    return [(u, v, weight) for u in nodes for v in range(u // size * size, u)]


def test_a_lone_node_has_the_support_of_staying_apart():
    partition = eddies.find_modules(eddies.Network([*cliques(2, 6, 9), (99, 0, 3), (99, 6, 3)]))
    assert partition.num_modules == 3
    result = eddies.bootstrap(partition, samples=40, threads=1)
    assert 0.4 < result.support[99] < 0.9 and result.support[3] == 1
    assert result.cores[(3,)] == set()


def test_a_node_that_is_alone_in_all_its_layers_is_lone_too():
    links = [(layer, u, v, 30) for layer in "ab" for u, v, _ in cliques(1, 4)]
    flow = eddies.MultilayerNetwork(links).flow()
    apart = eddies.evaluate(flow, {state: int(state[0] == 3) for state in flow.states})
    support = eddies.bootstrap(apart, samples=5, threads=1).support
    assert (support[3, "a"], support[0, "a"]) == (0, 1)


def test_samples_without_modules_give_no_z_score(tmp_path):
    partition = eddies.find_modules(eddies.Network([*cliques(3, 15), (0, 15, 1), (1, 30, 1)]))
    test = eddies.significance(partition, samples=2, threads=1)
    assert math.isnan(test.z_score)
    assert "z =" not in str(test) and "samples had no modules" in str(test)
    test.save(tmp_path / "test.json")
    assert json.loads((tmp_path / "test.json").read_text("utf-8"))["z_score"] is None


def test_a_table_of_large_counts_is_significant_only_with_structure():
    def p_value(counts):
        data = eddies.BipartiteNetwork([(*at, count) for at, count in np.ndenumerate(counts)])
        partition = eddies.find_stable_modules(data, linearized=True, trials=1)
        test = eddies.significance(partition, samples=19, threads=1)
        assert test.settings["null_model"] == "strengths"
        return test.p_value

    noise = np.random.default_rng(0).poisson(50_000, (4, 4))
    assert p_value(noise) > 0.05 == p_value(noise + 5_000 * np.eye(4, dtype=int))


@pytest.mark.parametrize("options", [{}, {"lazy": True}, {"regularization": 1}])
def test_several_wide_relays_give_the_shares_of_the_expanded_links(options):
    count, random = 600, np.random.default_rng(0)
    wide = [range(count), range(100, count), range(0, count, 3)]
    edges = [dict(zip(edge, random.pareto(0.8, count), strict=False)) for edge in wide]
    data = eddies.Hypergraph([*edges, *({u: 1, u + 1: 1} for u in range(0, count, 2))])
    flow = data.flow(**options)
    partition = eddies.evaluate(flow, {u: u // 2 for u in range(count)})
    solution = solution_of(partition)
    sources, targets, flows = solution.walk.core.expand(False, eddies._core.Job(1))
    shares = np.zeros((count, count // 2))
    np.add.at(shares, (sources, solution.tree.module_of[targets]), flows)
    shares /= shares.sum(axis=1, keepdims=True)

    participation = partition.roles()["participation"].to_numpy()
    assert participation == pytest.approx(1 - (shares**2).sum(axis=1), abs=1e-9)
    for least in (0.05, 0.2):
        listed = partition.affiliations(min_share=least)["share"].sort().to_numpy()
        assert listed == pytest.approx(np.sort(shares[shares >= least]), abs=1e-9)


def test_chance_agreement_is_that_of_a_fixed_shuffle():
    partition = eddies.find_modules(eddies.Network(cliques(20, 4)), trials=1)
    solution = solution_of(partition)
    modules = solution.tree.module_of
    chance = eddies.compare.nmi(modules, np.random.default_rng(0).permutation(modules))
    adjusted = measures.beyond_chance(0.9, solution.states, modules)
    assert adjusted == pytest.approx((0.9 - chance) / (1 - chance))
