"""Labels, sets and attributes for other libraries, and arrays of modules coming back."""

import copy
import json
import pickle

import numpy as np
import pytest

import eddies
import samples
from eddies.compare import element_similarity, nmi

nx = pytest.importorskip("networkx")
pytestmark = pytest.mark.filterwarnings("error::eddies.EddiesWarning")

LINKS = [(4, 5, 3), (5, 3, 3), (3, 4, 3), (3, 0, 1), (0, 2, 2), (2, 1, 2), (1, 0, 2)]
BY_ID = [1, 1, 1, 0, 0, 0]


def triangles(label=int):
    return eddies.Network([(label(u), label(v), weight) for u, v, weight in LINKS])


def test_labels_follow_the_order_of_the_data():
    graph = nx.Graph()
    graph.add_nodes_from([2, 5, "alone", 0, 4, 1, 3])
    graph.add_weighted_edges_from(LINKS)
    found = eddies.find_modules(graph)
    assert found.labels().tolist() == [1, 0, 2, 1, 0, 1, 0]
    assert found.labels(nodes=[3, 0, 3]).tolist() == [0, 1, 0]
    assert found.to_sets() == [{3, 4, 5}, {0, 1, 2}, {"alone"}]
    matrix = nx.to_scipy_sparse_array(graph)
    assert eddies.find_modules(matrix).labels().tolist() == [1, 0, 2, 1, 0, 1, 0]
    with pytest.raises(eddies.InputError, match="names '3', which is not a node"):
        found.labels(nodes=["3"])


def test_a_two_mode_graph_keeps_its_order_also_in_a_file(tmp_path):
    graph = nx.Graph()
    for node, side in zip("XaYbc", (1, 0, 1, 0, 0), strict=True):
        graph.add_node(node, bipartite=side)
    graph.add_edges_from(["aX", "bY", "cY"])
    found = eddies.find_modules(eddies.BipartiteNetwork(graph))
    found.save(tmp_path / "a.eddies")
    for partition in (found, eddies.load(tmp_path / "a.eddies")):
        assert partition.labels().tolist() == [1, 1, 0, 0, 0]
        assert partition.to_sets() == [set("bcY"), set("aX")]
    for given in (found.labels(), found.to_sets()):
        assert eddies.codelength(found.flow, given) == found.codelength
        assert nmi(found, given) == 1


def test_a_node_in_several_modules_takes_the_one_with_most_of_its_flow():
    flow = eddies.Hypergraph([list("abc"), list("cde")], [1, 3]).flow(representation="multilayer")
    found = eddies.evaluate(flow, {state: state[1] for state in flow.states})
    shares = found.flow_shares().filter(node="c").sort("share")
    assert shares["path"].to_list() == ["2", "1"]
    assert found.labels().tolist() == [1, 1, 0, 0, 0]


@pytest.mark.parametrize("kind", samples.DATA)
def test_labels_of_every_kind_of_data_are_dense_and_come_back(kind):
    found = eddies.find_modules(samples.DATA[kind](), trials=1)
    labels = found.labels(-1)
    assert np.unique(labels).tolist() == list(range(len(found.to_sets(-1))))
    assert len(labels) == found.flow.num_nodes
    assert nmi(found, labels) == nmi(found.to_sets(-1), eddies.evaluate(found.flow, labels)) == 1


def test_annotate_matches_nodes_by_label():
    igraph, xgi, anndata = map(pytest.importorskip, ("igraph", "xgi", "anndata"))
    found = eddies.find_modules(triangles(str))
    names, expected = [*"012345x"], [*BY_ID, None]
    graph, hypergraph = nx.empty_graph(names), xgi.Hypergraph([names[:4]])
    vertices, cells = igraph.Graph(7), anndata.AnnData(np.zeros((6, 1)))
    vertices.vs["name"] = names
    for target in (graph, hypergraph, vertices, cells):
        found.annotate(target, "group", text=False)
    assert [group for _, group in graph.nodes(data="group")] == vertices.vs["group"] == expected
    assert hypergraph.nodes.attrs("group").asdict() == dict(zip("0123", BY_ID, strict=False))
    assert (cells.obs["group"].tolist(), cells.obs["group"].dtype) == (BY_ID, "category")
    eddies.find_modules(triangles()).annotate(cells, text=False)
    assert cells.obs["module"].tolist() == BY_ID
    for partition, target in ((triangles(lambda n: n + 1), igraph.Graph(6)), (triangles(), graph)):
        with pytest.raises(eddies.InputError, match="of other nodes"):
            eddies.find_modules(partition).annotate(target)


def test_an_array_follows_ids_from_0_or_else_the_order_of_the_nodes():
    found = eddies.find_modules(triangles())
    assert nmi(found, BY_ID) == 1
    assert eddies.evaluate(triangles(), np.array(BY_ID)).to_sets() == found.to_sets()
    words = eddies.find_modules(triangles(str))
    assert nmi([*"aaabbb"], words) == 1
    assert eddies.codelength(words.flow, [*"aaabbb"]) == words.codelength


def test_arrays_that_may_be_misaligned_are_refused_or_warned_of():
    links = [(0, 2), (2, 4), (4, 0), (1, 3), (3, 5), (5, 1), (4, 1)]
    found = eddies.find_modules(eddies.Network(links))
    assert nmi(found, found.labels()) == nmi(found, found.labels().copy()) == 1
    assert type(found.labels().max()) is np.int64
    with pytest.warns(eddies.EddiesWarning, match="better in the order of data.nodes"):
        nmi(found, found.labels().tolist())
    from_1 = eddies.find_modules(triangles(lambda node: node + 1))
    for other, message in (
        (BY_ID, "does not say which node"),
        ([*BY_ID, 0, 0], "name its nodes"),
        (dict(enumerate(BY_ID)), "count from 0 and the other from 1"),
    ):
        with pytest.raises(eddies.InputError, match=message) as refusal:
            nmi(from_1, other)
        assert "intersect" not in str(refusal.value)
    with pytest.raises(eddies.InputError, match="does not say which node"):
        nmi(from_1, BY_ID, intersect=True)


def test_different_walks_are_compared_by_node():
    data, truth = eddies.generate.modular_hypergraph(60, 3, noise=0)
    walks = [{"representation": name} for name in ("unipartite", "multilayer", "bipartite")]
    flows = [data.flow(**walk) for walk in (*walks, walks[-1] | {"lazy": True})]
    found = [eddies.find_modules(flow, trials=1, two_level=True) for flow in flows]
    for a in found:
        assert [nmi(a, b) for b in (*found, truth)] == [1] * 5
        assert element_similarity(a, found[0]) == 1
    layered = eddies.Hypergraph([list("abc"), list("cde")]).flow(representation="multilayer")
    shared = eddies.evaluate(layered, {state: state[1] for state in layered.states})
    assert nmi(shared, [set("abc"), set("cde")]) == 1


def test_changing_what_a_result_returns_leaves_the_result_as_it_was():
    found = eddies.find_modules(triangles())
    assert found.assignments is found.assignments
    mine = found.assignments
    mine[4] = (9,)
    assert (mine[4], found.assignments[4]) == ((9,), (1,))
    for copied in (pickle.loads(pickle.dumps(found.assignments)), copy.copy(found.assignments)):
        assert (type(copied), copied) == (dict, found.assignments)
    assert json.loads(json.dumps(found.assignments))["4"] == [1]

    cover = eddies.Cover([[1, 2], [2, 3]], names={1: "one"}, settings={"method": "given"})
    for result in (found, cover):
        for name in dir(result):
            if name[0] != "_" and isinstance(value := getattr(result, name), dict | list):
                before = copy.deepcopy(value)
                value.clear()
                assert getattr(result, name) == before, name
    cover.names = {2: "two"}
    assert cover.to_polars()["name"].to_list() == [None, "two", "two", None]
