"""The manual's examples run, and its links lead somewhere.

The blocks of a page run in order, in one namespace and one empty folder. Rust examples belong in
the crate's README, where they are doc tests. A `py` block needs something a test cannot provide.
"""

import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from eddies._cli import main

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\S*)\n(.*?)^```$", re.M | re.S)
SET_UP = ("make ", "pip ", "cargo ", "source ", "python -m benches")

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def run_command(line):
    program, *arguments = shlex.split(line, comments=True)
    if program == "eddies":
        assert main(arguments) == 0, line
    elif program == "infomap":
        pytest.importorskip("infomap")
        subprocess.run([sys.executable, "-m", "infomap", *arguments], check=True)
    else:
        assert line.startswith(SET_UP), f"no test runs {line!r}"


@each_page
def test_examples_run(page, tmp_path, monkeypatch):
    pytest.importorskip("matplotlib").use("agg")
    monkeypatch.chdir(tmp_path)
    text, namespace = page.read_text("utf-8"), {"__name__": "__main__"}
    for block in BLOCK.finditer(text):
        language, code = block.groups()
        assert language in ("python", "sh", "py", "text", "toml", "math", "{eval-rst}", "")
        if language == "python":
            lines_above = "\n" * text.count("\n", 0, block.start(2))
            exec(compile(lines_above + code, page, "exec"), namespace)
        elif language == "sh":
            for line in filter(None, code.replace("\\\n", "").splitlines()):
                run_command(line)


def prose(page):
    return BLOCK.sub("", page.read_text("utf-8"))


def anchors(page):
    headings = re.findall(r"^#+ (.+)$", prose(page), re.M)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@each_page
def test_links_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose(page)):
        target = page.parent / name if name else page
        assert target.exists(), name
        assert not anchor or anchor in anchors(target), f"{name}#{anchor}"


def test_the_readme_lists_every_page():
    readme = prose(PAGES[0])
    pages = [*PAGES[1:], *(ROOT / "docs" / "tutorials").glob("*.md")]
    names = {page.relative_to(ROOT).as_posix() for page in pages} - {"docs/index.md"}
    assert [name for name in names if f"({name})" not in readme] == []


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
def test_the_demo_runs(encoding, monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", encoding)
    demo = [sys.executable, ROOT / "examples" / "demo.py"]
    assert "3 modules" in subprocess.check_output(demo, encoding=encoding)
