import pytest

import eddies
from contents import inter_links, links, members
from eddies import BipartiteNetwork, InputError, MultilayerNetwork, Network, StateNetwork
from sample_files import SAMPLES

MTX = "%%MatrixMarket matrix"


@pytest.fixture
def sample(read):
    return lambda name, **options: read(SAMPLES[name], name, **options)


def test_sectioned_hypergraph(sample, read):
    data = sample("hyper.txt")
    assert (data.edges, data.weights) == ({1: {1: 1, 2: 4, 3: 1}}, {1: 2.5})
    assert data.names == {1: "José", 2: "b"}
    repeated = read("*HYPEREDGES / e a b a 1 / *weights / e a 2 / e a 3")
    assert repeated.edges == {"e": {"a": 3, "b": 1}}
    assert repeated.source.dropped == {"repeated members": 1, "repeated member weights": 1}


def test_pajek_directions(sample, read):
    data = sample("pajek.net")
    assert (data.nodes, data.names, data.directed) == ((1, 2, 3, 4), {1: "a b"}, True)
    assert sorted(links(data)) == [(1, 2, 1), (1, 2, 1.5), (2, 1, 1), (2, 3, 1), (3, 2, 1)]
    assert links(sample("pajek.net", directed=False)) == [(1, 2, 1.5), (2, 3, 1), (2, 1, 1)]
    assert not read("*Arcs / *Edges / 1 2").directed
    assert links(read("*Links / 1 2", directed=True)) == [(1, 2, 1)]


def test_pajek_vertices(read):
    data = read('A title / *Network x / *Vertices 3 / 10 "say "hi" *" 1 / *Edges / 0 10 2 c Blue')
    assert (data.nodes, data.names, links(data)) == ((10, 0), {10: 'say "hi" *'}, [(0, 10, 2)])
    assert read("*Vertices 2").nodes == (1, 2)
    assert links(read("*Vertices 2 / *Matrix / 0 3 / 3 0")) == [(1, 2, 3)]


def test_two_modes(sample, read):
    assert links(sample("sides.net")) == [(1, 3, 1), (2, 3, 0.5)]
    assert links(sample("matrix.net")) == [(1, 2, 1), (1, 3, 2.5)]
    assert isinstance(sample("sides.net", kind="network"), Network)
    assert sample("sides.net", kind="hypergraph").edges == {3: {1: 1, 2: 0.5}}
    for text, options in (("*Vertices 4 2", {}), ("*Vertices 4", {"kind": "bipartite"})):
        data = read(f"{text} / *Edges / 1 3", **options)
        assert (type(data), data.left, data.right) == (BipartiteNetwork, (1, 2), (3, 4))


def test_layers(sample, read):
    data = sample("intra.net")
    assert (links(data), inter_links(data)) == ([(1, 1, 2, 1.5), (2, 1, 3, 1)], [(1, 1, 2, 0.5)])
    assert links(sample("a_multiplex.edges")) == [(1, 1, 2, 1), (2, 2, 3, 0.5)]
    full = sample("full.net")
    assert links(full) == [((1, 1), (2, 1), 1), ((2, 1), (3, 2), 2.5)]
    assert (full.nodes, full.directed) == ((1, 2, 3), False)
    assert isinstance(read("*Multiplex / 1 1 1 2"), StateNetwork)
    assert isinstance(read("*Multiplex / 1 1 1 2", kind="multilayer"), MultilayerNetwork)


def test_states(sample):
    data = sample("states.net", directed=True)
    assert (data.states, data.nodes, data.names) == ((1, 2, 3), (1, 2), {1: "a"})
    assert (links(data), data.directed) == ([(1, 3, 1), (3, 2, 0.5)], True)


def test_konect(sample, read):
    assert links(sample("out.konect")) == [(1, 1, 2.5), (1, 2, 1)]
    data = read("% asym positive / 1 2 3 1234567890")
    assert (links(data), data.directed) == ([(1, 2, 3)], True)
    assert not read("% SYM unweighted / 1 2").directed


def test_matrix_market(sample, read):
    data = sample("sparse.mtx")
    assert (data.nodes, data.directed, links(data)) == ((1, 2, 3), False, [(2, 1, 0.5), (3, 3, 1)])
    assert sample("sparse.mtx", directed=True).num_links == 3
    dense = sample("dense.mtx")
    assert (links(dense), dense.directed) == ([(2, 1, 1.5), (1, 2, 2)], True)
    assert read(f"{MTX} coordinate pattern general / 3 3 2 / 1 2 / 2 3").directed
    assert links(read(f"{MTX} array real symmetric / 2 2 / 0 / 3 / 4")) == [(2, 1, 3), (2, 2, 4)]
    wide = f"{MTX} coordinate pattern general / 2 3 2 / 1 3 / 2 3"
    assert read(wide).right == (1, 2, 3)
    assert members(read(wide, kind="hypergraph")) == [[], [], [1, 2]]


def test_hmetis(sample, read):
    data = sample("circuit.hgr")
    assert (members(data), data.weights) == ([[1, 2], [2, 3]], {1: 5, 2: 7})
    assert read("1 4 / 2 3", format="hmetis").nodes == (1, 2, 3, 4)


def test_sizes_and_members(read, tmp_path):
    with pytest.raises(InputError, match="needs its simplices file"):
        read("2 / 1", "a-nverts.txt")
    assert members(read("4 / 7 / 4", "a-simplices.txt")) == [[4, 7], [4]]
    assert members(eddies.read(tmp_path / "a-nverts.txt")) == [[4, 7], [4]]
    with pytest.raises(InputError, match="add up to 3 members, not 2"):
        read("4 / 7", "a-simplices.txt")


def test_json(sample, read):
    hif = sample("hif.json")
    assert (hif.edges, hif.weights) == ({"e": {"José": 2.5, 1: 1}}, {"e": 2})
    xgi = sample("xgi.json")
    assert (members(xgi), xgi.weights, xgi.names) == ([["1", "2"]], {"e": 2.5}, {"1": "a"})
    assert read('{"incidences": [], "edges": [{"edge": 1, "attrs": {"weight": 3}}]}').weights == {
        1: 3
    }
    directed = '{"network-type": "directed", "incidences": [{"edge": 1, "node": 2}]}'
    with pytest.raises(InputError, match="directed=False"):
        read(directed)
    assert members(read(directed, directed=False)) == [[2]]


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("*Vertices / 1 a / *Edges / 1 2 / 2 6.5", {}, "line 5: expected whole numbers"),
        ("*Vertices / 1 a / *Colours / 1", {}, r"line 3: unknown section '\*Colours'"),
        ("a title / 1 2 / *Edges / 1 2", {}, "line 2: data stands above"),
        ("*Vertices many", {}, "line 1: expected '.Vertices count"),
        ("*Edges / 1 2", {"kind": "states"}, "not 'states'"),
        ("*Edges / 1 2 / 2 3", {"kind": "bipartite"}, "node 2 is both a source and a target"),
        ("*Bipartite 3 / 1 2", {}, r"link \(1, 2\) joins two nodes of the left side"),
        ("*Bipartite 2 / 1 2", {"directed": True}, "has no directions"),
        ("*Hyperedges / 1 1 2 x", {}, "line 2: the weight 'x'"),
        ("*Hyperedges / 1 1 2 1 / 1 2 3 1", {}, "line 3: this hyperedge is declared twice"),
        ("*Hyperedges / 1 1 2 1 / *Weights / 1 3 1", {}, "line 4: this node is not a member"),
        ("*Hyperedges / 1 1 2 1 / *Edges / 1 2", {}, r"line 3: \*Edges has no place"),
        ("% sym signed / 1 2 -1", {}, "line 2: a weight must not be negative"),
        (f"{MTX} coordinate complex general", {}, "not 'complex'"),
        (f"{MTX} coordinate real general / 2 2 1 / 1 3 1", {}, "line 3: .* from 1 to 2"),
        (f"{MTX} coordinate real general / 2 2 2 / 1 2 1", {}, "promises 2 entries, and 1"),
        (f"{MTX} array real general / 2 2 / 1", {}, "should have 4 values"),
        ("2 3 / 1 2", {"format": "hmetis"}, "promises 2 lines, and 1"),
        ("1 3 / 0 2", {"format": "hmetis"}, "line 2: .* from 1 to 3"),
        ('{"incidences": [}', {}, "line 1, column 17: not valid JSON"),
        ('{"incidences": [{"edge": 1, "node": true}]}', {}, r"incidences\[0\] has the node True"),
        ('{"edge-dict": {"e": [[1]]}}', {}, "members of hyperedge 'e'"),
        ("1 2", {"format": "dot"}, "format must be one of"),
        ("1 2", {"kind": "graph"}, "kind must be one of"),
        ("1 2", {"kind": "states"}, r"\*States"),
        ("1 2", {"format": "xlsx"}, "not an xlsx workbook"),
        ("1 2", {"format": "parquet"}, "not a Parquet file"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(read, text, options, message):
    with pytest.raises(InputError, match=message):
        read(text, **options)
