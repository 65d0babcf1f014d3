"""Reads the things that can be compared, and aligns two of them by label."""

from collections.abc import Hashable, Iterable, Mapping, Set
from typing import Any, TypeAlias, cast

import numpy as np

from eddies._arrays import Tree
from eddies._data.labels import listed
from eddies._errors import InputError
from eddies._options import show
from eddies._results.cover import Cover
from eddies._results.partition import Partition, main_level
from eddies._results.partition.hierarchy import MAIN, Hierarchy, Level, check_level, number_paths
from eddies.generate import Planted

Places: TypeAlias = Mapping[Hashable, Any]
"""Each label's module, its path as a tuple, or its communities as a set."""

Comparable: TypeAlias = Partition | Cover | Planted[Any] | Mapping[Any, Any] | Iterable[Any]

_LABELS_SHOWN = 3


def align(
    a: Comparable, b: Comparable, intersect: bool, level: Level | None = None
) -> tuple[list[Hashable], Places, Places]:
    """The labels to compare, and their places on each side, cut if the level is the main one."""
    is_main = level is not None and check_level(level) == MAIN
    first, second = map(_main_places if is_main else _places, (a, b))
    # A list of communities has no way to name the nodes that a cover leaves unassigned.
    if isinstance(a, Cover) and not _names_every_node(b):
        second = dict.fromkeys(a.unassigned, frozenset[int]()) | dict(second)
    if isinstance(b, Cover) and not _names_every_node(a):
        first = dict.fromkeys(b.unassigned, frozenset[int]()) | dict(first)
    labels = [label for label in first if label in second]
    if not first and not second:
        raise InputError("there is nothing to compare: both sides are empty")
    if not labels or (not intersect and len(labels) < max(len(first), len(second))):
        found = [_only(first, second, "first"), _only(second, first, "second")]
        advice = "pass intersect=True to compare the" if labels else "they have"
        raise InputError(
            f"the two sides hold different nodes: {' and '.join(filter(None, found))}; "
            f"{advice} {len(labels):,} in common"
        )
    return labels, first, second


def _names_every_node(side: Comparable) -> bool:
    return isinstance(side, Partition | Cover | Planted) or hasattr(side, "items")


def _places(side: Comparable) -> Places:
    if isinstance(side, Cover):
        return side.memberships
    if isinstance(side, Mapping):
        return side
    if isinstance(side, Partition):
        return side.assignments
    if isinstance(side, Planted):
        return side.truth
    if hasattr(side, "columns"):
        raise InputError("a table cannot be compared; pass dict(zip(nodes, modules))")
    if hasattr(side, "items"):
        return dict(cast(Places, side).items())
    items = listed(side, "each side of a comparison")
    if any(isinstance(item, Iterable) and not isinstance(item, str | bytes) for item in items):
        return Cover(items).memberships
    if isinstance(side, Set):
        raise InputError("one set of labels cannot be compared; pass a list of sets")
    return dict(enumerate(items))


def _main_places(side: Comparable) -> Places:
    if isinstance(side, Partition):
        return side.membership(MAIN)
    places = _places(side)
    paths = {key: tuple(at) for key, at in places.items() if isinstance(at, tuple | list) and at}
    if not paths:
        return places
    hierarchy = Hierarchy(Tree(*number_paths(paths.values())))
    depths = hierarchy.depths[main_level.by_size(hierarchy, np.ones(len(paths)))].tolist()
    cut = zip(paths.items(), depths, strict=True)
    return {**places, **{key: path[:depth] for (key, path), depth in cut}}


def _only(side: Places, other: Places, name: str) -> str:
    extra = [label for label in side if label not in other]
    examples = [*map(show, extra[:_LABELS_SHOWN]), *["..."] * (len(extra) > _LABELS_SHOWN)]
    return f"{len(extra):,} only in the {name} ({', '.join(examples)})" if extra else ""
