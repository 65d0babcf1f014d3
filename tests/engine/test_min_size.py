"""No leaf has fewer nodes than min_size, as far as components and max_size allow."""

from itertools import combinations

import pytest

import eddies
import samples
from engine.cases import close_to
from engine.test_constraints import assert_holds, each_search, groups_of, partitions, planted


def sizes(found):
    return sorted(map(len, found.members(-1).values()))


def ring_of_cliques(cliques, size):
    nodes = cliques * size
    inside = [
        pair for at in range(0, nodes, size) for pair in combinations(range(at, at + size), 2)
    ]
    return inside + [(at, (at + size + 1) % nodes) for at in range(0, nodes, size)]


@each_search
@pytest.mark.parametrize("case", range(0, len(samples.FLOWS), 3))
def test_it_holds_on_every_kind_of_flow(search, case):
    make, walk = samples.FLOWS[case]
    flow = make(int).flow(**walk)
    for others in ({}, {"max_size": 13}, {"num_modules": 2}):
        assert_holds(search(flow, trials=2, min_size=6, **others), min_size=6, **others)


@each_search
def test_whole_groups_merge_with_their_neighbours(search):
    found = search(eddies.Network(ring_of_cliques(6, 5)), min_size=10)
    assert min(sizes(found)) >= 10
    assert all(5 * len({node // 5 for node in leaf}) == len(leaf) for leaf in groups_of(found, -1))


@each_search
@pytest.mark.parametrize("shape", ["star", "chain", "groups"])
def test_equal_bounds_give_equal_modules(search, shape):
    links = [(0 if shape == "star" else node, node + 1) for node in range(139)]
    data = planted(14, 10) if shape == "groups" else eddies.Network(links)
    assert sizes(search(data, trials=2, min_size=7, max_size=7)) == [7] * 20


def test_it_reaches_the_optimum_of_a_small_network():
    links = [(0, 1), (0, 2), (1, 2), (2, 3), (3, 4), (4, 5), (5, 6), (6, 7), (5, 7), (3, 4)]
    flow = eddies.Network(links).flow()
    valid = [it for it in partitions(8) if min(map(it.count, it)) >= 4]
    best = min(eddies.codelength(flow, dict(enumerate(it))) for it in valid)
    assert eddies.find_modules(flow, two_level=True, min_size=4).score == close_to(best)


def test_the_summary_counts_the_modules_that_cannot_reach_the_size():
    links = [*ring_of_cliques(4, 5), ("a", "b"), ("c", "d")]
    found = eddies.find_modules(eddies.Network(links, nodes=["idle"]), min_size=3)
    assert sizes(found) == [1, 2, 2, 5, 5, 5, 5]
    assert "2 leaf modules cannot reach min_size=3." in repr(found)
    chain = eddies.Network([(node, node + 1) for node in range(10)])
    found = eddies.find_modules(chain, min_size=6, max_size=10)
    assert "1 leaf module cannot reach min_size=6." in repr(found)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"min_size": 5, "max_size": 4}, "min_size is 5, which is above max_size 4"),
        ({"min_size": 8, "num_modules": 3}, "with min_size 8 the nodes fill only 2"),
        ({"min_size": 0}, "min_size must be a whole number from 1"),
    ],
)
def test_conflicts_are_refused(options, message):
    with pytest.raises(eddies.InputError, match=message):
        eddies.find_modules(eddies.Network(ring_of_cliques(4, 5)), **options)
