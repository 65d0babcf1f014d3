"""Pajek networks, with one mode or two, and Infomap's ``*Bipartite``."""

from collections.abc import Callable, Hashable, Sequence
from typing import Any

import numpy as np

from eddies._arrays import Ids, Mask
from eddies._data import BipartiteNetwork, Data, Network
from eddies._data.components import used
from eddies._data.graphs import split_sides
from eddies._data.labels import Column, renumbered, unify
from eddies._data.matrices import adjacency, claimed
from eddies._data.rows import Rows, joined
from eddies._errors import InputError
from eddies._io.read.build import from_rows
from eddies._io.read.grid import Grid
from eddies._io.read.lists import header_numbers, link_rows
from eddies._io.read.matrix_market import dense_rows
from eddies._io.read.request import Request
from eddies._io.read.sections import Section, Vertices, only, single
from eddies._io.read.spelling import alike, is_text

LINK_SECTIONS = {"edges", "arcs", "edgeslist", "arcslist"}
_TWO_MODE_KINDS = ("bipartite", "network", "hypergraph")

Check = Callable[[Grid, Column, Ids | None], None]


def read_pajek(sections: list[Section], vertices: Vertices, request: Request) -> Data[Any]:
    """A network, or a bipartite one if the file marks its sides or the caller asks."""
    only(sections, {"vertices", "bipartite", "matrix", *LINK_SECTIONS}, "a network")
    count, first_right = _counts(sections)
    if matrix := single(sections, "matrix"):
        only(sections, {"vertices", "matrix"}, "a network given as a matrix")
        links = _matrix_links(matrix, count, first_right, request)
    else:
        links = pajek_links(sections, request, vertices.check)
    declared, *ends = alike(vertices.ids, *links.columns)
    labels, ids = _all_nodes(declared.labels, ends, count)
    links = links._replace(columns=[Column(labels, some) for some in ids])
    kinds = ("network", "bipartite") if first_right is None else _TWO_MODE_KINDS
    kind = request.kind_among(*kinds)
    if kind == "network":
        return Network(links, directed=links.directed)
    if first_right is None:
        return BipartiteNetwork(split_sides(links, _sides_by_column(links)))
    if is_text(labels):
        raise InputError("the ids of a two-mode network must be whole numbers")
    return from_rows(split_sides(links, np.array(labels) >= first_right), kind, request)


def _counts(sections: list[Section]) -> tuple[int, int | None]:
    """The number of vertices that the file claims, and the first id of its second mode."""
    numbers = [0]
    if (vertices := single(sections, "vertices")) and vertices.heading.head(1):
        numbers = header_numbers(vertices.heading, "'*Vertices count [first mode's count]'", 1, 2)
    if bipartite := single(sections, "bipartite"):
        return numbers[0], header_numbers(bipartite.heading, "the first right id", 1, 1)[0]
    return numbers[0], numbers[1] + 1 if numbers[1:] and numbers[1] else None


def pajek_links(sections: list[Section], request: Request, check: Check) -> Rows:
    """The links of all sections. Arcs make them directed, and edges beside arcs go both ways."""
    parts = [
        (section.name.startswith("arcs"), _section_links(section, check))
        for section in sections
        if section.name in {"bipartite", *LINK_SECTIONS} and len(section.rows)
    ]
    if not parts:
        return Rows([Column([], np.zeros(0, np.uint32))] * 2, None, request.directed)
    has_arcs = any(is_arcs for is_arcs, _ in parts)
    directed = has_arcs if request.directed is None else request.directed
    ends = iter(alike(*(column for _, rows in parts for column in rows.columns)))
    parts = [(is_arcs, Rows([next(ends), next(ends)], rows.weights)) for is_arcs, rows in parts]
    mirror = directed and has_arcs and request.kind != "bipartite"
    links = joined([rows.both_ways() if mirror and not arcs else rows for arcs, rows in parts])
    return links._replace(directed=directed)


def _section_links(section: Section, check: Check) -> Rows:
    grid = section.rows
    if not section.name.endswith("list"):
        rows = link_rows(grid, "network")
        for column in rows.columns:
            check(grid, column, None)
        return rows
    (sources,), (targets, sizes) = grid.labels(0), grid.members(front=1)
    check(grid, sources, None)
    check(grid, targets, sizes)
    return Rows([Column(sources.labels, np.repeat(sources.ids, sizes)), targets])


def _matrix_links(section: Section, count: int, first_right: int | None, request: Request) -> Rows:
    if first_right is None:
        return adjacency(dense_rows(section.rows, count, count), request.directed)
    (lefts, rights), weights, _ = dense_rows(section.rows, first_right - 1, count - first_right + 1)
    return Rows([lefts, Column(range(first_right, count + 1), rights.ids)], weights)


def _all_nodes(
    declared: Sequence[Hashable], ends: list[Column], count: int
) -> tuple[Sequence[Hashable], list[Ids]]:
    """The nodes: 1 to ``count`` as in Pajek, unless other ids show that the count means nothing."""
    labels, ids = unify(*ends, first=declared)
    numbers = claimed(count, len(labels), first=1)
    if len(labels) >= count or is_text(labels):
        return labels, ids
    values = np.array(labels, np.int64)
    if ((values < 1) | (values > count)).any():
        return labels, ids
    return numbers, [renumbered(some, (values - 1).astype(np.uint32)) for some in ids]


def _sides_by_column(links: Rows) -> Mask:
    """Targets are on the right. An isolated node is on the side of the linked node before it."""
    (labels, sources), (_, targets) = links.columns
    is_right, is_left = used(len(labels), targets), used(len(labels), sources)
    if (is_right & is_left).any():
        both = Column(labels, np.flatnonzero(is_right & is_left).astype(np.uint32))
        raise InputError(
            f"the file does not mark its sides, and node {both.show(0)} is both a source and a "
            "target; give the size of the first side, as in '*Vertices 29 19'"
        )
    linked_before = np.maximum.accumulate(np.where(is_right | is_left, np.arange(len(labels)), 0))
    return is_right[linked_before]
