"""Pajek files for other libraries."""

import pytest

import eddies
import samples
from contents import contents, links
from eddies import BipartiteNetwork, Network

ODD = ['say "hi"', "back\\", "it's # 5%", "José", "&#34;", "*Edges"]
NETWORKS = {
    "from zero": Network([(0, 1, 2.5), (1, 7, 1e-12), (7, 7)], nodes=[3]),
    "directed": Network([("a", "b"), ("b", "a", 3), ("a", "b", 1e30)], directed=True),
    "odd labels": Network([(label, "hub") for label in ODD]),
    "two modes": BipartiteNetwork([("a", "x", 2), ("b", "x"), ("b", "y", 0.5)]),
    "shared labels": BipartiteNetwork([(1, 1), (1, 2, 3), (2, 2)]),
}


@pytest.fixture(params=NETWORKS)
def saved(request, tmp_path):
    NETWORKS[request.param].save(tmp_path / "a.net", format="pajek")
    return NETWORKS[request.param], str(tmp_path / "a.net")


def test_it_comes_back_whole(saved):
    data, path = saved
    assert contents(eddies.read(path)) == contents(data)


@pytest.mark.parametrize("library", ["igraph", "networkx"])
def test_other_libraries_read_the_same_links_and_sides(saved, library):
    data, path = saved
    peer = pytest.importorskip(library)
    graph = peer.Graph.Read_Pajek(path) if library == "igraph" else peer.read_pajek(path)
    back = type(data)(graph)
    assert repr(back) == repr(data)
    assert list(back.flow().visit_rates.values()) == pytest.approx(
        list(data.flow().visit_rates.values())
    )
    assert sorted(link[2] for link in links(back)) == sorted(link[2] for link in links(data))


def test_the_extension_paj_needs_no_format(tmp_path):
    NETWORKS["two modes"].save(tmp_path / "a.paj")
    assert '*Vertices 4\n1 "a" 0.0 0.0 ellipse bipartite 0\n' in (tmp_path / "a.paj").read_text()


def test_what_those_libraries_cannot_read_is_refused(tmp_path):
    with pytest.raises(eddies.InputError, match=r"no MultilayerNetwork.*leave out format="):
        samples.multilayer(str).save(tmp_path / "a.net", format="pajek")
    with pytest.raises(eddies.InputError, match="format must be"):
        NETWORKS["directed"].save(tmp_path / "a.net", format="dot")
    assert not list(tmp_path.iterdir())
