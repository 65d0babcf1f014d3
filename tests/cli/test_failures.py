"""An error is one line with a non-zero status, and nothing gives a traceback."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest


@pytest.mark.parametrize(
    ("line", "status", "message"),
    [
        ("", 2, "required: COMMAND"),
        ("modules", 2, "see eddies modules --help"),
        ("modules network.net --trials many", 2, "invalid int value"),
        ("modules network.net --tri 3", 2, "unrecognized arguments"),
        ("modules network.net --trials 0", 1, "trials must be"),
        ("modules network.net --lazy", 1, "has no lazy"),
        (
            "modules hypergraph.net --similarity",
            1,
            '--similarity needs --representation "multilayer"',
        ),
        ("modules missing.txt", 1, "missing.txt"),
        ("modules 'two\nlines.txt'", 1, "two\\nlines.txt"),
        ("modules .", 1, "."),
        ("modules three.txt", 1, "pass --kind 'hypergraph'"),
        ("modules a.clu", 1, "holds a Partition"),
        ("modules missing.txt -o a.docx", 1, "end the name in"),
        ("modules missing.txt -o nowhere/a.csv", 1, "its folder does not exist"),
        ("modules missing.txt -o a.tree --level 2", 2, "--level applies to none"),
        ("modules missing.txt -o a.clu --level 0", 2, "--level: must be"),
        ("modules network.net -o network.net", 1, "is the input file"),
        ("modules network.net -o a.hif", 1, "HIF holds hypergraphs"),
        ("percolate hypergraph.net --max-size 3", 2, "--max-size with --fraction"),
        ("percolate multilayer.net --min-size 3", 1, "not 'hypergraph'"),
        ("scan network.net --markov-time 1:2", 2, "LOW:HIGH:COUNT"),
        ("scan network.net --markov-time 0:2:3", 2, "above 0"),
        ("scan network.net --markov-time 1:2:99999999999", 2, "from 1 to 10,000 values"),
        ("scan network.net --markov-time 1", 1, "as in --markov-time 0.5 1 2"),
        ("scan hypergraph.net --min-size 2 3 --lazy", 2, "takes no walk"),
        ("compare a.clu bad.json", 1, "not a readable result"),
        ("compare a.clu pairs.txt", 1, "header node,module"),
        ("generate modular --num-nodes 1", 1, "num_nodes must be"),
        ("generate multilayer -o a.hif", 1, "cannot write a MultilayerNetwork"),
        ("generate hyperbolic --coordinates a.hif", 1, "cannot write a Table"),
        ("roles a.eddies -o a.hif", 1, "cannot write a Table"),
        ("update a.eddies network.net --changes a.hif", 1, "cannot write a Table"),
    ],
)
def test_errors(cli, line, status, message):
    files = {
        "three.txt": "1 2 3\n",
        "a.clu": "1 1\n2 1\n",
        "bad.json": "[]",
        "pairs.txt": "1 1\n2 3\n",
    }
    for name, text in files.items():
        Path(name).write_text(text)
    run = cli(line)
    assert (run.status, run.out, run.err.count("\n")) == (status, "", 1)
    assert run.err.startswith("eddies: error: ")
    assert message in run.err


@pytest.mark.filterwarnings("default")
def test_a_warning_is_one_line(cli):
    run = cli("percolate hypergraph.net --min-size 9")
    assert (run.status, run.err.count("\n")) == (0, 1)
    assert run.err.startswith("eddies: warning: the cover is empty")


def test_a_picture_without_matplotlib_is_refused_first(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert "eddies[plot]" in cli("modules missing.txt -o a.png").err


@pytest.fixture
def start(cli):
    """Start ``python -m eddies`` in the folder of ``cli``."""

    def start(*arguments, stdout=subprocess.PIPE, **environment):
        command = [sys.executable, "-m", "eddies", *arguments]
        return subprocess.Popen(
            command, stdout=stdout, stderr=subprocess.PIPE, env=os.environ | environment
        )

    return start


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX pipes")
@pytest.mark.parametrize("flags", [[], ["--json"]])
def test_a_closed_pipe_is_silent(start, flags):
    reader, writer = os.pipe()
    os.close(reader)
    with start("modules", "network.net", *flags, stdout=writer) as process:
        os.close(writer)
        assert (process.communicate()[1], process.returncode) == (b"", 141)


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")
def test_ctrl_c_leaves_no_traceback_and_no_file(start):
    with start("modules", "network.net", "-N", "1000000", "--progress", "-o", "a.tree") as process:
        try:
            process.stderr.read(1)
            process.send_signal(signal.SIGINT)
            _, errors = process.communicate(timeout=60)
        finally:
            process.kill()
    assert process.returncode == 130
    assert b"Traceback" not in errors
    assert not Path("a.tree").exists()


def test_labels_that_the_terminal_cannot_show(start):
    Path("links.txt").write_text("Zoë 李\n", "utf-8")
    with start("modules", "links.txt", PYTHONIOENCODING="ascii") as process:
        assert b"Zo\\xeb" in process.communicate()[0]
