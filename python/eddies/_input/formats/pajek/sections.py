"""Split a file at its ``*Headings``, and read the vertices that most such files declare."""

import re
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from eddies._arrays import Ids
from eddies._errors import InputError
from eddies._input.files.comments import is_ours
from eddies._input.files.grid import Grid
from eddies._input.files.text import Text
from eddies._input.numerals import is_number
from eddies._input.request import Request
from eddies._input.roles.names import kind_of
from eddies._input.spelling import DIGITS, is_text
from eddies._labels import Column
from eddies._options import show

LINK_SECTIONS = ("edges", "arcs", "edgeslist", "arcslist")

_ALIASES = {"nodes": "vertices", "links": "edges", "multiplex": "multilayer"}
_OF_PROJECTS = {"partition", "vector", "cluster", "permutation", "hierarchy"}
_CONTINUED = {"vertices", "states", "bipartite"}
_SKIPPED = {"contexts", "description", "end"}
_NAMES = {*_ALIASES, *LINK_SECTIONS, "network", "vertices", "matrix", "bipartite", "states"}
_NAMES |= {"intra", "inter", "multilayer", "hyperedges", "weights", "tails", "heads"}
_HEADING = re.compile(rb"\*[ \t]*([A-Za-z]+)(?![^\s,;:])")
_VERTEX = re.compile(r'^[ \t]*([^\s#%]\S*)[ \t]*(?:"([^"&\n]+)"(?!.*"))?(.*)', re.MULTILINE)
"""An id, its name if that is plainly quoted, and the rest of the line."""
_MODE = re.compile(r'\sbipartite\s+"?([01])\b')
_ENTITIES = {"&#34;": '"', "&#92;": "\\", "&#38;": "&"}


class Section(NamedTuple):
    """A heading's name in lower case, its line, and the rows below it."""

    name: str
    heading: Grid
    rows: Grid

    def error(self, message: str) -> InputError:
        """An error that names the heading's line."""
        return self.rows.text.error(self.heading.start, message)


@dataclass
class Vertices:
    """Declared ids, and the names and weights of those that have one."""

    ids: Column
    names: dict[Hashable, str] = field(default_factory=dict)
    weights: dict[Hashable, float] = field(default_factory=dict)
    modes: dict[Hashable, bool] = field(default_factory=dict)
    """Whether a vertex is on the right, if it has networkx's attribute ``bipartite``."""

    def check(self, grid: Grid, column: Column, sizes: Ids | None = None) -> None:
        """Where the declared ids are whole numbers, refuse rows whose ids are not."""
        is_mixed = self.ids.labels and not is_text(self.ids.labels) and is_text(column.labels)
        if is_mixed and not all(DIGITS.fullmatch(str(label)) for label in column.labels):
            grid.integers(column, sizes)


class Sections(list[Section]):
    """The sections of one network, in order."""

    def named(self, *names: str) -> list[Section]:
        return [section for section in self if section.name in names]

    def single(self, name: str) -> Section | None:
        """The section of a name that may not repeat."""
        found = self.named(name)
        if len(found) > 1:
            raise found[1].error(f"a second *{name.title()} section")
        return found[0] if found else None

    def allow(self, what: str, *names: str) -> None:
        """Refuse a section other than these and ``*Vertices``."""
        for section in self:
            if section.name not in ("vertices", *names):
                raise section.error(f"*{section.name.title()} has no place in {what}")


def _headings(text: Text) -> Iterator[tuple[str, re.Match[bytes]]]:
    star = text.data.find(b"*")
    while star >= 0:
        before = text.data[text.data.rfind(b"\n", 0, star) + 1 : star]
        if not before.strip() and (match := _HEADING.match(text.data, star)):
            yield match[1].decode().lower(), match
        star = text.data.find(b"*", text.line_end(star))


def shows_sections(text: Text, request: Request) -> bool:
    """Whether a heading has a known name. Below a table's header, ``*Edges`` is just a label."""
    if not any(name in _NAMES for name, _ in _headings(text)):
        return False
    top = text.data[: text.line_end(0)].decode()
    names = re.split("[,;\t]", top)
    is_table = len(names) > 1 and not top.lstrip().startswith(("*", "#", "%"))
    return not is_table or kind_of(names, None) is None


def split_sections(text: Text, request: Request) -> Sections:
    """The sections of one network. Words above the first heading are a title."""
    text = _without_repeated_headings(text)
    found = list(_headings(text))
    if not found:
        raise InputError("the file has no heading such as *Vertices")
    sections = _links_above(Grid(text, request, 0, found[0][1].start()))
    ends = [match.start() for _, match in found[1:]] + [len(text.data)]
    for (name, match), end in zip(found, ends, strict=True):
        if name not in _NAMES | _OF_PROJECTS | _SKIPPED:
            raise text.error(match.start(), f"unknown section {show(match[0].decode())}")
        line_end = text.line_end(match.end())
        heading = Grid(text, request, match.end(), line_end)
        rows = Grid(text, request, line_end, end)
        if name in _SKIPPED:
            request.source.drop(f"lines under *{name.title()}", len(rows))
        else:
            sections.append(Section(_ALIASES.get(name, name), heading, rows))
    return _one_network(sections, request)


def _without_repeated_headings(text: Text) -> Text:
    """Infomap lets a section go on below the same heading, which here becomes a comment."""
    found = list(_headings(text))
    repeats = [at for (a, _), (b, at) in pairwise(found) if a == b and a in _CONTINUED]
    if not repeats or any(name in _OF_PROJECTS for name, _ in found):
        return text
    data = bytearray(text.data)
    for heading in repeats:
        data[heading.start()] = ord("#")
    return replace(text, data=bytes(data))


def _links_above(grid: Grid) -> list[Section]:
    """As in Infomap, rows of numbers need no heading to be links."""
    rows = grid.head(len(grid))
    is_data = np.array([len(row) > 1 and all(map(is_number, row)) for row in rows], np.bool_)
    if not rows or not is_data.all():
        grid.refuse(is_data, "data stands above the first heading")
        grid.request.source.drop("title lines", len(rows))
        return []
    grid.request.source.warn(
        "took the rows above the first heading for links; put # before them if they are not"
    )
    return [Section("edges", replace(grid, end=0), grid)]


def _one_network(sections: list[Section], request: Request) -> Sections:
    """The network that was asked for, or the first. A partition or a vector has vertices too."""
    networks: dict[str, Sections] = {}
    title, current, previous = "", None, ""
    for section in sections:
        if section.name in _OF_PROJECTS:
            request.source.drop(f"*{section.name.title()} sections")
        elif section.name == "network":
            is_data = [all(map(is_number, row)) for row in section.rows.head(len(section.rows))]
            section.rows.refuse(np.array(is_data, np.bool_), "data stands under *Network")
            title, current = " ".join(section.heading.first_row), None
        elif section.name != "vertices" or previous not in _OF_PROJECTS:
            may_open = section.name == "vertices" and previous != "vertices"
            if current is None or (may_open and current.named("vertices")):
                is_new = title and title not in networks
                key = title if is_new else f"{title} ({len(networks)})".lstrip()
                current = networks[key] = Sections()
            current.append(section)
        previous = section.name
    if not networks:
        raise InputError("the file holds no network; save a partition as a .clu file to read it")
    name = request.chosen_among(list(networks), "network")
    if name is None:
        linked = (name for name, parts in networks.items() if len(parts) > 1)
        name = next(linked, next(iter(networks)))
        others = [other for other in networks if other != name]
        advice = f"read {show(name)}; choose among {show(others)} with sheet="
        request.source.leave_out("other networks of the project", len(others), advice)
    is_layered = networks[name].named("intra", "multilayer")
    return Sections(s for s in networks[name] if not is_layered or len(s.rows) or s.name != "edges")


def read_vertices(section: Section | None) -> Vertices:
    """Rows of ``id [name [weight]]``. Several numbers after the name are Pajek's coordinates."""
    if section is None:
        return Vertices(Column([], np.zeros(0, np.uint32)))
    grid = section.rows
    (ids,) = grid.labels(0)
    grid.request.source.leave_out(
        "earlier lines of vertices that are declared twice", len(grid) - len(ids.labels)
    )
    is_own = is_ours(grid.text)
    is_exported = is_own and grid.text.data.startswith(b"%")
    vertices = Vertices(Column(ids.labels, np.arange(len(ids.labels), dtype=np.uint32)))
    lines = _VERTEX.findall(grid.text.data[grid.start : grid.end].decode())
    if len(lines) != len(ids.labels) or len(lines) != len(grid):
        by_id = {line[0]: line for line in lines}
        lines = [by_id.get(str(id), ("", "", "")) for id in ids.labels]
    for id, (_, name, rest) in zip(ids.labels, lines, strict=True):
        if not name and rest:
            name, rest = split_name(rest, is_own and not is_exported)
        if name:
            vertices.names[id] = name.removesuffix(f" #{id}") if is_exported else name
        if not rest:
            continue
        if "bipartite" in rest and (mode := _MODE.search(rest)):
            vertices.modes[id] = mode[1] == "1"
        elif is_number(rest := rest.strip()):
            vertices.weights[id] = float(rest.replace(",", "."))
    return vertices


def split_name(line: str, is_own: bool = False) -> tuple[str, str]:
    """The name that opens a line, and what follows it.

    Infomap's names run from the first quote to the last. Pajek's end at the second quote, and
    quoted attributes may follow.
    """
    count = line.count('"') if line.startswith('"') else 0
    if count < 2:
        name, rest = [*line.split(maxsplit=1), "", ""][:2]
        return ("", "") if name.startswith("#") else (name, rest.strip())
    end = line.index('"', 1)
    if is_own or count % 2 or line[end + 1 : end + 2].strip():
        end = line.rindex('"')
    name = line[1:end]
    if not is_own and "&#" in name:
        name = re.sub("|".join(_ENTITIES), lambda entity: _ENTITIES[entity[0]], name)
    return name, line[end + 1 :].strip()
