"""Small seeded data sets of every kind with two scales of modules, under labels of any type."""

import random

import eddies

AWKWARD = [
    *("=1+1", "+cmd", "-2+3", "@SUM(A1)", "\t=x", " =y", "'=1+1", "two\nlines", "cr\rlf"),
    *('say "hi"', "a,b;c", "# no comment", "*Edges", "$\\frac{", "007", "Zoë", "sep\u2028arator"),
]

LABELS = {
    "integers": lambda node: 3 * node,
    "words": lambda node: AWKWARD[node] if node < len(AWKWARD) else f"node {node}",
    "mixed": lambda node: [-node, str(-node), (node, "x"), 10**25 + node][node % 4],
}

GROUPS, SIZE = 9, 4

WALKS = {
    f"{pace} {name}": {
        "representation": "multilayer" if name == "similarity" else name,
        "lazy": pace == "lazy",
        "similarity": name == "similarity",
    }
    for pace in ("lazy", "non-lazy")
    for name in ("bipartite", "unipartite", "multilayer", "similarity")
}
"""The options of each of the eight hypergraph walks."""


def groups(size, count, seed=1):
    """Sets of nodes: most inside a group, some inside three groups, and a few from anywhere."""
    rng, everyone = random.Random(seed), range(GROUPS * SIZE)
    pools = [everyone[at : at + SIZE] for at in everyone[::SIZE]] * count
    pools += [everyone[at : at + 3 * SIZE] for at in everyone[:: 3 * SIZE]] * (count // 2)
    return [rng.sample(pool, size) for pool in [*pools, everyone]]


def links(label, seed=1, count=10):
    rng = random.Random(seed)
    pairs = [*groups(2, count, seed), (1, 1), (2, GROUPS * SIZE)]
    return [(label(u), label(v), rng.uniform(0.5, 2)) for u, v in pairs]


def hypergraph(label=int, weighted=True):
    rng = random.Random(2)
    members = [*groups(3, 4), [5], []]
    edges = {
        label(at): {label(node): rng.choice([1, 2.5]) if weighted else 1 for node in edge}
        for at, edge in enumerate(members)
    }
    return eddies.Hypergraph(edges, [rng.uniform(1, 2) for _ in edges], nodes=[label(99)])


def network(label=int, directed=False):
    return eddies.Network(links(label), directed=directed, nodes=[label(99)])


def bipartite(label=int):
    return eddies.BipartiteNetwork(links(label))


def multilayer(label=int, directed=False, coupled=False):
    intra = [(label(layer), *link) for layer in (1, 2) for link in links(label, layer, 6)]
    leaving = [{u for layer, u, *_ in intra if layer == label(at)} for at in (1, 2)]
    both = [label(node) for node in range(GROUPS * SIZE) if all(label(node) in s for s in leaving)]
    inter = [(label(1), node, label(2), 0.5) for node in both] if coupled else None
    return eddies.MultilayerNetwork(intra, inter, directed=directed, nodes=[label(99)])


def states(label=int, directed=True):
    nodes = {label(state): label(state % 20) for state in range(GROUPS * SIZE + 2)}
    return eddies.StateNetwork(nodes, links(label), directed=directed)


DATA = {
    "hypergraph": hypergraph,
    "network": network,
    "directed": lambda label=int: network(label, directed=True),
    "bipartite": bipartite,
    "multilayer": multilayer,
    "directed layers": lambda label=int: multilayer(label, directed=True),
    "coupled": lambda label=int: multilayer(label, coupled=True),
    "directed coupled": lambda label=int: multilayer(label, directed=True, coupled=True),
    "states": states,
    "undirected states": lambda label=int: states(label, directed=False),
}

_WALKS = [
    {"representation": representation, "similarity": similarity, "lazy": lazy}
    for lazy in (False, True)
    for representation, similarity in (
        *(("unipartite", False), ("bipartite", False)),
        *(("multilayer", False), ("multilayer", True)),
    )
]

FLOWS = [
    *((make, {}) for name, make in DATA.items() if name != "hypergraph"),
    *((hypergraph, walk) for walk in _WALKS),
    *((lambda label: hypergraph(label, weighted=False), walk) for walk in _WALKS),
    (hypergraph, {"size_bias": 1.5, "teleportation": 0.3}),
    (network, {"recorded": True}),
    (DATA["directed"], {"recorded": True}),
    (DATA["directed"], {"teleport_to": "nodes", "teleportation": 0.05}),
    (DATA["directed"], {"teleport_to": "nodes", "recorded": True}),
    (bipartite, {"coded": "left"}),
    (multilayer, {"relax_rate": 0.4, "teleport_to": "states"}),
    (DATA["directed layers"], {"teleport_to": "states"}),
    (DATA["directed layers"], {"teleport_to": "states", "relax_rate": 0}),
    (DATA["coupled"], {"teleport_to": "states"}),
    (states, {"recorded": True}),
]
"""Every kind of flow, as a maker of data and the options."""
