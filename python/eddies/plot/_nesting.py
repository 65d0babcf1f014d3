"""Which modules a map shows, and where."""

from dataclasses import dataclass, field

import numpy as np

from eddies import _core
from eddies._arrays import NONE, Floats, Ids
from eddies._results.partition import Partition
from eddies.plot import _layout

_SMALLEST_RADIUS = 0.04
"""Below this fraction of its largest sibling's radius, a module could not be seen."""
_MOST_SUBMODULES = 40
_SMALLEST_TO_OPEN = 0.06
"""The radius, as a fraction of the map's, below which submodules could not be seen."""
_FILL = 0.92


@dataclass
class Family:
    """The modules shown of one parent, with the flow from each to each."""

    modules: Ids
    centres: Floats
    radii: Floats
    flows: Floats
    children: dict[int, "Family"] = field(default_factory=dict)
    """The submodules of those that show any, by position in ``modules``."""


class Nesting:
    """Lays out the largest modules as discs whose areas follow their flow."""

    def __init__(self, partition: Partition) -> None:
        self._hierarchy = hierarchy = partition._hierarchy
        flows = np.nan_to_num(partition._flows.flow)
        self.is_by_flow = bool(flows.any())
        self.amounts = (
            flows if self.is_by_flow else hierarchy.totals(np.ones(len(partition._states)))
        )
        self._links = (np.empty(0, np.uint32), np.empty(0, np.uint32), np.empty(0))
        if partition._flow is not None:
            self._links = partition.flow._core.module_links(partition._tree, False, _core.Job())

    def top(self, most: int, depth: int) -> Family:
        """The top modules, with submodules down to ``depth`` levels in all."""
        family = self._family(NONE, most)
        _, extent = _layout.enclosed(family.centres, family.radii)
        self._open(family, depth - 1, _SMALLEST_TO_OPEN * extent)
        return family

    def _family(self, parent: int, most: int) -> Family:
        modules = np.flatnonzero((self._hierarchy.parents == parent) & (self.amounts > 0))
        modules = modules[np.argsort(-self.amounts[modules], kind="stable")[:most]]
        radii = np.sqrt(self.amounts[modules] / self.amounts[modules[0]])
        modules, radii = modules[radii >= _SMALLEST_RADIUS], radii[radii >= _SMALLEST_RADIUS]
        place = np.full(len(self.amounts), -1)
        place[modules] = np.arange(len(modules))
        sources, targets = place[self._links[0]], place[self._links[1]]
        shown = (sources >= 0) & (targets >= 0)
        flows = np.zeros((len(modules), len(modules)))
        flows[sources[shown], targets[shown]] = self._links[2][shown]
        centres = _layout.linked_discs(radii, flows, is_packed=parent != NONE)
        return Family(modules.astype(np.uint32), centres, radii, flows)

    def _open(self, family: Family, depth: int, smallest: float) -> None:
        for at, module in enumerate(family.modules.tolist()):
            has_children = self.amounts[self._hierarchy.parents == module].any()
            if depth < 1 or family.radii[at] < smallest or not has_children:
                continue
            most = min(_MOST_SUBMODULES, int(8 * (family.radii[at] / smallest) ** 2))
            inner = self._family(module, most)
            centres, extent = _layout.enclosed(inner.centres, inner.radii)
            shrink = _FILL * family.radii[at] / extent
            inner.centres, inner.radii = family.centres[at] + centres * shrink, inner.radii * shrink
            family.children[at] = inner
            self._open(inner, depth - 1, smallest)
