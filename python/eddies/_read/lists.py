"""Rows without a header: what kind of data they are, and their links."""

import re

import numpy as np

from eddies._data.rows import Rows
from eddies._errors import InputError
from eddies._options import show
from eddies._read.grid import Grid
from eddies._read.layered import keeps_layer_or_node
from eddies._read.numerals import is_fraction, is_number

_LINK_SUFFIXES = (".edges", ".edgelist", ".ncol", ".net")
_LABEL_SPACES = {"network": [[0, 1]], "bipartite": [[0], [1]], "multilayer": [[0], [1, 2]]}
_SYNTAX = re.compile(r"[!-/:-@\[-`{-~]+|[>{].*|\w+:|.*(?:[{;]|\):)")
"""Fields of source code or markup, which are rarely labels."""
NO_STATES = "a state network needs a *States section; or use eddies.StateNetwork"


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
    if widths == {5} and len(rows) > 1 and all(map(keeps_layer_or_node, rows)):
        return "multilayer"
    if widths == {2}:
        return "network"
    if widths <= {2, 3}:
        is_linked = name.endswith(_LINK_SUFFIXES) or grid.request.directed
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


def link_rows(grid: Grid, kind: str) -> Rows:
    """Rows of ``[layer] source target [weight]``. Further fields are counted as dropped."""
    if kind not in _LABEL_SPACES:
        raise InputError(NO_STATES)
    width = 3 if kind == "multilayer" else 2
    shape = f"'{'layer ' * (width - 2)}source target [weight]'"
    if grid.separator == ",":  # One more field could be the decimals of a weight.
        grid.require(f"{shape}, or else a header or columns=", width, width + 1)
    grid.require(shape, width)
    grid.request.source.drop("fields after the weight", np.sum(grid.widths > width + 1, dtype=int))
    weights = grid.weights(width)
    return Rows(
        [column for space in _LABEL_SPACES[kind] for column in grid.labels(*space)], weights
    )


def header_numbers(grid: Grid, shape: str, fewest: int, most: int) -> list[int]:
    """The counts in a grid's first row."""
    (row,) = grid.head(1) or [[]]
    if not fewest <= len(row) <= most or not all(f.isascii() and f.isdigit() for f in row):
        raise grid.error(0, f"expected {shape}, not {show(' '.join(row))}")
    if max(map(len, row)) > 100:
        raise InputError(f"the counts in {show(' '.join(row))} are beyond any real size")
    return list(map(int, row))
