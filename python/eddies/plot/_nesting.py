"""Which modules a map shows, and where."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from eddies import _core
from eddies._arrays import NONE, Floats, Ids, Tree
from eddies._results.partition import Partition, solution_of
from eddies.plot import _layout

_SMALLEST_RADIUS = 0.04
"""Below this fraction of its largest sibling's radius, a module could not be seen."""
_MOST_SUBMODULES = 40
_SMALLEST_TO_OPEN = 0.06
"""The radius, as a fraction of the map's, below which submodules could not be seen."""
_FILL = 0.92
_INNER_SCALE = 0.8
"""Submodules are drawn at most at this scale, so that those left out leave their room empty."""


@dataclass
class Family:
    """The modules shown side by side, with the flow from each to each."""

    modules: Ids
    amounts: Floats
    centres: Floats
    radii: Floats
    flows: Floats
    children: dict[int, "Family"] = field(default_factory=dict)
    """The submodules of those that show any, by position in ``modules``."""


def links_between(partition: Partition, groups: Ids, count: int) -> tuple[Ids, Ids, Floats]:
    """The flow between groups of states, which are numbered below ``count``."""
    return _links(partition, Tree(groups, np.full(count, NONE, np.uint32)))


def _links(partition: Partition, tree: Tree) -> tuple[Ids, Ids, Floats]:
    solution = solution_of(partition)
    if not solution.has_links:
        return np.empty(0, np.uint32), np.empty(0, np.uint32), np.empty(0)
    return solution.walk.core.module_links(tree, False, _core.Job())


def _largest(amounts: Floats, most: int) -> Ids:
    order = np.argsort(-amounts, kind="stable")[:most]
    return np.array(order[amounts[order] >= _SMALLEST_RADIUS**2 * amounts[order[0]]], np.uint32)


class Nesting:
    """Lays out the largest modules as discs whose areas follow their flow."""

    def __init__(self, partition: Partition, amounts: Floats) -> None:
        """``amounts`` is what each state counts for."""
        solution = solution_of(partition)
        self._partition, self._hierarchy = partition, solution.hierarchy
        self._amounts, self._totals = amounts, solution.hierarchy.totals(amounts)

    def outermost(self, cut: Ids, most: int, depth: int) -> Family:
        """The largest modules that ``cut`` puts states in, and ``depth`` levels in all."""
        inside = cut != NONE
        amounts = np.bincount(cut[inside], self._amounts[inside], len(self._hierarchy))
        modules = _largest(amounts.astype(np.float64), most)
        count = len(modules)
        place = np.full(len(amounts) + 1, count, np.uint32)
        place[modules] = np.arange(count)
        groups = place.take(cut, mode="clip")
        sources, targets, values = links_between(self._partition, groups, count + 1)
        flows = np.zeros((count + 1, count + 1))
        flows[sources, targets] = values
        family = _laid_out(modules, amounts[modules].astype(np.float64), flows[:-1, :-1], False)
        _, extent = _layout.enclosed(family.centres, family.radii)
        self._open(family, depth - 1, _SMALLEST_TO_OPEN * extent)
        return family

    @cached_property
    def _sibling_links(self) -> tuple[Ids, Ids, Floats]:
        return _links(self._partition, solution_of(self._partition).tree)

    def _submodules(self, children: Ids, most: int) -> Family:
        modules = children[_largest(self._totals[children], most)]
        place = np.full(len(self._totals), -1)
        place[modules] = np.arange(len(modules))
        sources, targets, values = self._sibling_links
        sources, targets = place[sources], place[targets]
        shown = (sources >= 0) & (targets >= 0)
        flows = np.zeros((len(modules), len(modules)))
        flows[sources[shown], targets[shown]] = values[shown]
        return _laid_out(modules, self._totals[modules], flows, is_packed=True)

    def _open(self, family: Family, depth: int, smallest: float) -> None:
        for at, module in enumerate(family.modules.tolist()):
            children, radius = self._hierarchy.children(module), family.radii[at]
            # Beside its submodules, a module stands only for the states directly in it.
            is_whole = np.isclose(family.amounts[at], self._totals[module], atol=0)
            if depth < 1 or radius < smallest or not (is_whole and self._totals[children].any()):
                continue
            inner = self._submodules(
                children, min(_MOST_SUBMODULES, int(8 * (radius / smallest) ** 2))
            )
            centres, extent = _layout.enclosed(inner.centres, inner.radii)
            to_scale = _INNER_SCALE * np.sqrt(inner.amounts[0] / family.amounts[at])
            shrink = radius * min(_FILL / extent, to_scale)
            inner.centres, inner.radii = family.centres[at] + centres * shrink, inner.radii * shrink
            family.children[at] = inner
            self._open(inner, depth - 1, smallest)


def _laid_out(modules: Ids, amounts: Floats, flows: Floats, is_packed: bool) -> Family:
    radii = np.sqrt(amounts / amounts[0])
    return Family(modules, amounts, _layout.linked_discs(radii, flows, is_packed), radii, flows)
