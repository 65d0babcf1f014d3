"""METIS graphs: a line of neighbours for each vertex."""

import re
from dataclasses import replace

import numpy as np

from eddies._arrays import Ids
from eddies._errors import InputError
from eddies._input.files.grid import Grid, rows_with
from eddies._input.files.text import Text
from eddies._input.formats.registry import NUMBERS, reads
from eddies._input.forms.content import Content, Form
from eddies._input.forms.matrix import claimed
from eddies._input.forms.rows import Rows
from eddies._input.request import Request
from eddies._input.roles.matrices import adjacency
from eddies._input.source import Source
from eddies._labels import Column

_HEADER = re.compile(
    rb"(?:\s*%.*)*+\s*(\d{1,18})[ \t]+(\d{1,18})"
    rb"(?:[ \t]+([01]{1,3})(?:[ \t]+(\d{1,3}))?)?[ \t\r]*\n"
)
_LINE = re.compile(rb"^[ \t\r]*+(?![%#])(.?)", re.MULTILINE)


def _layout(flags: int, constraints: int) -> tuple[int, int]:
    """The fields before a vertex's neighbours, and the fields for each neighbour."""
    return flags // 100 + flags // 10 % 10 * constraints, 1 + flags % 10


def _shows_metis(text: Text, request: Request) -> bool:
    """Whether the counts on top match the rows, or the name says METIS and they are no links."""
    header = _HEADER.match(text.data)
    if header is None or request.kind not in (None, "network"):
        return False
    body = Grid(text, request, header.end())
    is_named = request.name.endswith((".graph", ".metis"))
    if not is_named and len(set(map(len, body.sample))) < 2:
        return False
    if is_named and any(len(row) not in (2, 3) for row in body.sample):
        return True
    front, step = _layout(int(header[3] or 0), int(header[4] or 1))
    widths = replace(body, request=replace(request, source=Source())).widths
    fields = front * len(widths) + 2 * step * int(header[2])
    return int(header[1]) / 2 < len(widths) <= int(header[1]) and int(widths.sum()) == fields


@reads("metis", options=NUMBERS, shows=_shows_metis)
def read_metis(text: Text, request: Request) -> Form:
    """Vertices count from 1. Each link stands in the lines of both its ends."""
    request.kind_among("network")
    grid = Grid(text, request)
    count, num_links, *rest = grid.header_numbers(
        "METIS's 'vertices links [format [weights]]'", 2, 4
    )
    flags, constraints = [*rest, *(0, 1)[len(rest) :]]
    if not re.fullmatch("[01]{1,3}", str(flags)) or constraints > 999:
        raise grid.error(0, "the format must be up to three digits, each 0 or 1, for few weights")
    front, step = _layout(flags, constraints)
    body = Grid(text, request, text.line_end(grid.offset(0)))
    labels = claimed(count, len(body), first=1)
    fields, sizes = body.members(front=front)
    body.refuse(sizes % step > 0, "a neighbour lacks its weight")
    sizes = sizes // np.uint32(step)
    neighbours = body.numbers(fields, sizes * np.uint32(step))
    targets = neighbours[::step]
    weights = neighbours[1::2] if step == 2 and not request.skips_weights else None
    is_stranger = (targets < 1) | (targets > count) | (targets != np.round(targets))
    body.refuse(rows_with(is_stranger, sizes), f"the header allows ids from 1 to {count:,}")
    ends = np.repeat(_vertices(body, count), sizes), (targets - 1).astype(np.uint32)
    rows = adjacency(Rows([Column(labels, ids) for ids in ends], weights), request.directed)
    if len(targets) != 2 * num_links:
        request.source.warn(
            f"the header promises {num_links:,} links, each listed twice, "
            f"and {len(targets):,} neighbours follow"
        )
    if rows.directed and request.directed is None:
        request.source.warn("some links stand in the line of one end only, so all are one-way")
    request.source.leave_out("vertex weights", count * bool(front))
    return Content("network", rows)


def _vertices(body: Grid, count: int) -> Ids:
    """The vertex of each row. A blank line is a vertex without neighbours, if one is lacking."""
    if len(body) == count:
        return np.arange(count, dtype=np.uint32)
    lines = _LINE.findall(body.text.data, body.start + 1)
    vertices = np.flatnonzero(list(map(bool, lines))).astype(np.uint32)
    if len(vertices) != len(body) or len(lines) < count or vertices.max(initial=0) >= count:
        raise InputError(
            f"the header promises a line for each of {count:,} vertices, "
            f"and {len(body):,} with neighbours follow"
        )
    return vertices
