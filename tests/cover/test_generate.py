import math
from collections import Counter

import numpy as np
import pytest
from scipy import stats

from eddies import EddiesWarning, InputError, TooLargeError
from eddies.generate import (
    clique_layers,
    hyperbolic_hypergraph,
    modular_hypergraph,
    multilayer_benchmark,
)

pytestmark = pytest.mark.filterwarnings("ignore:only .* hyperedges wanted")


def edges_of(hypergraph):
    return [list(members) for members in hypergraph.edges.values()]


def links_of(network):
    links, _, layers, _ = network._arrays
    return list(zip(layers.tolist(), links.sources.tolist(), links.targets.tolist(), strict=True))


@pytest.mark.parametrize(
    ("generator", "content"),
    [
        (modular_hypergraph, edges_of),
        (hyperbolic_hypergraph, edges_of),
        (multilayer_benchmark, links_of),
        (clique_layers, links_of),
    ],
)
def test_the_seed_decides_the_result(generator, content):
    first, again, other = (generator(seed=seed) for seed in (1, 1, 2**64 - 1))
    assert (content(first.data), first[1]) == (content(again.data), again[1])
    assert content(first.data) != content(other.data)
    assert len(repr(first)) < 100


def test_modular_hyperedges_follow_the_settings():
    hypergraph, truth = modular_hypergraph(1003, 10, sizes=(3, 4), noise_sizes=[9], noise=0.2)
    edges = edges_of(hypergraph)
    assert set(Counter(truth.values()).values()) == {100, 101}
    assert Counter(map(len, edges)) == {3: 1003, 4: 1003, 9: 201}
    assert all((len({truth[node] for node in edge}) == 1) == (len(edge) < 9) for edge in edges)
    for is_noise in (False, True):
        members = [node for edge in edges if (len(edge) == 9) == is_noise for node in edge]
        assert stats.chisquare(np.bincount(np.array(members) % 17)).pvalue > 0.001


@pytest.mark.parametrize("alpha", [0.55, 0.8, 3, 500])
@pytest.mark.parametrize(("num_nodes", "mean_degree"), [(12, 6), (400, 20)])
def test_hyperbolic_neighbours_match_brute_force(num_nodes, mean_degree, alpha):
    hypergraph, coordinates = hyperbolic_hypergraph(
        num_nodes, mean_degree=mean_degree, sizes=(2, 12), distribution="uniform", alpha=alpha
    )
    r, angle = np.array(list(coordinates.values())).T
    cosh = np.outer(np.cosh(r), np.cosh(r))
    cosh -= np.outer(np.sinh(r), np.sinh(r)) * np.cos(angle[:, None] - angle)
    np.fill_diagonal(cosh, -np.inf)
    edges = edges_of(hypergraph)
    assert len(set(map(frozenset, edges))) == len(edges) > num_nodes / 2
    assert edges == [np.argsort(cosh[edge[0]])[: len(edge)].tolist() for edge in edges]


def test_hyperbolic_coordinates_follow_their_distributions():
    nodes, degree, alpha = 5000, 3, 0.7
    _, coordinates = hyperbolic_hypergraph(nodes, mean_degree=degree, alpha=alpha)
    radii, angles = np.array(list(coordinates.values())).T
    rim = 2 * math.log(8 * nodes * alpha**2 / (math.pi * degree * (2 * alpha - 1) ** 2))
    for quantiles in (np.cosh(alpha * radii) - 1) / (math.cosh(alpha * rim) - 1), angles / math.tau:
        assert stats.kstest(quantiles, "uniform").pvalue > 0.001


SIZES = np.arange(4, 11)


@pytest.mark.parametrize(
    ("options", "weights"),
    [
        ({"sizes": 6}, SIZES == 6),
        ({"distribution": "uniform"}, np.ones(7)),
        ({}, stats.binom.pmf(SIZES - 4, 6, 0.5)),
        ({"mean_size": 6}, stats.binom.pmf(SIZES - 4, 6, 1 / 3)),
        ({"mean_size": 10}, SIZES == 10),
        ({"distribution": "power_law"}, SIZES**-1.5),
        ({"exponent": 3}, SIZES**-3.0),
    ],
)
def test_hyperbolic_sizes_and_degree_follow_the_settings(options, weights):
    hypergraph, _ = hyperbolic_hypergraph(10_000, mean_degree=3, **{"sizes": (4, 10)} | options)
    chances = weights / weights.sum()
    counts = np.bincount(np.diff(hypergraph._arrays.offsets), minlength=11)[4:]
    assert hypergraph.num_edges == counts.sum() == round(30_000 / (chances @ SIZES))
    assert counts / counts.sum() == pytest.approx(chances, abs=0.02)
    assert hypergraph.num_memberships == pytest.approx(30_000, rel=0.02)


def test_threads_do_not_change_a_hyperbolic_hypergraph():
    one, three = (hyperbolic_hypergraph(2000, threads=threads).data for threads in (1, 3))
    assert edges_of(one) == edges_of(three)


def test_a_mean_degree_out_of_reach_warns():
    with pytest.warns(EddiesWarning, match="only 1 of the 10 hyperedges .* mean degree is 1;"):
        hyperbolic_hypergraph(50, sizes=50)


@pytest.mark.parametrize(("communities", "mixing"), [(4, 0.05), (2, 0.3), (8, 1), (1, 0)])
def test_a_mode_has_its_degree_and_mixing(communities, mixing):
    network, truth = multilayer_benchmark(10, 1, num_communities=communities, mixing=mixing)
    links = links_of(network)
    assert len({(layer, frozenset((a, b))) for layer, a, b in links if a != b}) == len(links)
    degrees = Counter((node, layer) for layer, *ends in links for node in ends)
    assert max(degrees.values()) == 16
    assert np.mean([degree == 16 for degree in degrees.values()]) > 0.95
    leaving = np.mean([truth[a, layer] != truth[b, layer] for layer, a, b in links])
    assert leaving == pytest.approx(mixing, abs=0.005)
    assert list(Counter(truth.values()).values()) == [128 // communities] * 10 * communities


def test_layers_sample_their_mode():
    network, truth = multilayer_benchmark(3, 7)
    links = links_of(network)
    assert len(links) == pytest.approx(3 * 128 * 8, rel=0.05)
    assert set(truth) == {(node, layer) for layer, *ends in links for node in ends}
    assert len({(node, layer // 7, module) for (node, layer), module in truth.items()}) == 3 * 128
    assert all((module - 1) // 4 == layer // 7 for (_, layer), module in truth.items())


@pytest.mark.parametrize("overlap", [0, 0.3, 1])
@pytest.mark.parametrize("cliques", [2, 5])
def test_cliques_overlap_as_chosen(overlap, cliques):
    network, truth = clique_layers(overlap, num_layers=3, num_cliques=cliques, clique_size=10)
    links = {(layer, *sorted(ends)) for layer, *ends in links_of(network)}
    inside = Counter(truth[a, layer] == truth[b, layer] for layer, a, b in links)
    assert inside == {True: 3 * cliques * 45, False: 3 * cliques}
    for layer in (1, 2):
        stay = [truth[node, layer] == truth[node, layer - 1] for node in network.nodes]
        assert np.mean(stay) == overlap


@pytest.mark.parametrize(
    ("generator", "options", "message"),
    [
        (modular_hypergraph, {"num_nodes": -5}, "num_nodes must be .* from 2"),
        (modular_hypergraph, {"num_communities": 400}, "from 1 to 250"),
        (modular_hypergraph, {"sizes": 51}, "sizes must be from 2 to 50"),
        (modular_hypergraph, {"sizes": []}, "at least one size"),
        (modular_hypergraph, {"noise_sizes": [501]}, "noise_sizes must be from 2 to 500"),
        (modular_hypergraph, {"noise": -1}, "noise must be 0 or more"),
        (modular_hypergraph, {"seed": -1}, "seed must be"),
        (hyperbolic_hypergraph, {"alpha": 0.5}, "above 0.5"),
        (hyperbolic_hypergraph, {"mean_degree": 0}, "mean_degree must be above 0"),
        (hyperbolic_hypergraph, {"mean_degree": 1000}, "below 905.4"),
        (hyperbolic_hypergraph, {"mean_degree": 1e-200}, "raise mean_degree"),
        (hyperbolic_hypergraph, {"sizes": (7, 3)}, "within 2 to 200"),
        (hyperbolic_hypergraph, {"sizes": (3, 4, 5)}, "smallest, largest"),
        (hyperbolic_hypergraph, {"mean_size": 8}, "from 3 to 7"),
        (hyperbolic_hypergraph, {"exponent": -1}, "from 0 to 1000"),
        (hyperbolic_hypergraph, {"distribution": "normal"}, "one of 'fixed'"),
        (hyperbolic_hypergraph, {"distribution": "fixed"}, "takes one size"),
        (hyperbolic_hypergraph, {"distribution": "uniform", "exponent": 2}, "is for the power"),
        (hyperbolic_hypergraph, {"sizes": 4, "mean_size": 4}, "is for the binomial"),
        (multilayer_benchmark, {"modes": 0}, "modes must be"),
        (multilayer_benchmark, {"degree": 40}, "at most 31 links inside"),
        (multilayer_benchmark, {"mixing": 1.5}, "from 0 to 1"),
        (clique_layers, {"overlap": math.nan}, "from 0 to 1"),
        (clique_layers, {"num_cliques": 1}, "from 2"),
    ],
)
def test_settings_out_of_range(generator, options, message):
    with pytest.raises(InputError, match=message):
        generator(**options)


@pytest.mark.parametrize(
    ("generator", "options", "message"),
    [
        (modular_hypergraph, {"num_nodes": 10**12}, "1.000e12 nodes"),
        (modular_hypergraph, {"num_nodes": 10**30}, "num_nodes is 1000"),
        (modular_hypergraph, {"noise": 1e300}, "memberships"),
        (hyperbolic_hypergraph, {"num_nodes": 10**6, "mean_degree": 1e4}, "1.000e10 memberships"),
        (multilayer_benchmark, {"modes": 10**18, "layers_per_mode": 10**18}, "states"),
        (clique_layers, {"clique_size": 10**5}, "links"),
    ],
)
def test_what_cannot_fit_is_refused(generator, options, message):
    with pytest.raises(TooLargeError, match=f"{message}.*lower"):
        generator(**options)
