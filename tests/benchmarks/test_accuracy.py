"""Selection and its checks on the planted and the random data of the accuracy benchmarks."""

import numpy as np
import pytest

import eddies
from benches import labelled
from samples import WALKS


def modularity(data, **options):
    return eddies.find_stable_modules(data, linearized=True, trials=1, **options)


def recovery(partition, truth):
    found = partition.membership()
    return eddies.compare.nmi(found, {state: truth[state] for state in found})


def test_a_cover_beats_the_partition_and_clique_percolation_on_overlapping_groups():
    overlap = pytest.importorskip("benches.overlap")
    scores = overlap.similarities(*overlap.planted(300, 20, 0.2, 2, 0.2, seed=0))
    assert scores.pop("to_cover") > max(scores.values())


@pytest.mark.parametrize("search", [modularity, eddies.find_modules])
def test_planted_groups_beat_every_random_sample(search):
    partition = search(labelled.hypergraph(100, 4, 0.1).data)
    result = eddies.significance(partition, samples=19)
    scores = np.array(result.null_scores)
    assert result.p_value == 1 / 20
    assert result.z_score > 5
    if search is modularity:
        assert result.z_score == pytest.approx(
            (partition.score - scores.mean()) / scores.std(ddof=1)
        )
    assert "stronger than" in repr(result)


def test_p_values_are_uniform_on_noise():
    partitions = (modularity(labelled.noise("even", 40, seed), threads=1) for seed in range(80))
    found = [eddies.significance(it, samples=9, threads=1).p_value for it in partitions]
    counts = np.histogram(found, [0, 0.25, 0.55, 0.85, 1.05])[0]
    assert np.abs(counts - [16, 24, 24, 16]).max() <= 10


@pytest.mark.parametrize("make", [labelled.hypergraph, labelled.bipartite, labelled.multilayer])
def test_planted_groups_are_recovered(make):
    data, truth = make(600, 12, 0.1)
    assert recovery(eddies.select_modules(data), truth) > 0.85


@pytest.mark.parametrize("walk", WALKS)
def test_every_walk_on_a_hypergraph(walk):
    data, truth = labelled.hypergraph(160, 4, 0.05)
    partition = eddies.select_modules(data.flow(**WALKS[walk]), trials=2)
    found = dict(partition.node_table().select("node", "module").rows())
    assert eddies.compare.nmi(found, truth, intersect=True) > 0.8


def test_groups_that_the_default_search_merges(data_file):
    case = dict(labelled.planted_others(data_file))["linear_large_edges_1000"]()
    assert eddies.find_modules(case.data, trials=2).num_modules == 1
    assert eddies.select_modules(case.data).num_modules == 8


@pytest.mark.parametrize("kind", labelled.NOISE)
def test_noise_is_one_module(kind):
    results = [eddies.select_modules(labelled.noise(kind, 300, seed)) for seed in range(5)]
    assert [(it.num_modules, it.validation.significant) for it in results] == [(1, False)] * 5
    assert "No significant modules" in repr(results[0])
    assert results[0].validation.chosen is None
