import math
import os
import pickle
import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from contents import contents, inter_links, links, members
from eddies import (
    BipartiteNetwork,
    EddiesWarning,
    Hypergraph,
    InputError,
    MultilayerNetwork,
    Network,
    StateNetwork,
)

LAYERS = [("x", "a", "b"), ("y", "a", "c", 2)]


def test_hypergraph_takes_any_hashable_label_and_both_kinds_of_weight():
    odd = [(1, 2), frozenset("ab"), None, 1, "1"]
    data = Hypergraph({"e": odd, "f": {1: 2.5, "z": 0}, "empty": []}, {"f": 3}, nodes=["alone"])
    assert data.nodes == ("alone", *odd, "z")
    assert data.edges == {"e": dict.fromkeys(odd, 1), "f": {1: 2.5, "z": 0}, "empty": {}}
    assert data.weights == {"e": 1, "f": 3, "empty": 1}


@given(st.lists(st.lists(st.integers(0, 6), max_size=8), min_size=1).filter(any))
def test_a_repeated_member_counts_once(edges):
    data = Hypergraph(iter(edges))
    assert members(data) == [list(dict.fromkeys(edge)) for edge in edges]
    assert data.source.dropped["repeated members"] == sum(len(e) - len(set(e)) for e in edges)


@given(st.lists(st.tuples(st.integers(0, 9), st.sampled_from([0, 1, "a", (0,)])), min_size=1))
def test_nodes_come_in_order_of_first_appearance(pairs):
    data = Network(pairs)
    assert data.nodes == tuple(dict.fromkeys(end for pair in pairs for end in pair))
    assert links(data) == [(*pair, 1) for pair in pairs]


def test_sets_give_one_order_whatever_the_hash_seed():
    code = """
import eddies
members = frozenset({'b', 'zz', 'a', 3, ('x', 1), frozenset('pqr'), frozenset('ab')})
nodes = eddies.Hypergraph({members, frozenset('km')}).nodes
print([sorted(node) if isinstance(node, frozenset) else node for node in nodes])
print(eddies.Network({('q', 'r'), ('s', 't'), ('u', 'q')}).nodes)
"""
    outputs = {
        subprocess.check_output(
            [sys.executable, "-c", code], env=os.environ | {"PYTHONHASHSEED": s}
        )
        for s in "12"
    }
    assert len(outputs) == 1


@pytest.mark.parametrize("weight", [-1, math.nan, math.inf, "2", None, 10**400, 1j])
@pytest.mark.parametrize(
    ("build", "item"),
    [
        (lambda w: Hypergraph({"e": ["a"], "f": ["b"]}, [1, w]), "hyperedge 'f'"),
        (lambda w: Hypergraph([["z"], {"a": 1, "b": w}]), "node 'b' in hyperedge 1"),
        (lambda w: Network([(1, 2), ("a", "b", w)]), r"link \('a', 'b'\)"),
        (lambda w: BipartiteNetwork([("a", 1, w)]), r"link \('a', 1\)"),
        (lambda w: MultilayerNetwork([("x", 1, 2, w)]), r"link \('x', 1, 2\)"),
        (lambda w: MultilayerNetwork(LAYERS, [("x", "a", "y", w)]), "inter-layer link"),
        (lambda w: StateNetwork({"s": 1}, [("s", "s", w)]), r"link \('s', 's'\)"),
    ],
)
def test_a_bad_weight_names_its_item(build, item, weight):
    with pytest.raises(InputError, match=f"{item}.* has weight"):
        build(weight)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Hypergraph([]), "empty"),
        (lambda: Hypergraph([[], []]), "empty"),
        (lambda: Network([]), "empty"),
        (lambda: BipartiteNetwork([]), "empty"),
        (lambda: MultilayerNetwork([]), "empty"),
        (lambda: MultilayerNetwork({}), "empty"),
        (lambda: StateNetwork({}, []), "empty"),
        (lambda: Hypergraph(["ab"]), "members of hyperedge 0 must be a collection"),
        (lambda: Hypergraph([1, 2]), "members of hyperedge 0 must be a collection"),
        (lambda: Hypergraph(None), "must be a collection"),
        (lambda: Hypergraph([[[1], 2]]), r"\[1\] cannot be a label"),
        (lambda: Hypergraph([[math.nan, 2]]), "NaN"),
        (lambda: Hypergraph([[1, 2]], [1, 2]), "2 weights for 1 hyperedges"),
        (lambda: Hypergraph({"e": [1, 2]}, {"f": 1}), "'f', which is not a hyperedge"),
        (lambda: Network("links.txt"), "use eddies.read"),
        (lambda: Network([(1, 2, 3, 4)]), r"\(1, 2, 3, 4\) is not of the form"),
        (lambda: Network([(1, 2)], directed="no"), "directed must be True or False"),
        (lambda: StateNetwork({1: "a"}, [(1, 1), (1, 7)]), "undeclared state 7"),
        (lambda: StateNetwork([(1, "a"), (1, "b")], []), "state 1 belongs to two nodes"),
        (lambda: StateNetwork([(1, "a", 0.5)], []), r"rows of \(state, node\)"),
        (lambda: MultilayerNetwork(LAYERS, [("x", "a", "x")]), "two different layers"),
        (lambda: MultilayerNetwork(LAYERS, [("x", "a", "y")]).flow(relax_rate=0.15), "together"),
    ],
)
def test_bad_input_is_refused(build, message):
    with pytest.raises(InputError, match=message):
        build()


@pytest.mark.parametrize("idle", [("x", "b", "y"), ("x", "a", "z"), ("x", "q", "y")])
def test_an_inter_layer_link_with_nothing_to_follow_is_dropped_and_counted(idle):
    with pytest.warns(EddiesWarning, match=r"no link to follow \(1\)"):
        data = MultilayerNetwork(LAYERS, [idle, ("x", "a", "y")], directed=True)
    assert (data.layers, inter_links(data)) == (("x", "y"), [("x", "a", "y", 1)])
    assert data.source.dropped == {"inter-layer links with no link to follow": 1}


def test_links_may_be_a_mapping_or_carry_attributes():
    assert links(Network({("a", "b"): 2})) == [("a", "b", 2)]
    assert links(Network([("a", "b", {"weight": 2}), ["b", "c", {}]])) == [
        ("a", "b", 2),
        ("b", "c", 1),
    ]


def test_aggregate_keeps_every_layers_links_and_their_direction():
    network = MultilayerNetwork(LAYERS, directed=True).aggregate()
    assert links(network) == [("a", "b", 1), ("a", "c", 2)]
    assert network.directed


def test_largest_component_of_a_hypergraph():
    edges = {"small": [1, 2], "bridge": [2, 3], "big": {3: 2, 4: 1, 5: 1}, "one": [4], "none": []}
    data = Hypergraph(edges, {"bridge": 0, "big": 7})
    data.names.update({1: "gone", 3: "kept"})
    part = data.largest_component()
    assert part.edges == {"big": {3: 2, 4: 1, 5: 1}, "one": {4: 1}}
    assert (part.nodes, part.weights, part.names) == ((3, 4, 5), {"big": 7, "one": 1}, {3: "kept"})


def test_largest_component_of_each_kind_of_network():
    network = Network([(1, 2), (2, 3, 0), (3, 4, 2), (5, 4)], directed=True).largest_component()
    assert (links(network), network.directed) == ([(3, 4, 2), (5, 4, 1)], True)

    sides = BipartiteNetwork([(1, 2), (2, 1), (3, 1, 4)]).largest_component()
    assert links(sides) == [(2, 1, 1), (3, 1, 4)]

    rows = [("w", "p", "q"), *LAYERS]
    layered = MultilayerNetwork(rows, [("x", "a", "y", 3)]).largest_component()
    assert (layered.layers, inter_links(layered)) == (("x", "y"), [("x", "a", "y", 3)])
    assert links(layered) == [("x", "a", "b", 1), ("y", "a", "c", 2)]

    states = StateNetwork({1: "a", 2: "b", 3: "c", 4: "b"}, [(2, 3), (4, 3)]).largest_component()
    assert (states.nodes, states.states) == (("b", "c"), (2, 3, 4))
    assert states._arrays.nodes.tolist() == [0, 1, 0]


@pytest.mark.parametrize(
    "data",
    [
        Hypergraph([{"a": 2, "b": 1}], [3]),
        Network([(1, 2)], directed=True),
        BipartiteNetwork([(1, 1)]),
        MultilayerNetwork(LAYERS, [("x", "a", "y")]),
        StateNetwork({1: "a"}, [(1, 1)]),
    ],
    ids=repr,
)
def test_data_pickles(data):
    assert contents(pickle.loads(pickle.dumps(data))) == contents(data)
