"""Reads the things that can be compared, and aligns two of them by label."""

from collections.abc import Hashable, Iterable, Mapping, Set
from functools import cache
from typing import Any, TypeAlias, cast

import numpy as np

from eddies._arrays import Tree
from eddies._errors import InputError
from eddies._labels import listed
from eddies._options import show
from eddies._results.cover import Cover
from eddies._results.partition import Partition, measures, node_arrays, nodes, solution_of
from eddies._results.partition.hierarchy import (
    LEAVES,
    MAIN,
    Hierarchy,
    Level,
    check_level,
    number_paths,
)
from eddies.generate import Planted

Places: TypeAlias = Mapping[Hashable, Any]
"""Each label's module, its path as a tuple, or its communities as a set."""

Comparable: TypeAlias = Partition | Cover | Planted[Any] | Mapping[Any, Any] | Iterable[Any]

_LABELS_SHOWN = 3


def align(
    a: Comparable,
    b: Comparable,
    intersect: bool,
    level: Level | None = None,
    overlapping: bool | None = None,
) -> tuple[list[Hashable], Places, Places]:
    """The labels to compare, and their places on each side, cut if the level is the main one."""
    is_main = level is not None and check_level(level) == MAIN
    has_array = any(map(node_arrays.is_positional, (a, b)))
    a, b = _with_nodes(a, b), _with_nodes(b, a)
    first, second = map(_main_places if is_main else _places, (a, b))
    if first.keys() != second.keys():
        by_node = [
            _node_places(side, other, level, overlapping) or own
            for side, own, other in ((a, first, second), (b, second, first))
        ]
        is_whole = by_node[0].keys() == by_node[1].keys() and not intersect
        if first.keys().isdisjoint(second) or (is_whole and _differ_in_walk(a, b)):
            first, second = by_node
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
        raise InputError(
            f"the two sides hold different nodes: {' and '.join(filter(None, found))}; "
            + _advice(first, second, len(labels), has_array)
        )
    return labels, first, second


def _with_nodes(side: Comparable, other: Comparable) -> Comparable:
    """A flat array as a mapping, whose nodes are those of a partition on the other side."""
    source = solution_of(other).source if isinstance(other, Partition) else None
    is_result = isinstance(side, Cover | Planted)
    return (None if is_result else node_arrays.by_node(side, source)) or side


def _differ_in_walk(a: Comparable, b: Comparable) -> bool:
    if not (isinstance(a, Partition) and isinstance(b, Partition)):
        return True
    return not solution_of(a).states.kind == solution_of(b).states.kind == "layer"


def _node_places(
    side: Comparable, other: Places, level: Level | None, overlapping: bool | None
) -> Places | None:
    """A partition by physical node. A node keeps all its modules only beside sets of them."""
    if not isinstance(side, Partition) or solution_of(side).states.kind == "node":
        return None
    solution = solution_of(side)
    states, cut = solution.states, LEAVES if level is None else level
    keys = nodes.plain_keys(states)
    if states.kind == "side" and not other.keys().isdisjoint(states.member_keys()):
        keys = states.member_keys()
    has_sets = any(isinstance(it, Set) and len(it) > 1 for it in other.values())
    if overlapping or (overlapping is None and has_sets):
        rows = measures.memberships(states.nodes, solution.at_level(cut))
        found: dict[Hashable, set[int]] = {key: set() for key in keys}
        for node, module in zip(rows.nodes.tolist(), rows.modules.tolist(), strict=True):
            if node < len(keys):
                found[keys[node]].add(module)
        return found
    paths = map(cache(solution.hierarchy.path), nodes.own_modules(solution, cut).tolist())
    return dict(zip(keys, paths, strict=True))


def _advice(first: Places, second: Places, common: int, has_array: bool) -> str:
    """Comparing the common labels is wrong where one side counts from another number."""
    if has_array:
        return (
            "an array's positions count from 0 and may not be the nodes' ids, so name its nodes, "
            "as in dict(zip(nodes, array))"
        )
    if not common:
        return "they have 0 in common"
    ids: list[Any] = [*first, *second]
    if all(isinstance(label, int | np.integer) for label in ids):
        ours, theirs = sorted(ids[: len(first)]), sorted(ids[len(first) :])
        is_shifted = {ours[0], theirs[0]} == {0, 1} and abs(ours[-1] - theirs[-1]) == 1
        if is_shifted and len(ours) == len(theirs):
            return "one side seems to count from 0 and the other from 1, so renumber one of them"
    return f"pass intersect=True to compare the {common:,} in common"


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
    depths = hierarchy.depths[hierarchy.halved(np.ones(len(paths)))].tolist()
    cut = zip(paths.items(), depths, strict=True)
    return {**places, **{key: path[:depth] for (key, path), depth in cut}}


def _only(side: Places, other: Places, name: str) -> str:
    extra = [label for label in side if label not in other]
    examples = [*map(show, extra[:_LABELS_SHOWN]), *["..."] * (len(extra) > _LABELS_SHOWN)]
    return f"{len(extra):,} only in the {name} ({', '.join(examples)})" if extra else ""
