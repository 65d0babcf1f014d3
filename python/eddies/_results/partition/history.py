"""The ids that modules keep from one update to the next, and what each update changed."""

from __future__ import annotations

import numpy as np

from eddies._errors import InputError
from eddies._lazy import pl
from eddies._results.partition.hierarchy import LEAVES, MAIN, Level, Path, check_level
from eddies._results.partition.solution import Changes, Solution

STATUSES = ("same", "changed", "new", "gone")


def module_ids(solution: Solution) -> dict[Path, int]:
    return {solution.hierarchy.path(module): id for module, id in enumerate(solution.ids.tolist())}


def statuses(solution: Solution, changed: Changes) -> np.ndarray[tuple[int], np.dtype[np.str_]]:
    """The status of each module, and then of each that has gone."""
    kept = np.where(changed.added + changed.removed > 0, "changed", "same")[: len(solution.ids)]
    present = np.where(solution.ids >= changed.first_new, "new", kept)
    return np.append(present, ["gone"] * len(changed.gone))


def changes(solution: Solution, level: Level | None) -> pl.DataFrame:
    changed, hierarchy = solution.changes, solution.hierarchy
    if changed is None:
        raise InputError("only a result of eddies.update has changes")
    paths = [*map(hierarchy.path_text, range(len(hierarchy))), *[None] * len(changed.gone)]
    table = pl.DataFrame(
        {
            "id": np.append(solution.ids, changed.gone).astype(np.int64),
            "path": pl.Series(paths, dtype=pl.String),
            "status": statuses(solution, changed),
            "added": changed.added.astype(np.int64),
            "removed": changed.removed.astype(np.int64),
        }
    )
    if level is None:
        return table
    was_there = changed.gone_leaves > 0
    if (level := check_level(level)) == MAIN:
        was_there[:] = True  # The old main level is not known.
    elif level != LEAVES:
        was_there = (changed.gone_levels == level) | was_there & (changed.gone_levels < level)
    is_there = np.bincount(solution.at_level(level), minlength=len(hierarchy)) > 0
    return table.filter(np.append(is_there, was_there))
