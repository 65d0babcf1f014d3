import json
import shlex
from typing import NamedTuple

import pytest

import samples
from eddies._cli import main


class Run(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert (self.status, self.err) == (0, "")
        return json.loads(self.out)


@pytest.fixture
def cli(tmp_path, monkeypatch, capsys):
    """Run a command line in a folder that has a .net file for each kind of data."""
    monkeypatch.chdir(tmp_path)
    for kind in ("hypergraph", "network", "directed", "bipartite", "multilayer", "states"):
        samples.DATA[kind]().save(f"{kind}.net")

    def run(line):
        try:
            status = main(shlex.split(line))
        except SystemExit as exit:
            status = exit.code
        return Run(status, *capsys.readouterr())

    return run
