"""Pajek's projects and line forms, and the files that Infomap reads."""

import warnings

import pytest

import eddies
from contents import links
from eddies import EddiesWarning, MultilayerNetwork, Network
from sample_files import SAMPLES

pytestmark = pytest.mark.filterwarnings("error::eddies.EddiesWarning")

VERTICES = '*Vertices 3 / 1 "a" 0.1 0.2 ic Red / 2 "b" / 3 "c" / '


def test_a_project_gives_its_network(read):
    others = "*Partition p / *Vertices 3 / 1 / 1 / 2 / *Cluster c / 1 / *Vector / *Vertices 1 / 5"
    data = read(f"{others} / *Network n / {VERTICES}*Edges / 1 2 / {others}")
    assert (links(data), data.names) == ([(1, 2, 1)], {1: "a", 2: "b", 3: "c"})
    assert data.source.dropped["*Partition sections"] == 2


def test_relations_are_layers(read):
    data = read(SAMPLES["project.paj"])
    assert isinstance(data, MultilayerNetwork)
    assert links(data) == [("x", 1, 2, 1), ("y", 2, 3, 1.5), ("y", 3, 2, 1.5)]
    prefixed = read(f'{VERTICES}*Arcs :1 "x" / *Arcs :2 "y" / *Arcs / 1: 1 2 / 2: 2 3 0.5')
    assert links(prefixed) == [("x", 1, 2, 1), ("y", 2, 3, 0.5)]
    matrices = read("*Vertices 2 / *Matrix :1 / 0 1 / 0 0 / *Matrix :2 / 0 0 / 4 0")
    assert links(matrices) == [(1, 1, 2, 1), (2, 2, 1, 4)]


@pytest.mark.parametrize(
    "rows",
    ["2: 1 2 / 2: 2 3 4", "1 2 c Red / 2 3 4 c Blue", '1 2 L "x y" / 2 3 4', "01 +2 / 002 3 4"],
)
def test_line_forms(read, rows):
    data = read(f"{VERTICES}*Arcs / {rows} / *End")
    assert (type(data), links(data)) == (Network, [(1, 2, 1), (2, 3, 4)])


def test_times_are_left_out_with_a_word(read):
    with pytest.warns(EddiesWarning, match=r"times of links \(2\)"):
        assert links(read(f"{VERTICES}*Arcs / 1 2 [1-3] / 2 3 4 [2,5-*]")) == [(1, 2, 1), (2, 3, 4)]


def test_a_name_ends_before_quoted_attributes(read):
    data = read('*vertices 2 / 1 Ann 0.0 0.0 ellipse / 2 "Bo Chen" 0.0 0.0 box city "Old Town"')
    assert data.names == {1: "Ann", 2: "Bo Chen"}


@pytest.mark.parametrize("top", ["", "*Vertices 3 / ", "*Partition p / *Vertices 3 / "])
def test_a_partition_of_one_module_a_line(read, top):
    assert read(f"{top}1 / 1 / 2", "a.clu").membership() == {1: 1, 2: 1, 3: 2}


PAIRS = [(1, 2), (2, 3), (3, 1), (3, 4), (4, 5), (5, 6), (6, 4)]
LINKS = "".join(f"{u} {v} {u} / " for u, v in PAIRS)
INTRA = "*Intra / " + "".join(f"{layer} {u} {v} / " for layer in (1, 2) for u, v in PAIRS)
STATES = "*States / " + "".join(f'{state} {state % 4} "s" / ' for state in range(1, 7))


@pytest.mark.parametrize("directed", [None, True])
@pytest.mark.parametrize(
    "text",
    [
        LINKS,
        f"{LINKS}*Edges / 1 6",
        f'*Vertices / 1 "a" / 1 "b" / *Vertices / 2 "c" / *Links / {LINKS}',
        f"{VERTICES}*Edges / {LINKS}",
        f"{STATES}*Links / {LINKS}*Contexts / 1 1 2",
        f"{STATES}1 1 / *States / 7 1 / *Links / {LINKS}7 1 / 1 9",
        f"*Edges / {INTRA}*Inter / 1 2 2 0.5 / 1 9 2",
        f"*Multilayer / 1 1 2 1 1 / {INTRA}",
        f"*Multilayer / 1 1 2 1 1 / {INTRA}*Inter / 1 2 2",
    ],
    ids=range(9),
)
def test_infomap_finds_the_same_codelength(read, tmp_path, text, directed):
    warnings.simplefilter("ignore", EddiesWarning)
    flow = read(text, "a.net", directed=directed).flow()
    peer = pytest.importorskip("infomap").Infomap("--silent -2 -N 5" + " -d" * bool(directed))
    peer.read_file(str(tmp_path / "a.net"))
    found = eddies.find_modules(flow, two_level=True, threads=1)
    assert found.codelength == pytest.approx(peer.run().codelength)


def test_a_named_relation_needs_no_colon(read):
    data = read('*Vertices 3 / *Arcs 1 "x" / 1 2 / *Arcs 2 "y" / 2 3')
    assert links(data) == [("x", 1, 2, 1), ("y", 2, 3, 1)]


def test_a_minus_in_a_list_makes_no_node(read):
    with pytest.warns(EddiesWarning, match="minus signs"):
        assert links(read("*Vertices 3 / *Edgeslist / 1 -2 3")) == [(1, 2, 1), (1, 3, 1)]


def test_a_net_file_of_links_may_have_further_fields(read):
    with pytest.warns(EddiesWarning, match="fields after the weight"):
        assert links(read("1 2 5 x / 2 3 1 y", "a.net")) == [(1, 2, 5), (2, 3, 1)]
