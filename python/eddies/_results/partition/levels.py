"""What each level of a partition looks like, and what to try when it is of little use."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from eddies import _core
from eddies._arrays import Mask
from eddies._options.option import written
from eddies._results.partition import measures
from eddies._results.partition.hierarchy import LEAVES, MAIN, Level
from eddies._results.partition.solution import Solution
from eddies._results.summary import counted

_LEVELS_SHOWN = 8

# The trials that fit in this many entries are compared, and at least this many.
_COMPARED_ENTRIES = 1 << 21
_MIN_COMPARED = 3

_NEARLY_ALL = 0.8
"""The share of the flow at which a module dominates, and of the modules at which specks do."""

# A speck has at most this many nodes, and less than this share of the flow.
_SPECK_NODES = 4
_SPECK_FLOW = 0.01

_MIN_AGREEMENT = 0.5
"""Trials that are nearer to chance than to each other have found little."""

_SELECT = "eddies.select_modules(flow) picks the scale, and tells modules from noise."


class _Figures(NamedTuple):
    """One level. Modules without flow are not counted."""

    modules: int
    outside: int
    """The modules with no state in the main component."""
    specks: int
    """Those within the main component."""
    largest: float
    agreement: float

    @property
    def has_giant(self) -> bool:
        return self.largest >= _NEARLY_ALL

    @property
    def is_specks(self) -> bool:
        return self.specks >= _NEARLY_ALL * (self.modules - self.outside) > 1

    def line(self, name: str) -> str:
        text = f"{name}: {counted(self.modules - self.outside, 'module')}"
        if self.outside:
            text += f" and {self.outside:,} outside the main component"
        if not math.isnan(self.largest):
            text += f", largest flow {self.largest:.3f}"
        return text if math.isnan(self.agreement) else f"{text}, agreement {self.agreement:.2f}"


class Levels:
    """The figures of the levels that a summary shows."""

    def __init__(self, solution: Solution) -> None:
        self._solution = solution
        self._in_main = _main_component(solution)
        depth = solution.hierarchy.depth
        self._shown: list[Level] = [*range(1, min(depth, _LEVELS_SHOWN)), depth]
        if depth > 1 and solution.has_links:
            self._shown.append(MAIN)
        self._figures = {level: self._measure(level) for level in self._shown}

    def _measure(self, level: Level) -> _Figures:
        solution, states = self._solution, self._solution.states
        modules, count = solution.at_level(level), len(solution.hierarchy)
        flows = np.bincount(modules, solution.flows.visits, count)
        sizes = measures.active_sizes(states, modules)
        is_inside = np.bincount(modules[self._in_main], minlength=count) > 0
        is_speck = flows < _SPECK_FLOW
        is_speck[: len(sizes)] &= sizes <= _SPECK_NODES
        active = measures.count_active(states, modules)
        # Trials differ in depth, so the last level is compared with their leaves.
        compared = max(_MIN_COMPARED, _COMPARED_ENTRIES // len(states))
        is_last = level == solution.hierarchy.depth > 1
        trials = solution.trials_at(LEAVES if is_last else level, compared)
        return _Figures(
            active,
            active - int(is_inside.sum()),
            int((is_speck & is_inside).sum()),
            float(flows.max()),
            measures.agreement(states, trials or ()),
        )

    def lines(self) -> list[str]:
        return [
            figures.line("Main level" if level == MAIN else f"Level {level}")
            for level, figures in self._figures.items()
        ]

    def hints(self) -> list[str]:
        """Which level or call to try, if a search found little of use at the top."""
        solution = self._solution
        if not len(solution.trials.scores):
            return []
        if scan := _scan_hint(solution):
            return scan
        top = self._figures[1]
        main = self._figures.get(MAIN, top)
        findings = []
        if top.has_giant or top.largest > max(0.5, 2 * main.largest):
            findings.append(f"One top module holds {math.floor(100 * top.largest)}% of the flow.")
        elif top.is_specks:
            findings.append(f"Nearly all top modules have {_SPECK_NODES} nodes or fewer.")
        if findings:
            if main.has_giant or (main.is_specks and main.largest > top.largest / 2):
                return [*findings, _SELECT]
            findings[0] += ' Try level="main".'
        modules = solution.at_level(MAIN)
        if measures.beyond_chance(main.agreement, solution.states, modules) < _MIN_AGREEMENT:
            findings += ["The trials hardly agree, so these modules may be noise.", _SELECT]
        return findings


def _main_component(solution: Solution) -> Mask:
    """The states with flow in the component with most of it; all of them if there are no links."""
    has_flow = solution.states.has_flow
    if not solution.has_links:
        return has_flow
    components = _core.membership.components(solution.walk.core, _core.Job())
    is_main: Mask = components == np.bincount(components, solution.flows.visits).argmax()
    return is_main & has_flow


def _scan_hint(solution: Solution) -> list[str]:
    """What to try when a search found one module, or only singletons."""
    objective = solution.objective
    if solution.count(LEAVES) == 1:
        finding, wanted = "Everything is in one module.", "Shorter Markov times find smaller"
        factors = (0.1, 0.2, 0.4, 0.6, 0.8)
    elif solution.leaf_sizes.max() <= 1:
        finding = "Every module is a singleton."
        wanted, factors = "Longer Markov times find larger", (1.5, 2, 4, 8, 16)
    else:
        return []
    times = ", ".join(f"{objective.markov_time * factor:.3g}" for factor in factors)
    others = {name: value for name, value in objective.changed().items() if name != "markov_time"}
    options = "".join(f", {written(*option)}" for option in others.items())
    call = f"  eddies.scan(flow, markov_time=[{times}]{options})"
    return [finding, _SELECT, f"{wanted} modules; try", call]
