"""What the files hold, and what is refused."""

import csv
import datetime
import json

import polars as pl
import pytest

import eddies
import samples


def overlapping(label=int, **options):
    flow = samples.hypergraph(label).flow(**{"representation": "multilayer"} | options)
    return eddies.find_modules(flow, trials=2)


def rows(path):
    return [line.split() for line in path.read_text().splitlines() if not line.startswith("#")]


def strict_json(path):
    return json.loads(path.read_text("utf-8"), parse_constant=pytest.fail)


RESULTS = {
    "partition": overlapping,
    "cover": lambda label: eddies.percolate_large(samples.hypergraph(label), 3),
    "consensus": lambda label: eddies.consensus(overlapping(label)),
    "scan": lambda label: eddies.scan(samples.network(label), markov_time=[1, 2], trials=1),
    "percolation_scan": lambda label: eddies.scan(samples.hypergraph(label), min_size=[2, 3]),
}


@pytest.mark.parametrize("labels", samples.LABELS)
@pytest.mark.parametrize("kind", RESULTS)
def test_every_result_has_its_table_in_every_format(tmp_path, kind, labels):
    result = RESULTS[kind](samples.LABELS[labels])
    table = result.to_polars()
    for name, separator in (("a.csv", ","), ("a.tsv", "\t")):
        result.save(tmp_path / name)
        lines = (tmp_path / name).read_text("utf-8").splitlines()
        header, *body = csv.reader(lines, delimiter=separator)
        assert header == table.columns
        assert len(body) == len(lines) - 1 == len(table)
        assert {len(row) for row in body} == {table.width}
        assert not any(cell.lstrip().startswith(tuple("=+-@")) for row in body for cell in row)
    result.save(tmp_path / "a.parquet")
    back = pl.read_parquet(tmp_path / "a.parquet")
    assert back.shape == table.shape if labels == "mixed" else back.equals(table)
    result.save(tmp_path / "a.json")
    document = strict_json(tmp_path / "a.json")
    assert document["type"] == kind
    assert list(document.values())[-1] == json.loads(json.dumps(table.to_dicts()))


def test_guarded_labels_stay_distinct_and_others_stay_as_given(tmp_path):
    eddies.Cover([samples.AWKWARD]).save(tmp_path / "a.csv")
    with (tmp_path / "a.csv").open(encoding="utf-8", newline="") as file:
        written = dict(
            zip(samples.AWKWARD, [row["node"] for row in csv.DictReader(file)], strict=True)
        )
    assert len(set(written.values())) == len(written)
    assert (written["=1+1"], written["two\nlines"]) == ("'=1+1", "two\\nlines")
    assert all(written[label] == label for label in ('say "hi"', "a,b;c", "007", "Zoë"))


@pytest.mark.parametrize("name", ["a.tree", "a.clu", "a.csv", "a.parquet", "a.json", "a.hif"])
def test_labels_that_no_format_has_a_type_for(tmp_path, name):
    labels = [
        frozenset([1]),
        datetime.date(2020, 1, 2),
        "lone \ud800",
        b"bytes",
        float("inf"),
        None,
    ]
    eddies.find_modules(eddies.Hypergraph([labels]), trials=1).save(tmp_path / name)
    path = tmp_path / name
    text = str(pl.read_parquet(path).rows()) if name == "a.parquet" else path.read_text("utf-8")
    assert "2020-01-02" in text
    assert "frozenset({1})" in text


@pytest.mark.parametrize("name", ["a.tree", "a.ftree", "a.clu"])
def test_a_physical_file_lists_a_node_once_for_each_of_its_modules(tmp_path, name):
    partition = overlapping(similarity=True)
    partition.save(tmp_path / name, states=False, **({"level": -1} if name == "a.clu" else {}))
    shares = partition.flow_shares()
    assert shares["node"].is_duplicated().any()
    body = rows(tmp_path / name)[: len(shares)]
    node_at, flow_at = (0, 2) if name == "a.clu" else (3, 1)
    written = sorted((int(row[node_at]), float(row[flow_at])) for row in body)
    assert written == sorted(shares.select("node", "flow").rows())


def test_a_clu_of_one_level_does_not_claim_the_codelength_of_the_hierarchy(tmp_path):
    data = samples.network()
    eddies.evaluate(data, {node: (node // 12, node // 4) for node in data.nodes}).save(
        tmp_path / "a.clu"
    )
    assert "# codelength" not in (tmp_path / "a.clu").read_text()


def test_a_module_of_both_nodes_and_submodules_gets_a_warning(tmp_path):
    data = eddies.Network([(1, 2), (2, 3), (3, 4)])
    partition = eddies.evaluate(data, {1: (1, 1), 2: (1, 1), 3: 1, 4: 2})
    with pytest.warns(eddies.EddiesWarning, match="Infomap refuses"):
        partition.save(tmp_path / "a.tree")
    assert [row[0] for row in rows(tmp_path / "a.tree")] == ["1:2", "1:1:1", "1:1:2", "2:1"]
    assert eddies.read(tmp_path / "a.tree").assignments == partition.assignments


def test_hif_has_the_modules_of_nodes_and_of_memberships(tmp_path):
    partition = overlapping(samples.LABELS["words"], similarity=True)
    partition.save(tmp_path / "a.hif")
    document = strict_json(tmp_path / "a.hif")
    nodes = {record["node"]: record["attrs"] for record in document["nodes"]}
    for node, module, path, count in partition.node_table()[
        "node", "module", "path", "modules"
    ].rows():
        assert (nodes[node]["module"], nodes[node]["path"], len(nodes[node]["paths"])) == (
            module,
            path,
            count,
        )
    placed = {(r["node"], r["edge"]): r["attrs"]["path"] for r in document["incidences"]}
    for node, layer, path in partition.to_polars().drop_nulls()["node", "layer", "path"].rows():
        assert placed[node, layer] == path
    assert document["metadata"]["eddies"]["codelength"] == partition.codelength
    assert eddies.read(tmp_path / "a.hif").edges == partition.flow.data.edges


@pytest.mark.parametrize("lazy", [False, True])
def test_xgi_reads_our_hif_with_weights_and_modules(tmp_path, lazy):
    xgi = pytest.importorskip("xgi")
    partition = overlapping(representation="bipartite", lazy=lazy)
    partition.save(tmp_path / "a.hif.json")
    peer = xgi.read_hif(tmp_path / "a.hif.json")
    assert peer.edges.attrs("weight").asdict() == partition.flow.data.weights
    assert peer.nodes[1]["module"] == partition.assignments[1, "left"][0]
    assert peer.edges[0]["module"] == partition.assignments[(0, "right", *[1] * (not lazy))][0]


def test_a_cover_in_hif_has_a_hyperedge_for_each_community(tmp_path):
    eddies.Cover([["a", "b", "c"], ["c", "d"]], nodes=["z"]).save(tmp_path / "a.hif")
    nodes = {r["node"]: r["attrs"]["communities"] for r in strict_json(tmp_path / "a.hif")["nodes"]}
    assert nodes == {"z": [], "a": [1], "b": [1], "c": [1, 2], "d": [2]}
    assert list(eddies.read(tmp_path / "a.hif").edges[2]) == ["c", "d"]


def test_a_flow_as_a_table_is_its_expansion(tmp_path):
    flow = samples.hypergraph(str).flow()
    flow.save(tmp_path / "a.parquet")
    assert pl.read_parquet(tmp_path / "a.parquet").equals(flow.expand())


def test_a_table_warns_of_the_nodes_that_it_cannot_hold(tmp_path):
    with pytest.warns(eddies.EddiesWarning, match=r"isolated nodes \(1 here\)"):
        samples.network().save(tmp_path / "a.csv")


@pytest.mark.parametrize(
    ("make", "name", "options", "message"),
    [
        (overlapping, "a.docx", {}, r"Partition to .*a\.docx.*\.tree, \.ftree"),
        (overlapping, "a.eddies.gz", {}, "end the name in"),
        (overlapping, "a.csv", {"states": False}, r"states applies only to .*\.tree"),
        (overlapping, "a.tree", {"level": 2}, r"level applies only to \.clu"),
        (overlapping, "a.clu", {"level": 0}, "level must be"),
        (lambda: eddies.Cover([[1]]), "a.tree", {}, "cannot write a Cover"),
        (lambda: eddies.find_modules(samples.network()), "a.hif", {}, "HIF holds hypergraphs"),
        (lambda: eddies.Hypergraph([[(1,), "(1,)"]]), "a.hif", {}, "same text"),
        (lambda: eddies.Network([(1, 2), ("1", 2)]), "a.csv", {}, "would be written alike"),
        (samples.states, "a.csv", {}, r"write a \.net file"),
        (
            lambda: eddies.Hypergraph([range(30_000)]).flow(),
            "a.net",
            {},
            "up to 900,?000,?000 links",
        ),
    ],
)
def test_a_refusal_leaves_the_old_file_and_no_other(tmp_path, make, name, options, message):
    (tmp_path / name).write_text("old")
    with pytest.raises(eddies.InputError, match=message):
        make().save(tmp_path / name, **options)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [(name, "old")]
