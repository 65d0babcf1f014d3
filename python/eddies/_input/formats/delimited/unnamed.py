"""Rows without a header: what kind of data they are, such as SocioPatterns' contacts."""

import re
from math import gcd

import numpy as np

from eddies._errors import InputError
from eddies._input.files.grid import Grid
from eddies._input.forms.content import Content
from eddies._input.forms.rows import LAYERED, Rows
from eddies._input.numerals import is_fraction, is_number
from eddies._input.roles.times import are_unix_times, is_date
from eddies._labels import INTEGER
from eddies._options import show

LINK_SUFFIXES = (".edges", ".edgelist", ".ncol", ".net")
_SYNTAX = re.compile(r"[!-/:-@\[-`{-~]+|[>{].*|\w+:|.*(?:[{;]|\):)")
"""Fields of source code or markup, which are rarely labels."""
_LEAST_INTERVAL = 10


def guess_kind(grid: Grid) -> str:
    """The one kind that the file's name and rows allow. Where they allow two, ask."""
    name, rows = grid.request.name, grid.sample
    counts = np.bincount(grid.widths)
    widths = set(np.flatnonzero(counts).tolist())
    thirds = [row[2] for row in rows if len(row) > 2]
    has_fractions = any(is_fraction(row[-1]) for row in rows if not is_fraction(row[0]))
    words_then_number = all(map(is_number, thirds)) and not any(is_number(r[0]) for r in rows)
    if name.startswith("hyperedges"):
        return "hypergraph"
    if "multiplex" in name and (widths <= {3, 4} or widths == {5}):
        return "multilayer"
    if widths == {5} and len(rows) > 1 and all(map(_keeps_layer_or_node, rows)):
        return "multilayer"
    if widths == {2}:
        return "network"
    if widths <= {2, 3}:
        is_linked = name.endswith(LINK_SUFFIXES) or grid.request.directed
        if has_fractions or (thirds and words_then_number) or is_linked:
            return "network"
    could_be_links = widths <= {1, 2} or (widths <= {2, 3} and any(map(is_number, thirds)))
    could_be_links |= widths <= {2, 3, 4} and words_then_number
    is_ragged = counts.max() < 0.95 * len(grid)
    if is_ragged and not has_fractions and not could_be_links:
        marks = [found for row in rows if (found := [*filter(_SYNTAX.fullmatch, row)])]
        if len(marks) * 3 >= len(rows):
            raise InputError(
                f"this is in no format that eddies knows: fields such as {show(marks[0][0])} look "
                "like syntax; convert it to GraphML or to a list of links, or pass "
                "kind='hypergraph' if each row is a hyperedge"
            )
        return "hypergraph"
    if name.endswith(".net") and min(widths) > 1:
        return "network"
    raise grid.error(
        0,
        f"rows such as {show(' '.join(rows[0]))} could be hyperedges, links with weights, or links "
        "in layers; pass kind='hypergraph', 'network', 'bipartite' or 'multilayer'"
        + (", or format='matrix' for a matrix" if len(widths) == 1 else ""),
    )


def _keeps_layer_or_node(row: list[str]) -> bool:
    """Whether five fields are two pairs that agree in one part, and a weight."""
    return len(row) == 5 and (row[0] == row[2] or row[1] == row[3]) and is_number(row[4])


def extended_rows(grid: Grid) -> Rows | None:
    """Rows of five fields as (layer, node, layer, node), if most keep their layer or their node.

    muxViz puts the node first, and Infomap the layer. The layers are taken to be the fewer.
    """
    rows = grid.sample
    if (grid.widths != 5).any() or sum(map(_keeps_layer_or_node, rows)) < 0.75 * len(rows):
        return None
    evens, odds = grid.labels(0, 2), grid.labels(1, 3)
    layer, node = (0, 1) if len(evens[0].labels) < len(odds[0].labels) else (1, 0)
    layers, nodes = (odds, evens) if layer else (evens, odds)
    other = dict(zip((*LAYERED, "weight"), (node, layer, node + 2, layer + 2, 4), strict=True))
    order = "node layer" if layer else "layer node"
    grid.request.source.warn(
        f"took the five fields for '{order} {order} weight'; "
        f"pass columns={other} for the other order"
    )
    return Rows([layers[0], nodes[0], layers[1], nodes[1]], grid.weights(4))


def shows_contacts(grid: Grid) -> bool:
    """Whether a first column of clock times stands before two columns of the same people."""
    rows = grid.sample
    if len(rows) < 3 or len({len(row) for row in rows}) > 1 or len(rows[0]) < 3:
        return False
    if len(rows[0]) == 4 and grid.request.kind == "multilayer":  # The fourth is a weight.
        return False
    firsts, seconds = ({row[at] for row in rows} for at in (1, 2))
    if all(is_date(row[0]) and not is_date(row[1]) for row in rows):
        return bool(firsts & seconds)
    wholes = [row[0].partition(".")[0] for row in rows]
    if not all(map(INTEGER.fullmatch, wholes)):
        return False
    times = [*map(int, wholes)]
    has_groups = len(rows[0]) == 5 and not any(all(map(is_number, row[3:])) for row in rows)
    ids = [int(id) for id in firsts | seconds if INTEGER.fullmatch(id)]
    is_unix = are_unix_times(times) and not any(are_unix_times([id]) for id in ids)
    interval = gcd(*(time - times[0] for time in times))
    ticks = (has_groups or len(set(times)) > 3) and not 0 < interval < _LEAST_INTERVAL
    is_apart = len(set(times).intersection(ids)) * 4 <= len(set(times))
    are_pairs = all(row[1] != row[2] and INTEGER.fullmatch(row[0]) for row in rows)
    is_regular = ticks and is_apart and are_pairs and times == sorted(times)
    is_clock = is_unix or (is_regular and len(rows[0]) in (3, 5))
    return is_clock and (has_groups or len(firsts & seconds) > (not are_pairs))


def contact_content(grid: Grid) -> Content[Rows]:
    """A link for each contact, so that a pair weighs as often as it met; or a layer a time."""
    request, source = grid.request, grid.request.source
    kind = request.kind_among("network", "multilayer")
    grid.require("'time i j'", 3)
    source.drop("fields after the contact", int((grid.widths > 3).sum()))
    if source.format != "contacts" and (kind == "network" or grid.widths.max() > 3):
        times_are = "left out" if kind == "network" else "a layer each"
        source.warn(
            f"took the rows for contacts, 'time i j', whose times are {times_are}; pass "
            "format='contacts' if so, window= for layers of that length, or else name the "
            "columns' positions with columns="
        )
    if (grid.widths == 4).all() and all(is_number(row[3]) for row in grid.sample):
        source.warn(
            "left out the fourth field; if it is a weight, pass window=, or "
            "columns={'source': 1, 'target': 2, 'weight': 3}"
        )
    source.drop("times", len(grid) * (kind == "network"))
    source.format = "contacts"
    times = grid.labels(0) if kind == "multilayer" else []
    return Content(kind, Rows([*times, *grid.labels(1, 2)]))
