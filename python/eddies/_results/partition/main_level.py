"""The main level: a cut through a hierarchy that is neither one giant module nor specks."""

import numpy as np

from eddies import _core
from eddies._arrays import Floats, Ids
from eddies._results.partition.hierarchy import Hierarchy

_ROUNDING = 1e-12


def by_modularity(flow: _core.Flow, hierarchy: Hierarchy) -> Ids:
    """Each state's module in the cut of highest modularity, or in a well separated submodule."""
    return _core.membership.main_level(flow, hierarchy.tree, _core.Job())


def by_size(hierarchy: Hierarchy, visits: Floats) -> Ids:
    """For a hierarchy without links: the coarsest cut that opens every module with over half."""
    amounts = visits if visits.sum() > 0 else np.ones(len(visits))
    return hierarchy.cut(hierarchy.totals(amounts) <= amounts.sum() * (0.5 + _ROUNDING))
