import pickle

import pytest

from eddies import Cover, Hypergraph, InputError, TooLargeError, percolate_small


def twigs_on_a_path(length):
    """Each twig grows into the whole path, and into no other twig."""
    edges = [edge for i in range(length) for edge in ((i, i + 1), (i, f"a{i}", f"b{i}"))]
    return percolate_small(Hypergraph(edges, nodes=["alone"]), 3, 0.75)


def test_views_of_a_cover():
    cover = Cover([["c", "d", "d"], [], ["a", "b", "c"]], nodes=["e"], names={"a": "Ann"})
    assert cover.communities == [{"a", "b", "c"}, {"c", "d"}]
    assert cover.memberships == {"e": set(), "a": {1}, "b": {1}, "c": {1, 2}, "d": {2}}
    assert (cover.unassigned, cover.overlapping) == ({"e"}, {"c"})
    assert (cover.largest_share, cover.overlapping_share, cover.unassigned_share) == (0.6, 0.2, 0.2)
    assert cover.to_polars().to_dict(as_series=False) == {
        "node": ["a", "b", "c", "c", "d", "e"],
        "name": ["Ann", None, None, None, None, None],
        "community": [1, 1, 1, 2, 2, None],
    }
    assert "Ann, b, c" in repr(cover)


def test_labels_come_back_as_given():
    labels = [1, "1", ("x", 2), 10**25]
    assert Cover([labels]).to_polars()["node"].to_list() == labels


def test_a_shared_core_is_invisible():
    cover = twigs_on_a_path(300)
    plain = Cover(cover.communities, nodes=cover.nodes)
    assert len(cover._members.nodes) < len(plain._members.nodes) / 10
    assert cover == plain
    assert cover.memberships == plain.memberships
    assert cover.overlapping == plain.overlapping == set(range(301))
    assert sorted(cover.to_polars().rows(), key=str) == sorted(plain.to_polars().rows(), key=str)


def test_a_cover_too_large_to_list_still_answers():
    cover = twigs_on_a_path(20_000)
    assert len(cover.communities) == 20_000
    assert cover.communities[-1] == {*range(20_001), "a9999", "b9999"}
    assert [len(community) for community in cover.communities[:2]] == [20_003] * 2
    assert cover.unassigned == {"alone"}
    with pytest.raises(TooLargeError, match="400,060,000 memberships"):
        cover.to_polars()


def test_equality_and_pickling():
    cover = twigs_on_a_path(3)
    copy = pickle.loads(pickle.dumps(cover))
    assert (copy, copy.settings) == (cover, {"method": "small", "max_size": 3, "fraction": 0.75})
    assert Cover([[1, 2], [3, 4]]) == Cover([[4, 3], [2, 1]])
    assert Cover([[1, 2], [3, 4]]) != Cover([[1, 3], [2, 4]])
    assert Cover([[1, 2]]) != Cover([[1, 2]], nodes=[3])


@pytest.mark.parametrize("communities", [3, ["ab"], [[["x"]]]])
def test_bad_communities(communities):
    with pytest.raises(InputError):
        Cover(communities)
