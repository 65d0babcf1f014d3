"""Rows without a header: what kind of data they are."""

import re

import numpy as np

from eddies._errors import InputError
from eddies._input.files.grid import Grid
from eddies._input.forms.rows import LAYERED, Rows
from eddies._input.numerals import is_fraction, is_number
from eddies._options import show

LINK_SUFFIXES = (".edges", ".edgelist", ".ncol", ".net")
_SYNTAX = re.compile(r"[!-/:-@\[-`{-~]+|[>{].*|\w+:|.*(?:[{;]|\):)")
"""Fields of source code or markup, which are rarely labels."""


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
