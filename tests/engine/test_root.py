"""Of the hierarchies that differ only in their root, a search returns the most balanced."""

from itertools import combinations, permutations

import pytest

import eddies
from engine.cases import close_to

SIZES = {"a": 3, "b": 4, "c": 12}


def network(directed, extra=()):
    """Groups of cliques in a row, a - b - c, of which the last has most of the flow."""
    pairs = permutations if directed else combinations
    links = [*extra]
    for group, size in SIZES.items():
        for at in range(size):
            links += [(f"{group}{at}-{u}", f"{group}{at}-{v}", 1) for u, v in pairs(range(6), 2)]
        links += [(f"{group}{i}-0", f"{group}{j}-1", 2 / size) for i, j in pairs(range(size), 2)]
    for u, v in ["ab", "bc"]:
        links += [(f"{u}0-2", f"{v}1-3", 0.05), (f"{v}2-4", f"{u}1-5", 0.02)]
    return eddies.Network(links, directed=directed)


def rooted(data, above):
    """Each clique as a leaf, below the path that `above` has for its group."""
    cliques = {node: node.split("-")[0] for node in data.nodes}
    numbers = {clique: 10 + at for at, clique in enumerate(sorted(set(cliques.values())))}
    return {node: (*above[node[0]], numbers[clique]) for node, clique in cliques.items()}


def groups(partition):
    return sorted("".join(sorted({node[0] for node in it})) for it in partition.members().values())


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("extra", [[], [("x-0", "x-1", 1), ("x-1", "x-0", 1)]])
def test_the_root_moves_down_through_giant_modules_at_no_cost(directed, extra):
    data = network(directed, extra)
    start = rooted(data, {"a": (), "b": (1,), "c": (1, 2), "x": ()})
    balanced = rooted(data, {"a": (1, 2), "b": (1,), "c": (), "x": ()})
    assert eddies.codelength(data, start) == close_to(eddies.codelength(data, balanced))

    # A start that cannot be improved may come back as it is.
    worse = start | {"c0-5": start["c1-5"]}
    for found in eddies.find_modules(data, initial=worse), eddies.find_modules(data):
        assert found.codelength == close_to(eddies.codelength(data, start))
        assert groups(found) == ["ab"] + ["c"] * 12 + ["x"] * bool(extra)


def test_a_number_of_modules_and_an_update_keep_their_giant():
    data = network(directed=False)
    start = rooted(data, {"a": (), "b": (1,), "c": (1, 2)})
    assert groups(eddies.find_modules(data, initial=start, num_modules=4)) == [*"aaa", "bc"]
    assert groups(eddies.update(eddies.evaluate(data, start), data)) == [*"aaa", "bc"]
