"""Random small inputs, each as an eddies flow beside the reference's."""

from dataclasses import dataclass, field
from functools import partial

import pytest
from hypothesis import assume
from hypothesis import strategies as st

import eddies
from reference.flow import Flow
from reference.hypergraphs import Walker, hypergraph_flow
from reference.networks import bipartite_flow, multilayer_flow, network_flow, state_flow
from samples import WALKS


@dataclass
class Case:
    flow: eddies.Flow = field(repr=False)
    expected: Flow = field(repr=False)
    arguments: tuple
    """What both were built from, for the report of a failure."""


UNIT = st.just(1.0)
MILD = st.sampled_from([1.0, 2.0, 0.5, 3.7])
WILD = st.sampled_from([1.0, 1e6, 1e-6, 0.0, 2.5, 3e5, 7e-4])
weight_ranges = st.sampled_from([MILD, WILD, UNIT])
teleportations = st.sampled_from([0.15, 0.6, 0.05])
markov_times = st.sampled_from([1.0, 0.3, 2.5, 20.0])


def rows(*columns, most):
    """A list of tuples, as likely to be long as short."""
    return st.integers(1, most).flatmap(
        lambda count: st.lists(st.tuples(*columns), min_size=count, max_size=count)
    )


@st.composite
def hypergraphs(draw, walk, size=8):
    node = st.integers(0, size - 1)
    members = st.dictionaries(node, draw(weight_ranges), max_size=size)
    drawn = draw(rows(members, draw(weight_ranges), most=size - 1))
    edges = {f"e{i}": members for i, (members, _) in enumerate(drawn)}
    weights = {f"e{i}": weight for i, (_, weight) in enumerate(drawn)}
    assume(Walker(edges, weights, WALKS[walk]["lazy"]).multilayer(WALKS[walk]["similarity"]))
    options = WALKS[walk] | {
        "size_bias": draw(st.sampled_from([None, 0, -2.5, 3])),
        "teleportation": draw(teleportations),
    }
    flow = eddies.Hypergraph(edges, weights, nodes=range(size)).flow(**options)
    return Case(flow, hypergraph_flow(edges, weights, **options), (edges, weights, options))


@st.composite
def links(draw, size, layers=None):
    node = st.integers(0, size - 1)
    ends = (node, node) if layers is None else (st.sampled_from(layers), node, node)
    drawn = draw(rows(*ends, draw(weight_ranges), most=2 * size))
    assume(any(link[-1] for link in drawn))
    return drawn


jumps = st.fixed_dictionaries(
    {
        "teleportation": teleportations,
        "teleport_to": st.sampled_from(["links", "nodes"]),
        "recorded": st.booleans(),
    }
)


@st.composite
def networks(draw, directed, size=8):
    drawn, options = draw(links(size)), draw(jumps) if directed else {}
    flow = eddies.Network(drawn, directed=directed, nodes=range(size)).flow(**options)
    expected = network_flow(range(size), drawn, directed=directed, **options)
    return Case(flow, expected, (drawn, options))


@st.composite
def state_networks(draw, directed, size=8):
    nodes = {state: draw(st.sampled_from("abc")) for state in range(size)}
    drawn, options = draw(links(size)), draw(jumps) if directed else {}
    flow = eddies.StateNetwork(nodes, drawn, directed=directed).flow(**options)
    expected = state_flow(nodes, drawn, directed=directed, **options)
    return Case(flow, expected, (nodes, drawn, options))


@st.composite
def bipartite_networks(draw, coded, size=8):
    drawn = draw(links(size - 1))
    flow = eddies.BipartiteNetwork(drawn).flow(coded=coded)
    return Case(flow, bipartite_flow(drawn, coded=coded), (drawn,))


@st.composite
def multilayer_networks(draw, directed, coupled, size=8):
    intra = draw(links(size - 2, layers="xyz"))
    options = {
        "teleportation": draw(teleportations),
        "teleport_to": draw(st.sampled_from(["links", "states"])),
    }
    if coupled:
        inter = draw(inter_links(intra, directed))
    else:
        inter = None
        options["relax_rate"] = draw(st.sampled_from([0.15, 0.0, 1.0, 0.7]))
    flow = eddies.MultilayerNetwork(intra, inter, directed=directed).flow(**options)
    expected = multilayer_flow(intra, inter, directed=directed, **options)
    return Case(flow, expected, (intra, inter, options))


@st.composite
def inter_links(draw, intra, directed):
    """Links into layers where the node has a link to follow."""
    tails = {(layer, u) for layer, u, _, weight in intra if weight}
    states = tails | {(layer, v) for layer, _, v, weight in intra if weight}
    possible = [
        (start, u, end)
        for start, u in sorted(states)
        for end, twin in sorted(tails if directed else states)
        if twin == u and start != end
    ]
    assume(possible)
    drawn = draw(rows(st.sampled_from(possible), draw(weight_ranges), most=5))
    return [(*link, weight) for link, weight in drawn]


MODELS = {
    **{walk: partial(hypergraphs, walk) for walk in WALKS},
    "undirected network": partial(networks, False),
    "directed network": partial(networks, True),
    "undirected states": partial(state_networks, False),
    "directed states": partial(state_networks, True),
    "bipartite network": partial(bipartite_networks, "both"),
    "left side coded": partial(bipartite_networks, "left"),
    "undirected relaxed layers": partial(multilayer_networks, False, False),
    "directed relaxed layers": partial(multilayer_networks, True, False),
    "undirected coupled layers": partial(multilayer_networks, False, True),
    "directed coupled layers": partial(multilayer_networks, True, True),
}
"""A strategy for every kind of flow. Each takes a ``size``."""
every_model = pytest.mark.parametrize("model", MODELS)


def close_to(value):
    return pytest.approx(value, abs=1e-9, rel=0)


def hierarchies(states):
    """Ragged hierarchies, whose modules may hold both states and submodules."""
    path = st.lists(st.integers(1, 3), min_size=1, max_size=3).map(tuple)
    return st.fixed_dictionaries(dict.fromkeys(states, path))
