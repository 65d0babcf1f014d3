"""Partitions, hierarchies and covers in one form."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from eddies._arrays import Floats
from eddies._errors import InputError
from eddies._labels import encode
from eddies.compare._inputs import Places

Indices: TypeAlias = NDArray[np.intp]
Sparse: TypeAlias = "csr_array[np.float64, tuple[int, int]]"


class Grouping(NamedTuple):
    """Elements that lie in the same clusters are one *kind*, and share a row of the matrix."""

    kinds: Indices
    """The kind of each element."""
    matrix: Sparse
    """The weight of each kind in each cluster. No row and no column is empty."""

    @property
    def counts(self) -> Floats:
        """The number of elements of each kind."""
        return np.bincount(self.kinds).astype(np.float64)

    @property
    def overlaps(self) -> bool:
        return self.matrix.nnz > self.matrix.shape[0]


@dataclass(frozen=True, slots=True)
class _Alone:
    """The cluster of an element that is in no other."""

    element: int


def group(
    labels: Sequence[Hashable], places: Places, depth: int | None, hierarchical: bool
) -> Grouping:
    """Group the labels by their paths cut at ``depth``.

    If ``hierarchical``, every module on a path is a cluster; otherwise only the last is.
    """
    values = [_normal(places[label], element, depth) for element, label in enumerate(labels)]
    kinds = encode(values, "module")
    clusters = _Clusters()
    rows = [clusters.of(kind, hierarchical) for kind in kinds.labels]
    offsets = np.cumsum([0, *map(len, rows)])
    columns = np.fromiter((cluster for row in rows for cluster in row), np.intp, offsets[-1])
    return Grouping(
        kinds.ids.astype(np.intp), csr_array((clusters.weights()[columns], columns, offsets))
    )


def _normal(place: Any, element: int, depth: int | None) -> tuple[Hashable, ...] | frozenset[Any]:
    """A place as a path, or as a set of communities."""
    if isinstance(place, set | frozenset):
        return frozenset(place) or (_Alone(element),)
    if isinstance(place, tuple | list):
        return tuple(place[:depth]) or (_Alone(element),)
    if isinstance(place, float) and math.isnan(place):
        raise InputError("a module is NaN; use None for a node that is in no module")
    return (_Alone(element) if place is None else place,)


class _Clusters:
    """Numbers the clusters as they appear, and knows where each stands in its hierarchy."""

    def __init__(self) -> None:
        self.numbers: dict[tuple[int, Hashable], int] = {}
        self.depths: list[int] = []
        self.heights: list[int] = []

    def of(self, kind: Any, hierarchical: bool) -> list[int]:
        """The clusters that hold a path or a set of communities."""
        if isinstance(kind, frozenset):
            return [self._number(-1, community, 0, 0) for community in kind]
        if not hierarchical and len(kind) > 1:
            return [self._number(-2, kind, 0, 0)]
        path = [-1]
        for depth, module in enumerate(kind):
            path.append(self._number(path[-1], module, depth, len(kind) - 1 - depth))
        return path[1:]

    def _number(self, parent: int, name: Hashable, depth: int, height: int) -> int:
        number = self.numbers.setdefault((parent, name), len(self.numbers))
        if number == len(self.depths):
            self.depths.append(depth)
            self.heights.append(height)
        self.heights[number] = max(self.heights[number], height)
        return number

    def weights(self) -> Floats:
        """``exp(level)``, where the level runs from 0 at a top module to 1 at a leaf."""
        spans = zip(self.depths, self.heights, strict=True)
        return np.array([math.exp(depth / max(depth + height, 1)) for depth, height in spans])
