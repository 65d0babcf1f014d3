"""Infomap scores our files as we do."""

import re

import pytest

import eddies
import samples

infomap = pytest.importorskip("infomap")


def run(network, *options):
    peer = infomap.Infomap(" ".join(["--silent", "--no-infomap", *map(str, options)]))
    peer.read_file(str(network))
    return peer, peer.run()


def rescored(network, modules):
    """Infomap's codelength, under the options that the file of modules names."""
    options = re.search("^# Infomap options: (.*)$", modules.read_text("utf-8"), re.M)[1]
    return run(network, options.replace("none", ""), "--cluster-data", modules)[1].codelength


@pytest.mark.parametrize("labels", ["integers", "words"])
@pytest.mark.parametrize(("make", "options"), samples.FLOWS)
def test_every_flow_gets_the_same_codelength(tmp_path, make, options, labels):
    flow = make(samples.LABELS[labels]).flow(**options)
    flow.save(tmp_path / "flow.net")
    for name, two_level in (("a.tree", False), ("a.ftree", False), ("a.clu", True)):
        partition = eddies.find_modules(flow, trials=1, two_level=two_level)
        partition.save(tmp_path / name)
        assert partition.num_modules > 1
        found = rescored(tmp_path / "flow.net", tmp_path / name)
        assert found == pytest.approx(partition.codelength, abs=1e-9)


def test_a_ragged_hierarchy_at_another_markov_time(tmp_path):
    data = samples.network()
    paths = {node: (0,) if node < 8 else (1, node // 12, node // 4) for node in data.nodes}
    partition = eddies.evaluate(data, paths, markov_time=1.7)
    data.save(tmp_path / "data.net")
    partition.save(tmp_path / "a.tree")
    assert partition.levels == 4
    assert rescored(tmp_path / "data.net", tmp_path / "a.tree") == pytest.approx(partition.score)


@pytest.mark.parametrize("name", ["a.tree", "a.clu"])
@pytest.mark.parametrize("labels", ["integers", "words"])
def test_states_are_matched_with_those_that_infomap_makes_from_layers(tmp_path, name, labels):
    data = samples.multilayer(samples.LABELS[labels]).largest_component()
    partition = eddies.find_modules(data.flow(teleport_to="states"), trials=1, two_level=True)
    data.save(tmp_path / "data.net")
    partition.save(tmp_path / name)
    _, result = run(tmp_path / "data.net", "--cluster-data", tmp_path / name)
    assert result.codelength == pytest.approx(partition.codelength, abs=1e-9)


def test_links_that_name_both_layers(tmp_path):
    rows = [
        f"{1 + at % 2} {u} {1 + at % 3 % 2} {v} {w}"
        for at, (u, v, w) in enumerate(samples.links(int))
    ]
    (tmp_path / "data.net").write_text("\n".join(["*Multilayer", *rows]))
    partition = eddies.find_modules(eddies.read(tmp_path / "data.net", directed=True), trials=1)
    partition.save(tmp_path / "a.tree")
    assert rescored(tmp_path / "data.net", tmp_path / "a.tree") == pytest.approx(partition.score)


def blocks(path):
    """An ftree's headings and links, with each child named by the nodes below it."""
    tree, _, links = path.read_text().partition("\n*Links ")
    below = {}
    for line in tree.splitlines():
        if not line.startswith("#"):
            steps = line.split()[0].split(":")
            for depth in range(len(steps) + 1):
                below.setdefault(tuple(steps[:depth]), set()).add(line.split()[-1])
    direction, *lines = [line for line in links.splitlines() if not line.startswith("#")]
    found = {}
    for words in map(str.split, lines):
        if words[0] == "*Links":
            parent = () if words[1] == "root" else tuple(words[1].split(":"))
            for at, value in enumerate(words[2:]):
                found[frozenset(below[parent]), at] = float(value)
        else:
            ends = [frozenset(below[*parent, child]) for child in words[:2]]
            found[tuple(ends) if direction == "directed" else frozenset(ends)] = float(words[2])
    return direction, found


@pytest.mark.parametrize("directed", [False, True])
def test_an_ftree_has_the_links_of_infomaps_own(tmp_path, directed):
    data = samples.network(directed=directed).largest_component()
    partition = eddies.evaluate(
        data, {node: (node % 36 // 12, node % 36 // 4) for node in data.nodes}
    )
    data.save(tmp_path / "data.net")
    partition.save(tmp_path / "ours.ftree")
    peer, _ = run(tmp_path / "data.net", "-d" * directed, "--cluster-data", tmp_path / "ours.ftree")
    peer.write_flow_tree(str(tmp_path / "theirs.ftree"))
    ours, theirs = blocks(tmp_path / "ours.ftree"), blocks(tmp_path / "theirs.ftree")
    assert ours[0] == theirs[0]
    assert ours[1] == pytest.approx(theirs[1], rel=1e-5)
