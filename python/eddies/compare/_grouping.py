"""Partitions, hierarchies and covers in the one form that the extension compares."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from eddies._arrays import NONE, Ids
from eddies._errors import InputError
from eddies._labels import encode
from eddies._results.partition.hierarchy import number_paths
from eddies.compare._inputs import Places


class Grouping(NamedTuple):
    """Elements that lie in the same clusters are one *kind*."""

    kinds: Ids
    """The kind of each element."""
    sizes: Ids
    """How many of the ``clusters`` each kind is directly in."""
    clusters: Ids
    parents: Ids
    """Each cluster's parent, which holds its elements too."""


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
    paths: list[Any] = [[*zip(it)] if isinstance(it, frozenset) else [it] for it in kinds.labels]
    clusters, parents = number_paths(chain.from_iterable(paths))
    if not hierarchical:
        parents[:] = NONE
    return Grouping(kinds.ids, np.array([*map(len, paths)], np.uint32), clusters, parents)


def _normal(place: Any, element: int, depth: int | None) -> tuple[Hashable, ...] | frozenset[Any]:
    """A place as a path, or as a set of communities."""
    if isinstance(place, set | frozenset):
        return frozenset(place) or (_Alone(element),)
    if isinstance(place, tuple | list):
        return tuple(place[:depth]) or (_Alone(element),)
    if isinstance(place, float) and math.isnan(place):
        raise InputError("a module is NaN; use None for a node that is in no module")
    return (_Alone(element) if place is None else place,)
