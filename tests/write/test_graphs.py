"""GraphML and GEXF files hold the network with the tables' modules, for any reader."""

import json
import re
from xml.etree import ElementTree

import networkx as nx
import pytest

import eddies
import samples
from eddies._cli import main

READERS = {"a.graphml": nx.read_graphml, "a.gexf": nx.read_gexf}
each_format = pytest.mark.parametrize("name", READERS)
TEXTS = [
    *samples.AWKWARD,
    "<b>&amp;</b>]]>",
    "a b",
    "a_b",
    "src/a.py",
    "日本 🌊",
    "{} {name}",
    "x ",
]


def written(partition, path, **options):
    partition.save(path, **options)
    return READERS[path.name](path)


@each_format
@pytest.mark.parametrize("level", [1, -1, "main"])
@pytest.mark.parametrize("kind", ["network", "directed", "bipartite", "coupled", "states"])
def test_vertices_are_the_rows_of_the_node_table(tmp_path, name, kind, level):
    data = samples.DATA[kind]()
    found = eddies.find_modules(data, trials=1).with_names({1: "First"})
    graph = written(found, tmp_path / name, level=level)
    table = found.node_table(None if level == 1 else level)
    columns = ["module", "path", "flow", "modules", "module_name"]
    assert [tuple(map(it.get, columns)) for it in graph.nodes.values()] == table[columns].rows()
    assert [it["label"] for it in graph.nodes.values()] == [*map(str, table["node"])]
    assert graph.is_directed() == (kind in ("directed", "states"))
    seeds = [(1, 6), (2, 6)] if kind == "coupled" else [(1, 10)]
    total = sum(weight for it in seeds for *_, weight in samples.links(int, *it))
    assert graph.size("weight") == pytest.approx(total)


@each_format
def test_repeated_links_are_summed_within_their_layer(tmp_path, name):
    links = [("x", "a", "b", 1), ("x", "b", "a", 2), ("y", "a", "b", 4)]
    graph = written(eddies.find_modules(eddies.MultilayerNetwork(links)), tmp_path / name)
    found = [(it["layer"], it["weight"]) for *_, it in graph.edges(data=True)]
    assert found == [("x", 3), ("y", 4)]


@each_format
@pytest.mark.parametrize("walk", samples.WALKS)
def test_hyperedges_are_vertices_of_a_second_side(tmp_path, name, walk):
    data = samples.hypergraph()
    found = eddies.find_modules(data.flow(**samples.WALKS[walk]), trials=1)
    graph = written(found, tmp_path / name)
    edges = {node: it for node, it in graph.nodes.items() if it["bipartite"]}
    members = {
        int(it["node"]): {int(node): link["weight"] for node, link in graph[edge].items()}
        for edge, it in edges.items()
    }
    assert members == {edge: nodes for edge, nodes in data.edges.items() if nodes}
    assert all(it["edge_weight"] == data.weights[int(it["node"])] for it in edges.values())
    for edge, it in edges.items():
        if walk == "lazy bipartite" and len(graph[edge]) > 1:
            assert it["path"] == ":".join(map(str, found.assignments[int(it["node"]), "right"]))
        elif "bipartite" not in walk:
            assert it["path"] in {graph.nodes[node]["path"] for node in graph[edge]}


@each_format
def test_a_directed_hyperedge_leads_from_its_tail_to_its_head(tmp_path, name):
    data = eddies.DirectedHypergraph({"r": (["a", "b"], ["c"])})
    graph = written(eddies.find_modules(data), tmp_path / name)
    assert set(graph.edges) == {("a", "edge:r"), ("b", "edge:r"), ("edge:r", "c")}


@each_format
def test_text_comes_back_whole(tmp_path, name):
    data = eddies.Network(zip(TEXTS, [*TEXTS[1:], TEXTS[0]], strict=True))
    found, path = eddies.find_modules(data).with_names({1: TEXTS[-7]}), tmp_path / name
    graph = written(found, path)
    assert [it["label"] for it in graph.nodes.values()] == TEXTS
    assert (graph.nodes["a_b"]["node"], graph.number_of_edges()) == ("a_b", len(TEXTS))
    assert TEXTS[-7] in dict(graph.nodes(data="module_name")).values()
    back = eddies.read(path)
    names = [back.names.get(node, node).strip() for node in back.nodes]
    assert (names, back.num_links) == ([text.strip() for text in TEXTS], len(TEXTS))
    if name == "a.gexf":
        assert list(graph) == TEXTS
    else:
        assert pytest.importorskip("igraph").Graph.Read_GraphML(str(path)).vs["name"] == TEXTS
        ids = [node.get("id") for node in ElementTree.parse(path).iterfind(".//{*}node")]
        assert all(re.fullmatch(r"[\w.:-]+", id) for id in ids)


@each_format
@pytest.mark.filterwarnings("ignore:.*was taken for a label")
def test_labels_that_xml_cannot_hold_or_tell_apart(tmp_path, name):
    labels = [1, "1", "bell\x07", "lone \ud800", None, (1, "x"), ""]
    graph = written(eddies.find_modules(eddies.Hypergraph([labels])), tmp_path / name)
    texts = ["1", "1", "bell\\x07", "lone \\ud800", "None", "(1, 'x')", "", "0"]
    assert [it["label"] for it in graph.nodes.values()] == texts
    assert graph.number_of_edges() == len(labels)


@each_format
def test_sides_with_the_same_labels_stay_apart(tmp_path, name):
    data = eddies.BipartiteNetwork([(1, 1, 2), (1, 2, 3)])
    graph = written(eddies.find_modules(data), tmp_path / name)
    assert dict(graph.nodes(data="bipartite")) == {"1": 0, "right:1": 1, "right:2": 1}
    assert eddies.read(tmp_path / name, kind="bipartite").num_links == 2


@each_format
def test_the_command_line_and_a_partition_without_its_network(tmp_path, name):
    samples.network().save(source := tmp_path / "a.net")
    outputs = ["-o", str(tmp_path / name), "-o", str(tmp_path / "a.clu"), "--level", "-1"]
    assert main(["modules", str(source), "--trials", "1", *outputs]) == 0
    listed = eddies.read(tmp_path / "a.clu")
    modules = READERS[name](tmp_path / name).nodes(data="module")
    assert {int(node): module for node, module in modules} == listed.membership()
    with pytest.raises(eddies.InputError, match="without its network"):
        listed.save(tmp_path / f"b{name}")
    assert not (tmp_path / f"b{name}").exists()


@each_format
def test_exports_carry_the_ids_that_an_update_keeps(tmp_path, name):
    first, second = [list("abc")] * 2, [list("xyz")]
    old = eddies.find_modules(eddies.Hypergraph(first + second))
    new = eddies.update(old, eddies.Hypergraph(first + second * 3))
    assert old.assignments["a"] != new.assignments["a"]
    for found in (old, new):
        ids = dict(written(found, tmp_path / name).nodes(data="module_id"))
        assert (ids["a"], ids["x"]) == (old.module_ids[1,], old.module_ids[2,])
    assert "module_id" not in old.to_polars()
    assert dict(new.node_table()["node", "module_id"].rows()).items() <= ids.items()
    assert new.module_table()["module_id"].to_list() == [*new.module_ids.values()]
    new.save(tmp_path / "a.hif")
    nodes = json.loads((tmp_path / "a.hif").read_text())["nodes"]
    assert {it["node"]: it["attrs"]["module_id"] for it in nodes}.items() <= ids.items()
    new.flow.data.save(tmp_path / "a.net")
    new.save(tmp_path / "a.csv")
    assert main(["evaluate", *(str(tmp_path / it) for it in ("a.net", "a.csv"))]) == 0
