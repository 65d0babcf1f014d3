"""Inputs large enough for big hyperedges, hubs and deep results, against the reference."""

import random

import pytest

import eddies
from engine.cases import close_to
from engine.samples import grouped_edges, grouped_links
from reference.continuous import continuous_codelength, stability
from reference.hypergraphs import hypergraph_flow
from reference.map_equation import codelength
from reference.networks import network_flow
from samples import WALKS


def extreme(edges):
    """One member outweighs the rest of each hyperedge a trillion times, or weighs nothing."""
    factors = [1e12, 1e-12, 0.0]
    return [
        {u: weight * (factors[e % 3] if i == 0 else 1) for i, (u, weight) in enumerate(m.items())}
        for e, m in enumerate(edges)
    ]


SHAPES = {
    "big hyperedges": grouped_edges(0, nodes=64, count=22),
    "extreme weights": extreme(grouped_edges(1, nodes=64, count=22)),
    "unweighted": [dict.fromkeys(members, 1.0) for members in grouped_edges(2, nodes=64, count=22)],
    "hub": [{"hub": 2.0, i // 2: 1.0, 50 + i % 7: 0.5} for i in range(40)],
}


@pytest.mark.parametrize("walk", WALKS.values(), ids=WALKS)
@pytest.mark.parametrize("edges", SHAPES.values(), ids=SHAPES)
def test_hypergraphs(edges, walk):
    draw = random.Random(0)
    edges = dict(enumerate(edges))
    weights = {edge: draw.uniform(0.5, 2) for edge in edges}
    flow = eddies.Hypergraph(edges, weights).flow(**walk)
    expected = hypergraph_flow(edges, weights, **walk)

    found = eddies.find_modules(flow, trials=1, markov_time=0.7)
    assert found.codelength == close_to(codelength(expected, found.assignments, markov_time=0.7))
    paths = {state: tuple(draw.choices([1, 2, 3], k=draw.randint(1, 3))) for state in flow.states}
    assert eddies.codelength(flow, paths) == close_to(codelength(expected, paths))
    assert eddies.stability(flow, paths) == close_to(stability(expected, paths))


@pytest.mark.parametrize("time", [0.5, 8])
def test_continuous_time_on_too_many_states_for_a_dense_matrix(time):
    """Disjoint copies of one network score what follows from one copy's score."""
    links, copies = grouped_links(0), 100
    small = network_flow(range(64), links, directed=False)
    groups = {u: (u // 16,) for u in range(64)}
    data = eddies.Network([((c, u), (c, v), w) for c in range(copies) for u, v, w in links])
    modules = {(c, u): (c, u // 16) for c, u in data.nodes}

    bits = continuous_codelength(small, groups, markov_time=time)
    assert eddies.codelength(data, modules, markov_time=time, continuous=True) == close_to(bits)

    flows = [sum(small.visits.get(u, 0) for u in range(i, i + 16)) for i in range(0, 64, 16)]
    by_chance = sum(flow**2 for flow in flows)
    planted = stability(small, groups, markov_time=time) + by_chance * (1 - 1 / copies)
    assert eddies.stability(data, modules, markov_time=time) == close_to(planted)
    found = eddies.find_stable_modules(data, markov_time=time, trials=1)
    assert found.stability >= planted
    assert found.stability == close_to(eddies.stability(data, found, markov_time=time))
