"""The routes that flow takes through the columns of an alluvial diagram."""

from typing import NamedTuple

import numpy as np

from eddies._arrays import Floats, Ids
from eddies.plot._shares import Shares

_SWEEPS = 4


class Routes(NamedTuple):
    """For each column: each route's module or 0, its flow, and the modules from the bottom up."""

    modules: np.ndarray
    flows: Floats
    orders: list[list[int]]


def by_size(column: Shares) -> np.ndarray:
    return np.argsort(-np.bincount(column.groups, column.amounts), kind="stable")


def ranks_of(column: Shares, most: int) -> Ids:
    """Each group's number from 1 by size, with one number for all beyond ``most``."""
    return np.minimum(np.argsort(by_size(column)), most).astype(np.uint32) + 1


def routes_through(columns: list[Shares], most: int) -> Routes:
    """Node ``n`` is the interval from ``n`` to ``n + 1``, which each column divides up."""
    totals = [np.bincount(c.nodes, c.amounts, len(c.labels)) for c in columns]
    ends = []
    for column, total in zip(columns, totals, strict=True):
        passed = (column.amounts / total[column.nodes]).cumsum()
        ends.append((passed + np.cumsum(total == 0)[column.nodes]).round(4))
    cuts = np.unique(np.concatenate([np.arange(len(totals[0]) + 1), *ends]))
    middles = (cuts[1:] + cuts[:-1]) / 2
    nodes = middles.astype(np.intp)
    pieces = [
        column.groups.take(np.searchsorted(end, middles), mode="clip") * (total[nodes] > 0)
        for column, total, end in zip(columns, totals, ends, strict=True)
    ]
    modules, route_of = np.unique(pieces, axis=1, return_inverse=True)
    route_of, lengths = route_of.ravel(), np.diff(cuts)
    flows = np.array([np.bincount(route_of, total[nodes] * lengths) for total in totals], float)
    return Routes(modules, flows, [order[::-1] for order in _untangled(modules, flows, most)])


def _untangled(modules: np.ndarray, flows: Floats, most: int) -> list[list[int]]:
    """Each column's modules from the top down, in an order in which few routes cross.

    Columns take turns to move each module to the mean height of its flow in a neighbouring column.
    Modules above ``most`` stay at the bottom.
    """
    orders = [np.unique(own[own > 0]).tolist() for own in modules]
    forth = [(at, at - 1) for at in range(1, len(orders))]
    tried = [orders]
    for sweep in [forth, [pair[::-1] for pair in reversed(forth)]] * _SWEEPS:
        orders = list(orders)
        for at, beside in sweep:
            between = _between(modules, flows, at, beside, orders)
            between = between * np.where(np.array(orders[beside]) > most, 1e-9, 1) + 1e-300
            means = between @ np.arange(len(orders[beside])) / between.sum(1)
            order = np.array(orders[at])
            orders[at] = order[np.lexsort((means.round(9), order > most))].tolist()
        tried.append(orders)
    return min(
        tried, key=lambda it: sum(_crossings(_between(modules, flows, *pair, it)) for pair in forth)
    )


def _between(modules: np.ndarray, flows: Floats, a: int, b: int, orders: list[list[int]]) -> Floats:
    """The flow that each module of one column shares with each of another, in their orders."""
    shared = np.zeros((modules[a].max() + 1, modules[b].max() + 1))
    np.add.at(shared, (modules[a], modules[b]), flows[a] + flows[b])
    return shared[np.ix_(orders[a], orders[b])]


def _crossings(between: Floats) -> float:
    """The sum, over the pairs of ribbons that cross, of the product of their widths."""
    above_right = between[:, ::-1].cumsum(0).cumsum(1)[:, ::-1]
    return float((between[1:, :-1] * above_right[:-1, 1:]).sum())
