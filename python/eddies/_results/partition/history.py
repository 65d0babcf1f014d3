"""The ids that modules keep from one update to the next, and what each update changed."""

from __future__ import annotations

from eddies._errors import InputError
from eddies._lazy import pl
from eddies._results.partition.hierarchy import Level, Path
from eddies._results.partition.solution import Solution


def module_ids(solution: Solution) -> dict[Path, int]:
    return {solution.hierarchy.path(module): module for module in range(len(solution.hierarchy))}


def changes(solution: Solution, level: Level | None) -> pl.DataFrame:
    raise InputError("only a result of eddies.update has changes")
