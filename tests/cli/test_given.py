"""Scoring a given partition, tables at a level, names for layers, and advice on flags."""

from pathlib import Path

import polars as pl
import pytest

import eddies


@pytest.mark.parametrize("kind", ["network", "bipartite", "multilayer", "states"])
@pytest.mark.parametrize("name", ["a.tree", "a.csv", "a.json", "a.eddies"])
def test_a_written_partition_scores_as_it_was_found(cli, kind, name):
    found = cli(f"modules {kind}.net -N 1 -o {name} --json").json
    scored = cli(f"evaluate {kind}.net {name} --json").json
    assert scored["codelength"] == pytest.approx(found["codelength"])


def test_a_table_of_groups_keeps_its_names(cli):
    Path("links.txt").write_text("1 2\n3 4\n")
    Path("groups.csv").write_text("node,class\n1,A\n2,A\n3,B\n4,B\n")
    scored = cli("score links.txt groups.csv --objective stability --linearized --json").json
    assert scored["stability"] == pytest.approx(0.5)
    assert [row["module_name"] for row in scored["modules"]] == ["A", "B"]
    assert "is the input file" in cli("evaluate links.txt groups.csv -o groups.csv").err
    Path("groups.csv").write_text("node,class\n1,A\n5,A\n")
    assert "names '5', which the data lacks" in cli("evaluate links.txt groups.csv").err


def test_tables_take_a_level(cli):
    assert cli("modules network.net --level -1 -o a.csv -o a.parquet -o a.eddies").status == 0
    expected = list(eddies.load("a.eddies").membership(-1).values())
    for table in (pl.read_csv("a.csv"), pl.read_parquet("a.parquet")):
        assert table["module"].to_list() == expected


def test_results_of_different_walks_are_compared_by_node(cli):
    cli("generate modular --num-nodes 60 --num-communities 3 --noise 0 -o h.net")
    for walk, name in (("unipartite", "a.csv"), ("multilayer", "b.csv"), ("bipartite", "c.eddies")):
        cli(f"modules h.net -N 1 --two-level --representation {walk} -o {name}")
    assert [
        cli(f"compare {two} --json").json["nmi"] for two in ("a.csv b.csv", "b.csv c.eddies")
    ] == [1, 1]


@pytest.mark.parametrize(
    "text", ["layerID layerLabel\n1 At work\n2 Home\n", '\ufeff1,"At work"\r\n2,Home\r\n3,Other']
)
def test_layer_names(cli, text):
    Path("names.txt").write_text(text, "utf-8")
    rows = cli("modules multilayer.net -N 1 --layer-names names.txt --json").json["states"]
    assert {row["layer"] for row in rows} == {"At work", "Home", None}


def test_modules_are_named_by_their_layers(cli):
    Path("a_multiplex.edges").write_text("1 1 2 3\n2 3 4 1\n")
    Path("names.txt").write_text("1 Work\n2 Home\n")
    found = cli("modules a_multiplex.edges --layer-names names.txt --name-by layers --json").json
    assert [row["module_name"] for row in found["modules"]] == ["Work", "Home"]
    assert "need a Hypergraph" in cli("modules network.net --name-by hyperedges -o a.net").err
    assert not Path("a.net").exists()


def test_a_consensus_of_data_is_that_of_its_saved_search(cli):
    search = "hypergraph.net --lazy -N 4 --markov-time 0.5"
    cli(f"modules {search} -o a.eddies")
    agreed = cli(f"consensus {search} --json").json
    assert agreed["num_trials"] == 4
    assert agreed == cli("consensus a.eddies --json").json


@pytest.mark.parametrize(
    ("text", "message"),
    [("1 a\n2 a", "would both be 'a'"), ("7 a", "names none"), ("1 a\n2", "line 2: expected")],
)
def test_bad_layer_names(cli, text, message):
    Path("names.txt").write_text(text)
    assert message in cli("info multilayer.net --layer-names names.txt").err


@pytest.mark.parametrize(
    ("line", "advice"),
    [
        ("modules network.net --trails 3", "did you mean --trials?"),
        ("modules --markov_time=2 network.net", "did you mean --markov-time?"),
        ("modules network.net --repr multilayer", "did you mean --representation?"),
        ("modules network.net --num-trials 3", "for Infomap's --num-trials, use --trials"),
        ("modules network.net out -2", "use --two-level"),
        ("modules network.net out/", "as in -o out/modules.csv"),
        ("consensus a.eddies -N 3", "have been run, so --trials cannot apply"),
        ("modules network.net --clu", "use -o FILE.clu"),
        ("modules network.net --no-infomap", "eddies evaluate"),
        ("modules hypergraph.net --representation multilyer", "did you mean multilayer?"),
        ("moduls network.net", "did you mean modules?"),
        ("network.net out", "a command must come first"),
    ],
)
def test_advice_on_misspellings(cli, line, advice):
    run = cli(line)
    assert (run.status, run.err.count("\n")) == (2, 1)
    assert advice in run.err
