"""Partitions in ``.tree``, ``.ftree`` and ``.clu`` files."""

import re
from bisect import bisect_left
from collections.abc import Hashable, Iterator
from typing import Any, NamedTuple

import numpy as np

from eddies._arrays import NONE, Ids
from eddies._errors import InputError
from eddies._flow import States
from eddies._input.files.comments import comment, listed_labels
from eddies._input.files.text import Text
from eddies._input.formats.registry import reads
from eddies._input.forms.content import ListedModules
from eddies._input.numerals import is_number
from eddies._input.request import Request
from eddies._labels import INTEGER, positions
from eddies._options import show

_TREE_ROW = re.compile(r'(\S+)\s+(\S+)\s+(?:"(.*)"|([^\s"]+))((?:\s+[^\s"]+){1,3})')
_PAJEK = re.compile(rb"\s*(?:[%#].*\n\s*)*\*(?:vertices|partition)", re.IGNORECASE)


class _Row(NamedTuple):
    line: int
    ids: tuple[int, ...]
    """``(node,)``, ``(state, node)`` or ``(state, node, layer)``."""
    path: tuple[int, ...]
    flow: float
    name: str


@reads("tree", suffixes=(".tree", ".ftree"))
def read_tree(text: Text, request: Request) -> ListedModules:
    """Rows of ``path flow "name" ids``. A path's last number ranks the leaf, and is dropped."""
    rows = []
    for number, line in _lines(text):
        if line.lower().startswith("*links"):
            break
        match = _TREE_ROW.fullmatch(line)
        if match is None:
            raise InputError(f"line {number}: expected 'path flow \"name\" id', not {show(line)}")
        path = match[1].split(":")
        name = match[3] or match[4] or ""
        rows.append(_row(number, match[5].split(), path[:-1] or path, match[2], name))
    return _partition(rows, text)


@reads("clu", suffixes=(".clu",))
def read_clu(text: Text, request: Request) -> ListedModules:
    """Rows of ``id module [flow [node [layer]]]``, or Pajek's one module a line."""
    lines = [(number, line.split()) for number, line in _lines(text)]
    is_pajek = _PAJEK.match(text.data) is not None
    count = 0
    while is_pajek and lines and lines[0][1][0].startswith("*"):
        name, *rest = lines.pop(0)[1]
        has_count = name.lower() == "*vertices" and rest and INTEGER.fullmatch(rest[0])
        count = int(rest[0]) if has_count else 0
    if 0 < count < len(lines) and not all(is_number(word) for word in lines[count][1]):
        request.source.drop("lines below the partition", len(lines) - count)
        del lines[count:]
    if is_pajek or all(len(row) == 1 for _, row in lines):
        lines = [(number, [str(node), *row]) for node, (number, row) in enumerate(lines, 1)]
    rows = []
    for number, row in lines:
        if not 2 <= len(row) <= 5:
            raise InputError(f"line {number}: expected 'id module [flow]', not {show(row)}")
        rows.append(_row(number, [row[0], *row[3:]], row[1:2], row[2] if row[2:] else "nan"))
    return _partition(rows, text)


def _lines(text: Text) -> Iterator[tuple[int, str]]:
    for number, line in enumerate(map(str.strip, text.data.decode().split("\n")), 1):
        if line and line[0] not in "#%":
            yield number, line


def _row(line: int, ids: list[str], path: list[str], flow: str, name: str = "") -> _Row:
    for word in (*ids, *path):
        if not INTEGER.fullmatch(word):
            raise InputError(f"line {line}: {show(word)} is not a whole number")
    try:
        value = float(flow.replace(",", "."))
    except ValueError:
        raise InputError(f"line {line}: the flow {show(flow)} is not a number") from None
    return _Row(line, tuple(map(int, ids)), tuple(map(int, path)), value, name)


def _partition(rows: list[_Row], text: Text) -> ListedModules:
    if not rows:
        raise InputError("the file has no rows of data")
    seen = set()
    for row in rows:
        if len(row.ids) != len(rows[0].ids):
            raise InputError(f"line {row.line}: the row has other columns than the first")
        key = row.ids[1:] if len(row.ids) == 3 else row.ids[0]
        if key in seen:
            raise InputError(
                f"line {row.line}: {show(key)} is listed twice; where modules overlap, read the "
                "_states file, which says which state of a node is in which"
            )
        seen.add(key)
    rows.sort(key=lambda row: row.ids)
    codelength = float(comment(text, r"codelength ([0-9]+(?:\.[0-9]+)?) bits") or "nan")
    flows = np.array([row.flow for row in rows])
    return ListedModules(_states(rows, text), [row.path for row in rows], flows, codelength)


def _states(rows: list[_Row], text: Text) -> States:
    width = len(rows[0].ids)
    node_ids = [row.ids[min(1, width - 1)] for row in rows]
    numbers: list[Any] = sorted(set(node_ids))
    nodes, labels = positions(node_ids, numbers), listed_labels(text, "node", numbers)
    names = {
        labels[node]: row.name
        for node, row in zip(nodes.tolist(), rows, strict=True)
        if row.name not in ("", str(labels[node]))
    }
    first_right = _id(text, "bipartite start id") if width != 2 else None
    kind: Any = "side" if first_right is not None else ("node", "state", "layer")[width - 1]
    num_left = 0 if first_right is None else bisect_left(numbers, first_right)
    tags, tag_labels = _tags(rows, text, kind)
    has_flow = np.ones(len(rows), np.bool_)
    return States(kind, nodes, tags, has_flow, labels, tag_labels, names, num_left)


def _tags(rows: list[_Row], text: Text, kind: str) -> tuple[Ids, tuple[Hashable, ...]]:
    """Each state's own id or its layer; with two sides, the node that it came from."""
    width = len(rows[0].ids)
    if width == 1:
        return np.full(len(rows), NONE, np.uint32), ()
    ids, untagged = [row.ids[0 if width == 2 else 2] for row in rows], _id(text, "no layer id")
    tags = [id for id in dict.fromkeys(ids) if id != untagged]
    return positions(ids, tags), listed_labels(text, "node" if kind == "side" else kind, tags)


def _id(text: Text, words: str) -> int | None:
    found = comment(text, words + r" ([0-9]{1,18})")
    return None if found is None else int(found)
