"""Depths, paths and sums over a tree of modules."""

import re
from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from itertools import pairwise
from operator import index
from typing import Any, Literal, NamedTuple, TypeAlias, cast

import numpy as np

from eddies._arrays import NONE, Floats, Ids, Tree, sums
from eddies._errors import InputError
from eddies._options import show

Path: TypeAlias = tuple[int, ...]

ModulePath: TypeAlias = Path | int | str
"""A path as users write it: ``(2, 1)``, ``"2:1"``, or ``2`` for a top module."""

Level: TypeAlias = int | Literal["main"]
"""1 for the top modules, 2 for theirs and so on, ``LEAVES`` or ``MAIN``."""

LEAVES = -1
"""The ``level`` that stands for each state's own, finest module."""

MAIN: Literal["main"] = "main"
"""The ``level`` that stands for the cut of highest modularity, or well separated parts of it."""

_ROUNDING = 1e-12


def check_level(level: object) -> Level:
    """The level as a plain Python value."""
    if isinstance(level, str) and level == MAIN:
        return MAIN
    is_whole = isinstance(level, int | np.integer) and not isinstance(level, bool)
    if is_whole and ((number := index(cast(int, level))) >= 1 or number == LEAVES):
        return number
    raise InputError(f'level must be 1 or more, or -1 for the leaves, or "main", not {show(level)}')


class ModuleFlows(NamedTuple):
    """Each state's visit rate, then each module's flows. NaN stands for unknown."""

    visits: Floats
    flow: Floats
    enter: Floats
    exit: Floats


def number_paths(paths: Iterable[tuple[Hashable, ...]]) -> tuple[Ids, Ids]:
    """The module that each path ends in, and each module's parent, by first appearance."""
    modules: dict[tuple[int, Hashable], int] = {}
    ends = []
    for path in paths:
        module = NONE
        for step in path:
            module = modules.setdefault((module, step), len(modules))
        ends.append(module)
    return np.array(ends, np.uint32), np.array([parent for parent, _ in modules], np.uint32)


class Hierarchy:
    """A tree with no empty module, in depth-first order. Siblings count from 1 in that order."""

    def __init__(self, tree: Tree) -> None:
        self.tree = tree
        self.module_of, self.parents = tree

    def __len__(self) -> int:
        return len(self.parents)

    @cached_property
    def depths(self) -> Ids:
        """Each module's level: 1 at the top."""
        depths, above = np.ones(len(self), np.uint32), self.parents.copy()
        while (nested := np.flatnonzero(above != NONE)).size:
            depths[nested] += depths[above[nested]]
            above[nested] = above[above[nested]]
        return depths

    @property
    def depth(self) -> int:
        """The length of the longest path."""
        return int(self.depths.max())

    @cached_property
    def numbers(self) -> Ids:
        """Each module's place among its siblings, from 1."""
        order = np.argsort(self.parents, kind="stable")
        families = self.parents[order]
        numbers = np.empty(len(self), np.uint32)
        numbers[order] = np.arange(1, len(self) + 1) - np.searchsorted(families, families)
        return numbers

    def path(self, module: int) -> Path:
        """A module's path."""
        upwards = []
        while module != NONE:
            upwards.append(self.numbers.item(module))
            module = self.parents.item(module)
        return tuple(reversed(upwards))

    def path_text(self, module: int) -> str:
        """A module's path, written as ``2:1``."""
        return ":".join(map(str, self.path(module)))

    def below(self, module: int) -> range:
        """A module's descendants, which follow it."""
        later = np.flatnonzero(self.depths[module + 1 :] <= self.depths[module])
        return range(module + 1, module + 1 + int(later[0]) if later.size else len(self))

    def children(self, module: int) -> Ids:
        """A module's submodules; the top modules for ``NONE``."""
        return np.flatnonzero(self.parents == module).astype(np.uint32)

    @cached_property
    def _child_at(self) -> dict[tuple[int, int], int]:
        places = zip(self.parents.tolist(), self.numbers.tolist(), strict=True)
        return {place: module for module, place in enumerate(places)}

    def find(self, path: ModulePath) -> int:
        """The module at a path, or ``NONE`` for the empty one."""
        steps: Any = path if isinstance(path, tuple | list) else (path,)
        if isinstance(path, str) and re.fullmatch(r"[0-9]{1,10}(:[0-9]{1,10})*", path):
            steps = map(int, path.split(":"))
        module = NONE
        for step in steps:
            if isinstance(step, bool) or not isinstance(step, int | np.integer):
                raise InputError(f'write a path as (2, 1) or as "2:1", not {show(path)}')
            if (module, step) not in self._child_at:
                owner = "the top level" if module == NONE else f"module {self.path_text(module)}"
                count = len(self.children(module))
                raise InputError(
                    f"there is no module {show(path)}: {owner} has "
                    + (f"the numbers 1 to {count:,}" if count else "no submodules")
                )
            module = self._child_at[module, int(step)]
        return module

    def at_level(self, level: int) -> Ids:
        """Each state's module at a level, or its own where its path is shorter."""
        return self.ancestors(level)[self.module_of]

    def ancestors(self, level: int) -> Ids:
        """Each module's ancestor at a level, or itself where it is not that deep."""
        modules = np.arange(len(self), dtype=np.uint32)
        if level == LEAVES or level >= self.depth:
            return modules
        # In depth-first order, a deep module's ancestor is the last shallow module before it.
        return np.maximum.accumulate(np.where(self.depths <= level, modules, 0))

    def halved(self, visits: Floats) -> Ids:
        """The main level without links: the coarsest cut that opens each module with over half."""
        amounts = visits if visits.sum() > 0 else np.ones(len(visits))
        is_kept = self.totals(amounts) <= amounts.sum() * (0.5 + _ROUNDING)
        holders = np.arange(len(self), dtype=np.uint32)
        for depth in range(2, self.depth + 1):
            modules = np.flatnonzero(self.depths == depth)
            above = holders[self.parents[modules]]
            holders[modules] = np.where(is_kept[above], above, modules)
        return holders[self.module_of]

    def groups(
        self, modules: Ids, members: Ids, keys: Sequence[Hashable]
    ) -> dict[Path, frozenset[Hashable]]:
        """For each module named in ``modules``, the keys of the members beside it."""
        order = np.argsort(modules, kind="stable")
        named, starts = np.unique(modules[order], return_index=True)
        written = list(map(keys.__getitem__, members[order].tolist()))
        spans = pairwise([*starts.tolist(), len(written)])
        return {
            self.path(module): frozenset(written[start:stop])
            for module, (start, stop) in zip(named.tolist(), spans, strict=True)
        }

    def totals(self, values: Floats) -> Floats:
        """Each module's sum of a value over all the states below it."""
        totals = sums(self.module_of, values, len(self))
        for depth in range(self.depth, 1, -1):
            modules = np.flatnonzero(self.depths == depth)
            np.add.at(totals, self.parents[modules], totals[modules])
        return totals
