"""Normalised mutual information."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array, csr_array
from scipy.special import entr

from eddies._arrays import Floats
from eddies._errors import TooLargeError
from eddies.compare._grouping import Grouping, Sparse

_MAX_PAIRS = 50_000_000
"""The most pairs of communities that are held at once."""


def partition_nmi(a: Grouping, b: Grouping) -> float:
    """The mutual information of two partitions, over the larger entropy."""
    first, second = (side.matrix.indices[side.kinds].astype(np.int64) for side in (a, b))
    own = _entropy(first), _entropy(second)
    return _ratio(sum(own) - _entropy(first * b.matrix.shape[1] + second), max(own))


def _entropy(modules: NDArray[np.int64]) -> float:
    _, counts = np.unique(modules, return_counts=True)
    return float(entr(np.sort(counts) / len(modules)).sum())


def _ratio(information: float, entropy: float) -> float:
    return min(max(information / entropy, 0.0), 1.0) if entropy > 0 else 1.0


def cover_nmi(a: Grouping, b: Grouping) -> float:
    """The overlapping NMI of McDaid, Greene and Hurley (2011), over the larger entropy."""
    total = len(a.kinds)
    sizes_a, sizes_b = (np.asarray(side.counts @ side.matrix) for side in (a, b))
    rows, columns, shared = _candidates(a, b, sizes_a, sizes_b)
    only_a, only_b = sizes_a[rows] - shared, sizes_b[columns] - shared
    agree = entr(shared / total) + entr((total - shared - only_a - only_b) / total)
    differ = entr(only_a / total) + entr(only_b / total)
    own_a, own_b = (
        entr(size / total) + entr((total - size) / total) for size in (sizes_a, sizes_b)
    )
    # A community's complement tells as much about it as itself, and must not count as a match.
    mutual = np.where(agree >= differ, own_a[rows] + own_b[columns] - agree - differ, 0.0)
    best_a, best_b = np.zeros_like(own_a), np.zeros_like(own_b)
    np.maximum.at(best_a, rows, mutual)
    np.maximum.at(best_b, columns, mutual)
    return _ratio(float(best_a.sum() + best_b.sum()) / 2, float(max(own_a.sum(), own_b.sum())))


def _candidates(
    a: Grouping, b: Grouping, sizes_a: Floats, sizes_b: Floats
) -> tuple[NDArray[Any], NDArray[Any], Floats]:
    """The pairs of communities that can match, and how many elements each pair shares.

    A disjoint pair can match only if it holds half of all elements, so one side a quarter.
    """
    total = len(a.kinds)
    joint = csr_array((np.ones(total), (a.kinds, b.kinds))).tocoo()
    big_a, big_b = 4 * sizes_a >= total, 4 * sizes_b >= total
    degrees_a, degrees_b = (np.diff(side.matrix.indptr).astype(np.float64) for side in (a, b))
    pairs = min(
        degrees_a[joint.row] @ degrees_b[joint.col]
        + big_a.sum() * len(big_b)
        + big_b.sum() * len(big_a),
        len(big_a) * len(big_b),
    )
    if pairs > _MAX_PAIRS:
        raise TooLargeError(
            f"up to {pairs:,.0f} pairs of communities overlap, and the limit is {_MAX_PAIRS:,}; "
            "compare fewer communities, such as the largest ones"
        )
    shared = a.matrix.T @ (joint.tocsr() @ b.matrix)
    # Halves mark the disjoint candidates, and are rounded away again.
    marks = _outer(big_a, np.ones_like(big_b)) + _outer(~big_a, big_b)
    marked = coo_array(shared + marks / 2)
    return marked.row, marked.col, np.floor(marked.data)


def _outer(rows: NDArray[np.bool_], columns: NDArray[np.bool_]) -> Sparse:
    return csr_array(rows[:, None].astype(float)) @ csr_array(columns[None, :].astype(float))
