"""Small data of every kind, and generated networks with and without structure."""

from itertools import combinations

import numpy as np

import eddies

TRIANGLES = [(1, 2), (2, 3), (3, 1), (3, 4), (4, 5), (5, 6), (6, 4)]
HALVES = {1: "a", 2: "a", 3: "a", 4: "b", 5: "b", 6: "b"}


def triangles():
    return eddies.Network(TRIANGLES)


def hypergraph():
    """Two groups that share the node c, and a node without flow."""
    edges = {"p": [*"abc"], "q": [*"abc"], "r": [*"cde"], "s": [*"cde"], "t": [*"de"], "u": ["z"]}
    return eddies.Hypergraph(edges)


def bipartite():
    blocks = [(u, v) for block in (range(3), range(3, 6)) for u in block for v in block]
    return eddies.BipartiteNetwork([*blocks, (0, 3)])


def multilayer():
    """A clique in each of three layers; x is in all of them."""
    cliques = {"work": "xabc", "gym": "xabc", "home": "xdef"}
    return eddies.MultilayerNetwork(
        [(layer, *pair) for layer, nodes in cliques.items() for pair in combinations(nodes, 2)]
    )


def coupled():
    intra = [(layer, u, v) for layer in "LM" for u, v in TRIANGLES]
    return eddies.MultilayerNetwork(intra, [("L", 3, "M", 0.5)])


def state_network():
    cycles = [("a1", "b1", "x1"), ("c2", "d2", "x2")]
    links = [(cycle[i - 1], cycle[i]) for cycle in cycles for i in range(3)]
    states = {state: state[0] for cycle in cycles for state in cycle}
    return eddies.StateNetwork(states, [*links, ("x1", "c2", 0.1), ("x2", "a1", 0.1)])


FLOWS = {
    "network": lambda: triangles().flow(),
    "directed": lambda: eddies.Network(TRIANGLES, directed=True, nodes=[0]).flow(recorded=True),
    "unipartite": lambda: hypergraph().flow(size_bias=0.5),
    "lazy-bipartite": lambda: hypergraph().flow(representation="bipartite", lazy=True),
    "non-lazy-bipartite": lambda: hypergraph().flow(representation="bipartite"),
    "similarity": lambda: hypergraph().flow(representation="multilayer", similarity=True),
    "bipartite": lambda: bipartite().flow(),
    "left-coded": lambda: bipartite().flow(coded="left"),
    "multilayer": lambda: multilayer().flow(),
    "coupled": lambda: coupled().flow(),
    "states": lambda: state_network().flow(),
}


def _draw(probabilities, seed):
    drawn = np.random.default_rng(seed).random(probabilities.shape) < probabilities
    return eddies.Network(np.argwhere(np.triu(drawn, 1)), nodes=range(len(drawn)))


def two_scales(seed):
    """Node i is in the group i // 10, and in the supergroup i // 40, of 160 nodes."""
    fine, coarse = (np.equal.outer(ids, ids) for ids in (np.arange(160) // n for n in (10, 40)))
    return _draw(np.select([fine, coarse], [0.9, 0.08], 0.002), seed)


def random_network(seed, degree, size=150):
    return _draw(np.full((size, size), degree / size), seed)


def assert_same(first, second):
    """Two partitions cannot be told apart."""
    assert first.assignments == second.assignments
    assert np.array_equal(first.score, second.score, equal_nan=True)
    assert first.trial_scores == second.trial_scores
    assert first.settings == second.settings
    assert first.to_polars().rows() == second.to_polars().rows()
    assert first.module_table().rows() == second.module_table().rows()
    assert repr(first) == repr(second)
