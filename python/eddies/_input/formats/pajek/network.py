"""Pajek networks, with one mode or two, and Infomap's ``*Bipartite``."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from eddies._arrays import Ids, Mask
from eddies._errors import InputError
from eddies._input.files.comments import is_ours
from eddies._input.formats.pajek.links import Part, joined_links, relation_of, section_part
from eddies._input.formats.pajek.sections import LINK_SECTIONS, Section, Sections, Vertices
from eddies._input.forms.content import Content
from eddies._input.forms.matrix import claimed
from eddies._input.forms.rows import Rows
from eddies._input.request import Request
from eddies._input.roles.graphs import split_sides
from eddies._input.roles.links import link_content
from eddies._input.roles.matrices import adjacency
from eddies._input.spelling import alike, is_text
from eddies._labels import Column, renumbered, unify, used
from eddies._options import show

_TWO_MODE_KINDS = ["bipartite", "network", "hypergraph"]


def read_pajek(sections: Sections, vertices: Vertices, request: Request) -> Content[Any]:
    """A network: in layers if it has several relations, else bipartite if it marks its sides."""
    sections.allow("a network", "bipartite", "matrix", *LINK_SECTIONS)
    count, first_right = _counts(sections)
    if first_right is None and vertices.modes and is_ours(sections[0].rows.text):
        first_right = sum(not is_right for is_right in vertices.modes.values()) + 1
    parts = [
        _matrix_part(section, count, first_right, request)
        if section.name == "matrix"
        else section_part(section, vertices)
        for section in sections
        if section.name != "vertices" and (len(section.rows) or section.name == "matrix")
    ]
    kinds = ["network", "bipartite"] if first_right is None else _TWO_MODE_KINDS
    is_one_mode = (request.kind or kinds[0]) in ("network", "multilayer")
    links, relations = joined_links(parts, sections, request, is_one_mode)
    if relations is not None and request.kind is None and not is_one_mode:
        links, relations = joined_links(parts, sections, request)
    kind = request.kind_among(*("multilayer",) * (relations is not None), *kinds)
    declared, *ends = alike(vertices.ids, *links.columns)
    labels, ids = _all_nodes(declared.labels, ends, count)
    if len(labels) > count == len(declared.labels) > 0:
        request.source.warn(f"links use vertices that are not declared, such as {labels[count]!r}")
    links = links._replace(columns=[Column(labels, some) for some in ids])
    if relations is not None and kind == "multilayer":
        if first_right is not None and request.kind is None:
            request.source.warn(
                "took the relations for layers, in which the two modes are nodes alike; "
                "pass kind='bipartite' to keep the sides and add up the relations"
            )
        return Content(kind, links._replace(columns=[relations, *links.columns]))
    if relations is not None:
        request.source.warn(
            f"added up the relations {show(list(relations.labels))}; "
            "pass kind='multilayer' to keep them apart"
        )
    if kind == "network":
        return Content(kind, links)
    if first_right is None:
        marks = [*map(vertices.modes.get, labels)]
        is_right = _sides_by_column(links) if None in marks else np.array(marks, np.bool_)
        return Content(kind, split_sides(links, is_right, request.source))
    if request.directed:
        raise InputError(
            "a network with two sides has no directions; leave out directed=True, "
            "or pass kind='network' to keep the directions and ignore the sides"
        )
    if is_text(labels):
        raise InputError("the ids of a two-mode network must be whole numbers")
    try:
        links = split_sides(links, np.array(labels) >= first_right, request.source)
    except InputError as error:
        raise InputError(f"{error}; pass kind='network' to ignore the sides") from None
    return link_content(links, kind)


def _counts(sections: Sections) -> tuple[int, int | None]:
    """The number of vertices that the file claims, and the first id of its second mode."""
    numbers = [0]
    if (vertices := sections.single("vertices")) and vertices.heading.first_row:
        numbers = vertices.heading.header_numbers("'*Vertices count [first mode's count]'", 1, 2)
    if bipartite := sections.single("bipartite"):
        return numbers[0], bipartite.heading.header_numbers("the first right id", 1, 1)[0]
    return numbers[0], numbers[1] + 1 if numbers[1:] and numbers[1] else None


def _matrix_part(section: Section, count: int, first_right: int | None, request: Request) -> Part:
    if first_right is None:
        rows = adjacency(section.rows.dense_rows(count, count), request.directed)
    else:
        shape = first_right - 1, count - first_right + 1
        (lefts, rights), weights, _ = section.rows.dense_rows(*shape)
        rows = Rows([lefts, Column(range(first_right, count + 1), rights.ids)], weights)
    return Part(rows, bool(rows.directed), relation_of(section)[0])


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
        both = labels[int((is_right & is_left).argmax())]
        raise InputError(
            f"the file does not mark its sides, and node {show(both)} is both a source and a "
            "target; give the size of the first side, as in '*Vertices 29 19'"
        )
    linked_before = np.maximum.accumulate(np.where(is_right | is_left, np.arange(len(labels)), 0))
    return is_right[linked_before]
