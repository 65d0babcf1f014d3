"""The routes that flow takes through the columns of an alluvial diagram."""

from collections.abc import Iterator

import numpy as np

from eddies._arrays import Floats
from eddies.plot._shares import Shares


def by_size(column: Shares) -> np.ndarray:
    return np.argsort(-np.bincount(column.groups, column.amounts), kind="stable")


def ranked(column: Shares, most: int) -> Shares:
    """The shares with groups numbered from 1 by size, and all beyond ``most`` as one."""
    ranks = np.minimum(np.argsort(by_size(column)), most) + 1
    return column._replace(groups=ranks.astype(np.uint32)[column.groups])


def bundles(columns: list[Shares]) -> tuple[np.ndarray, Floats]:
    """The distinct routes through the columns: their modules, with 0 for none, and their flows.

    Node ``n`` is the interval from ``n`` to ``n + 1``, which each column cuts up among its modules.
    """
    totals = [np.bincount(c.nodes, c.amounts, len(c.labels)) for c in columns]
    ends = []
    for column, total in zip(columns, totals, strict=True):
        passed = (column.amounts / total[column.nodes]).cumsum()
        ends.append((passed + np.cumsum(total == 0)[column.nodes]).round(4))
    cuts = np.unique(np.concatenate([np.arange(len(totals[0]) + 1), *ends]))
    middles = (cuts[1:] + cuts[:-1]) / 2
    nodes = middles.astype(np.intp)
    pieces = [
        np.where(
            total[nodes] > 0, column.groups.take(np.searchsorted(end, middles), mode="clip"), 0
        )
        for column, total, end in zip(columns, totals, ends, strict=True)
    ]
    routes, route_of = np.unique(pieces, axis=1, return_inverse=True)
    flows = [np.bincount(route_of.ravel(), total[nodes] * np.diff(cuts)) for total in totals]
    return routes, np.array(flows)


def untangled(modules: np.ndarray, flows: Floats, most: int) -> Iterator[list[str]]:
    """Each column's modules from the bottom up, at about the height that their flow comes from."""
    heights = modules[0].astype(np.float64)
    for own, flow in zip(modules, flows, strict=True):
        present = np.unique(own[own > 0])
        known = flow * (heights > 0) * (heights <= most) + 1e-9 * flow
        means = np.bincount(own, known * heights)[present] / np.bincount(own, known)[present]
        order = present[np.lexsort((means, present > most))]
        yield [*map(str, order[::-1])]
        heights = np.append(0, np.argsort(order) + 1.0)[own]
