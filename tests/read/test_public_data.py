import pytest

import eddies
from eddies import InputError

SIDES = {"kind": "bipartite", "encoding": "cp1252"}


@pytest.mark.parametrize(
    ("name", "options", "counts"),
    [
        ("hypergraphs/schematic.txt", {}, [10, 5, 16]),
        ("hypergraphs/fossils.txt", {}, [13276, 77, 39528]),
        ("hypergraphs/hyperedges-contact-high-school-classes.txt", {}, [327, 7818]),
        ("percolation/ndc-classes.tsv", {}, [39, 67]),
        ("percolation/modular-small-noise.txt", {}, [500, 1650]),
        ("multilayer/pierreauger_multiplex.edges", {}, [514, 16, 7153]),
        ("networks/Wiki-Vote.txt", {"directed": True}, [7115, 103689]),
        ("networks/email-Enron.txt.gz", {}, [36692, 367662]),
        ("formats/diseasome-xgi.json", {}, [516, 903]),
        ("formats/ibm01.hgr", {}, [12752, 14111]),
        ("formats/email-Enron-nverts.txt", {}, [143, 10883]),
        ("formats/4elt.graph", {}, [15606, 45878]),
        ("formats/M_PL_002.csv", {}, [43, 64, 196]),
        ("formats/genes.gmt", {}, [682, 8]),
        ("formats/polBooks.paj", {}, [105, 441]),
        ("formats/SupremeCourt.net", {"kind": "multilayer"}, [35, 3, 234]),
        ("formats/thiers_2012.csv", {"format": "contacts"}, [180, 45047]),
        ("formats/thiers_2012.csv", {"window": 86_400}, [180, 8]),
        ("labelled/football.gml", {}, [115, 613]),
        ("formats/hif/lesmis.hif.json", {}, [80, 402]),
        ("formats/hif/e-coli.json", {"directed": False}, [72, 141]),
    ],
)
def test_sizes(data_dir, name, options, counts):
    assert list(eddies.read(data_dir / name, **options)._counts().values())[: len(counts)] == counts


@pytest.mark.parametrize(
    ("name", "counts"),
    [
        ("fonseca-ganade.net", (19, 10, 38)),
        ("scottish-directors.net", (86, 131, 348)),
        ("norwegian-directors.txt", (212, 854, 1148)),
        ("youtube-groupmemberships.txt", (25007, 88490, 286913)),
    ],
)
def test_largest_components_are_those_published(data_dir, name, counts):
    data = eddies.read(data_dir / "bipartite" / name, **SIDES).largest_component()
    assert (len(data.left), len(data.right), data.num_links) == counts


@pytest.mark.filterwarnings("error::eddies.EddiesWarning")
@pytest.mark.parametrize(
    ("name", "counts", "weight"),
    [
        ("M_SD_001.csv", (28, 50), 655),
        ("string_interactions.tsv", (21, 156), 132.683),
        ("got-network.graphml", (107, 352), 4324),
    ],
)
def test_total_weights(data_dir, name, counts, weight):
    data = eddies.read(data_dir / "formats" / name)
    assert (data.num_nodes, data.num_links) == counts
    assert data._arrays.weights.sum() == pytest.approx(weight)


def test_the_collaboration_component_is_that_published(data_dir):
    data = eddies.read(data_dir / "hypergraphs/collaboration.txt").largest_component()
    assert (data.num_nodes, sum(len(edge) > 1 for edge in data.edges.values())) == (361, 220)


def test_the_standards_valid_files_load_unless_a_weight_is_negative(data_dir):
    refused = []
    for path in (data_dir / "formats/hif/HIF-compliant").iterdir():
        try:
            eddies.read(path, directed=False)
        except InputError as error:
            refused.append((path.name, "negative" in str(error)))
    assert refused == [("single_incidence_with_weights.json", True)]


def test_the_standards_invalid_files_are_refused(data_dir):
    paths = list((data_dir / "formats/hif/HIF-non-compliant").iterdir())
    assert paths
    for path in paths:
        with pytest.raises(InputError, match=r"HIF|must be|required"):
            eddies.read(path, directed=False)
