"""The links under Pajek's headings, in all their forms, with the relation of each."""

import re
from collections.abc import Hashable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from eddies._arrays import Offsets
from eddies._errors import InputError
from eddies._input.files.grid import Grid
from eddies._input.files.text import Text
from eddies._input.formats.pajek.sections import Section, Vertices, split_name
from eddies._input.forms.rows import Rows, joined
from eddies._input.request import Request
from eddies._input.spelling import alike
from eddies._labels import Column, encode_array

_RELATION = re.compile(r'\s*(?::|(?=[0-9]+\s+"))\s*([0-9]{1,9})\s*(.*)')
_PREFIX = re.compile(
    rb"^[ \t]*+(?:([0-9]{1,9})[ \t]*:(?=[ \t]*\S+[ \t]+[^\s#%]|[ \t]+\d)|(?=[^\s#%]))", re.MULTILINE
)
_TIMES = re.compile(rb"[ \t]\[[0-9*][0-9*, -]*\]")
_MINUS = re.compile(rb"(?<=[ \t])-(?=[0-9]+(?!\S))")
_OPTIONS = re.compile(
    rb"^([ \t]*+\S++[ \t]++\S++)[ \t]++(?:[cwpsal]|ap|l[pcra]|lphi|fos|font|[hak][12])[ \t].*",
    re.MULTILINE | re.IGNORECASE,
)


class Part(NamedTuple):
    """The links of one section, and the number of each one's relation, or of all of them."""

    links: Rows
    are_arcs: bool
    relations: Offsets | int


def relation_of(section: Section) -> tuple[int, str]:
    """The number and the name in a heading such as ``*Arcs :2 "likes"``; else 0."""
    heading = section.heading
    match = _RELATION.match(heading.text.data[heading.start : heading.end].decode())
    return (int(match[1]), split_name(match[2])[0]) if match else (0, "")


def section_part(section: Section, declared: Vertices) -> Part:
    """Rows of ``[relation:] u v [weight] [options] [times]``, or of ``u v1 v2 ...``."""
    grid, relations = _without_prefixes(section)
    if grid.text.data.find(b"[", grid.start, grid.end) >= 0:
        grid, count = _rewritten(grid, _TIMES, b"")
        grid.request.source.leave_out("times of links", count)
    if section.name.endswith("list"):
        if grid.text.data.find(b"-", grid.start, grid.end) >= 0:
            grid, count = _rewritten(grid, _MINUS, b"")
            grid.request.source.leave_out("minus signs before neighbours", count)
        (sources,), (targets, sizes) = grid.labels(0), grid.members(front=1)
        declared.check(grid, sources)
        declared.check(grid, targets, sizes)
        rows = Rows([Column(sources.labels, np.repeat(sources.ids, sizes)), targets])
        relations = relations if isinstance(relations, int) else np.repeat(relations, sizes)
    else:
        try:
            rows = grid.link_rows("network")
        except InputError:  # Rare enough that plain rows should not pay for a search.
            grid, _ = _rewritten(grid, _OPTIONS, rb"\1")
            rows = grid.link_rows("network")
        for column in rows.columns:
            declared.check(grid, column)
    return Part(rows, section.name.startswith("arcs"), relations)


def _without_prefixes(section: Section) -> tuple[Grid, Offsets | int]:
    grid, default = section.rows, relation_of(section)[0]
    has_colon = grid.text.data.find(b":", grid.start, grid.end) >= 0
    prefixes = _PREFIX.findall(grid.text.data[grid.start : grid.end]) if has_colon else []
    if not any(prefixes):
        return grid, default
    grid, _ = _rewritten(grid, _PREFIX, b"")
    if len(grid) != len(prefixes):
        raise section.error("a row below has a relation and no link")
    return grid, np.array([int(prefix or default) for prefix in prefixes])


def _rewritten(grid: Grid, pattern: re.Pattern[bytes], replacement: bytes) -> tuple[Grid, int]:
    """The rows with a pattern replaced, on the same lines, and the number of replacements."""
    text = grid.text
    data, count = pattern.subn(replacement, text.data[grid.start : grid.end])
    first_line = text.first_line + text.data.count(b"\n", 0, grid.start)
    return replace(grid, text=Text(data, text.unit, first_line), start=0, end=None), count


def joined_links(
    parts: list[Part], sections: list[Section], request: Request, mirrors: bool = True
) -> tuple[Rows, Column | None]:
    """All links, and their relations if there are several.

    Arcs make the links directed, and edges beside arcs go both ways if it ``mirrors``.
    """
    parts = [part for part in parts if len(part.links.columns[0].ids)] or parts[:1]
    if not parts:
        return Rows([Column([], np.zeros(0, np.uint32))] * 2, None, request.directed), None
    has_arcs = any(part.are_arcs for part in parts)
    directed = has_arcs if request.directed is None else request.directed
    numbers = {number for part in parts for number in np.unique(part.relations).tolist()}
    ends = iter(alike(*(column for part in parts for column in part.links.columns)))
    pieces = []
    for links, are_arcs, relations in parts:
        columns = [next(ends), next(ends)]
        if len(numbers) > 1:
            columns.insert(0, encode_array(np.broadcast_to(relations, len(columns[0].ids))))
        rows = Rows(columns, links.weights)
        goes_back = mirrors and directed and has_arcs and not are_arcs
        pieces.append(rows.both_ways() if goes_back else rows)
    (*layers, sources, targets), weights, _ = joined(pieces)
    named = _named(layers[0], sections) if layers else None
    return Rows([sources, targets], weights, directed), named


def _named(relations: Column, sections: list[Section]) -> Column:
    """The relations by their names, if each has its own."""
    titled = map(relation_of, sections)
    names: dict[Hashable, str] = {number: name for number, name in titled if name}
    labels = [names.get(number, "") for number in relations.labels]
    return Column(labels, relations.ids) if len({"", *labels}) > len(labels) else relations
