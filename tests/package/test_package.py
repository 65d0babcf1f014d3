"""What an installed package promises: a light import, and stubs that match the extension."""

import subprocess
import sys

import pytest

HEAVY = {"matplotlib", "alluvial", "polars", "scipy", "pandas", "dask", "distributed", "tqdm"}
HEAVY |= {"plotly"}
PEERS = {
    "infomap",
    "pygenstability",
    "networkx",
    "igraph",
    "xgi",
    "hypernetx",
    "sklearn",
    "anndata",
}


def python(*arguments, cwd):
    done = subprocess.run([sys.executable, *arguments], cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_importing_loads_no_plotting_or_peer_library(tmp_path):
    loaded = set(python("-c", "import sys, eddies; print(*sys.modules)", cwd=tmp_path).split())
    assert "eddies.plot" in loaded
    assert not loaded & (HEAVY | PEERS)


def test_the_stubs_match_the_extension(tmp_path):
    pytest.importorskip("mypy")
    # Following the package's own imports would type-check all of it, and its libraries.
    (tmp_path / "mypy.ini").write_text("[mypy]\n[mypy-eddies,numpy.*]\nfollow_imports = skip\n")
    (tmp_path / "allowed").write_text(r".*\.__all__")
    options = ["--mypy-config-file=mypy.ini", "--allowlist=allowed"]
    report = python("-m", "mypy.stubtest", *options, "eddies._core", cwd=tmp_path)
    assert "no issues found in 10 modules" in report
