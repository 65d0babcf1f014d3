"""What we write, we read."""

import gzip

import pytest

import eddies
import samples
from contents import contents, links


@pytest.mark.parametrize("labels", ["integers", "mixed"])
@pytest.mark.parametrize(("make", "options"), samples.FLOWS)
def test_partitions_come_back(tmp_path, make, options, labels):
    flow = make(samples.LABELS[labels]).flow(**options)
    partition = eddies.find_modules(flow, trials=1)
    for name in ("a.tree", "a.ftree"):
        partition.save(tmp_path / name)
        back = eddies.read(tmp_path / name)
        assert back.assignments == partition.assignments
        assert back.codelength == partition.codelength
    partition.save(tmp_path / "a.clu", level=-1)
    assert eddies.read(tmp_path / "a.clu").membership() == partition.membership(-1)


def test_a_partition_that_was_read_is_written_again(tmp_path):
    partition = eddies.find_modules(samples.multilayer(str), trials=1)
    partition.save(tmp_path / "a.clu")
    eddies.read(tmp_path / "a.clu").save(tmp_path / "b.tree")
    assert eddies.read(tmp_path / "b.tree").membership() == partition.membership()
    with pytest.raises(eddies.InputError, match="without its network"):
        eddies.read(tmp_path / "b.tree").save(tmp_path / "c.ftree")


@pytest.mark.parametrize("labels", samples.LABELS)
@pytest.mark.parametrize("kind", samples.DATA)
def test_data_comes_back_from_sections(tmp_path, kind, labels):
    label = samples.LABELS[labels]
    data = samples.DATA[kind](label)
    data.names[label(3)] = "a name"
    data.save(tmp_path / "data.net")
    back = eddies.read(tmp_path / "data.net")
    assert type(back) is type(data)
    assert back.names[label(3)] == "a name"
    back.names = data.names
    assert contents(back) == contents(data)


@pytest.mark.parametrize("name", ["a.csv", "a.TSV", "a.parquet", "a.csv.gz"])
@pytest.mark.parametrize("kind", ["hypergraph", "network", "bipartite", "multilayer"])
def test_data_comes_back_from_tables(tmp_path, kind, name):
    data = samples.DATA[kind](lambda node: f'Zoë, "{node}"').largest_component()
    data.save(tmp_path / name)
    back = eddies.read(tmp_path / name)
    if kind == "hypergraph":
        assert (back.edges, back.weights) == (data.edges, data.weights)
    else:
        assert links(back) == links(data)


@pytest.mark.parametrize("name", ["a.csv", "a.tsv"])
def test_guarded_labels_and_directions_come_back_from_tables(tmp_path, name):
    labels = ["@ann", "=1+1", "'=1+1", "-2", " =y", "# note", "% x", " padded ", "'tis"]
    data = eddies.Network([(label, "hub") for label in labels], directed=True)
    data.save(tmp_path / name)
    assert contents(eddies.read(tmp_path / name)) == contents(data)


def test_read_and_load_know_each_others_files(tmp_path):
    partition = eddies.find_modules(samples.network(), trials=1)
    for name in ("a.tree", "a.eddies", "a.json"):
        partition.save(tmp_path / name)
    assert eddies.load(tmp_path / "a.tree").assignments == partition.assignments
    with pytest.raises(eddies.InputError, match=r"open it with eddies\.load"):
        eddies.read(tmp_path / "a.eddies")
    with pytest.raises(eddies.InputError, match="an exported result"):
        eddies.read(tmp_path / "a.json")


@pytest.mark.parametrize("name", ["a.hif", "a.json", "a.hif.json"])
@pytest.mark.parametrize("labels", ["integers", "words"])
def test_a_hypergraph_comes_back_from_hif(tmp_path, labels, name):
    data = samples.hypergraph(samples.LABELS[labels])
    data.names[data.nodes[1]] = "a name"
    data.save(tmp_path / name)
    assert contents(eddies.read(tmp_path / name)) == contents(data)


@pytest.mark.parametrize("kind", ["hypergraph", "network", "directed", "bipartite", "states"])
def test_the_expanded_network_has_the_same_flow(tmp_path, kind):
    flow = samples.DATA[kind](samples.LABELS["mixed"]).flow()
    flow.save(tmp_path / "flow.net")
    assert eddies.read(tmp_path / "flow.net").flow().visit_rates == pytest.approx(flow.visit_rates)


def test_compression_gives_the_same_bytes_each_time(tmp_path):
    partition = eddies.find_modules(samples.network(), trials=1)
    for name in ("a.tree", "a.tree.gz", "b.tree.gz"):
        partition.save(tmp_path / name)
    packed = (tmp_path / "a.tree.gz").read_bytes()
    assert packed == (tmp_path / "b.tree.gz").read_bytes()
    assert gzip.decompress(packed) == (tmp_path / "a.tree").read_bytes()
