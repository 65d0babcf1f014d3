"""The papers' results. `python -m benches.papers` runs the slow ones in full."""

import pytest

import eddies
from benches import datasets, published
from benches.papers.multilayer import multilayer_effects
from benches.published import HYPERGRAPHS, WALKS
from engine.cases import close_to
from reference.hypergraphs import hypergraph_flow
from reference.map_equation import codelength
from reference.networks import bipartite_flow

ROUNDING = 5e-7
every_walk = pytest.mark.parametrize("walk", WALKS)


@pytest.fixture(scope="module")
def find(data_dir):
    return data_dir.joinpath


@pytest.fixture(scope="module")
def collaboration(find):
    data = datasets.collaboration(find)
    return {
        name: eddies.find_modules(data.flow(**walk), trials=100) for name, walk in WALKS.items()
    }


@every_walk
def test_the_schematic_hypergraph(find, walk):
    flow = datasets.hypergraph(find, "hypergraphs/schematic.txt").flow(**WALKS[walk])
    found, figures = eddies.find_modules(flow, two_level=True), HYPERGRAPHS[walk]
    assert found.codelength == pytest.approx(figures.schematic, abs=ROUNDING)
    assert found.num_modules == figures.schematic_modules
    assert found.overlap == pytest.approx(figures.schematic_overlap, abs=5e-4)


@every_walk
def test_collaboration_is_no_longer_than_the_paper(collaboration, walk):
    assert collaboration[walk].codelength <= HYPERGRAPHS[walk].collaboration


@every_walk
def test_collaboration_is_no_longer_than_infomap(collaboration, walk):
    assert collaboration[walk].codelength <= HYPERGRAPHS[walk].collaboration_infomap + ROUNDING


@pytest.mark.parametrize("walk", ["lazy unipartite", "non-lazy similarity"])
def test_collaboration_has_the_reference_codelength(collaboration, walk):
    found = collaboration[walk]
    flow = hypergraph_flow(found.flow.data.edges, found.flow.data.weights, **WALKS[walk])
    assert found.codelength == close_to(codelength(flow, found.assignments))


def test_overlap_never_lengthens_the_lazy_walk(collaboration):
    lengths = {walk: found.codelength for walk, found in collaboration.items()}
    assert lengths["lazy multilayer"] <= lengths["lazy unipartite"] + 1e-9


@pytest.mark.parametrize("walk", ["lazy bipartite", "lazy unipartite"])
def test_the_quick_fossil_walks(find, walk):
    flow = datasets.hypergraph(find, "hypergraphs/fossils.txt").flow(**WALKS[walk])
    assert eddies.find_modules(flow, trials=20).codelength <= HYPERGRAPHS[walk].fossils + 1e-4


def test_the_fossil_similarity_walk_is_not_expanded(find):
    data = datasets.hypergraph(find, "hypergraphs/fossils.txt")
    flow = data.flow(**WALKS["lazy similarity"])
    assert flow.nbytes < 174_000_000  # Under one byte for each link of the expanded network.
    found = eddies.find_modules(flow, trials=1)
    assert found.codelength < HYPERGRAPHS["lazy similarity"].fossils + 0.02
    assert found.overlap > 1.1


@pytest.mark.parametrize(("bias", "grouping"), published.SIX_NODES)
def test_the_six_node_hypergraph(bias, grouping):
    flow = datasets.six_nodes().flow(size_bias=bias)
    modules = datasets.six_node_modules(grouping)
    scores = (eddies.codelength, eddies.stability)
    for score, expected in zip(scores, published.SIX_NODES[bias, grouping], strict=True):
        found = [score(flow, modules, markov_time=time) for time in published.SIX_NODE_TIMES]
        assert found == pytest.approx(expected, abs=ROUNDING)


@pytest.mark.parametrize("time", published.COLLABORATION_STABILITY)
def test_collaboration_is_as_stable_as_pygenstability(find, time):
    flow = datasets.unweighted(datasets.collaboration(find)).flow(size_bias=0)
    found = eddies.find_stable_modules(flow, markov_time=time, trials=100)
    assert found.stability >= published.COLLABORATION_STABILITY[time][0] - ROUNDING


@pytest.mark.parametrize("name", [name for name, f in published.BIPARTITE.items() if f.program])
@pytest.mark.parametrize("information", published.TYPE_INFORMATION)
def test_bipartite_networks_are_no_longer_than_the_authors_program(find, name, information):
    theirs = published.BIPARTITE[name].program[published.TYPE_INFORMATION.index(information)]
    data = datasets.bipartite(find, name)
    found = eddies.find_modules(data, type_information=information, trials=100)
    assert found.codelength <= theirs + ROUNDING

    links = found.flow.expand(weights=True).iter_rows()
    flow = bipartite_flow([(u[0], v[0], weight) for u, v, weight in links if u[1] == "left"])
    expected = codelength(flow, found.assignments, type_information=information)
    assert found.codelength == close_to(expected)


def test_fonseca_ganade_with_one_side_coded(find):
    flow = datasets.bipartite(find, "Fonseca-Ganade").flow(coded="left")
    infomap_best_of_100 = 1.479859
    assert eddies.find_modules(flow, trials=100).codelength <= infomap_best_of_100 + ROUNDING


@pytest.mark.parametrize(("name", "trials"), [("Pierre Auger", 10), ("arXiv", 2)])
def test_the_multilayer_table(find, name, trials):
    """A shorter partition than Infomap's has slightly different measures."""
    effects, _ = multilayer_effects(datasets.multilayer(find, name), trials)
    column = published.MULTILAYER_NETWORKS.index(name)
    for measure, figures in published.MULTILAYER_INFOMAP.items():
        if "codelength" in measure:
            assert figures[column] - 0.1 < effects[measure] <= figures[column] + ROUNDING, measure
        else:
            assert effects[measure] == pytest.approx(figures[column], rel=0.08), measure


@pytest.mark.parametrize("information", [0.9, 1])
def test_type_information_beats_the_ordinary_partition(find, information):
    data = datasets.bipartite(find, "Scottish directors")
    ordinary = eddies.find_modules(data, two_level=True)
    found = eddies.find_modules(data, two_level=True, type_information=information)
    assert found.codelength <= eddies.codelength(data, ordinary, type_information=information)


@pytest.mark.parametrize("time", [10, 30, 100])
def test_long_times_do_not_bring_the_singletons_back(find, time):
    flow = datasets.zoo(find).flow(size_bias=2)
    assert eddies.find_stable_modules(flow, markov_time=time).num_modules < 10
