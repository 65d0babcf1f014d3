"""A module's colour and title, which are the same in every picture of its partition."""

from collections.abc import Hashable
from functools import cached_property

import numpy as np

from eddies._arrays import NONE, Floats, Ids
from eddies._results.partition import Partition, measures, solution_of
from eddies._results.partition.hierarchy import MAIN
from eddies.plot._style import colour_of, shade

_SHADES = (0.0, 0.45, -0.28, 0.22, -0.4, 0.6, -0.14)
"""How far the submodules of one module lie from its colour, towards white or black."""


def is_number(text: str) -> bool:
    """Whether a label has no letter, and so tells a reader nothing by itself."""
    return not any(map(str.isalpha, text))


def given_title(name: Hashable) -> str:
    return f"Group {name}" if isinstance(name, int | np.integer) else str(name)


class Identity:
    """The modules of the main level take the palette in order of flow.

    A module above them has the colour of the largest that it holds, and one below them a shade of
    its parent's.
    """

    def __init__(self, partition: Partition) -> None:
        self._solution = solution = solution_of(partition)
        self._partition, self._hierarchy = partition, solution.hierarchy
        visits = np.nan_to_num(solution.flows.visits)
        self.is_by_flow = bool(visits.any())
        self.amounts: Floats = visits if self.is_by_flow else np.ones(len(visits))
        """What each state counts for: its flow, or 1 where that is unknown."""

    @cached_property
    def colours(self) -> list[str]:
        main, parents = self._solution.at_level(MAIN), self._hierarchy.parents.tolist()
        modules = np.unique(main)
        by_flow = modules[np.argsort(-np.bincount(main, self.amounts)[modules], kind="stable")]
        colours = [""] * len(parents)
        for rank, module in enumerate(by_flow.tolist()):
            colours[module] = colour_of(rank)
        for module in by_flow.tolist():
            while parents[module] != NONE and not colours[parents[module]]:
                colours[parents[module]], module = colours[module], parents[module]
        for module, number in enumerate(self._hierarchy.numbers.tolist()):
            if not colours[module]:
                colours[module] = shade(
                    colours[parents[module]], _SHADES[(number - 1) % len(_SHADES)]
                )
        return colours

    @cached_property
    def _sizes_and_tops(self) -> tuple[Ids, Ids]:
        return measures.sizes_and_top_nodes(self._solution.states, self._hierarchy, self.amounts)

    @property
    def sizes(self) -> Ids:
        """The number of nodes in each module."""
        return self._sizes_and_tops[0]

    def name(self, module: int) -> str | None:
        """The user's name for a module, or else that of its main node, unless that is a number."""
        if module in self._solution.names:
            return self.own_title(module)
        name = self._solution.states.name(self._sizes_and_tops[1][module])
        return None if is_number(name) else name

    def title(self, module: int) -> str:
        return self.name(module) or self.own_title(module)

    def own_title(self, module: int) -> str:
        """The user's name for a module, or else its path."""
        if module in self._solution.names:
            return given_title(self._solution.names[module])
        return f"Module {self._hierarchy.path_text(module)}"

    def borrows_names(self, modules: Ids) -> bool:
        """Whether a reader could take the title of one of these modules for a single node."""
        return any(self.title(at) != self.own_title(at) for at in modules.tolist())
