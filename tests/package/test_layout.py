"""Imports point one way, counting those inside functions. Only those for types may point back."""

import ast
import re
from graphlib import TopologicalSorter
from pathlib import Path

ROOT = Path(__file__).parents[2]


def modules(folder, suffix, index):
    """Each file by its path of names. The index file stands for its folder."""
    paths = {file: file.relative_to(folder).with_suffix("").parts for file in folder.rglob(suffix)}
    return {parts[:-1] if parts[-1] == index else parts: file for file, parts in paths.items()}


def longest(parts, known):
    return next((parts[:end] for end in range(len(parts), 0, -1) if parts[:end] in known), None)


def order(uses):
    """The files, each after those that it uses. A circle raises CycleError, which lists it."""
    graph = {name: used - {None, name} for name, used in uses.items()}
    return list(TopologicalSorter(graph).static_order())


def statements(node):
    """All that lies within a node, but for what only a type checker reads."""
    if not (isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"):
        yield node
        for child in ast.iter_child_nodes(node):
            yield from statements(child)


def test_only_the_tests_of_the_benchmarks_import_them():
    importing = re.compile(r"^\s*(from|import) benches", re.MULTILINE)
    tests = (ROOT / "tests").rglob("*.py")
    folders = {file.parent.name for file in tests if importing.search(file.read_text("utf-8"))}
    assert folders == {"benchmarks"}


def test_python_files_import_in_no_circle():
    files, uses = modules(ROOT / "python" / "eddies", "*.py", "__init__"), {}
    for name, file in files.items():
        imported = [
            (*node.module.split(".")[1:], alias.name)
            for node in statements(ast.parse(file.read_text("utf-8")))
            if isinstance(node, ast.ImportFrom) and node.module.startswith("eddies")
            for alias in node.names
        ]
        uses[name] = {longest(parts, files) for parts in imported}
    found = order(uses)
    assert found.index(("_formats",)) < found.index(("_data", "base")) < found.index(("_search",))


def test_the_files_of_the_search_use_each_other_in_no_circle():
    files, uses = modules(ROOT / "rust" / "eddies" / "src" / "search", "*.rs", "mod"), {}
    for name, file in files.items():
        starts = {"crate::search": (), "super": name[:-1], "self": name}
        found = re.findall(r"use (crate::search|super|self)::([\w:]+)", file.read_text("utf-8"))
        uses[name] = {longest((*starts[at], *path.split("::")), files) for at, path in found}
    found = order(uses)
    assert found.index(("moving", "costs")) < found.index(("plan",)) < found.index(())
