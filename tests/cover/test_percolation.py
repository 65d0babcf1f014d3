import random
from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from eddies import EddiesWarning, Hypergraph, InputError, Network, percolate_large, percolate_small
from reference import percolation as reference

pytestmark = pytest.mark.filterwarnings("ignore:the cover is empty")

edge_lists = st.integers(6, 30).flatmap(
    lambda n: st.lists(st.lists(st.integers(0, n), min_size=1, max_size=8), min_size=1, max_size=40)
)


def found(cover):
    assert cover.sizes == [len(community) for community in cover.communities]
    assert cover.sizes == sorted(cover.sizes, reverse=True)
    assert len(set(cover.communities)) == len(cover)
    return set(cover.communities)


def random_edges(seed, nodes, count, sizes, skew=1):
    rng = random.Random(seed)
    return [
        {int(nodes * rng.random() ** skew) for _ in range(rng.choice(sizes))} for _ in range(count)
    ]


@given(edge_lists, st.integers(1, 4), st.integers(1, 3))
def test_large_matches_the_reference(edges, shared, gap):
    cover = percolate_large(Hypergraph(edges), shared + gap, shared)
    assert found(cover) == reference.large(edges, shared + gap, shared)


@given(edge_lists, st.integers(2, 8), st.integers(50, 99))
def test_small_matches_the_reference(edges, max_size, percent):
    cover = percolate_small(Hypergraph(edges), max_size, percent / 100)
    assert found(cover) == reference.small(edges, max_size, percent / 100)


@pytest.mark.parametrize("shared", [1, 2, 3, 4, 5])
@pytest.mark.parametrize(("nodes", "skew"), [(22, 1), (300, 5), (3000, 2)])
def test_large_matches_the_reference_with_and_without_hubs(nodes, skew, shared):
    edges = random_edges(shared, nodes, 900, [6, 6, 7, 8], skew)
    expected = reference.large(edges, 6, shared)
    for threads in (1, 3):
        assert found(percolate_large(Hypergraph(edges), 6, shared, threads=threads)) == expected


@pytest.mark.parametrize("seed", range(4))
def test_small_matches_the_reference_around_giant_communities(seed):
    edges = random_edges(seed, 700, 600, [2, 2, 3, 4, 5], skew=2)
    edges += [{node + 690 for node in edge} for edge in edges]
    cover = percolate_small(Hypergraph(edges), 5, 0.75)
    assert found(cover) == reference.small(edges, 5, 0.75)
    assert len(cover._members.nodes) < sum(cover.sizes)


@pytest.mark.parametrize("nodes", [45, 60])
def test_small_is_the_same_on_any_threads_where_dense_data_hardly_merges(nodes):
    edges = [edge for edge in random_edges(0, nodes, 6000, [9, 10]) if len(edge) >= 8]
    one, three = (percolate_small(Hypergraph(edges), 10, 0.9, threads=n) for n in (1, 3))
    assert one.communities == three.communities
    grown = [community for community in one if len(community) > 10]
    assert grown
    for community in grown:
        assert all(len(edge - community) != 1 for edge in edges)


def test_integer_labels_of_any_size_order_the_communities():
    for top in (9, 10**30):
        cover = percolate_large(Hypergraph([[top, 5], [3, -4]]), 2)
        assert cover.communities == [{-4, 3}, {5, top}]


@given(edge_lists, st.randoms())
def test_the_order_of_the_input_changes_nothing(edges, rng):
    edges = [[node if node % 3 else str(node) for node in edge] for edge in edges]
    shuffled = [rng.sample(edge, len(edge)) for edge in rng.sample(edges, len(edges))]
    a, b = Hypergraph(edges), Hypergraph(shuffled)
    assert percolate_large(a, 3).communities == percolate_large(b, 3).communities
    assert percolate_small(a, 5, 0.8).communities == percolate_small(b, 5, 0.8).communities


@pytest.mark.parametrize(("common", "communities"), [(28, 2), (29, 1)])
def test_the_fraction_is_read_as_written(common, communities):
    edges = [range(50), range(50 - common, 100 - common)]
    assert len(percolate_small(Hypergraph(edges), 50, 0.58)) == communities


def test_the_largest_fraction_still_lets_a_hyperedge_bring_a_node():
    assert percolate_small(Hypergraph([[1, 2, 3], [2, 3, 4]]), 3, 1 - 2**-53).sizes == [4]


def test_a_community_inside_another_is_dropped():
    strip = [range(start, start + 3) for start in range(6)]
    assert percolate_large(Hypergraph([*strip, [0, 3, 7]]), 3).sizes == [8]


def test_weights_play_no_part():
    hypergraph = Hypergraph([{1: 0, 2: 5, 3: 1}, [2, 3, 4]], [0, 2])
    assert percolate_large(hypergraph, 3).communities == [{1, 2, 3, 4}]


N = 100_000
HARD = {
    "hub": (lambda: [(-1, 2 * i, 2 * i + 1) for i in range(N)], N, N),
    "two hubs": (lambda: [(-1, -2, i) for i in range(N)], 1, 1),
    "giant hyperedge": (lambda: [range(N), *((i, ~i, N + i) for i in range(N))], N + 1, N + 1),
    "repeats": (lambda: [(1, 2, 3), (3, 4, 5)] * (N // 2), 2, 2),
    "chain": (lambda: [(i, i + 1, i + 2) for i in range(N)], 1, 1),
    "one-way chain": (lambda: [(i, i + 1, i + 2, ~i) for i in range(N)], 1, N),
    "dense": (lambda: list(combinations(range(85), 3)), 1, 1),
    "twigs on a giant": (
        lambda: [e for i in range(N // 2) for e in ((i, i + 1), (i, ~i, N + i))],
        N // 2,
        N // 2,
    ),
    "twigs on two giants": (
        lambda: [
            e for i in range(N // 2) for e in ((i, i + 1), (~i, ~i - 1), (i, ~i, N + i, -N - i))
        ],
        N // 2,
        N // 2,
    ),
}


@pytest.mark.parametrize("case", HARD)
def test_inputs_that_are_quadratic_for_a_plain_search(case):
    edges, large, small = HARD[case]
    hypergraph = Hypergraph(edges())
    assert len(percolate_large(hypergraph, 3)) == large
    assert len(percolate_small(hypergraph, N, 0.75)) == small


@pytest.mark.parametrize(
    ("percolate", "settings", "message"),
    [
        (percolate_large, (1,), "min_size must be .* from 2"),
        (percolate_large, (2.5,), "min_size must be a whole number"),
        (percolate_large, (10**30,), "min_size must be"),
        (percolate_large, (4, 0), "shared must be .* from 1 to 3"),
        (percolate_large, (4, 4), "shared must be .* from 1 to 3"),
        (percolate_small, (-1, 0.5), "max_size must be .* from 2"),
        (percolate_small, (3, 0.49), "at least 0.5 and below 1"),
        (percolate_small, (3, 1), "at least 0.5 and below 1"),
        (percolate_small, (3, float("nan")), "fraction must be"),
        (percolate_small, (3, "0.5"), "fraction must be"),
    ],
)
def test_settings_out_of_range(percolate, settings, message):
    with pytest.raises(InputError, match=message):
        percolate(Hypergraph([[1, 2, 3]]), *settings)


def test_other_data_is_refused():
    with pytest.raises(InputError, match="needs a Hypergraph, not a Network"):
        percolate_large(Network([(1, 2)]), 2)


def test_a_limit_that_leaves_no_hyperedge_warns_with_the_sizes():
    hypergraph = Hypergraph([range(3), range(5)])
    with pytest.warns(EddiesWarning, match="6 members or more; the sizes that exist are 3, 5"):
        cover = percolate_large(hypergraph, 6)
    assert cover.communities == []
    assert cover.unassigned == set(range(5))
    assert cover.to_polars()["community"].null_count() == 5
    with pytest.warns(EddiesWarning, match=r"are 3, 4, 5, 6, 7, 8, \.\.\., 24, .*, 29$"):
        assert not percolate_small(Hypergraph([range(n) for n in range(3, 30)]), 2, 0.5)
