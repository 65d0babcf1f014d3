"""Links and memberships from adjacency and incidence matrices."""

import re
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from eddies._arrays import NONE
from eddies._data.roles import plain
from eddies._data.rows import Rows
from eddies._data.source import Source
from eddies._errors import InputError, TooLargeError
from eddies._labels import Column, positions, renumbered, select
from eddies._options import show

MAX_UNLISTED = 20_000_000
"""How many nodes a shape or a header may claim beyond what the entries can name."""
_ROUNDING = 1e-6
"""The relative difference up to which two entries are equal: a few units of a 32-bit float."""
_MARGIN = re.compile(
    r"(?:grand|row|column)?(?:totals?|sum)|abundance|(?:frequency|num|number)of\w+"
)
"""Totals, and the counts of each species that the Web of Life puts beside a matrix."""


def claimed(count: int, entries: int, first: int = 0) -> Sequence[Hashable]:
    """The labels of ``count`` numbered nodes, unless nearly all of a huge number are isolated."""
    if count > MAX_UNLISTED + 2 * entries:
        raise TooLargeError(
            f"{count:,} nodes are claimed for {entries:,} entries, and at most {MAX_UNLISTED:,} "
            "may be implied; correct the count, or give only the links"
        )
    return range(first, first + count)


def is_adjacency(array: np.ndarray[Any, Any]) -> bool:
    """Whether a dense array is a square matrix, and not rows of ``(u, v[, weight])``."""
    if array.shape != (3, 3):
        return bool(array.shape[0] == array.shape[1] > 3)
    has_odd_link = not array[:, 2].all() or _has_fractions(array[:, :2])
    return not array.diagonal().any() or (has_odd_link and np.array_equal(array, array.T))


def is_biadjacency(array: np.ndarray[Any, Any]) -> bool:
    """Whether a dense array is a matrix, and not rows of ``(left, right[, weight])``."""
    if array.shape[1] != 3:
        return bool(array.shape[1] > 3)
    return not array[:, 2].all() and is_sparse(array)


def is_incidence(array: np.ndarray[Any, Any]) -> bool:
    """Whether a dense array holds weights or marks, and not a hyperedge's members in each row."""
    if _has_fractions(array):
        return True
    return array.shape[1] > 2 and is_sparse(array)


def _has_fractions(array: np.ndarray[Any, Any]) -> bool:
    return array.dtype.kind == "f" and bool((array != np.round(array))[np.isfinite(array)].any())


def is_sparse(array: np.ndarray[Any, Any]) -> bool:
    """Whether there are only marks, or more zeros than a label 0 in each row would explain."""
    zeros = array.size - np.count_nonzero(array)
    return bool(zeros > len(array) or zeros + np.count_nonzero(array == 1) == array.size)


def labelled_rows(frame: Any, source: Source) -> Rows:
    """The entries of a pandas frame, whose index and columns label them. A gap is 0."""
    if not (frame.index.is_unique and frame.columns.is_unique):
        raise InputError("a label appears twice in the matrix's index or columns")
    rows = matrix_rows(frame.to_numpy(np.float64, na_value=0))
    sides = zip((frame.index, frame.columns), rows.columns, strict=True)
    ends = [Column(axis.tolist(), column.ids) for axis, column in sides]
    return without_margins(rows._replace(columns=ends), source)


def without_margins(entries: Rows, source: Source) -> Rows:
    """The entries of a matrix, but for a first or last row or column of totals."""
    has_pandas_margins = all([*labels[-1:]] == ["All"] for labels, _ in entries.columns)
    ends = []
    for labels, ids in entries.columns:
        keep = np.ones(len(labels), np.bool_)
        for at in (0, -1) if len(labels) > 2 else ():
            if _MARGIN.fullmatch(plain(labels[at])) or (has_pandas_margins and at == -1):
                keep[at] = False
                source.leave_out("margins of totals", 1, f"rename {show(labels[at])} to keep it")
        kept_labels, new_id = select(labels, keep)
        new_id[~keep] = NONE
        ends.append(Column(kept_labels, renumbered(ids, new_id)))
    kept = (ends[0].ids != NONE) & (ends[1].ids != NONE)
    ends = [Column(labels, ids[kept]) for labels, ids in ends]
    return Rows(ends, np.asarray(entries.weights)[kept])


def labelled_links(entries: Rows, directed: bool | None, source: Source) -> Rows:
    """The links of an adjacency matrix whose columns may stand in another order than its rows."""
    rows, (labels, ids) = entries.columns
    if set(labels) != set(rows.labels):
        raise InputError("an adjacency matrix needs the same labels in its index and columns")
    targets = positions(labels, rows.labels)[ids]
    order = np.lexsort((targets, rows.ids))
    ends = [Column(rows.labels, some[order]) for some in (rows.ids, targets)]
    return matrix_links(Rows(ends, np.asarray(entries.weights)[order]), directed, source)


def matrix_rows(matrix: Any) -> Rows:
    """The entries that are not zero, as rows of (row, column, value)."""
    from scipy.sparse import coo_array

    if matrix.ndim != 2 or matrix.dtype.kind not in "biuf":
        raise InputError("a matrix must have two dimensions and real entries")
    entries = coo_array(matrix, dtype=np.float64)
    labels = [claimed(count, entries.nnz) for count in entries.shape]
    if not getattr(matrix, "has_canonical_format", True):
        # Repeated entries are one entry. Without any, the links keep their order.
        summed = matrix.tocsr(copy=True)
        summed.sum_duplicates()
        entries = coo_array(summed, dtype=np.float64) if summed.nnz < entries.nnz else entries
    kept = entries.data != 0
    sides = zip(labels, (entries.row, entries.col), strict=True)
    columns = [Column(side, ids[kept].astype(np.uint32)) for side, ids in sides]
    return Rows(columns, entries.data[kept])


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

    (labels, sources), (others, targets) = rows.columns
    if len(labels) != len(others):
        raise InputError(f"an adjacency matrix must be square, not {len(labels)} x {len(others)}")
    weights = rows.checked_weights("link")
    if not directed:
        matrix = coo_array((weights, (sources, targets)), (len(labels),) * 2).tocsr()
        gaps = abs(matrix - matrix.T)
        if not gaps.nnz or (gaps - _ROUNDING * matrix).max() <= 0:
            upper = sources <= targets
            sources, targets, weights = sources[upper], targets[upper], weights[upper]
        elif directed is None:
            directed = True
    return Rows([Column(labels, sources), Column(labels, targets)], weights, bool(directed))
