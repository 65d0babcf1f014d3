"""Partitions in ``.tree``, ``.ftree`` and ``.clu`` files."""

import json
import math
import re
from collections.abc import Hashable, Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np

from eddies._arrays import NONE
from eddies._data.labels import Column, encode
from eddies._errors import InputError
from eddies._flow import States
from eddies._options import show
from eddies._partition import Partition, listed_partition
from eddies._read.numerals import INTEGER
from eddies._read.request import Request
from eddies._read.text import Text

_TREE_ROW = re.compile(r'(\S+)\s+(\S+)\s+(?:"(.*)"|([^\s"]+))((?:\s+[^\s"]+){1,3})')
_PAJEK = re.compile(rb"\s*(?:[%#].*\n\s*)*\*vertices", re.IGNORECASE)


class _Row(NamedTuple):
    line: int
    ids: tuple[int, ...]
    """``(node,)``, ``(state, node)`` or ``(state, node, layer)``."""
    path: tuple[int, ...]
    flow: float
    name: str


def read_tree(text: Text, request: Request) -> Partition:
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


def read_clu(text: Text, request: Request) -> Partition:
    """Rows of ``id module [flow [node [layer]]]``, or Pajek's one module a line."""
    lines = [(number, line.split()) for number, line in _lines(text)]
    if _PAJEK.match(text.data):
        lines = [(number, [str(node), *row]) for node, (number, row) in enumerate(lines) if node]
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


def _partition(rows: list[_Row], text: Text) -> Partition:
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
    codelength = _comment(text, r"codelength ([0-9]+(?:\.[0-9]+)?) bits")
    return listed_partition(
        _states(rows, text),
        [row.path for row in rows],
        np.array([row.flow for row in rows]),
        math.nan if codelength is None else float(codelength),
    )


def _states(rows: list[_Row], text: Text) -> States:
    width = len(rows[0].ids)
    node_ids = [row.ids[min(1, width - 1)] for row in rows]
    numbers, nodes = encode(node_ids, "node")
    labels = _labels(text, "node", numbers)
    names = {
        labels[node]: row.name
        for node, row in zip(nodes.tolist(), rows, strict=True)
        if row.name not in ("", str(labels[node]))
    }
    has_flow, untagged = np.ones(len(rows), np.bool_), np.full(len(rows), NONE, np.uint32)
    if width > 1:
        what, at = ("layer", 2) if width == 3 else ("state", 0)
        tags: Column = encode([row.ids[at] for row in rows], what)
        tag_labels = _labels(text, what, tags.labels)
        kind: Any = what
        return States(kind, nodes, tags.ids, has_flow, labels, tag_labels, names)
    if first_right := _comment(text, r"bipartite start id ([0-9]{1,18})"):
        num_left = sum(node < int(first_right) for node in node_ids)
        return States("side", nodes, untagged, has_flow, labels, (), names, num_left)
    return States("node", nodes, untagged, has_flow, labels, (), names)


def _comment(text: Text, pattern: str) -> str | None:
    match = re.search(f"^# {pattern}".encode(), text.data, re.MULTILINE | re.IGNORECASE)
    return match[1].decode() if match else None


def _labels(text: Text, what: str, ids: Iterable[Any]) -> tuple[Hashable, ...]:
    """The labels of ids from 1, if a comment lists them as our own files do; else the ids."""
    listing = _comment(text, rf"{what} labels (\[.*)")
    if listing is None:
        return tuple(ids)
    try:
        label_of = dict(enumerate(map(_hashable, json.loads(listing)), 1))
        return tuple(label_of[id] for id in ids)
    except (ValueError, KeyError, RecursionError):
        raise InputError(f"the comment '# {what} labels' does not list every {what}") from None


def _hashable(value: Any) -> Hashable:
    if isinstance(value, dict):
        raise ValueError(value)
    return tuple(map(_hashable, value)) if isinstance(value, list) else value
