"""The main level: the cut through a hierarchy with the highest modularity."""

import numpy as np

from eddies import _core
from eddies._arrays import NONE, Floats, Ids, Tree
from eddies._options.objectives import Stability
from eddies._results.partition.hierarchy import Hierarchy

_ROUNDING = 1e-12
"""Submodules replace their module only if they gain more than this."""


def by_modularity(flow: _core.Flow, hierarchy: Hierarchy) -> Ids:
    """Each state's module in the cut. Of equally good cuts, the coarsest."""
    whole, best_inside = _modularities(flow, hierarchy)
    is_kept = np.ones(len(hierarchy), np.bool_)
    for depth in range(hierarchy.depth, 0, -1):
        modules = np.flatnonzero(hierarchy.depths == depth)
        is_kept[modules] = whole[modules] >= best_inside[modules] - _ROUNDING
        if depth > 1:
            best = np.maximum(whole[modules], best_inside[modules])
            np.add.at(best_inside, hierarchy.parents[modules], best)
    return hierarchy.cut(is_kept)


def by_size(hierarchy: Hierarchy, visits: Floats) -> Ids:
    """For a hierarchy without links: the coarsest cut that opens every module with over half."""
    amounts = visits if visits.sum() > 0 else np.ones(len(visits))
    return hierarchy.cut(hierarchy.totals(amounts) <= amounts.sum() * (0.5 + _ROUNDING))


def _modularities(flow: _core.Flow, hierarchy: Hierarchy) -> tuple[Floats, Floats]:
    """Each module's term, then that of the states directly in it as a module of their own.

    They are those of one step of the stationary walk, whatever the search optimised.
    """
    count, (module_of, parents) = len(hierarchy), hierarchy.tree
    is_parent = np.zeros(count, np.bool_)
    is_parent[parents[parents != NONE]] = True
    mixed = np.unique(module_of[is_parent[module_of]])
    holders = np.arange(count, dtype=np.uint32)
    holders[mixed] = count + np.arange(len(mixed))
    tree = Tree(holders[module_of], np.concatenate([parents, mixed]))
    modularity = Stability(markov_time=1.0, linearized=True).settings()
    _, flows, _, exits = flow.module_flows(modularity, tree, _core.Job())
    terms = flows - exits - flows**2
    return terms[:count], np.where(is_parent & (holders < count), 0.0, terms[holders])
