"""The methods find what the generators plant."""

from statistics import mean

import pytest

from eddies import Cover, find_modules, percolate_large, percolate_small
from eddies.compare import element_similarity, nmi
from eddies.generate import clique_layers, modular_hypergraph, multilayer_benchmark


@pytest.mark.parametrize("seed", range(3))
def test_the_right_size_limit_recovers_the_blocks(seed):
    large = modular_hypergraph(sizes=(6, 7, 8), noise_sizes=(3, 4, 5), seed=seed)
    assert element_similarity(percolate_large(large.data, 6, 2), large) == 1
    assert element_similarity(percolate_large(large.data, 3, 2), large) < 0.9
    small = modular_hypergraph(sizes=(3, 4, 5), noise_sizes=(6, 7, 8), seed=seed)
    assert element_similarity(percolate_small(small.data, 5, 0.75), small) == 1
    assert element_similarity(percolate_small(small.data, 8, 0.5), small) < 0.9


def test_the_multilayer_benchmark_is_recovered():
    benchmarks = [multilayer_benchmark(3, 3, seed=seed) for seed in range(5)]
    assert mean(nmi(find_modules(b.data, two_level=True), b) for b in benchmarks) >= 0.98


@pytest.mark.parametrize(("overlap", "modules", "score"), [(0.375, 16, 0.75), (0.875, 8, 1)])
def test_cliques_merge_across_layers_when_they_overlap(overlap, modules, score):
    planted = clique_layers(overlap)
    partition = find_modules(planted.data, two_level=True)
    assert partition.num_modules == modules
    assert nmi(partition, planted) == score


def test_the_truth_names_the_states_of_the_flow_even_with_unlinked_nodes():
    network, truth = multilayer_benchmark(1, 4, degree=1)
    assert any(layer is None for _, layer in truth)
    assert set(find_modules(network, trials=1).assignments) == set(truth)


def test_modules_of_states_compare_as_a_cover_of_nodes():
    hypergraph, truth = modular_hypergraph(40, 2, sizes=5, noise=0)
    partition = find_modules(hypergraph.flow(representation="multilayer"), trials=1)
    assert element_similarity(Cover(partition.members().values()), truth) == 1
