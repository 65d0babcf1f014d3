"""Element-centric similarity (Gates, Wood, Hetrick and Ahn, 2019).

An element's affinities are ``(1 - alpha) I + alpha P``, where ``P`` says where a walker that took
at least one step restarts. An element therefore scores ``sum over j of min(P1[i, j], P2[i, j])``.
``P`` depends only on the kinds of i and j, and is 0 unless clusters connect them. So the work
follows the kinds in each connected set of clusters, and a partition has one kind in each.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.sparse import bmat, csr_array
from scipy.sparse.csgraph import connected_components

from eddies._arrays import Floats
from eddies._errors import TooLargeError
from eddies.compare._grouping import Grouping, Indices, Sparse

_MAX_AFFINITIES = 200_000_000
_MAX_OPERATIONS = 200_000_000_000
_MAX_PAIRS = 5_000_000_000
_CHUNK = 1 << 17
"""How many numbers are worked on at once."""
_TOLERANCE = 1e-14


class _Runs(NamedTuple):
    """Items sorted by their group, the largest groups first."""

    order: Indices
    starts: Indices
    """Where the group of each sorted item starts."""
    sizes: Indices
    """The size of the group of each sorted item."""


def _runs(groups: Indices) -> _Runs:
    _, groups, sizes = np.unique(groups, return_inverse=True, return_counts=True)
    order = np.lexsort((groups, -sizes[groups]))
    is_first = np.diff(groups[order], prepend=-1) != 0
    return _Runs(order, np.flatnonzero(is_first)[is_first.cumsum() - 1], sizes[groups[order]])


def _require(size: float, limit: int, what: str) -> None:
    if size > limit:
        raise TooLargeError(
            f"element-centric similarity needs {size:,.0f} {what} here, over the limit of "
            f"{limit:,}; use nmi, cut hierarchies with level=, or compare a sample of the nodes "
            "with intersect=True"
        )


class _Walk:
    """One side's ``P``, as a dense block of kinds for each connected set of clusters."""

    def __init__(self, side: Grouping, alpha: float) -> None:
        num_kinds, num_clusters = side.matrix.shape
        links = bmat([[None, side.matrix], [csr_array((num_clusters, num_kinds)), None]])
        _, components = connected_components(links, directed=False)
        self.components = components[:num_kinds].astype(np.intp)
        order, starts, self._sizes = _runs(self.components)
        self._matrix, self._counts, self._alpha = side.matrix[order], side.counts[order], alpha
        self._columns = np.arange(num_kinds) - starts
        self._rows = self._sizes.cumsum() - self._sizes
        rank = np.argsort(order)
        self.row_of, self.column_of = self._rows[rank], self._columns[rank]
        _require(self._sizes.sum(), _MAX_AFFINITIES, "affinities")
        passes = 2.0 * _iterations(alpha) * (self._sizes - 1)
        _require(passes @ np.diff(self._matrix.indptr), _MAX_OPERATIONS, "operations")

    def table(self) -> Floats:
        """``P`` between kinds i and j of one block is entry ``row_of[i] + column_of[j]``."""
        table = np.empty(self._sizes.sum())
        # The first column would fault in every page at once, and hold up Ctrl-C for seconds.
        for start in range(0, len(table), _CHUNK):
            table[start : start + _CHUNK] = 0
        alone = self._sizes == 1
        table[self._rows[alone]] = 1 / self._counts[alone]
        # Blocks do not interact, so one solve gives the same column of all that are wide enough.
        done, active = 0, 0
        while wide := int(np.count_nonzero(self._sizes > max(done, 1))):
            if wide != active:
                active, (enter, leave) = wide, _steps(self._matrix[:wide], self._counts[:wide])
            width = max(_CHUNK // max(enter.shape), 4)
            columns = np.arange(done, min(done + width, self._sizes[0]))
            ends = (self._columns[:active, None] == columns) / self._counts[:active, None]
            block = _restarts(enter, leave, ends, self._alpha)
            inside = columns < self._sizes[:active, None]
            table[(self._rows[:active, None] + columns)[inside]] = block[inside]
            done += width
        return table


def _steps(matrix: Sparse, counts: Floats) -> tuple[Sparse, Sparse]:
    """The steps from each kind into its clusters, and from each cluster to its kinds."""
    matrix = matrix[:, np.unique(matrix.indices)]
    return _stochastic(matrix), _stochastic(csr_array(matrix.T * counts))


def _stochastic(matrix: Sparse) -> Sparse:
    return csr_array(matrix * (1 / matrix.sum(axis=1))[:, None])


def _iterations(alpha: float) -> int:
    root = math.sqrt(1 - alpha)
    return math.ceil(math.log(_TOLERANCE) / math.log(max(alpha / (1 + root) ** 2, _TOLERANCE)))


def _restarts(enter: Sparse, leave: Sparse, ends: Floats, alpha: float) -> Floats:
    """Solves ``(I - alpha W) x = (1 - alpha) W ends``, where ``W = enter leave``.

    This is Chebyshev iteration: the eigenvalues of ``W`` are real and lie in [0, 1].
    """
    centre, radius = 1 - alpha / 2, alpha / 2
    residual = (1 - alpha) * np.asarray(enter @ (leave @ ends))
    step, rho = residual / centre, radius / centre
    solution: Floats = step.copy()
    for _ in range(_iterations(alpha)):
        residual -= step
        residual += enter @ (alpha * (leave @ step))
        gain = 1 / (2 * centre - rho * radius)
        step *= gain * radius * rho
        step += 2 * gain * residual
        solution += step
        rho = gain * radius
    return solution


def scores(a: Grouping, b: Grouping, alpha: float) -> Floats:
    """The score of each element."""
    _, examples, classes, counts = np.unique(
        a.kinds.astype(np.int64) * b.matrix.shape[0] + b.kinds, True, True, True
    )
    first, second = _Walk(a, alpha), _Walk(b, alpha)
    kinds_a, kinds_b = a.kinds[examples], b.kinds[examples]
    blocks = first.components[kinds_a].astype(np.int64) * len(b.kinds) + second.components[kinds_b]
    order, starts, sizes = _runs(blocks)
    _require(sizes.sum(), _MAX_PAIRS, "comparisons")
    sides = [
        (walk.table(), walk.row_of[kinds[order]], walk.column_of[kinds[order]])
        for walk, kinds in ((first, kinds_a), (second, kinds_b))
    ]
    counts, found = counts[order], np.empty(len(order))
    done = 0
    while done < len(order):
        size = sizes[done]
        end = done + int(np.count_nonzero(sizes[done : done + _CHUNK // size + 1] == size))
        others = starts[done:end, None] + np.arange(size)
        mine, theirs = (
            table[rows[done:end, None] + columns[others]] for table, rows, columns in sides
        )
        found[order[done:end]] = (np.minimum(mine, theirs) * counts[others]).sum(axis=1)
        done = end
    return found[classes]
