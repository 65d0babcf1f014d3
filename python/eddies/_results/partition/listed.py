"""A partition that comes as a list of states and paths, without the network behind it."""

import math
from collections.abc import Sequence

import numpy as np

from eddies._arrays import Floats, Tree
from eddies._flow import States
from eddies._options.objectives import MapEquation
from eddies._results.partition.hierarchy import Hierarchy, ModuleFlows, Path, number_paths
from eddies._results.partition.partition import Partition
from eddies._results.partition.solution import Solution


def listed_partition(
    states: States,
    paths: Sequence[Path],
    visits: Floats | None = None,
    codelength: float = math.nan,
    one_level_codelength: float = math.nan,
) -> Partition:
    """The partition that gives each state its path. Siblings keep their order, counted from 1."""
    distinct = sorted(set(paths))
    ends, parents = number_paths(distinct)
    module_at = dict(zip(distinct, ends.tolist(), strict=True))
    tree = Tree(np.fromiter(map(module_at.__getitem__, paths), np.uint32, len(paths)), parents)
    if visits is None:
        visits = np.full(len(states), np.nan)
    unknown = np.full(len(parents), np.nan)
    flows = ModuleFlows(visits, Hierarchy(tree).totals(visits), unknown, unknown)
    objective = MapEquation()
    return Partition(
        Solution(states, tree, objective, codelength, None, flows, one_level_codelength)
    )
