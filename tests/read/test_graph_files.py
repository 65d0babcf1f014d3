"""GraphML, GEXF, GML and node-link JSON."""

import json

import pytest

import eddies
from contents import links, members
from eddies import EddiesWarning, InputError, TooLargeError

pytestmark = pytest.mark.filterwarnings("error::eddies.EddiesWarning")

LINKS = [("Zoë", 'a & "<b>"', 2.5), ("Zoë", 'a & "<b>"', 1), ('a & "<b>"', "007", 1e-9)]
NODES = '<node id="a"/><node id="b"/><node id="c"/>'


def named_links(data):
    return [(data.names.get(u, u), data.names.get(v, v), w) for u, v, w in links(data)]


def write(format, graph, path):
    nx = pytest.importorskip("networkx")
    if format == "node-link":
        path.write_text(json.dumps(nx.node_link_data(graph, edges="edges")))
    else:
        getattr(nx, f"write_{format}")(graph, path)


def graphml(body, keys="", direction="undirected"):
    return f'<graphml>{keys}<graph edgedefault="{direction}">{body}</graph></graphml>'


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("format", ["graphml", "gexf", "gml", "node-link"])
def test_what_networkx_writes(tmp_path, format, directed):
    nx = pytest.importorskip("networkx")
    graph = nx.MultiDiGraph() if directed else nx.MultiGraph()
    graph.add_weighted_edges_from(LINKS)
    graph.add_node("alone")
    write(format, graph, tmp_path / "no suffix")
    data = eddies.read(tmp_path / "no suffix")
    assert (data.source.format, data.directed, data.num_nodes) == (format, directed, 4)
    assert named_links(data) == LINKS
    unweighted = eddies.read(tmp_path / "no suffix", columns={"weight": None}, directed=False)
    assert ([link[2] for link in links(unweighted)], unweighted.directed) == ([1] * 3, False)


@pytest.mark.parametrize("format", ["graphml", "gexf", "gml", "node-link"])
def test_marked_sides(tmp_path, format):
    write(format, pytest.importorskip("networkx").complete_bipartite_graph(1, 2), tmp_path / "a")
    data = eddies.read(tmp_path / "a", kind="bipartite")
    assert (data.left, data.right) == ((0,), (1, 2))
    assert members(eddies.read(tmp_path / "a", kind="hypergraph")) == [[0], [0]]


@pytest.mark.parametrize("format", ["graphml", "gml", "pajek"])
def test_what_igraph_writes(tmp_path, format):
    rows = [("Ann", "Bo", 2.0), ("Bo", "Cy", 0.5)]
    graph = pytest.importorskip("igraph").Graph.TupleList(rows, directed=True, weights=True)
    graph.write(str(tmp_path / "a"), format)
    data = eddies.read(tmp_path / "a")
    assert (named_links(data), data.directed) == (rows, True)


def test_graphml_defaults_and_mixed_directions(read):
    key = '<key id="w" for="edge" attr.name="Weight" attr.type="int"><default>3</default></key>'
    edges = '<edge source="a" target="b" directed="true"/>'
    edges += '<edge source="b" target="c"><data key="w">5</data></edge>'
    data = read(graphml(NODES + edges, key))
    assert (links(data), data.directed) == ([("a", "b", 3), ("b", "c", 5), ("c", "b", 5)], True)


def test_graphml_hyperedges(read):
    ends = "".join(f'<endpoint node="{node}"/>' for node in "abc")
    data = read(graphml(f'{NODES}<hyperedge>{ends}</hyperedge><edge source="a" target="b"/>'))
    assert members(data) == [["a", "b", "c"], ["a", "b"]]


def hyperedge(**types):
    ends = (f'<endpoint node="{node}" type="{type}"/>' for node, type in types.items())
    return f"<hyperedge>{''.join(ends)}</hyperedge>"


def test_graphml_endpoints_give_tails_and_heads(read):
    key = '<key id="w" attr.name="weight"/>'
    body = '<hyperedge><data key="w">5</data><endpoint node="a" type="in"/><endpoint node="c"/>'
    body += '<endpoint node="b" type="out"><data key="w">2</data></endpoint></hyperedge>'
    body += '<edge source="c" target="a" directed="true"/><edge source="a" target="b"/>'
    meant = [({"b": 2, "c": 1}, ["a", "c"]), (["c"], ["a"]), (["a", "b"], ["a", "b"])]
    meant = eddies.DirectedHypergraph(meant, [5, 1, 1])
    for options in ({}, {"directed": True}, {"kind": "directed_hypergraph"}):
        data = read(graphml(NODES + body, key), **options)
        assert (data.nodes, data.edges, data.weights) == (tuple("abc"), meant.edges, meant.weights)


def test_graphml_endpoints_may_lose_their_directions(read):
    text = graphml(NODES + hyperedge(a="out", b="in", c="in"))
    assert members(read(text, directed=False)) == [["a", "b", "c"]]
    with pytest.warns(EddiesWarning, match=r"left out: directions \(1\)"):
        assert members(read(text, kind="hypergraph")) == [["a", "b", "c"]]


def test_a_graphml_hyperedge_of_two_ends_leads_from_out_to_in(read):
    data = read(graphml(NODES + hyperedge(a="in", b="out") + hyperedge(a="out", c="in")))
    assert (links(data), data.directed) == ([("b", "a", 1), ("a", "c", 1)], True)


@pytest.mark.parametrize(
    ("default", "own", "found"),
    [
        ("", "", "ab bc"),
        ('defaultedgetype="mutual"', "", "ab bc"),
        ('defaultedgetype="directed"', "", "ab bc directed"),
        ('defaultedgetype="directed"', 'type="mutual"', "ab bc cb directed"),
        ('defaultedgetype="directed"', 'type="undirected"', "ab bc cb directed"),
        ('defaultedgetype="mutual"', 'type="directed"', "ab bc ba directed"),
        ("", 'type="directed"', "ab bc ba directed"),
    ],
)
def test_gexf_directions(read, default, own, found):
    edges = f'<edge source="a" target="b" weight="2"/><edge source="b" target="c" {own}/>'
    data = read(f"<gexf><graph {default}><edges>{edges}</edges></graph></gexf>")
    assert [u + v for u, v, _ in links(data)] + ["directed"] * data.directed == found.split()
    assert all(weight == (2 if "a" in ends else 1) for *ends, weight in links(data))


@pytest.mark.parametrize(
    "document",
    [
        {
            "nodes": [{"name": "a"}, {"name": "b"}],
            "links": [{"source": 0, "target": 1, "value": 3}],
        },
        {"edges": [{"from": "a", "to": "b", "weight": "3"}]},
        {"edges": [{"source": "a", "target": "b", "attributes": {"weight": 3}}]},
    ],
)
def test_the_json_of_d3_and_its_like(read, document):
    assert named_links(read(json.dumps(document))) == [("a", "b", 3)]


def test_gml_below_a_comment_with_nested_lists(read):
    text = '# a note / Creator "me" / graph / [ node [ id 0 label "A" graphics [ x 1 ] ] / '
    text += "node [ id 1 ] edge [ source 1 target 0 value 2.5 ] ]"
    assert named_links(read(text)) == [(1, "A", 2.5)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (graphml(f'{NODES}<edge source="a" target="z"/>'), "not declared, such as 'z'"),
        (graphml(NODES).replace("</graphml>", "<graph/></graphml>"), "graphs after the first"),
        (
            '<gexf><graph><edges><edge source="a" target="b" start="1"/></edges></graph></gexf>',
            r"times of links \(1\)",
        ),
        (graphml(NODES * 2), "share an id, such as 'a'"),
        ('graph [ edge [ source 1 target 2 length "3.5" ] ]', "'length' was not used"),
    ],
)
def test_what_is_left_out_is_told(read, text, message):
    with pytest.warns(EddiesWarning, match=message):
        read(text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (graphml('<edge source="a"/>'), "link 1 lacks its source or its target"),
        (graphml(NODES, direction="sideways"), "not 'sideways'"),
        (graphml(hyperedge(a="in", b="tail")), "'in', 'out' or 'undir', not 'tail'"),
        (" /  / " + graphml("<node>"), "line 3: not valid XML"),
        ('<!DOCTYPE graphml [<!ENTITY a "aaaa">]>' + graphml("&a;"), "XML entities"),
        ("graph [ edge [ source 1 target 2 weight -1 ] ]", r"link \(1, 2\) has weight -1"),
        ("graph [ directed 2 ]", "directed must be 0 or 1"),
        ('{"links": [{"source": {}, "target": 1}]}', "the id of a node must be"),
    ],
)
def test_a_bad_graph_is_refused(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize("text", [graphml("<a>" * 5000), "graph [ " + "a [ " * 5000])
def test_nesting_has_a_limit(read, text):
    with pytest.raises(TooLargeError, match="nested over 1,000 levels"):
        read(text)


@pytest.mark.parametrize(
    "text",
    [
        graphml('<edge source="1" target="2" weight="4"/>'),
        graphml(
            '<edge source="1" target="2"><data key="d">4</data></edge>',
            '<key id="d" attr.name="Edge Weight" attr.type="string"/>',
        ),
        '<gexf><graph><edge source="1" target="2" type="sim" cardinal="4"/></graph></gexf>',
        'graph [ node [ id 1 ] node [ id 2 ] edge [ source "1" target "2" weight 4 ] ]',
        '{"nodes": [1, 2], "edges": [[1, 2, 4]]}',
        '[{"source": 1, "target": 2, "weight": 4}]',
        '{"nodes": [1, 2], "links": [{"source": {"id": 1}, "target": "2", "value": 4}]}',
        '{"graph": [], "nodes": [{"id": 2}, {"id": 1}], "links": [[1, 0, 4]]}',
        '{"graph": {"edges": [{"source": 1, "target": 2, "metadata": {"weight": 4}}]}}',
    ],
)
def test_dialects(read, text):
    data = read(text)
    assert (links(data), data.num_nodes) == ([(1, 2, 4)], 2)


def test_gml_ids_stay_as_written(read):
    assert read("graph [ node [ id 1_0 ] node [ id 10 ] ]").nodes == ("1_0", 10)


@pytest.mark.parametrize(
    ("late", "early"),
    [
        ('timestamp="10"', 'timestamp="9"'),
        ('start="2005-03-01"', 'start="2001-01-01" end="2005-03-01"'),
        ('start="5"', 'end="5"'),
        ('intervals="&lt;[1, 2]; [7, 8]&gt;"', 'intervals="&lt;[3, 4]&gt;"'),
    ],
)
def test_the_last_weight_in_gexf_is_the_last_in_time(read, late, early):
    values = f'<attvalue for="weight" value="9" {late}/><attvalue for="weight" value="2" {early}/>'
    link = f'<edge source="a" target="b"><attvalues>{values}</attvalues></edge>'
    with pytest.warns(EddiesWarning, match="last weight"):
        assert links(read(f"<gexf><graph>{link}</graph></gexf>")) == [("a", "b", 9)]


@pytest.mark.parametrize("name", ["kind", "relation"])
def test_the_kinds_of_links_in_gexf_can_be_layers(read, name):
    edges = '<edge source="a" target="b" kind="x"/><edge source="a" target="b" kind="y"/>'
    assert read(f"<gexf><graph>{edges}</graph></gexf>", columns={"layer": name}).layers == (
        "x",
        "y",
    )


def test_an_attribute_weight_of_words_can_be_left_out(read):
    text = (
        "graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] "
        'edge [ source 1 target 2 weight "high" ] edge [ source 2 target 3 weight "low" ] ]'
    )
    with pytest.raises(eddies.InputError, match=r"'high'.*columns=\{'weight': None\}"):
        read(text, "g.gml")
    assert read(text, "g.gml", columns={"weight": None}).num_links == 2
