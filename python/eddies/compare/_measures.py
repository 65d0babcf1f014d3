"""The public measures, which align the labels and leave the rest to the extension."""

import math
from collections.abc import Hashable

from eddies import _core
from eddies._errors import InputError
from eddies._options import finite, flag
from eddies._results.partition.hierarchy import MAIN, Level, check_level
from eddies.compare._grouping import group
from eddies.compare._inputs import Comparable, align

_DIGITS = 12
"""Digits beyond these are rounding noise, which would keep equal inputs from scoring exactly 1."""


def nmi(
    a: Comparable,
    b: Comparable,
    *,
    level: Level = -1,
    overlapping: bool | None = None,
    intersect: bool = False,
) -> float:
    """Mutual information over the larger entropy: 1 for equal sides, 0 for independent ones.

    Partitions of the same states are compared state by state, and others node by node.

    Args:
        a: A result, a mapping of labels to modules, or a list of communities.
        b: The same.
        level: Which modules of a hierarchy to compare: 1 (the top), -1 (the leaves) or "main".
        overlapping: Whether to use the NMI for covers of McDaid, Greene and Hurley (2011). By
            default it is used when a side overlaps. Its values differ from the ordinary NMI's,
            so pass True to rank partitions and covers together.
        intersect: Whether to compare the common labels when the sides hold different ones.

    >>> nmi({"a": 1, "b": 1, "c": 2, "d": 2}, [{"a", "b"}, {"c", "d"}])
    1.0
    >>> nmi([0, 0, 1, 1], [0, 1, 2, 3])
    0.5
    """
    overlapping = None if overlapping is None else flag("overlapping", overlapping)
    labels, *places = align(a, b, flag("intersect", intersect), level, overlapping)
    first, second = (group(labels, side, _depth(level), hierarchical=False) for side in places)
    overlaps = max(first.sizes.max(), second.sizes.max()) > 1
    if overlaps and overlapping is False:
        raise InputError("overlapping=False needs each node in one community at most")
    if overlaps or overlapping:
        return round(_core.measure.overlapping_nmi(first, second, _core.Job()), _DIGITS)
    return round(_core.measure.nmi(*(it.clusters[it.kinds] for it in (first, second))), _DIGITS)


def element_similarity(
    a: Comparable,
    b: Comparable,
    *,
    alpha: float = 0.9,
    level: Level | None = None,
    intersect: bool = False,
) -> float:
    """Element-centric similarity (Gates et al., 2019), from 0 to 1 for equal sides.

    It compares where a walk through the communities leads from each node, and so treats
    partitions, hierarchies and overlapping covers alike.

    Args:
        a: A result, a mapping of labels to modules, or a list of communities.
        b: The same.
        alpha: How often the walk goes on instead of restarting; above 0 and below 1.
        level: Compares only these modules of a hierarchy: 1 (the top), -1 (the leaves) or
            "main". By default every level counts, the finer ones more.
        intersect: Whether to compare the common labels when the sides hold different ones.

    >>> round(element_similarity([{0, 1, 2, 3}, {3, 4, 5}, {5, 6}], [{0, 1, 2}, range(2, 7)]), 6)
    0.782673
    """
    scores = element_scores(a, b, alpha=alpha, level=level, intersect=intersect)
    return round(math.fsum(scores.values()) / len(scores), _DIGITS)


def element_scores(
    a: Comparable,
    b: Comparable,
    *,
    alpha: float = 0.9,
    level: Level | None = None,
    intersect: bool = False,
) -> dict[Hashable, float]:
    """Each label's part in `element_similarity`, which is their mean and takes the same options.

    >>> element_scores({"a": 1, "b": 1, "c": 2}, {"a": 1, "b": 2, "c": 3})
    {'a': 0.5, 'b': 0.5, 'c': 1.0}
    """
    alpha = finite("alpha", alpha)
    labels, *places = align(a, b, flag("intersect", intersect), level)
    depth = None if level is None else _depth(level)
    first, second = (group(labels, side, depth, hierarchical=level is None) for side in places)
    scores = _core.measure.element_scores(first, second, alpha, _core.Job())
    return dict(zip(labels, scores.round(_DIGITS).tolist(), strict=True))


def _depth(level: Level) -> int | None:
    """How much of a path to keep. Paths come already cut at the main level."""
    level = check_level(level)
    return level if level != MAIN and level > 0 else None
