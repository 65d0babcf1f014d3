"""A module's colour and title, which are the same in every picture of its partition."""

from collections.abc import Hashable, Iterable
from functools import cached_property

import numpy as np

from eddies._arrays import NONE, Floats, Ids
from eddies._results.partition import Solution, measures
from eddies._results.partition.hierarchy import MAIN
from eddies.plot._names import shortened
from eddies.plot._style import colour_of, tint

_SHADES = (0.0, 0.45, -0.28, 0.22, -0.4, 0.6, -0.14)
"""How far the submodules of one module lie from its colour, towards white or black."""


def given_title(name: Hashable) -> str:
    return f"Group {name}" if isinstance(name, int | np.integer) else str(name)


class Identity:
    """The modules of the main level take the palette in order of flow.

    A module above them has the colour of the largest that it holds, and one below them a shade of
    its parent's.
    """

    def __init__(self, solution: Solution) -> None:
        self.solution, self._hierarchy = solution, solution.hierarchy
        visits = np.nan_to_num(solution.flows.visits)
        self.is_by_flow = bool(visits.any())
        self.amounts: Floats = visits if self.is_by_flow else np.ones(len(visits))
        """What each state counts for: its flow, or 1 where that is unknown."""

    @cached_property
    def colours(self) -> list[str]:
        main, parents = self.solution.at_level(MAIN), self._hierarchy.parents.tolist()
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
                amount = _SHADES[(number - 1) % len(_SHADES)]
                colours[module] = tint(
                    colours[parents[module]], 1 - abs(amount), 255 * (amount > 0)
                )
        return colours

    @cached_property
    def _sizes_and_tops(self) -> tuple[Ids, Ids]:
        return measures.sizes_and_top_nodes(self.solution.states, self._hierarchy, self.amounts)

    @property
    def sizes(self) -> Ids:
        """The number of nodes in each module."""
        return self._sizes_and_tops[0]

    def name(self, module: int, borrow: bool = True) -> str | None:
        """The user's name for a module, or else that of its main node, unless that is a number."""
        if module in self.solution.names:
            return given_title(self.solution.names[module])
        name = self.solution.states.name(self._sizes_and_tops[1][module])
        return name if borrow and any(map(str.isalpha, name)) else None

    def titles(self, modules: Iterable[int], borrow: bool = True) -> list[str]:
        """Short titles that tell these modules apart: their names, or else their paths."""
        paths = {module: self._hierarchy.path_text(module) for module in modules}
        titles = (self.name(module, borrow) or f"Module {path}" for module, path in paths.items())
        return shortened(titles, tags=[*paths.values()])
