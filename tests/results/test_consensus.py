from itertools import combinations

import numpy as np
import pytest

import eddies
from eddies._results.partition import solution_of
from results import samples


def torn():
    """Four cliques in a ring, and between each two a node that fits both equally well."""
    cliques = [link for n in range(4) for link in combinations(range(5 * n, 5 * n + 5), 2)]
    bridges = [(f"b{n}", end) for n in range(4) for end in (5 * n, (5 * n + 6) % 20)]
    return eddies.Network(cliques + bridges)


@pytest.mark.parametrize("search", [eddies.find_modules, eddies.find_stable_modules])
def test_a_node_between_two_modules_is_in_no_core(search):
    options = {"markov_time": 2} if search is eddies.find_stable_modules else {"two_level": True}
    agreed = eddies.consensus(search(torn(), trials=60, **options))
    assert agreed.num_trials == 60
    assert set(agreed.cores.values()) == {frozenset(range(n, n + 5)) for n in range(0, 20, 5)}
    for state, firmness in agreed.firmness.items():
        assert 0 < firmness < 0.9 if isinstance(state, str) else firmness == 1
    assert agreed.to_polars()["core"].sum() == 20
    assert agreed.module_table().select("core", "distinct").rows() == [(5, 1.0)] * 4
    assert "20 of 24 states" in repr(agreed)


def test_the_modules_of_a_random_network_are_not_firm():
    agreed = eddies.consensus(samples.random_network(0, 4), trials=20, two_level=True)
    assert agreed.to_polars()["core"].mean() < 0.6
    assert agreed.module_table()["distinct"].min() < 1
    assert agreed.cores.keys() == set(agreed.partition.assignments.values())


def test_a_threshold_of_zero_keeps_every_state(flow):
    agreed = eddies.consensus(flow, trials=3, threshold=0)
    assert frozenset().union(*agreed.cores.values()) == set(flow.states)


def test_what_cannot_have_a_consensus_is_refused():
    with pytest.raises(eddies.InputError, match="two trials or more"):
        eddies.consensus(samples.triangles(), trials=1)
    with pytest.raises(eddies.InputError, match="threshold"):
        eddies.consensus(samples.triangles(), threshold=90)
    with pytest.raises(eddies.InputError, match="trials cannot apply"):
        eddies.consensus(eddies.find_modules(samples.triangles()), trials=50)


@pytest.mark.parametrize("level", [1, 2, "main"])
def test_each_trial_is_compared_at_the_level_also_after_saving(level, tmp_path):
    partition = eddies.find_modules(samples.two_scales(0), trials=4)
    partition.save(tmp_path / "nested.eddies")
    loaded = eddies.load(tmp_path / "nested.eddies")
    agreed = eddies.consensus(partition, level=level)
    assert agreed.cores.keys() == partition.members(level).keys()
    assert eddies.consensus(loaded, level=level).firmness == agreed.firmness
    trials = [modules.tolist() for modules in solution_of(partition).trials_at(level)]
    assert [modules.tolist() for modules in solution_of(loaded).trials_at(level)] == trials
    leaves = solution_of(partition).trials_at(-1)
    assert all(
        len(set(own)) <= len(set(finest)) for own, finest in zip(trials, leaves, strict=True)
    )
    assert level != 1 or all(len(set(own)) < 10 for own in trials)
    assert repr(loaded).count("agreement") == partition.levels >= 3
    assert "search noise alone" in repr(agreed)


@pytest.mark.parametrize("size", [400, 8000])
def test_every_trial_is_compared_though_few_of_the_search_were_independent(size, tmp_path):
    noise = eddies.Network(np.random.default_rng(0).integers(size, size=(4 * size, 2)))
    partition = eddies.find_modules(noise, trials=12)
    assert len(solution_of(partition).trials.leaves) <= 3
    agreed = eddies.consensus(partition)
    assert agreed.num_trials == 12
    assert agreed.partition.assignments == partition.assignments
    assert {round(12 * share, 9) for share in agreed.firmness.values()} <= set(range(13))
    assert len(set(agreed.firmness.values())) > 4
    agreed.save(tmp_path / "agreed.eddies")
    assert eddies.load(tmp_path / "agreed.eddies").firmness == agreed.firmness


def test_the_agreement_of_all_trials_does_not_depend_on_what_was_read_before():
    partition = eddies.find_modules(samples.random_network(0, 4, size=600))
    of_all = eddies.consensus(partition).partition.agreement
    assert partition.agreement != of_all
    assert eddies.consensus(partition).partition.agreement == of_all
