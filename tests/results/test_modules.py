"""Looking into one module, tables at a level, and names for modules."""

import polars as pl
import pytest

import eddies
import samples

PATHS = {"a": ("x", "p"), "b": ("x", "p"), "c": ("x", "q"), "d": ("x",), "e": "y", "f": "y"}


@pytest.fixture
def nested():
    ring = eddies.Network([("a", "b", 5), *zip("bcdef", "cdefa", strict=True)])
    return eddies.evaluate(ring, PATHS)


def test_tables_take_a_level(nested, tmp_path):
    expected = [(2, "1:1"), (2, "1:1"), (3, "1:2"), (1, "1"), (4, "2"), (4, "2")]
    assert nested.to_polars(-1)["module", "path"].rows() == expected
    assert nested.node_table(2)["module", "path"].rows() == expected
    assert nested.to_polars(1)["path"].to_list() == [*"111122"]
    nested.save(tmp_path / "a.csv", level=-1)
    assert pl.read_csv(tmp_path / "a.csv")["module", "path"].rows() == expected


def test_given_names_are_kept(nested, tmp_path):
    names = {(1,): "x", (1, 1): "p", (1, 2): "q", (2,): "y"}
    assert nested.module_names == eddies.evaluate(nested.flow, nested).module_names == names
    assert nested.module_table()["module_name"].to_list() == [*"xpqy"]
    assert nested.to_polars()["module_name"].to_list() == [*"ppqxyy"]
    assert "1 (x)" in repr(nested)
    renamed = nested.with_names({"1:2": "=Q", 2: None})
    renamed.save(tmp_path / "a.eddies")
    assert list(eddies.load(tmp_path / "a.eddies").module_names.values()) == ["x", "p", "=Q"]
    assert nested.module_names == names
    assert eddies.evaluate(nested.flow, nested.assignments).module_names == {}
    assert eddies.evaluate(nested.flow, [7, 7, 3, 3, 3, 3]).module_names == {(1,): 7, (2,): 3}


def test_children_and_subtree(nested):
    assert nested.children()["path"].to_list() == ["1", "2"]
    assert nested.children("1")["path", "size"].rows() == [("1:1", 2), ("1:2", 1)]
    assert nested.children((1, 2)).is_empty()
    part = nested.subtree(1)
    assert part.assignments == {"a": (1,), "b": (1,), "c": (2,), "d": (3,)}
    assert part.module_table()["flow"].to_list() == pytest.approx([0.6, 0.1, 0.1])
    assert list(part.module_names.values()) == [*"pqx"]
    for path, message in (((1, 3), "module 1 has the numbers 1 to 2"), ("x", "write a path")):
        with pytest.raises(eddies.InputError, match=message):
            nested.subtree(path)


@pytest.mark.parametrize("kind", samples.DATA)
def test_a_subtree_of_any_data_holds_the_states_of_its_module(kind, tmp_path):
    found = eddies.find_modules(samples.DATA[kind](), trials=1)
    part = found.subtree(2)
    part.save(tmp_path / "a.eddies")
    inside = {state: path[1:] or (1,) for state, path in found.assignments.items() if path[0] == 2}
    assert part.assignments == eddies.load(tmp_path / "a.eddies").assignments == inside
    assert "Partition of" in repr(part)


def test_main_hyperedges_divide_each_nodes_flow_by_weight():
    data = eddies.Hypergraph({1: ["a", "b"], 2: ["b", "c"], 3: ["d", "e"]}, [3, 1, 1])
    for walk in ("unipartite", "bipartite", "multilayer"):
        flow = data.flow(representation=walk, teleportation=0, lazy=True)
        found = eddies.find_modules(flow, num_modules=2)
        table = found.main_hyperedges(1, names={1: "Albian"})
        assert table["path", "hyperedge"].rows() == [("1", "Albian"), ("1", 2), ("2", 3)]
        assert table["share"].to_list() == pytest.approx([0.75, 0.25, 1])
    named = found.named_by("hyperedges", names={1: "Albian"}).module_names
    assert (named[1,], named[2,]) == ("Albian, hyperedge 2", "hyperedge 3")
    with pytest.raises(eddies.InputError, match="keys such as '1'"):
        found.main_hyperedges(names={"1": "Albian"})


def test_main_layers():
    data = eddies.MultilayerNetwork([("work", 1, 2, 3), ("home", 1, 2, 1), ("home", 3, 4, 1)])
    found = eddies.find_modules(data.flow(relax_rate=1))
    assert found.main_layers(top=1).rows() == [("1", "work", pytest.approx(0.75)), ("2", "home", 1)]
    with pytest.raises(eddies.InputError, match="need a Hypergraph"):
        found.main_hyperedges()
