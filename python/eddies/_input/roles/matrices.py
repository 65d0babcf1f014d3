"""What a matrix holds: links among one set of nodes, or between two."""

import re
from typing import Any

import numpy as np

from eddies._arrays import NONE
from eddies._errors import InputError
from eddies._input.forms.content import Content
from eddies._input.forms.matrix import Matrix
from eddies._input.forms.rows import Rows
from eddies._input.forms.weights import DROP_ADVICE
from eddies._input.request import Request
from eddies._input.roles.is_matrix import has_r_labels
from eddies._input.roles.links import link_content
from eddies._input.roles.totals import without_totals
from eddies._input.roles.weights import settled
from eddies._input.source import Source
from eddies._input.spelling import alike, is_text
from eddies._labels import Column, positions, unify

_ROUNDING = 1e-6
"""The relative difference up to which two entries are equal: a few units of a 32-bit float."""

_NO_NAME_IN_R = re.compile(r"[^\w.]")


def matrix_content(matrix: Matrix, request: Request) -> Content[Any]:
    """A network if rows and columns have the same labels. Else rows are the left side, or nodes."""
    rows, source = matrix.entries, request.source
    if matrix.has_row_labels or matrix.has_column_labels:
        rows = without_totals(rows, request)
    is_labelled = matrix.has_row_labels and matrix.has_column_labels
    square = None
    if request.kind not in ("bipartite", "hypergraph"):
        square = (
            _same_labels(rows, request) if is_labelled else _same_size(rows, matrix.has_row_labels)
        )
    if square is None and request.kind == "network" and not request.is_file:
        height, width = (len(column.labels) for column in rows.columns)
        raise InputError(
            "an adjacency matrix needs the same labels in its index and columns"
            if is_labelled
            else f"an adjacency matrix must be square, not {height} x {width}"
        )
    kind = request.kind_among(*("network",) * (square is not None), "bipartite", "hypergraph")
    rows = square or rows
    if matrix.is_half:
        rows = _same_size(rows, False) or rows
        rows = rows.both_ways() if kind != "network" or request.directed else rows
    elif square and matrix.is_half is None:
        is_named = is_labelled and not has_r_labels(*(c.labels for c in matrix.entries.columns))
        rows = matrix_links(square, request.directed, source)
        if not is_named and request.kind is None and rows.directed and not request.directed:
            source.warn(
                "took the square matrix for one-way links from rows to columns; pass "
                "kind='bipartite' if its rows and columns are different things, "
                "or kind='network' if not"
            )
    elif square:
        rows = adjacency(square, request.directed)
    if request.skips_weights:
        _warn_of_lost_weights(rows, kind, source)
    if request.unweighted and kind == "hypergraph":
        rows = settled(Content(kind, rows), request).rows
    return link_content(rows, kind)


def _warn_of_lost_weights(rows: Rows, kind: str, source: Source) -> None:
    """Without its weights, a matrix of correlations or distances says nothing."""
    (labels, sources), (_, targets) = rows.columns
    pairs = len(labels) * (len(labels) - 1) // (1 if rows.directed else 2)
    if negative := np.count_nonzero(rows.checked_weights("link", signed=True) < 0):
        source.warn(f"{negative:,} negative entries count like the positive ones{DROP_ADVICE}")
    elif kind == "network" and len(labels) > 3 and np.count_nonzero(sources != targets) == pairs:
        source.warn("without its weights, the matrix links all nodes alike, and has no modules")


def _same_size(rows: Rows, has_row_labels: bool) -> Rows | None:
    left, right = rows.columns
    labels = left.labels if has_row_labels else right.labels
    columns = [Column(labels, left.ids), Column(labels, right.ids)]
    return rows._replace(columns=columns) if len(left.labels) == len(right.labels) else None


def _same_labels(rows: Rows, request: Request) -> Rows | None:
    """The entries among one set of labels, if the rows and the columns can be the same nodes."""
    (left, right), source, kind = rows.columns, request.source, request.kind
    are_mangled = [*right.labels] == [*map(_as_r_names_it, left.labels)]
    if are_mangled or has_r_labels(left.labels, right.labels):
        right = Column(left.labels, right.ids)
    elif _folded(left) == _folded(right) and {*map(str, left.labels)} != {*map(str, right.labels)}:
        if kind is None:
            source.warn(
                "rows and columns have the same labels but for case; pass kind='network' if they "
                "are the same nodes, or kind='bipartite' if not"
            )
        right = Column(left.labels, right.ids) if kind == "network" else right
    if {*left.labels} != {*right.labels}:
        left, right = alike(left, right)
    shared = np.count_nonzero(positions(right.labels, left.labels) != NONE)
    if not shared == len(left.labels) == len(right.labels) and not (shared and kind == "network"):
        is_doubtful = 2 * shared >= min(len(left.labels), len(right.labels))
        if is_doubtful and kind is None and is_text(rows.columns[0].labels):
            source.warn(
                f"{shared:,} labels name both a row and a column, and each became two nodes; "
                "pass kind='bipartite' if that is meant, or kind='network' if not"
            )
        return None
    labels, ends = unify(left, right, first=[*dict.fromkeys((*left.labels, *right.labels))])
    # A file's links keep their order, and a frame's follow that of the nodes.
    order = slice(None) if request.is_file else np.lexsort(ends[::-1])
    return Rows([Column(labels, ids[order]) for ids in ends], np.asarray(rows.weights)[order])


def _folded(axis: Column) -> list[str]:
    return [str(label).casefold() for label in axis.labels]


def _as_r_names_it(label: object) -> str:
    """A row's label as the name of a column that has passed through R's ``read.csv``."""
    name = _NO_NAME_IN_R.sub(".", str(label))
    return name if str(label)[:1].isalpha() else f"X{name}"


def matrix_links(rows: Rows, directed: bool | None, source: Source) -> Rows:
    """The links of an adjacency matrix, where one triangle may stand for a symmetric whole."""
    sources, targets = (column.ids for column in rows.columns)
    is_triangle = (sources <= targets).all() or (sources >= targets).all()
    links = adjacency(rows, False if directed is None and is_triangle else directed)
    if directed is None and is_triangle and (sources != targets).any():
        source.warn(
            "the matrix is triangular, and was taken for half of a symmetric one; "
            "pass directed=True if its links are one-way, or directed=False if not"
        )
    return links


def adjacency(rows: Rows, directed: bool | None) -> Rows:
    """The links of a square matrix. Undirected, a symmetric pair of entries is one link.

    Unless told, a matrix is directed when it is not symmetric up to rounding.
    """
    from scipy.sparse import coo_array

    (labels, sources), (_, targets) = rows.columns
    weights = rows.checked_weights("link", signed=True)
    if not directed:
        matrix = coo_array((weights, (sources, targets)), (len(labels),) * 2).tocsr()
        gaps = abs(matrix - matrix.T)
        if not gaps.nnz or (gaps - _ROUNDING * abs(matrix)).max() <= 0:
            upper = sources <= targets
            sources, targets, weights = sources[upper], targets[upper], weights[upper]
        elif directed is None:
            directed = True
    return Rows([Column(labels, sources), Column(labels, targets)], weights, bool(directed))
