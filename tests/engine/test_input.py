"""Bad input is refused by name, and awkward input works."""

import math

import pytest

import eddies
from engine.cases import close_to
from samples import WALKS

EDGES = {"p": ["a", "b", "c"], "q": ["c", "d"], "r": ["d", "e", "f"]}
LINKS = [("a", "b"), ("b", "c"), ("c", "a")]
INTRA = [("x", "a", "b"), ("y", "a", "c")]
every_walk = pytest.mark.parametrize("walk", WALKS.values(), ids=WALKS)


def hypergraph():
    return eddies.Hypergraph(EDGES)


@pytest.mark.parametrize("bad", [-1, math.nan, math.inf])
@pytest.mark.parametrize(
    "build",
    [
        lambda w: eddies.Hypergraph({"ok": [1, 2], "culprit": [2, 3]}, {"ok": 1, "culprit": w}),
        lambda w: eddies.Hypergraph([{"ok": 1, "culprit": w}]),
        lambda w: eddies.Network([(1, 2, 1), (1, "culprit", w)]),
        lambda w: eddies.BipartiteNetwork([(1, 2, 1), (1, "culprit", w)]),
        lambda w: eddies.MultilayerNetwork([(0, 1, 2, 1), (0, 1, "culprit", w)]),
        lambda w: eddies.StateNetwork({1: 1, "culprit": 1}, [(1, "culprit", w)]),
    ],
)
def test_a_bad_weight_is_named(build, bad):
    with pytest.raises(eddies.InputError, match="culprit"):
        build(bad)


@pytest.mark.parametrize("edges", [[], {}, [[]]])
def test_an_empty_hypergraph_is_refused(edges):
    with pytest.raises(eddies.InputError, match="empty"):
        eddies.find_modules(eddies.Hypergraph(edges))


@pytest.mark.parametrize(
    ("data", "option", "value"),
    [
        (hypergraph(), "representation", "tripartite"),
        (hypergraph(), "similarity", True),
        (hypergraph(), "teleportation", -0.1),
        (hypergraph(), "teleportation", 1.5),
        (hypergraph(), "teleportation", math.nan),
        (hypergraph(), "size_bias", math.nan),
        (hypergraph(), "size_bias", math.inf),
        (eddies.Network(LINKS, directed=True), "teleportation", 2),
        (eddies.Network(LINKS, directed=True), "teleport_to", "states"),
        (eddies.BipartiteNetwork(LINKS), "coded", "neither"),
        (eddies.MultilayerNetwork(INTRA), "relax_rate", -0.1),
        (eddies.MultilayerNetwork(INTRA), "relax_rate", 1.1),
        (eddies.MultilayerNetwork(INTRA), "teleport_to", "layers"),
        (eddies.MultilayerNetwork(INTRA, [("x", "a", "y")]), "relax_rate", 0.15),
    ],
)
def test_a_bad_flow_option_is_named(data, option, value):
    with pytest.raises(eddies.InputError, match=option):
        data.flow(**{option: value})


@pytest.mark.parametrize("search", [eddies.find_modules, eddies.find_stable_modules])
@pytest.mark.parametrize(
    ("option", "value"),
    [
        ("trials", 0),
        ("trials", 1.5),
        ("threads", 0),
        ("seed", -1),
        ("markov_time", -1),
        ("markov_time", math.nan),
        ("markov_time", math.inf),
    ],
)
def test_a_bad_search_option_is_named(search, option, value):
    with pytest.raises(eddies.InputError, match=option):
        search(hypergraph(), **{option: value})


@pytest.mark.parametrize(
    ("flow", "options"),
    [
        (eddies.BipartiteNetwork(LINKS).flow(), {"type_information": 1.1}),
        (eddies.BipartiteNetwork(LINKS).flow(), {"type_information": -0.1}),
        (eddies.BipartiteNetwork(LINKS).flow(), {"type_information": 0.5, "continuous": True}),
        (eddies.BipartiteNetwork(LINKS).flow(coded="left"), {"type_information": 0.5}),
        (eddies.Network(LINKS).flow(), {"type_information": 0.5}),
        (hypergraph().flow(representation="bipartite", lazy=True), {"type_information": 0.5}),
    ],
)
def test_type_information_needs_an_undirected_bipartite_flow(flow, options):
    with pytest.raises(eddies.InputError, match="type_information"):
        eddies.find_modules(flow, **options)
    with pytest.raises(eddies.InputError, match="type_information"):
        eddies.codelength(flow, dict.fromkeys(flow.states, 1), **options)


def test_a_link_needs_declared_states():
    with pytest.raises(eddies.InputError, match="stranger"):
        eddies.StateNetwork({1: "a"}, [(1, "stranger")])


def test_a_partition_must_place_every_state_with_flow():
    with pytest.raises(eddies.InputError, match="'c'"):
        eddies.codelength(eddies.Network(LINKS), {"a": 1, "b": 1})


@every_walk
def test_what_carries_no_flow_changes_nothing(walk):
    plain = eddies.find_modules(hypergraph().flow(**walk))
    extras = {"p": list("abcca"), "empty": [], "single": ["s"], "loop": ["a"], "zero": ["a", "z"]}
    data = eddies.Hypergraph(EDGES | extras, {"zero": 0}, nodes=["isolated"])
    found = eddies.find_modules(data.flow(**walk))
    assert found.codelength == close_to(plain.codelength)

    table = found.to_polars()
    assert set(table["node"]) >= {*"abcdefsz", "isolated"}
    paths = list(found.assignments.values())
    for node, flow, path in zip(table["node"], table["flow"], paths, strict=True):
        if node in ("s", "z", "isolated"):
            assert (flow, len(path), paths.count(path)) == (0, 1, 1)


@every_walk
def test_components_share_no_module(walk):
    edges = {
        f"{side}{e}": [side + u for u in members] for side in "LR" for e, members in EDGES.items()
    }
    found = eddies.find_modules(eddies.Hypergraph(edges).flow(**walk))
    sides = {}
    for state, path in found.assignments.items():
        sides.setdefault(path, set()).add(state[0][0])
    assert all(len(seen) == 1 for seen in sides.values())


@every_walk
@pytest.mark.parametrize(("bias", "winner"), [(50, "huge"), (-50, "pair"), (400, "huge")])
def test_an_extreme_size_bias_leaves_one_size(walk, bias, winner):
    edges = {"huge": range(300), "triple": [0, 300, 301], "pair": [301, 302]}

    def one_level(data, **options):
        flow = data.flow(**walk, **options)
        return eddies.codelength(flow, dict.fromkeys(flow.states, 1))

    expected = one_level(eddies.Hypergraph({winner: edges[winner]}))
    assert one_level(eddies.Hypergraph(edges), size_bias=bias) == close_to(expected)


@every_walk
@pytest.mark.parametrize("scale", [1e-200, 1e200])
def test_the_scale_of_the_weights_does_not_matter(walk, scale):
    def shortest(scale):
        edges = {e: {u: scale * (i + 1) for i, u in enumerate(us)} for e, us in EDGES.items()}
        data = eddies.Hypergraph(edges, [scale, 2 * scale, 3 * scale])
        return eddies.find_modules(data.flow(**walk)).codelength

    assert shortest(scale) == close_to(shortest(1))


def test_a_walk_that_does_not_settle_warns():
    chain = eddies.Network([(i, i + 1) for i in range(1500)], directed=True)
    with pytest.warns(eddies.ConvergenceWarning):
        chain.flow(teleportation=1e-9)
