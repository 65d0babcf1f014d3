"""Each command gives what its Python call gives."""

import inspect
import json
from pathlib import Path

import pytest

import eddies
import samples
from contents import contents
from eddies import generate


@pytest.mark.parametrize(
    ("kind", "flags", "walk", "search"),
    [
        ("hypergraph", "", {}, {}),
        (
            "hypergraph",
            "--representation multilayer --similarity --lazy --size-bias -1 -N 2 -s 5",
            {"representation": "multilayer", "similarity": True, "lazy": True, "size_bias": -1},
            {"trials": 2, "seed": 5},
        ),
        (
            "directed",
            "--teleportation 0.3 --teleport-to nodes --recorded --two-level --threads 1",
            {"teleportation": 0.3, "teleport_to": "nodes", "recorded": True},
            {"two_level": True},
        ),
        ("network", "--markov-time 2 --continuous", {}, {"markov_time": 2, "continuous": True}),
        ("bipartite", "--type-information 0.5", {}, {"type_information": 0.5}),
        ("bipartite", "--coded left", {"coded": "left"}, {}),
        ("multilayer", "--relax-rate 0.5", {"relax_rate": 0.5}, {}),
        ("states", "", {}, {}),
    ],
)
def test_modules(cli, kind, flags, walk, search):
    expected = eddies.find_modules(samples.DATA[kind]().flow(**walk), **search)
    found = cli(f"modules {kind}.net {flags} --json").json
    assert (found["codelength"], found["settings"]) == (expected.codelength, expected.settings)
    assert found["states"] == expected.to_polars().to_dicts()
    assert repr(expected) in cli(f"modules {kind}.net {flags}").out


def test_stability_from_a_starting_partition(cli):
    assert cli("modules network.net -o start.clu").status == 0
    found = cli("stability network.net --linearized --markov-time 2 --initial start.clu --json")
    options = {"linearized": True, "markov_time": 2, "initial": eddies.read("start.clu")}
    assert found.json["stability"] == eddies.find_stable_modules(samples.network(), **options).score


def test_several_files_at_once(cli):
    pytest.importorskip("matplotlib")
    names = ["a.tree", "a.clu", "a.csv", "a.hif.json", "a.eddies", "a.png", "a.net"]
    flags = "--representation multilayer --level -1 " + " ".join(f"-o {name}" for name in names)
    assert cli(f"modules hypergraph.net {flags}").status == 0
    partition = eddies.load("a.eddies")
    assert eddies.read("a.tree").assignments == partition.assignments
    assert eddies.read("a.clu").membership() == partition.membership(-1)
    assert eddies.read("a.net").num_states == partition.flow.num_states
    assert eddies.read("a.hif.json").edges == partition.flow.data.edges
    assert Path("a.png").read_bytes().startswith(b"\x89PNG")
    assert repr(partition) in cli("info a.eddies").out


def test_one_module_advises_a_command_that_runs(cli):
    Path("ring.txt").write_text("a b\nb c\nc a\n")
    advice = cli("stability ring.txt --linearized --markov-time 500").out.splitlines()[-1]
    assert advice.startswith("  eddies scan FILE --markov-time 50 100")
    found = cli(advice.replace("eddies", "").replace("FILE", "ring.txt") + " --json").json
    assert found["settings"]["linearized"]


def test_reading_options(cli):
    Path("papers.csv").write_text("x;who;what\n1;Ann;A\n1;Bo;A\n1;Bo;B\n1;Cy;B\n1;Di;C\n1;Ed;C\n")
    flags = "--column edge=what --column node=1 --column weight= --separator ';' --header"
    found = cli(f"info papers.csv {flags} --largest-component --json").json
    assert (found["kind"], found["nodes"], found["hyperedges"]) == ("hypergraph", 3, 2)
    assert found["dropped"]["nodes outside the largest component"] == 2


@pytest.mark.parametrize(
    ("flags", "percolate"),
    [
        ("--min-size 3 --shared 1", lambda data: eddies.percolate_large(data, 3, 1)),
        ("--max-size 3 --fraction 0.7", lambda data: eddies.percolate_small(data, 3, 0.7)),
    ],
)
def test_percolate(cli, flags, percolate):
    pytest.importorskip("matplotlib")
    expected = percolate(samples.hypergraph())
    found = cli(f"percolate hypergraph.net {flags} -o a.hif -o a.svg --json").json
    assert found["memberships"] == expected.to_polars().to_dicts()
    assert eddies.read("a.hif").edges == samples.hypergraph().edges
    nodes = json.loads(Path("a.hif").read_text())["nodes"]
    assert {r["node"]: set(r["attrs"]["communities"]) for r in nodes} == expected.memberships
    assert "<svg" in Path("a.svg").read_text()


@pytest.mark.parametrize(
    ("flags", "options"),
    [
        ("--markov-time 0.25:4:5", {"markov_time": [0.25, 0.5, 1, 2, 4]}),
        ("--size-bias -1,0 1 --markov-time 2", {"size_bias": [-1, 0, 1], "markov_time": 2}),
        (
            "--size-bias -1:1:3 --objective stability",
            {"size_bias": [-1, 0, 1], "objective": "stability"},
        ),
        ("--min-size 2:3 --shared 1 2", {"min_size": [2, 3], "shared": [1, 2]}),
        ("--max-size 3 --fraction 0.5:0.9:3", {"max_size": 3, "fraction": [0.5, 0.7, 0.9]}),
    ],
)
def test_scan(cli, flags, options):
    expected = eddies.scan(samples.hypergraph(), **options).to_polars().to_dicts()
    assert cli(f"scan hypergraph.net {flags} --json").json["points"] == expected


@pytest.mark.parametrize("name", ["b.tree", "b.csv", "b.tsv.gz", "b.parquet", "b.json", "b.eddies"])
@pytest.mark.parametrize("labels", ["integers", "words"])
def test_compare_aligns_files_of_any_two_formats(cli, name, labels):
    flow = samples.multilayer(samples.LABELS[labels]).flow()
    a, b = (eddies.find_modules(flow, markov_time=time, trials=1) for time in (0.4, 3))
    a.save("a.tree")
    b.save(name)
    expected = {
        "nmi": eddies.compare.nmi(a, b),
        "element_similarity": eddies.compare.element_similarity(a, b),
    }
    assert expected["nmi"] < 1
    assert cli(f"compare a.tree {name} --json").json == pytest.approx(expected)


def test_compare_covers_with_lines_and_plain_tables(cli):
    eddies.Cover([[0, 1, 2, 3], [3, 4, 5], [5, 6]]).save("a.csv")
    Path("b.txt").write_text("0 1 2\n2 3 4 5 6\n")
    assert "0.782673" in cli("compare a.csv b.txt").out
    Path("c.csv").write_text("Node,Module\n0,x\n1,x\n2,y\n")
    assert "--intersect" in cli("compare a.csv c.csv").err
    assert cli("compare c.csv b.txt --intersect").status == 0


GENERATORS = {
    "modular": generate.modular_hypergraph,
    "hyperbolic": generate.hyperbolic_hypergraph,
    "multilayer": generate.multilayer_benchmark,
    "cliques": generate.clique_layers,
}


@pytest.mark.parametrize(
    ("model", "flags", "options"),
    [
        (
            "modular",
            "--num-nodes 60 --num-communities 3 --sizes 4:5",
            {"num_nodes": 60, "num_communities": 3, "sizes": [4, 5]},
        ),
        (
            "hyperbolic",
            "--sizes 3:9 --exponent 2 --mean-degree 4",
            {"sizes": (3, 9), "exponent": 2, "mean_degree": 4},
        ),
        ("multilayer", "--modes 2 --mixing 0.1", {"modes": 2, "mixing": 0.1}),
        ("cliques", "--overlap 0.75 --clique-size 8", {"overlap": 0.75, "clique_size": 8}),
    ],
)
def test_generate_writes_what_read_reads(cli, model, flags, options):
    data, answer = GENERATORS[model](seed=3, **options)
    extra = "--coordinates at.csv" if model == "hyperbolic" else "--truth truth.clu"
    found = cli(f"generate {model} {flags} --seed 3 -o made.txt {extra} --json").json
    assert found["nodes"] == data.num_nodes
    assert contents(eddies.read("made.txt")) == contents(data)
    if model == "hyperbolic":
        assert Path("at.csv").read_text().splitlines()[1] == "0,{},{}".format(*answer[0])
    else:
        assert eddies.compare.nmi(eddies.read("truth.clu"), answer) == 1


@pytest.mark.parametrize(
    ("command", "functions"),
    [
        ("modules", [eddies.read, eddies.find_modules, eddies.Partition.save]),
        (
            "modules",
            [
                kind.flow
                for kind in (
                    eddies.Hypergraph,
                    eddies.Network,
                    eddies.BipartiteNetwork,
                    eddies.MultilayerNetwork,
                )
            ],
        ),
        ("stability", [eddies.find_stable_modules]),
        ("percolate", [eddies.percolate_large, eddies.percolate_small]),
        ("scan", [eddies.scan]),
        ("compare", [eddies.compare.nmi, eddies.compare.element_similarity]),
        *((f"generate {name}", [make]) for name, make in GENERATORS.items()),
    ],
)
def test_every_python_option_has_a_flag(cli, command, functions):
    names = {name for function in functions for name in inspect.signature(function).parameters}
    names -= {"self", "path", "flow", "hypergraph", "a", "b", "executor", "columns"}
    text = cli(f"{command} --help").out
    assert [name for name in names if f"--{name.replace('_', '-')}" not in text] == []


def test_info_tells_what_was_dropped_and_what_walks_cost(cli):
    Path("hyperedges.txt").write_text("1 2 3 3\n3 4\n5\n")
    found = cli("info hyperedges.txt -o copy.hif --json").json
    assert (found["dropped"], found["hyperedges_without_flow"]) == ({"repeated members": 1}, 1)
    data = eddies.read("copy.hif")
    assert len(found["walks"]) == 8
    for walk in found["walks"]:
        flow = data.flow(**walk["options"])
        assert walk["states"] >= flow.num_states
        assert walk["expanded"] >= len(flow.expand())
    assert "repeated members (1)" in cli("info hyperedges.txt").out


@pytest.mark.parametrize("kind", ["network", "bipartite", "multilayer", "states"])
def test_info_on_networks(cli, kind):
    assert repr(samples.DATA[kind]()).strip("<>") in cli(f"info {kind}.net").out
    assert cli(f"info {kind}.net --json").json["kind"] == kind
