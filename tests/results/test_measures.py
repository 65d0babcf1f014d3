import math

import pytest

import eddies
from results import samples


def perplexity(*amounts):
    return math.exp(-sum(a / sum(amounts) * math.log(a / sum(amounts)) for a in amounts))


@pytest.fixture
def layered():
    flow = samples.multilayer().flow()
    return eddies.evaluate(flow, {state: state[1] == "home" for state in flow.states})


def test_overlap_and_modules_per_node(layered):
    assert layered.overlap == pytest.approx((6 + perplexity(2, 1)) / 7)
    assert layered.modules_per_node == pytest.approx(8 / 7)


def test_a_multilayer_network_weighs_its_modules_by_flow(layered):
    assert layered.effective_num_modules == pytest.approx(2)
    assert layered.effective_module_size == pytest.approx(7 / perplexity(2, 1))


def test_other_data_weighs_its_modules_by_size():
    flow = samples.bipartite().flow()
    partition = eddies.evaluate(flow, {state: state[0] < 2 for state in flow.states})
    assert partition.effective_num_modules == pytest.approx(perplexity(4, 8))
    assert partition.effective_module_size == pytest.approx(12 / perplexity(4, 8))


def test_nodes_without_flow_are_in_no_count_of_modules():
    plain = eddies.find_modules(samples.triangles())
    padded = eddies.find_modules(eddies.Network(samples.TRIANGLES, nodes=[7, 8]))
    assert {padded.assignments[7], padded.assignments[8]} == {(3,), (4,)}
    for name in "num_modules", "num_leaf_modules", "effective_num_modules", "effective_module_size":
        assert getattr(padded, name) == getattr(plain, name)


def test_extra_compression_starts_from_one_module_with_the_same_type_information():
    blind = eddies.find_modules(samples.bipartite())
    aware = eddies.find_modules(samples.bipartite(), type_information=0.5)
    assert aware.one_level_codelength == pytest.approx(blind.one_level_codelength - 0.5)
    assert aware.extra_compression == aware.one_level_codelength - aware.codelength


def test_the_gains_compare_with_a_walk_that_ignores_layers(layered):
    # Only x can change module: its 9 link ends of 36 do so 4 times in 9 when they relax.
    stays = {rate: 1 - rate * 9 / 36 * 4 / 9 for rate in (0.15, 1)}
    assert layered.persistence_gain() == pytest.approx(stays[0.15] / stays[1] - 1)
    relaxed = eddies.codelength(samples.multilayer().flow(relax_rate=1), layered)
    assert layered.compression_gain() == pytest.approx(1 - layered.codelength / relaxed)
    assert layered.persistence_gain(layered.flow) == 0


def test_layer_similarity(layered):
    rows = {row[:2]: row[2:] for row in layered.layer_similarity().rows()}
    assert len(rows) == 9
    assert rows["work", "gym"] == rows["home", "home"] == (4, 1.0)
    assert rows["work", "home"] == rows["home", "gym"] == (1, 0.0)


def test_layers_that_share_no_node_have_no_similarity():
    apart = eddies.find_modules(eddies.MultilayerNetwork([(1, "a", "b"), (2, "c", "d")]))
    assert apart.layer_similarity()["similarity"].to_list() == [1.0, None, None, 1.0]


def test_multilayer_measures_refuse_what_they_cannot_measure(layered):
    plain = eddies.find_modules(samples.triangles())
    for measure in plain.persistence_gain, plain.compression_gain, plain.layer_similarity:
        with pytest.raises(eddies.InputError, match=r"(?i)multilayer"):
            measure()
    with pytest.raises(eddies.InputError, match="no default baseline"):
        eddies.find_modules(samples.coupled()).persistence_gain()
    with pytest.raises(eddies.InputError, match="same states"):
        layered.compression_gain(samples.coupled())
    many = eddies.MultilayerNetwork([(n, n, n + 1) for n in range(5001)])
    with pytest.raises(eddies.TooLargeError, match="5,001 layers"):
        eddies.evaluate(many, dict.fromkeys(many.nodes, 1)).layer_similarity()
