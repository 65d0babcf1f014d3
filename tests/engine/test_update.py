"""Updates keep what has not changed, follow what has, and say which is which."""

import random
from itertools import combinations

import networkx as nx
import pytest

import eddies
import samples
from engine.cases import close_to
from engine.test_constraints import SEARCHES, assert_holds, each_search, groups_of, planted
from engine.test_min_size import ring_of_cliques

RING = ring_of_cliques(6, 5)


def clique(nodes):
    return list(combinations(nodes, 2))


def members_by_id(partition):
    """The nodes of every module at every level."""
    levels = map(partition.members, range(1, partition.levels))
    found, ids = (
        {path: nodes for level in levels for path, nodes in level.items()},
        partition.module_ids,
    )
    return {ids[path]: found.get(path, frozenset()) for path in ids}


def assert_changes_are_true(old, new):
    before, after = members_by_id(old), members_by_id(new)
    assert len(after) == len(new.module_ids)
    paths = {id: ":".join(map(str, path)) for path, id in new.module_ids.items()}
    expected = set()
    for id in before.keys() | after.keys():
        had, has = before.get(id, frozenset()), after.get(id, frozenset())
        status = "gone" if id not in after else "new" if id not in before else "changed"
        status = "same" if status == "changed" and had == has else status
        expected.add((id, paths.get(id), status, len(has - had), len(had - has)))
    assert sorted(new.changes().rows()) == sorted(expected)


def statuses(partition, level=None):
    return sorted(partition.changes(level)["status"])


@each_search
@pytest.mark.filterwarnings("ignore:.*cannot change an undirected flow")
@pytest.mark.parametrize("case", range(0, len(samples.FLOWS), 2))
def test_the_same_data_changes_nothing(search, case):
    make, walk = samples.FLOWS[case]
    old = search(make(int).flow(**walk), trials=1, effort="fast")
    new = eddies.update(old, make(int))
    assert (new.assignments, new.module_ids) == (old.assignments, old.module_ids)
    assert (new.settings, new.score) == (old.settings, close_to(old.score))
    assert set(statuses(new)) == {"same"}


@each_search
def test_modules_grow_come_and_go_under_their_ids_and_names(search):
    old = search(eddies.Network(RING))
    old = old.with_names({path: f"of {min(nodes)}" for path, nodes in old.members(-1).items()})
    links = [link for link in RING if max(link) < 25] + [("x", 1), ("x", 2), ("a", 12)]
    new = eddies.update(old, eddies.Network([*clique("abcdef"), *reversed(links)]))
    names = {new.module_names.get(path): set(it) for path, it in new.members(-1).items()}
    assert names.pop(None) == set("abcdef")
    assert names.pop("of 0") == {"x", *range(5)}
    assert names == {f"of {at}": set(range(at, at + 5)) for at in (5, 10, 15, 20)}
    assert statuses(new, -1) == ["changed", "gone", "new", "same", "same", "same", "same"]
    assert_changes_are_true(old, new)


@each_search
def test_modules_split_and_merge(search):
    joined = [*RING, *((u, v) for u in range(5) for v in range(5, 10))]
    first = search(eddies.Network(RING))
    second = eddies.update(first, eddies.Network(joined))
    assert groups_of(second, -1)[0] == list(range(10))
    third = eddies.update(second, eddies.Network(RING))
    assert groups_of(third, -1) == groups_of(first, -1)
    gone = set(members_by_id(first)) - set(members_by_id(second))
    assert gone and gone.isdisjoint(members_by_id(third))


@pytest.mark.parametrize("name", ["nested", "linearized"])
def test_one_new_group_in_a_large_network_becomes_one_module(name):
    arcs = planted(60, 100, mixing=0.1).flow().expand(weights=True).rows()
    links = [arc for arc in arcs if arc[0] < arc[1]]
    old = SEARCHES[name](eddies.Network([link for link in links if link[1] < 5900]), trials=2)
    new = eddies.update(old, eddies.Network(links))
    assert statuses(new).count("new") == 1
    assert groups_of(new, -1)[-1] == list(range(5900, 6000))


def test_a_component_keeps_its_top_module():
    links = [*RING, *((u + 30, v + 30) for u, v in RING)]
    old = eddies.evaluate(eddies.Network(links), {u: (u // 30, u // 5) for u in range(60)})
    new = eddies.update(old, eddies.Network([*links, ("x", 3), ("x", 4)]))
    assert statuses(new, 1) == ["changed", "same"]


def test_only_what_the_change_touched_is_visited():
    misplaced = {node: node // 5 for node in range(30)} | {2: 1, 17: 4}
    old = eddies.evaluate(eddies.Network(RING), misplaced)
    new = eddies.update(old, eddies.Network([*RING, (2, 3)])).membership(-1)
    assert new[2] == new[3]
    assert new[17] == new[22] != new[18]


@pytest.mark.parametrize(("weight", "home"), [(1.001, 0), (1.5, 5)])
def test_a_node_moves_only_for_a_real_gain(weight, home):
    def data(weight):
        return eddies.Network([(*it, 1) for it in RING] + [("x", 2, 1), ("x", 7, weight)])

    old = eddies.find_modules(data(0.9), two_level=True)
    assert eddies.find_modules(data(weight)).labels(-1, ["x", 5]).std() == 0
    assert eddies.update(old, data(weight)).labels(-1, ["x", home]).std() == 0


@pytest.mark.parametrize("walk", samples.WALKS.values(), ids=samples.WALKS)
def test_hyperedges_are_known_by_their_members(walk):
    edges = [list(edge) for at in (0, 4, 8) for edge in combinations(range(at, at + 4), 3)] * 2
    old = eddies.find_modules(eddies.Hypergraph(edges).flow(**walk))
    new = eddies.update(old, eddies.Hypergraph([[8, 9, 12], *edges[1:]]))
    assert groups_of(new) == [[0, 1, 2, 3], [4, 5, 6, 7], [8, 9, 10, 11, 12]]
    assert statuses(new, 1) == ["changed", "same", "same"]


@pytest.mark.parametrize("layers", ["ABC", "BC", "CD"])
def test_layers_come_and_go(layers):
    def data(layers):
        return eddies.MultilayerNetwork([(layer, *link) for layer in layers for link in RING])

    old = eddies.find_modules(data("AB").flow(relax_rate=0.4), two_level=True)
    new = eddies.update(old, data(layers))
    assert statuses(new) == ["same"] * 6
    assert new.settings["relax_rate"] == 0.4


def test_graphs_of_other_libraries_keep_their_kind():
    graph = nx.davis_southern_women_graph()
    old = eddies.find_stable_modules(eddies.BipartiteNetwork(graph), barber=True)
    graph.remove_node("E14")
    new = eddies.update(old, graph)
    assert new.score == close_to(eddies.stability(new.flow, new, barber=True))
    assert new.changes()["removed"].sum() - new.changes()["added"].sum() == 1


def test_fixed_nodes_metadata_and_node_weights_follow_their_labels():
    def data(links):
        return eddies.Network(links + [link[::-1] for link in links], directed=True)

    weights, categories = {u: u + 1.0 for u in range(30)}, {u: u // 10 for u in range(30)}
    options = {"metadata": categories, "fixed": {3: "a", 13: "a", 29: "b"}}
    old = eddies.find_modules(data(RING).flow(teleport_to=weights), **options)
    new = eddies.update(old, data([("x", 7), *(it for it in RING[::-1] if 29 not in it)]))
    assert_holds(new, fixed={3: "a", 13: "a"})
    del weights[29], categories[29]
    assert new.flow.data.node_weights == weights | {"x": 15.5}
    assert new.score == close_to(eddies.codelength(new.flow, new, metadata=categories))


def test_ids_names_and_changes_last_through_files(tmp_path):
    kept = saved = eddies.find_modules(samples.network()).with_names({1: "first"})
    draw, links, seen = random.Random(0), samples.links(int), set(kept.module_ids.values())
    for week in range(8):
        saved.save(tmp_path / "week.eddies")
        links = [*draw.sample(links, len(links) - 25), *draw.sample(samples.links(int, week), 20)]
        data, loaded = eddies.Network(links), eddies.load(tmp_path / "week.eddies")
        assert week == 0 or loaded.changes(2).equals(kept.changes(2))
        previous, kept, saved = kept, eddies.update(kept, data), eddies.update(loaded, data)
        assert (saved.module_ids, saved.module_names) == (kept.module_ids, kept.module_names)
        assert_changes_are_true(previous, kept)
        new = set(kept.changes().filter(status="new")["id"])
        assert seen.isdisjoint(new)
        seen |= new
    assert len(seen) > len(kept.module_ids)


def test_a_tree_file_and_a_selection_can_be_updated(tmp_path):
    selected = eddies.select_modules(eddies.Network(ring_of_cliques(6, 8)))
    selected.save(tmp_path / "old.tree")
    for old in (selected, eddies.load(tmp_path / "old.tree")):
        new = eddies.update(old, eddies.Network([*ring_of_cliques(6, 8), (48, 3), (48, 4)]))
        assert statuses(new) == ["changed"] + ["same"] * 5


def test_a_selection_without_modules_gets_none():
    old = eddies.select_modules(eddies.Network(clique(range(12))))
    with pytest.warns(eddies.EddiesWarning, match="had no modules"):
        new = eddies.update(old, eddies.Network([*clique(range(12)), *clique("abcde"), (0, "a")]))
    assert new.num_modules == 1


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (eddies.Hypergraph(RING), "is of a Network, but the data is a Hypergraph"),
        (eddies.Network(RING, directed=True), "the data is a directed Network"),
        (
            eddies.Network([("0", "1")]),
            "no node in common .* look like '0', and the old ones like 0",
        ),
    ],
)
def test_other_data_is_refused(data, message):
    old = eddies.find_modules(eddies.Network(RING), trials=1)
    with pytest.raises(eddies.InputError, match=message):
        eddies.update(old, data)
    with pytest.raises(eddies.InputError, match="only a result of"):
        old.changes()


@pytest.mark.parametrize("option", ["initial", "fixed"])
def test_a_partition_may_have_nodes_that_have_gone(option):
    old = eddies.find_modules(eddies.Network(RING))
    data = eddies.Network([link for link in RING if max(link) < 24])
    with pytest.warns(
        eddies.EddiesWarning, match=f"what {option} has and the data lacks: 24 and 5"
    ):
        found = eddies.find_modules(data, **{option: old})
    assert list(map(len, groups_of(found, -1))) == [5, 5, 5, 5, 4]
    with pytest.raises(eddies.InputError, match="not a state or a node"):
        eddies.find_modules(eddies.Network([("a", "b")]), **{option: old})
