"""Extreme weights and odd options give finite scores or an InputError, and nothing else."""

import contextlib
import inspect
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import eddies
from samples import WALKS

pytestmark = pytest.mark.filterwarnings("ignore::eddies.EddiesWarning")

ids = st.integers(0, 4)
weights = st.sampled_from([0, 5e-324, 1e-300, 1e-30, 1, 1, 1e30, 1e300, 1.7e308])
rates = st.sampled_from([0, 5e-324, 1e-17, 0.15, 1 - 1e-16, 1])
times = st.sampled_from([5e-324, 1e-17, 1, 50, 1e12])


def rows(*columns):
    return st.lists(st.tuples(*columns), min_size=1, max_size=8)


@st.composite
def flows(draw):
    """A function that builds a flow of any kind."""
    kind = draw(st.sampled_from(["hypergraph"] * 3 + ["network", "bipartite", "layers", "states"]))
    options, directed = {"teleportation": draw(rates)}, draw(st.booleans())
    if kind == "hypergraph":
        edges, omegas = zip(*draw(rows(st.dictionaries(ids, weights), weights)), strict=True)
        options |= draw(st.sampled_from(list(WALKS.values())))
        options["size_bias"] = draw(st.sampled_from([None, None, -1000, 0, 1000]))
        return lambda: eddies.Hypergraph(edges, omegas).flow(**options)
    if kind == "layers":
        intra = draw(rows(ids, ids, ids, weights))
        options |= {"relax_rate": draw(rates), "teleport_to": "states" if directed else "links"}
        return lambda: eddies.MultilayerNetwork(intra, directed=directed).flow(**options)
    links = draw(rows(ids, ids, weights))
    if kind == "bipartite":
        return lambda: eddies.BipartiteNetwork(links).flow(coded="left" if directed else "both")
    options["recorded"] = draw(st.booleans())
    options["teleport_to"] = draw(st.sampled_from(["links", "nodes"]))
    if kind == "states":
        states = {state: state // 2 for state in range(5)}
        return lambda: eddies.StateNetwork(states, links, directed=directed).flow(**options)
    return lambda: eddies.Network(links, directed=directed).flow(**options)


SEARCHES = [
    (eddies.find_modules, {}),
    (eddies.find_modules, {"continuous": True}),
    (eddies.find_stable_modules, {}),
    (eddies.find_stable_modules, {"linearized": True}),
]


@settings(max_examples=400)
@given(flows(), st.sampled_from(SEARCHES), times)
def test_extreme_weights_and_rates(build, search, time):
    find, options = search
    with contextlib.suppress(eddies.InputError):
        flow = build()
        assert math.fsum(flow.visit_rates.values()) == pytest.approx(1)
        found = find(flow, markov_time=time, trials=2, threads=1, **options)
        assert math.isfinite(found.score)
        assert math.isfinite(found.overlap)
        assert list(found.assignments) == flow.states
        assert "nan" not in repr(found)


HYPERGRAPH = eddies.Hypergraph([[1, 2, 3], [3, 4], [4, 5, 6]])
HALVES = {node: node // 4 for node in HYPERGRAPH.nodes}
FOUND = eddies.find_modules(HYPERGRAPH)
CALLS = [
    (eddies.Hypergraph, [[[1, 2]]]),
    (eddies.Network, [[(1, 2)]]),
    (eddies.BipartiteNetwork, [[(1, 2)]]),
    (eddies.MultilayerNetwork, [[(1, 1, 2)]]),
    (eddies.StateNetwork, [{1: 1, 2: 1}, [(1, 2)]]),
    (eddies.Cover, [[{1, 2}]]),
    (HYPERGRAPH.flow, []),
    (eddies.Network([(1, 2)], directed=True).flow, []),
    (eddies.BipartiteNetwork([(1, 2)]).flow, []),
    (eddies.MultilayerNetwork([(1, 1, 2)]).flow, []),
    (eddies.find_modules, [HYPERGRAPH]),
    (eddies.find_stable_modules, [HYPERGRAPH]),
    (eddies.codelength, [HYPERGRAPH, HALVES]),
    (eddies.stability, [HYPERGRAPH, HALVES]),
    (eddies.evaluate, [HYPERGRAPH, HALVES]),
    (eddies.scan, [HYPERGRAPH]),
    (eddies.consensus, [FOUND]),
    (eddies.percolate_large, [HYPERGRAPH, 3]),
    (eddies.percolate_small, [HYPERGRAPH, 3, 0.5]),
    (eddies.compare.nmi, [HALVES, FOUND]),
    (eddies.compare.element_similarity, [HALVES, FOUND]),
    (eddies.generate.modular_hypergraph, [40, 2]),
    (eddies.generate.hyperbolic_hypergraph, [40]),
    (eddies.generate.multilayer_benchmark, [1, 2]),
    (eddies.generate.clique_layers, []),
    (FOUND.membership, []),
    (FOUND.members, []),
    (FOUND.module_table, []),
    (FOUND.flow_shares, []),
    (FOUND.persistence_gain, []),
]
ODD = [-1, 0, 0.5, 2**64, 10**400, 1e308, math.nan, "x", b"x", [], [[]], {}, object(), np.zeros(2)]


@pytest.mark.parametrize(("call", "arguments"), CALLS, ids=[call.__qualname__ for call, _ in CALLS])
def test_an_odd_value_for_any_argument(call, arguments):
    signature = inspect.signature(call)
    ordinary = signature.bind(*arguments).arguments
    escaped = []
    for name in signature.parameters.keys() - {"options"}:
        for value in ODD:
            try:
                call(**ordinary | {name: value})
            except eddies.InputError:
                pass
            except Exception as error:
                escaped.append(f"{name}={value!r:.20}: {error!r:.100}")
    assert not escaped, "\n".join(escaped)
