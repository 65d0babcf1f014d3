"""Which modules a map shows, and where."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from eddies import _core
from eddies._arrays import NONE, Floats, Ids
from eddies._results.partition.tables import links_between
from eddies.plot import _layout
from eddies.plot._identity import Identity

_Links = tuple[Ids, Ids, Floats]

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


def _largest(amounts: Floats, most: int) -> Ids:
    order = np.argsort(-amounts, kind="stable")[:most]
    return np.array(order[amounts[order] >= _SMALLEST_RADIUS**2 * amounts[order[0]]], np.uint32)


class Nesting:
    """Lays out the largest modules as discs whose areas follow their flow."""

    def __init__(self, identity: Identity) -> None:
        self._solution, self._hierarchy = identity.solution, identity.solution.hierarchy
        self._amounts, self._totals = identity.amounts, self._hierarchy.totals(identity.amounts)

    def outermost(self, cut: Ids, most: int, depth: int) -> Family:
        """The largest modules that ``cut`` puts states in, and ``depth`` levels in all."""
        inside = cut != NONE
        amounts = np.bincount(cut[inside], self._amounts[inside], len(self._totals)).astype(float)
        modules, links = _largest(amounts, most), None
        if self._solution.has_links:
            # All other modules count as one more, so that their links need no room.
            groups = np.where(np.isin(cut, modules), cut, len(amounts)).astype(np.uint32)
            links = links_between(self._solution, groups, len(amounts) + 1)
        family = _laid_out(modules, amounts, links, is_packed=False)
        _, extent = _layout.enclosed(family.centres, family.radii)
        self._open(family, depth - 1, _SMALLEST_TO_OPEN * extent)
        return family

    @cached_property
    def _sibling_links(self) -> _Links | None:
        if not self._solution.has_links:
            return None
        return self._solution.walk.core.module_links(self._solution.tree, False, _core.Job())

    def _open(self, family: Family, depth: int, smallest: float) -> None:
        for at, module in enumerate(family.modules.tolist()):
            children, radius = self._hierarchy.children(module), family.radii[at]
            # Beside its submodules, a module stands only for the states directly in it.
            is_whole = np.isclose(family.amounts[at], self._totals[module], atol=0)
            if depth < 1 or radius < smallest or not (is_whole and self._totals[children].any()):
                continue
            most = min(_MOST_SUBMODULES, int(8 * (radius / smallest) ** 2))
            shown = children[_largest(self._totals[children], most)]
            inner = _laid_out(shown, self._totals, self._sibling_links, is_packed=True)
            centres, extent = _layout.enclosed(inner.centres, inner.radii)
            to_scale = _INNER_SCALE * np.sqrt(inner.amounts[0] / family.amounts[at])
            shrink = radius * min(_FILL / extent, to_scale)
            inner.centres, inner.radii = family.centres[at] + centres * shrink, inner.radii * shrink
            family.children[at] = inner
            self._open(inner, depth - 1, smallest)


def _laid_out(modules: Ids, totals: Floats, links: _Links | None, is_packed: bool) -> Family:
    """Some modules side by side, given the amounts and the links of all."""
    places = np.full(len(totals) + 1, -1)
    places[modules] = np.arange(len(modules))
    flows = np.zeros((len(modules) + 1,) * 2)
    if links is not None:
        flows[places[links[0]], places[links[1]]] = links[2]
    amounts, flows = totals[modules], flows[:-1, :-1]
    radii = np.sqrt(amounts / amounts[0])
    return Family(modules, amounts, _layout.linked_discs(radii, flows, is_packed), radii, flows)
