import os
import pickle
from itertools import count
from pathlib import Path

import numpy as np
import pytest

import eddies
from results import samples

OBJECTIVES = {
    "map": {"two_level": True},
    "multilevel": {},
    "stability": {"objective": "stability"},
    "linearized": {"objective": "stability", "linearized": True},
}


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_both_planted_scales_are_marked(objective, seed):
    result = eddies.scan(samples.two_scales(seed), **OBJECTIVES[objective])
    fine, coarse = (scale.partition for scale in result.robust_scales)
    for partition, size in (fine, 10), (coarse, 40):
        assert partition.effective_num_modules == pytest.approx(160 // size, rel=0.05)
        planted = {node: node // size for node in range(160)}
        assert eddies.compare.nmi(partition.membership(-1), planted) > 0.95


@pytest.mark.parametrize(("seed", "degree"), [(0, 4), (1, 6), (2, 10), (3, 20)])
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_a_random_network_has_no_robust_scale(objective, seed, degree):
    result = eddies.scan(samples.random_network(seed, degree), **OBJECTIVES[objective])
    assert result.robust_scales == []
    assert not result.to_polars()["robust"].any()
    assert "No robust scale" in repr(result)


@pytest.mark.parametrize("objective", ["map", "stability"])
def test_no_value_has_a_better_partition_among_the_others(objective):
    flow, times = samples.random_network(0, 4).flow(), np.linspace(0.8, 1.2, 8)
    result = eddies.scan(flow, markov_time=times, objective=objective, trials=1)
    score, best = (eddies.codelength, min) if objective == "map" else (eddies.stability, max)
    for time, partition in zip(times, result.partitions, strict=True):
        rivals = [score(flow, rival, markov_time=time) for rival in result.partitions]
        assert partition.score == pytest.approx(best(rivals), abs=1e-10)
        assert partition.score == pytest.approx(score(flow, partition, markov_time=time))
    table = result.to_polars()
    assert (table["found_at"] != table["value"]).any()


@pytest.mark.parametrize(
    ("data", "parameter", "fixed"),
    [
        (samples.hypergraph, "size_bias", {"lazy": True}),
        (samples.multilayer, "relax_rate", {"teleport_to": "states"}),
    ],
)
def test_a_scan_over_flows_keeps_the_other_options(data, parameter, fixed):
    values = [1.0, 0.0, 0.5]
    result = eddies.scan(data().flow(**fixed), markov_time=0.7, **{parameter: values})
    assert result.parameter == parameter
    assert result.values == result.settings[parameter] == result.to_polars()["value"].to_list()
    for value, partition in zip(values, result.partitions, strict=True):
        alone = eddies.find_modules(data().flow(**fixed, **{parameter: value}), markov_time=0.7)
        assert partition.settings == alone.settings
        assert partition.codelength == pytest.approx(alone.codelength)
        assert partition.stability == eddies.stability(alone.flow, partition, markov_time=0.7)


def test_a_scan_of_type_information():
    network = samples.bipartite()
    result = eddies.scan(network, type_information=[0, 0.5, 1])
    for bits, partition in zip(result.values, result.partitions, strict=True):
        blocks = {state: state[0] // 3 for state in partition.assignments}
        planted = eddies.codelength(network, blocks, type_information=bits)
        assert partition.codelength <= planted + 1e-12
        rescored = eddies.codelength(network, partition, type_information=bits)
        assert partition.codelength == pytest.approx(rescored)


def test_neighbours_are_found_in_any_order_of_the_values():
    result = eddies.scan(samples.triangles(), markov_time=[1.1, 9, 0.9, 0.01, 1.0])
    [scale] = result.robust_scales
    assert scale[:3] == (0.9, 1.1, 1.0)
    assert result.to_polars()["scale"].to_list() == [1, None, 1, None, 1]
    assert "Scale 1: 2 modules from 0.9 to 1.1" in repr(result)


def test_one_trial_cannot_show_agreement():
    result = eddies.scan(samples.triangles(), markov_time=[0.9, 1], trials=1)
    assert result.to_polars()["agreement"].to_list() == [None, None]
    assert result.robust_scales == []
    assert "two trials" in repr(result)


def test_a_scan_pickles():
    result = eddies.scan(samples.hypergraph(), size_bias=[0, 1])
    assert pickle.loads(pickle.dumps(result)).to_polars().equals(result.to_polars())


@pytest.mark.filterwarnings("ignore:the cover is empty")
@pytest.mark.parametrize(
    ("axes", "percolate", "settings"),
    [
        ({"min_size": [2, 3], "shared": [1, 2]}, "percolate_large", [(2, 1), (3, 1), (3, 2)]),
        ({"min_size": np.arange(3, 5)}, "percolate_large", [(3, 2), (4, 3)]),
        ({"max_size": 3, "fraction": [0.5, 0.9]}, "percolate_small", [(3, 0.5), (3, 0.9)]),
    ],
)
def test_a_percolation_grid(axes, percolate, settings):
    hypergraph = samples.hypergraph()
    result = pickle.loads(pickle.dumps(eddies.scan(hypergraph, **axes)))
    covers = [getattr(eddies, percolate)(hypergraph, *point) for point in settings]
    assert result.covers == covers
    assert result.to_polars().rows() == [
        (*point, len(cover), cover.largest_share, cover.overlapping_share, cover.unassigned_share)
        for point, cover in zip(settings, covers, strict=True)
    ]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"markov_time": []}, "from 1 to 10,000 values"),
        ({"markov_time": count(1)}, "from 1 to 10,000 values"),
        ({"markov_time": 2}, "nothing to scan"),
        ({"markov_time": [1, -1]}, "markov_time must be .* not -1"),
        ({"markov_time": [1, "2"]}, "markov_time must be .* not '2'"),
        ({"markov_time": [1, 1.0]}, "more than once"),
        ({"markov_time": [1], "size_bias": [1]}, "one parameter at a time"),
        ({"relax_rate": [0.1]}, "Hypergraph has no relax_rate"),
        ({"objective": "modularity"}, "objective must be one of"),
        ({"linearized": True}, 'needs objective="stability"'),
        ({"objective": "stability", "continuous": True}, 'needs objective="map"'),
        ({"min_size": [3], "markov_time": [1]}, "no flow options"),
        ({"max_size": [3]}, "max_size with fraction"),
        ({"min_size": [3], "shared": [3, 4]}, "shared must be below min_size"),
        ({"min_size": ["3"], "shared": 1}, "min_size must be"),
    ],
)
def test_a_bad_scan_is_explained(options, message):
    with pytest.raises(eddies.InputError, match=message):
        eddies.scan(samples.hypergraph(), **options)


def test_the_printed_agreement_is_the_adjusted_one():
    result = eddies.scan(samples.random_network(0, 4), markov_time=[0.9, 1], two_level=True)
    raw, adjusted = result.to_polars().select("agreement", "adjusted_agreement").row(0)
    assert adjusted < raw - 0.05
    assert repr(result).splitlines()[2].endswith(f"{adjusted:.2f}")


def test_a_scale_between_two_values_is_marked():
    result = eddies.scan(samples.triangles(), markov_time=[0.25, 1, 4])
    assert [scale[:3] for scale in result.robust_scales] == [(1, 1, 1)]


def public(name):
    path = Path(os.environ.get("EDDIES_DATA", "")) / name
    return eddies.read(path) if path.exists() else pytest.skip(f"EDDIES_DATA has no {name}")


def test_a_smooth_curve_is_not_cut_into_scales():
    data = public("multilayer/pierreauger_multiplex.edges")
    assert eddies.scan(data, objective="stability", linearized=True).robust_scales == []


def test_planted_groups_are_marked_just_before_they_collapse():
    [scale] = eddies.scan(public("labelled/hyperedges-results_1000_5more_strict.txt")).robust_scales
    assert scale.value == 1
