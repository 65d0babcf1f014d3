"""Hypergraphs, multilayer networks and state networks in files with ``*Headings``."""

from functools import partial
from typing import Any

import numpy as np

from eddies._arrays import NONE, Floats, Ids, paired
from eddies._errors import InputError
from eddies._input.files.comments import comment, is_ours, listed_labels
from eddies._input.files.grid import Grid
from eddies._input.files.text import Text
from eddies._input.formats.pajek.links import joined_links, section_part
from eddies._input.formats.pajek.network import read_pajek
from eddies._input.formats.pajek.sections import (
    LINK_SECTIONS,
    Sections,
    Vertices,
    read_vertices,
    shows_sections,
    split_sections,
)
from eddies._input.formats.registry import NUMBERS, reads
from eddies._input.forms.content import Content
from eddies._input.forms.members import Incidences, edges_of_sizes, last_rows
from eddies._input.forms.rows import Rows, joined
from eddies._input.numerals import is_number
from eddies._input.request import Request
from eddies._input.roles.links import layered_content
from eddies._input.spelling import alike
from eddies._labels import Column, concatenated, positions
from eddies._options import show

_SIDES = ("tails", "heads")


@reads("sections", "pajek", options=(*NUMBERS, "sheet"), shows=shows_sections)
def read_sections(text: Text, request: Request) -> Content[Any]:
    """Whichever kind of data the headings announce."""
    sections = split_sections(text, request)
    vertices = read_vertices(sections.single("vertices"))
    content: Content[Any]
    hyperedges = sections.single("hyperedges")
    if hyperedges and sections.named(*_SIDES):
        content = _directed_hypergraph(hyperedges.rows, sections, vertices)
    elif hyperedges:
        content = _hypergraph(hyperedges.rows, sections, vertices)
    elif states := sections.single("states"):
        content = _states(states.rows, sections, vertices)
    elif sections.named("multilayer", "intra"):
        content = _layers(sections, vertices, request)
        if comment(text, "(directed) layers"):
            content.rows = content.rows._replace(directed=True)
    else:
        content = read_pajek(sections, vertices, request)
    content.names, content.node_weights = vertices.names, vertices.weights
    content.labels_of = partial(listed_labels, text) if is_ours(text) else None
    return content


def _hypergraph(grid: Grid, sections: Sections, vertices: Vertices) -> Content[Incidences]:
    grid.request.kind_among("hypergraph")
    sections.allow("a hypergraph", "hyperedges", "weights")
    grid.require("'id members... weight'", 2)
    weights = grid.weights(-1)
    members, sizes = grid.members(front=1, back=1)
    vertices.check(grid, members, sizes)
    declared, members = alike(vertices.ids, members)
    edges = edges_of_sizes(sizes, _edge_ids(grid).labels)
    rows = Incidences(edges, members, None, weights)
    if section := sections.single("weights"):
        rows = rows._replace(member_weights=_member_weights(section.rows, rows))
    return Content("hypergraph", rows, declared.labels)


def _directed_hypergraph(grid: Grid, sections: Sections, vertices: Vertices) -> Content[Incidences]:
    request = grid.request
    request.kind_among("directed_hypergraph", *["hypergraph"] * (request.directed is not None))
    sections.allow("a directed hypergraph", "hyperedges", *_SIDES)
    grid.require("'id weight'", 2, 2)
    edges, sides = _edge_ids(grid), sections.named(*_SIDES)
    edge_of = []
    for _, _, side in sides:
        side.require("'hyperedge node [weight]'", 2, 3)
        edge_of.append(_ids_among(side.labels(0)[0], edges))
        side.refuse(edge_of[-1] == NONE, "this hyperedge is not under *Hyperedges")
    declared, *members = alike(vertices.ids, *(side.rows.labels(1)[0] for side in sides))
    weights = np.concatenate([side.rows.weights(2) for side in sides])
    edges = Column(edges.labels, np.concatenate(edge_of))
    rows = Incidences(edges, concatenated(members), weights, grid.weights(1))
    if request.directed is False:
        request.source.drop("directions", len(weights))
        return Content("hypergraph", rows, declared.labels)
    in_head = np.repeat([side.name == "heads" for side in sides], [*map(len, edge_of)])
    rows = rows._replace(in_head=in_head, may_be_empty=True)
    return Content("directed_hypergraph", rows, declared.labels)


def _edge_ids(grid: Grid) -> Column:
    (column,) = grid.labels(0)
    grid.refuse(column.ids != np.arange(len(grid)), "this hyperedge is declared twice")
    return column


def _member_weights(grid: Grid, rows: Incidences) -> Floats:
    """Each membership's weight: that of its last row under ``*Weights``, or 1."""
    grid.require("'hyperedge node weight'", 3, 3)
    edges = _ids_among(grid.labels(0)[0], rows.edges)
    nodes = _ids_among(grid.labels(1)[0], rows.nodes)
    given = paired(edges, nodes)
    pairs, pair_of = np.unique(paired(rows.edges.ids, rows.nodes.ids), return_inverse=True)
    grid.refuse(~np.isin(given, pairs), "this node is not a member of this hyperedge")
    last = last_rows(given)
    grid.request.source.drop("repeated member weights", len(given) - len(last))
    weights = np.ones(len(pairs))
    weights[np.searchsorted(pairs, given[last])] = grid.weights(2)[last]
    return weights[pair_of]


def _ids_among(column: Column, known: Column) -> Ids:
    column, known = alike(column, known)
    return positions(column.labels, known.labels)[column.ids]


def _states(grid: Grid, sections: Sections, vertices: Vertices) -> Content[Rows]:
    request = grid.request
    request.kind_among("states")
    sections.allow("a state network", "states", *LINK_SECTIONS)
    grid.require("'state node [name]'", 2)
    (states,), (nodes,) = grid.labels(0), grid.labels(1)
    vertices.check(grid, nodes)
    rows = grid.head(len(grid)) if grid.widths.max(initial=0) > 3 else []
    weights = {row[3] for row in rows if len(row) == 4 and is_number(row[3])}
    request.source.leave_out("state weights", len(grid) * (len(weights) > 1))
    linked = [section for section in sections.named(*LINK_SECTIONS) if len(section.rows)]
    parts = [section_part(section, Vertices(states)) for section in linked]
    links, relations = joined_links(parts, sections, request)
    if relations is not None:
        request.source.warn(f"added up the relations {show(list(relations.labels))}")
    states, *ends = alike(states, *links.columns)
    known = set(states.labels)
    if strangers := [*dict.fromkeys(s for end in ends for s in end.labels if s not in known)]:
        request.source.warn(
            f"links use undeclared states, such as {show(strangers[0])}; "
            "as in Infomap, each belongs to the node of the same id"
        )
        added = Column(strangers, np.arange(len(strangers), dtype=np.uint32))
        states, nodes = (concatenated(alike(column, added)) for column in (states, nodes))
    return Content("states", links._replace(columns=ends), states=Rows([states, nodes]))


_LAYER_ROWS = {
    "multilayer": ("layer", "node", "layer", "node"),
    "intra": ("layer", "node", "node"),
    "inter": ("layer", "node", "layer"),
}


def _layers(sections: Sections, vertices: Vertices, request: Request) -> Content[Any]:
    """A multilayer network; or its states, where ``*Multilayer`` spells out steps between them."""
    sections.allow("a multilayer network", *_LAYER_ROWS)
    declared, rows = _layer_rows(sections, vertices)
    if "intra" not in rows:
        request.kind_among("states", "multilayer")
        count = sum(len(section.rows) for section in sections.named("inter"))
        request.source.leave_out("*Inter links with no *Intra link to follow", count)
        if "multilayer" not in rows:
            raise InputError("the file has no links under *Intra or *Multilayer")
        return layered_content(rows["multilayer"], request)
    if "multilayer" not in rows:
        request.kind_among("multilayer")
        return Content("multilayer", rows["intra"], declared.labels, inter=rows.get("inter"))
    request.kind_among("states")
    request.source.warn(
        "*Multilayer stands beside *Intra, so its links were added to the one-way steps "
        "between states that *Intra gives"
        + ("" if "inter" in rows else " at the default relax rate")
    )
    return Content("multilayer", rows["intra"], inter=rows.get("inter"), steps=rows["multilayer"])


def _layer_rows(sections: Sections, vertices: Vertices) -> tuple[Column, dict[str, Rows]]:
    """The declared nodes, and the rows under each kind of heading, with labels of one type."""
    found = []
    spaces: dict[str, list[Column]] = {"layer": [], "node": [vertices.ids]}
    for name, _, grid in sections.named(*_LAYER_ROWS):
        if not len(grid):
            continue
        roles = _LAYER_ROWS[name]
        grid.require(f"'{' '.join(roles)} [weight]'", len(roles))
        longer = np.count_nonzero(grid.widths > len(roles) + 1)
        grid.request.source.leave_out("fields after the weight", longer)
        for space, columns in spaces.items():
            columns += grid.labels(*(at for at, role in enumerate(roles) if role == space))
        for column in spaces["node"][-roles.count("node") :]:
            vertices.check(grid, column)
        found.append((name, grid.weights(len(roles))))
    ordered = {space: iter(alike(*columns)) for space, columns in spaces.items()}
    declared = next(ordered["node"])
    parts: dict[str, list[Rows]] = {}
    for name, weights in found:
        columns = [next(ordered[role]) for role in _LAYER_ROWS[name]]
        parts.setdefault(name, []).append(Rows(columns, weights))
    return declared, {name: joined(some) for name, some in parts.items()}
