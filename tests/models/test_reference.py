"""The further models agree with the reference on random small inputs."""

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import eddies
from eddies._flow import walk_of
from eddies._options.objectives import Stability
from eddies._results.partition import tree_of
from engine.cases import MILD, MODELS, Case, close_to, hierarchies, markov_times, rows
from engine.test_flows import assert_same_values
from reference import models
from reference.continuous import stability
from reference.flow import both_ways, incoming, outgoing, summed
from reference.hypergraphs import Walker, hypergraph_flow
from reference.map_equation import codelength
from reference.networks import network_flow, state_flow

SIZE = 7
NODE = st.integers(0, SIZE - 1)
NODE_WEIGHTS = st.fixed_dictionaries(dict.fromkeys(range(SIZE), MILD))


def one_of(*choices):
    return st.one_of([st.fixed_dictionaries(choice) for choice in choices])


PRIOR = {"regularization": st.sampled_from([1.0, 0.2, 6.0])}
RAW, WEIGHTED = {"raw": st.just(True)}, {"teleport_to": NODE_WEIGHTS}
VARIED = one_of(
    {"variable_markov_time": st.just(True), "damping": st.sampled_from([1.0, 0.0, 0.4])}, {}
)
THRESHOLD = {"weight_threshold": st.sampled_from([0.0, 1.0])}
FILTERS = one_of({"self_links": st.booleans(), **THRESHOLD})


def jumps_of(options):
    return {name: options[name] for name in options.keys() & {"teleport_to"}}


@st.composite
def networks(draw, directed, shared):
    drawn = draw(rows(NODE, NODE, MILD, most=20))
    nodes = {state: state % 3 if shared else state for state in range(SIZE)}
    by_node = {"teleport_to": st.fixed_dictionaries(dict.fromkeys(nodes.values(), MILD))}
    jumps = one_of(PRIOR, RAW, by_node, {}) if directed else one_of(PRIOR, {})
    options = draw(jumps) | draw(VARIED) | draw(FILTERS)
    assume(links := models.kept(drawn, options))
    data = eddies.Network(drawn, directed=directed, nodes=nodes)
    if shared:
        data = eddies.StateNetwork(nodes, drawn, directed=directed)
    weights = summed(((u, v), weight) for u, v, weight in links)
    plain = state_flow(nodes, links, directed=directed, **jumps_of(options))
    weights = weights if directed else both_ways(weights)
    expected = models.modelled(plain, weights, options, directed=directed)
    return Case(data.flow(**options), expected, (drawn, options))


@st.composite
def ordered_layers(draw, directed, similarity):
    years = [1990 + 3 * at for at in range(draw(st.sampled_from([30, 4])))]
    node, limit = st.integers(0, 2), st.sampled_from([1, 0, 2, 9, 40])
    intra = draw(rows(st.sampled_from(years), node, node, MILD, most=3 * len(years)))
    options = draw(VARIED) | draw(FILTERS) | {"similarity": similarity}
    options |= {"relax_limit": (draw(limit), draw(limit)), "relax_rate": draw(MILD) / 4}
    assume(options["relax_limit"] != (0, 0))
    assume(links := models.kept(intra, options))
    weights = {node: draw(MILD) for link in links for node in link[1:3]}
    options["teleport_to"] = draw(st.sampled_from(["links", weights]))
    layers = sorted({link[0] for link in intra})
    expected = models.ordered_layers_flow(intra, layers, options, directed=directed)
    flow = eddies.MultilayerNetwork(intra, directed=directed).flow(**options)
    return Case(flow, expected, (intra, options))


@st.composite
def directed_hypergraphs(draw):
    head = st.dictionaries(NODE, MILD, min_size=1)
    drawn = draw(rows(st.lists(NODE, min_size=1, unique=True), head, MILD, most=6))
    edges, weights = [edge[:2] for edge in drawn], [edge[2] for edge in drawn]
    options = draw(one_of(PRIOR, RAW, WEIGHTED, {})) | draw(VARIED) | draw(FILTERS)
    links = [
        link[1:]
        for link in models.directed_links(edges, weights)
        if link[0] >= options["weight_threshold"] and (options["self_links"] or link[1] != link[2])
    ]
    assume(links)
    repeated = summed(((u, v), 1) for u, v, _ in links)
    degrees = [
        {u: min(k, SIZE) for u, k in side(repeated).items()} for side in (outgoing, incoming)
    ]
    expected = models.modelled(
        network_flow(range(SIZE), links, directed=True, **jumps_of(options)),
        summed(((u, v), weight) for u, v, weight in links),
        options,
        directed=True,
        degrees=degrees,
        ends=2 * sum(degrees[0].values()),
    )
    flow = eddies.DirectedHypergraph(edges, weights, nodes=range(SIZE)).flow(**options)
    return Case(flow, expected, (drawn, options))


@st.composite
def hypergraphs(draw, representation, ordered=False):
    drawn = draw(rows(st.dictionaries(NODE, MILD, min_size=2, max_size=4), MILD, most=5))
    edges, weights = (dict(enumerate(column)) for column in zip(*drawn, strict=True))
    walk = {"representation": representation, "lazy": draw(st.booleans())}
    if ordered:
        limits = st.sampled_from([(1, 1), (0, 1), (2, 0), (1, 3)])
        walk |= {"relax_limit": draw(limits), "similarity": draw(st.booleans())}
    options = draw(one_of(PRIOR, RAW, {})) | draw(VARIED)
    walker, degrees, ends = Walker(edges, weights, walk["lazy"]), None, None
    if representation == "unipartite":
        links, most = walker.unipartite(), len(walker.edges_of) - 1
        counts = {u: sum(len(edges[e]) - 1 for e in own) for u, own in walker.edges_of.items()}
        counts = {u: min(count, most) + walk["lazy"] for u, count in counts.items()}
        degrees, ends = (counts, counts), sum(counts.values())
    else:
        links = walker.multilayer(walk.get("similarity"), walk.get("relax_limit"))
    plain = hypergraph_flow(edges, weights, **walk)
    expected = models.modelled(plain, links, options, directed=True, degrees=degrees, ends=ends)
    flow = eddies.Hypergraph(edges, weights).flow(**walk, **options)
    return Case(flow, expected, (drawn, walk, options))


FURTHER = {
    "undirected": networks(False, False),
    "directed": networks(True, False),
    "undirected states": networks(False, True),
    "directed states": networks(True, True),
    "undirected limits": ordered_layers(False, False),
    "directed limits": ordered_layers(True, False),
    "undirected similarity": ordered_layers(False, True),
    "directed similarity": ordered_layers(True, True),
    "directed hypergraph": directed_hypergraphs(),
    "unipartite": hypergraphs("unipartite"),
    "multilayer": hypergraphs("multilayer"),
    "ordered hyperedges": hypergraphs("multilayer", ordered=True),
}


@pytest.mark.parametrize("model", FURTHER)
@settings(max_examples=20)
@given(data=st.data())
def test_flows_and_scores(model, data):
    case, time = data.draw(FURTHER[model]), data.draw(markov_times)
    flow, expected = case.flow, case.expected
    assert_same_values(flow.visit_rates, expected.visits)
    assert_same_values(summed(((u, v), f) for u, v, f in flow.expand().iter_rows()), expected.links)
    paths = data.draw(hierarchies(flow.states))
    bits = codelength(expected, paths, markov_time=time)
    assert eddies.codelength(flow, paths, markov_time=time) == close_to(bits)
    stays = stability(expected, paths, markov_time=time)
    assert walk_of(flow).score(Stability(markov_time=time), tree_of(paths, flow)) == close_to(stays)


@pytest.mark.parametrize("model", [name for name in MODELS if "bipartite" not in name][::2])
@settings(max_examples=8)
@given(data=st.data())
def test_metadata(model, data):
    case = data.draw(MODELS[model]())
    nodes = st.sampled_from(list(dict.fromkeys(case.expected.nodes.values())))
    categories = data.draw(st.dictionaries(nodes, st.sampled_from("xy"), min_size=1))
    paths = data.draw(hierarchies(case.flow.states))
    bits = codelength(case.expected, paths)
    bits += 0.6 * models.metadata_bits(case.expected, paths, categories)
    found = eddies.codelength(case.flow, paths, metadata=categories, metadata_rate=0.6)
    assert found == close_to(bits)


@pytest.mark.parametrize("directed", [False, True])
@settings(max_examples=20)
@given(links=rows(NODE, NODE, MILD, most=15), paths=hierarchies(range(SIZE)))
def test_entropy_correction(directed, links, paths):
    expected = network_flow(range(SIZE), links, directed=directed)
    weights = summed(((u, v), weight) for u, v, weight in links)
    weights = weights if directed else both_ways(weights)
    observed = max(models.link_ends(it, directed) for it in (weights, dict.fromkeys(weights, 1)))
    bits = codelength(expected, paths) + 2 * models.correction_bits(expected, paths, SIZE, observed)
    data = eddies.Network(links, directed=directed, nodes=range(SIZE))
    assert eddies.codelength(data, paths, entropy_correction=2) == close_to(bits)


@pytest.mark.parametrize("lazy", [False, True])
def test_the_bipartite_walk_visits_nodes_as_the_unipartite_one_does(lazy):
    data = eddies.Hypergraph([{1: 2, 2: 1, 3: 1}, [3, 4], [4, 5, 6]], [1, 2, 3])
    for options in ({"regularization": 2}, {"raw": True}, {"teleport_to": {1: 3, 5: 1}}):
        rates = data.flow(representation="bipartite", lazy=lazy, **options).visit_rates
        expected = data.flow(lazy=lazy, **options).visit_rates
        assert {node: rates[node, "left"] for node in data.nodes} == close_to(expected)


def test_a_hypergraph_teleports_by_node_weights_as_its_expansion_does():
    data, weights = eddies.Hypergraph([[1, 2, 3], [3, 4], [4, 5, 6]], [1, 2, 3]), {1: 3, 5: 1}
    links = data.flow().expand(weights=True).rows()
    expected = network_flow(data.nodes, links, directed=True, teleport_to=weights)
    assert data.flow(teleport_to=weights).visit_rates == close_to(expected.visits)
