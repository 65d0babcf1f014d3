"""The benchmark command gives both programs the same walk. Nothing here is timed."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

from engine.cases import close_to

pytest.importorskip("infomap")


def benches(*arguments):
    command = [sys.executable, "-m", "benches", "--seeds", "1", *map(str, arguments)]
    return subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, text=True)


@pytest.fixture
def own_file(tmp_path):
    path = tmp_path / "groups.txt"
    path.write_text("a,b,c\na,b,c,d\nd,e\ne,f,g\ne,f,g,h\n")
    return ["--file", path, "--kind", "hypergraph", "--json", tmp_path / "run.json"]


@pytest.mark.parametrize("walk", ["non-lazy bipartite", "lazy similarity"])
def test_both_programs_reach_one_optimum_on_a_users_file(own_file, walk):
    run = benches(*own_file, "--walk", walk)
    assert run.returncode == 0, run.stderr
    assert "| groups.txt |" in run.stdout
    (row,) = json.loads(own_file[-1].read_text())["tables"][0]["rows"]
    assert row["Bits"] == close_to(row["Infomap bits"])


def test_reuse_skips_the_peer_only(own_file):
    benches(*own_file)
    again = benches(*own_file, "--reuse", own_file[-1])
    assert again.returncode == 0, again.stderr
    assert "ours.find_modules" in again.stderr
    assert "peers.infomap" not in again.stderr


def test_missing_data_fails_the_run(tmp_path):
    run = benches("fossils", "--data", tmp_path)
    assert run.returncode == 1
    assert "hypergraphs/fossils.txt is not in the folder" in run.stderr
