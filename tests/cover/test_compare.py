import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from eddies import Cover, InputError, TooLargeError
from eddies.compare import element_scores, element_similarity, nmi
from reference import measures as reference

NODES = range(14)
MEASURES = pytest.mark.parametrize("measure", [nmi, element_similarity])

partitions = st.fixed_dictionaries(dict.fromkeys(NODES, st.integers(0, 4)))
paths = st.lists(st.integers(1, 3), min_size=1, max_size=4).map(tuple)
hierarchies = st.fixed_dictionaries(dict.fromkeys(NODES, paths))
covers = st.lists(st.sets(st.sampled_from(NODES), min_size=1), max_size=7)


def close(expected):
    return pytest.approx(expected, abs=1e-10)


def test_known_values():
    overlapping = [{0, 1, 2, 3}, {3, 4, 5}, {5, 6}], [{0, 1, 2}, {2, 3, 4, 5, 6}]
    hard = [{0, 1, 2, 3}, {4, 5, 6}], [{0, 1}, {2, 3, 4}, {5, 6}]
    assert element_similarity(*overlapping) == pytest.approx(0.782673, abs=1e-6)
    assert element_similarity(*hard) == pytest.approx(0.523810, abs=1e-6)


@given(hierarchies, hierarchies, st.sampled_from([1, 2, -1]))
def test_nmi_matches_its_definition(a, b, level):
    cut = ({n: p if level < 0 else p[:level] for n, p in side.items()} for side in (a, b))
    assert nmi(a, b, level=level) == close(reference.nmi(*cut))


@given(covers, covers)
def test_overlapping_nmi_matches_its_definition(a, b):
    value = nmi(Cover(a, nodes=NODES), Cover(b, nodes=NODES), overlapping=True)
    assert value == close(reference.overlapping_nmi(NODES, a, b))


def test_overlapping_nmi_matches_disjoint_communities():
    a, b = [range(60), range(59, 62)], [range(30, 100), range(31)]
    value = nmi(Cover(a, nodes=range(100)), b)
    assert value == close(reference.overlapping_nmi(range(100), a, b))


@given(covers, covers, st.sampled_from([1e-3, 0.5, 0.9, 0.99]))
def test_similarity_of_covers_matches_its_definition(a, b, alpha):
    matrices = (reference.cover_matrix(NODES, side) for side in (a, b))
    scores = element_scores(Cover(a, nodes=NODES), Cover(b, nodes=NODES), alpha=alpha)
    assert list(scores.values()) == close(reference.element_scores(*matrices, alpha))


@given(hierarchies, hierarchies, partitions)
def test_similarity_of_hierarchies_matches_its_definition(a, b, flat):
    for other in (b, {node: (module,) for node, module in flat.items()}):
        matrices = (reference.hierarchy_matrix(list(a), side) for side in (a, other))
        assert list(element_scores(a, other).values()) == close(reference.element_scores(*matrices))


def test_similarity_across_many_chunks_and_components():
    rng, nodes = random.Random(1), range(900)
    parts = [range(600), range(600, 850), range(850, 890)]
    a, b = ([rng.sample(p, 6) for p in parts for _ in p[::3]] for _ in "ab")
    expected = reference.element_scores(*(reference.cover_matrix(nodes, side) for side in (a, b)))
    scores = element_scores(Cover(a, nodes=nodes), Cover(b, nodes=nodes))
    assert list(scores.values()) == close(expected)


@given(hierarchies, partitions)
def test_one_level_of_a_hierarchy_is_a_partition(a, b):
    top, leaves = {n: path[0] for n, path in a.items()}, {n: str(path) for n, path in a.items()}
    assert element_similarity(a, b, level=1) == close(element_similarity(top, b))
    assert element_similarity(a, b, level=-1) == close(element_similarity(leaves, b))


@MEASURES
@given(side=hierarchies | covers.map(lambda sets: Cover(sets, nodes=NODES)))
def test_equal_sides_score_exactly_one(measure, side):
    assert measure(side, side) == 1


@MEASURES
def test_every_way_to_write_a_partition(measure):
    other = {3: "x", 2: "y", 1: "y", 0: "y"}
    forms = [
        [{0, 1}, {2}, {3}],
        ((2,), (1, 0), (3,)),
        Cover([[0, 1]], nodes=[3, 2]),
        {2: "b", 0: "a", 1: "a", 3: "c"},
        {0: (1, 1), 1: (1, 1), 2: (2,), 3: [3, 1]},
        {0: {5}, 1: {5}, 2: set(), 3: None},
        np.array([7, 7, 8, 9]),
    ]
    assert len({measure(form, other) for form in forms} | {measure(other, forms[0])}) == 1


@MEASURES
def test_differing_nodes(measure):
    a, b = {"x": 1, "y": 1, "z": 2, "only": 2}, [{"x", "y"}, {"z", 7}]
    with pytest.raises(InputError, match=r"1 only in the first \('only'\) and 1 .*intersect=True"):
        measure(a, b)
    assert measure(a, b, intersect=True) == 1
    with pytest.raises(InputError, match="0 in common"):
        measure({1: 1}, {"1": 1}, intersect=True)


@MEASURES
def test_a_cover_equals_its_own_communities(measure):
    cover = Cover([[1, 2, 3], [3, 4]], nodes=[5, 6])
    assert measure(cover, cover.communities) == measure(cover.communities, cover) == 1


def test_large_partitions_need_no_dense_matrix():
    nodes = np.arange(100_000)
    assert element_similarity(nodes // 2, nodes // 4) == 0.5
    assert nmi(nodes // 2, nodes // 4) == close(np.log(25_000) / np.log(50_000))


def test_a_long_chain_of_overlaps_is_refused():
    chain = Cover([(node, node + 1) for node in range(20_000)])
    with pytest.raises(TooLargeError, match=r"400,040,001 affinities .* use nmi"):
        element_similarity(chain, chain)
    assert nmi(chain, chain) == 1


def test_too_many_overlapping_pairs_are_refused():
    star = Cover([(-1, node) for node in range(10_000)])
    with pytest.raises(TooLargeError, match="100,000,000 pairs"):
        nmi(star, star)


@pytest.mark.parametrize(
    ("measure", "side", "options", "message"),
    [
        (nmi, [], {}, "nothing to compare"),
        (nmi, "abc", {}, "must be a collection"),
        (nmi, {1, 2}, {}, "list of sets"),
        (nmi, [[1, 2], 3], {}, "a community must be a collection"),
        (nmi, {1: {}}, {}, "not hashable"),
        (nmi, {1: float("nan")}, {}, "NaN"),
        (nmi, [1], {"level": 0}, "level must be"),
        (nmi, [[1, 2], [2]], {"overlapping": False}, "one community at most"),
        (element_similarity, [1], {"alpha": 1}, "above 0 and below 1"),
    ],
)
def test_bad_input(measure, side, options, message):
    with pytest.raises(InputError, match=message):
        measure(side, side, **options)
