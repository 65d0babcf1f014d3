"""Input that is easily taken for other data."""

import os
import tracemalloc
import warnings

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.io import mmwrite
from scipy.sparse import coo_array, csr_array

import eddies


@pytest.fixture
def written(tmp_path):
    def write(name, text):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return write


@pytest.fixture
def links(tmp_path):
    def rows(network):
        network.save(tmp_path / "links.csv")
        return sorted(pd.read_csv(tmp_path / "links.csv").itertuples(index=False, name=None))

    return rows


@pytest.mark.parametrize("name", ["All", "Total"])
@pytest.mark.parametrize("as_file", [False, True])
def test_the_margins_of_a_crosstab_are_left_out(written, name, as_file):
    table = pd.crosstab([*"aabbccdd"], np.array([*"wxwxyzyz"]), margins=True, margins_name=name)
    with pytest.warns(eddies.EddiesWarning, match=f"rename '{name}'"):
        if as_file:
            data = eddies.read(written("web.csv", table.rename_axis(None).to_csv()))
        else:
            data = eddies.BipartiteNetwork(table)
    assert (data.left, data.right, data.num_links) == (tuple("abcd"), tuple("wxyz"), 8)


def test_a_node_called_all_on_one_side_stays():
    table = pd.crosstab(np.array(["Aa", "Ab", "All"]), np.array([*"xyz"]))
    assert eddies.BipartiteNetwork(table).left == ("Aa", "Ab", "All")


def test_repeated_entries_of_a_sparse_matrix_are_one_entry():
    members = coo_array((np.ones(5), ([0, 0, 1, 2, 2], [0, 0, 0, 1, 0])))
    assert dict(eddies.Hypergraph(members).edges[0]) == {0: 2, 1: 1, 2: 1}
    assert members.nnz == 5
    marks = coo_array((np.ones(5, bool), ([0, 0, 1, 1, 2], [1, 1, 0, 2, 1])))
    assert not eddies.Network(marks).directed
    counts = csr_array((np.ones(4), [1, 1, 0, 0], [0, 2, 4]))
    assert eddies.Network(counts, weight=None).num_links == 1


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiDiGraph])
def test_a_view_of_links_has_the_direction_of_its_graph(kind):
    graph = kind([(0, 1), (1, 2), (2, 0)])
    assert eddies.Network(graph.edges()).directed == graph.is_directed()
    assert not eddies.Network(graph.edges(), directed=False).directed


def test_layers_may_have_tuples_for_labels():
    layers = {(medium, year): nx.cycle_graph(6) for medium in "ab" for year in (2020, 2021)}
    data = eddies.MultilayerNetwork(layers)
    assert (data.layers, data.num_nodes, data.num_links) == (tuple(layers), 6, 24)


def test_igraph_layers_are_matched_by_id_where_positions_differ():
    early, late = igraph.Graph([(0, 1), (1, 2)]), igraph.Graph([(0, 1), (1, 2)])
    early.vs["id"] = late.vs["id"] = [*"abc"]
    assert eddies.MultilayerNetwork([early, late]).nodes == (0, 1, 2)
    late.vs["id"] = [*"cbx"]
    assert eddies.MultilayerNetwork([early, late]).nodes == tuple("abcx")
    assert late.vs.attributes() == ["id"]


def test_a_square_matrix_without_names_from_r_is_a_network(written, links):
    text = '"","V1","V2","V3"\n"1",0,1,2\n"2",1,0,0\n"3",2,0,0\n'
    assert links(eddies.read(written("r.csv", text))) == [(1, 2, 1), (1, 3, 2)]
    assert eddies.read(written("r.csv", text), kind="bipartite").right == ("V1", "V2", "V3")
    with pytest.warns(eddies.EddiesWarning, match="kind='bipartite'"):
        assert eddies.read(written("r.csv", text.replace('"3",2', '"3",5'))).directed


def test_ragged_rows_of_links_are_doubted_and_the_advice_works(written):
    rows = (f"{i} {(7 * i + 3) % 40} share {1600000000 + i}{' tag' * (i % 3)}" for i in range(40))
    path = written("shares.edges", "\n".join(row.replace(" tag tag", " a b") for row in rows))
    with pytest.warns(eddies.EddiesWarning, match="field 3 .*'share'.*format='links'"):
        eddies.read(path)
    data = eddies.read(path, format="links", columns={"source": 0, "target": 1})
    assert (data.num_nodes, data.num_links) == (40, 40)


def test_a_graphml_link_takes_the_default_of_the_graph_around_it(written, links):
    text = (
        '<graphml><graph edgedefault="undirected"><node id="c"><graph edgedefault="directed">'
        '<node id="a"/><node id="b"/><edge source="a" target="b"/></graph></node>'
        '<edge source="b" target="c"/></graph></graphml>'
    )
    found = links(eddies.read(written("g.graphml", text)))
    assert [link[:2] for link in found] == [("a", "b"), ("b", "c"), ("c", "b")]


def gexf(edges, graph="", title="weight"):
    return (
        f'<gexf version="1.3"><graph {graph}><attributes class="edge">'
        f'<attribute id="w" title="{title}" type="double"/></attributes>'
        f'<nodes><node id="a"/><node id="b"/><node id="c"/></nodes><edges>{edges}</edges>'
        "</graph></gexf>"
    )


def test_gexf_links_of_mixed_direction_keep_their_own(written, links):
    edges = '<edge source="a" target="b" type="directed"/>'
    edges += '<edge source="b" target="c" type="undirected"/>'
    found = links(eddies.read(written("g.gexf", gexf(edges, 'defaultedgetype="mixed"'))))
    assert [link[:2] for link in found] == [("a", "b"), ("b", "c"), ("c", "b")]


@pytest.mark.parametrize("title", ["weight", "Weight"])
@pytest.mark.parametrize(
    ("own", "time", "weight"), [('weight="2"', 'start="1"', 7), ('weight="2"', "", 2), ("", "", 7)]
)
def test_a_dynamic_gexf_weight_comes_first(written, links, title, own, time, weight):
    edges = (
        f'<edge source="a" target="b" {own}><attvalues><attvalue for="w" value="7" {time}/>'
        '</attvalues></edge><edge source="b" target="c" weight="4"/>'
    )
    with warnings.catch_warnings(action="ignore"):
        data = eddies.read(written("g.gexf", gexf(edges, title=title)))
    assert links(data) == [("a", "b", weight), ("b", "c", 4)]


def test_matrix_market_takes_unsigned_counts(tmp_path, links):
    mmwrite(tmp_path / "m.mtx", coo_array(np.array([[0, 2, 0], [2, 0, 3], [0, 3, 0]], np.uint32)))
    assert [link[2] for link in links(eddies.read(tmp_path / "m.mtx"))] == [2, 3]


def test_matrix_market_without_its_banner(written):
    with pytest.warns(eddies.EddiesWarning, match="triangular"):
        data = eddies.read(written("m.mtx", "4 4 3\n2 1\n3 2\n4 3\n"))
    assert (data.num_nodes, data.num_links, data.directed) == (4, 3, False)
    path = written("m.mtx", "from to\n2 1\n3 2\n4 3\n")
    with pytest.raises(eddies.InputError, match="format='table'"):
        eddies.read(path)
    assert eddies.read(path, format="table").num_links == 3


def test_graphml_weights_of_links_hyperedges_and_their_ends(written, links):
    keys = '<key id="w" for="{}" attr.name="weight"><default>3</default></key>'
    edges = '<edge source="a" target="b"/><edge source="a" target="c" weight="5"/>'
    edges += '<edge source="b" target="c"><data key="w">7</data></edge>'
    text = f"<graphml>{keys.format('all')}<graph>{edges}</graph></graphml>"
    assert [link[2] for link in links(eddies.read(written("g.graphml", text)))] == [3, 5, 7]
    ends = '<endpoint node="a"/><endpoint node="b"><data key="w">2</data></endpoint>'
    text = (
        f"<graphml>{keys.format('endpoint')}<graph><hyperedge>{ends}</hyperedge></graph></graphml>"
    )
    data = eddies.read(written("g.graphml", text))
    assert (data.edges, data.weights) == ({0: {"a": 3, "b": 2}}, {0: 1})


def test_a_gexf_weight_is_known_by_its_id_and_has_a_default(written, links):
    text = (
        '<gexf><graph><attributes class="edge" mode="dynamic"><attribute id="weight" title="Poids" '
        'type="double"><default>3</default></attribute></attributes><edges>'
        '<edge source="a" target="b"/><edge source="a" target="c" weight="5"/>'
        '<edge source="b" target="c" weight="5"><attvalues><attvalue for="weight" value="7"/>'
        "</attvalues></edge></edges></graph></gexf>"
    )
    assert [link[2] for link in links(eddies.read(written("g.gexf", text)))] == [3, 5, 7]


def test_defaults_of_keys_are_not_copied_to_each_node_and_link(written):
    keys = "".join(f'<key id="k{n}"><default>x</default></key>' for n in range(1000))
    body = "".join(f'<node id="{n}"/><edge source="{n}" target="0"/>' for n in range(1000))
    path = written("g.graphml", f"<graphml>{keys}<graph>{body}</graph></graphml>")
    tracemalloc.start()
    try:
        assert eddies.read(path).num_links == 1000
        assert tracemalloc.get_traced_memory()[1] < 8_000_000
    finally:
        tracemalloc.stop()


def test_a_legend_below_a_pajek_partition_is_left_out(written):
    found = eddies.read(written("a.clu", "*Vertices 3\n1\n2\n1\n\n1 - CLUB\n2 - FIRM\n"))
    assert found.assignments == {1: (1,), 2: (2,), 3: (1,)}


@pytest.mark.parametrize(
    ("row", "name"),
    [("{0} {1} kind{2}", "a.txt"), ("u{0} u{1} kind{2}", "a.txt"), ("{0} {1} {3}", "a.edges")],
)
def test_ragged_links_with_several_kinds_are_doubted(written, row, name):
    rows = (
        row.format(n, (n + 1) % 40, n % 3, (n + 7) % 40) + " 50 51"[: 3 * (n % 3)]
        for n in range(40)
    )
    path = written(name, "\n".join(rows))
    with pytest.warns(eddies.EddiesWarning, match="format='links'"):
        eddies.read(path)
    assert eddies.read(path, format="links", columns={"source": 0, "target": 1}).num_links == 40


def test_any_path_like_object_names_a_file(written):
    with os.scandir(written("a.txt", "1 2\n").parent) as entries:
        assert eddies.read(next(entries)).num_links == 1


@pytest.mark.parametrize("nodes", [30, 500])
def test_small_weights_and_times_among_ragged_ids_are_doubted(written, nodes):
    random = np.random.default_rng(0)
    rows = [[*random.choice(nodes, 2, False), *random.integers(1, 6, 1 + n % 2)] for n in range(90)]
    path = written("a.txt", "\n".join(" ".join(map(str, row)) for row in rows))
    with pytest.warns(eddies.EddiesWarning, match="field 3 .*format='links'"):
        eddies.read(path)
    groups = (random.choice(nodes, 3 + n % 2, False) for n in range(90))
    path = written("b.txt", "\n".join(" ".join(map(str, sorted(group))) for group in groups))
    assert eddies.read(path).num_edges == 90


@pytest.mark.parametrize(
    ("name", "weights"), [("ts", [1, 1]), ("day", [1, 1]), ("day_count", [4, 7])]
)
def test_the_names_of_times_are_those_of_events(written, links, name, weights):
    data = eddies.read(written("a.csv", f"who,whom,{name}\na,b,4\nb,c,7\n"), kind="network")
    assert [link[2] for link in links(data)] == weights


def test_the_ends_of_a_time_span_are_no_nodes(written):
    with pytest.raises(eddies.InputError, match="could hold several kinds"):
        eddies.read(written("a.csv", "from_timestamp,to_timestamp,who,whom\n1,2,a,b\n3,4,b,c\n"))
