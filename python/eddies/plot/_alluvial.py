"""Alluvial diagrams, laid out and drawn by the ``alluvial`` package."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from eddies._arrays import Floats
from eddies._atomic import PathLike
from eddies._data.labels import encode
from eddies._errors import InputError
from eddies._options import integer, show
from eddies._partition import Partition, measures
from eddies._scan import Scan
from eddies.plot._canvas import canvas, require
from eddies.plot._shares import Grouping, Shares, node_labels
from eddies.plot._style import GREY, LITERAL, PALETTE, shortened

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_FROM_A_SCAN = 5
_SYMBOLS = {"markov_time": "t", "size_bias": "bias", "relax_rate": "r", "type_information": "I"}


def alluvial(
    results: Sequence[Grouping] | Mapping[str, Grouping] | Scan,
    *,
    level: int = 1,
    max_modules: int = 15,
    ax: Axes | None = None,
    path: PathLike | None = None,
) -> Axes:
    """How modules split and merge from one result to the next.

    Results are matched by physical node, so those of different walks can be compared. A node in
    several modules is divided among them. Colours follow the first result's largest modules.

    Args:
        results: Partitions, covers or ``{node: module}`` mappings, in a list or by name. Of a
            scan, the robust scales are shown, or else some evenly spaced values.
        level: Which modules of a hierarchy to show: 1 is the top, and -1 the finest.
        max_modules: The most modules to show of each result. The rest are drawn as one.
        ax: Where to draw.
        path: A file to save to.
    """
    names, groupings = _named(results)
    max_modules = integer("max_modules", max_modules, 1, 200)
    package = require("alluvial")
    columns = [Shares.of(result, level) for result in groupings]
    labels = list(dict.fromkeys(label for column in columns for label in column.labels))
    if not all(len(column.nodes) for column in columns):
        raise InputError("an empty result has no place in an alluvial diagram")
    if len(columns) > 1 and len(labels) == sum(len(column.labels) for column in columns):
        raise InputError("the results have no node in common")
    columns = [column.among(labels) for column in columns]
    titles = [_titles(*pair, max_modules) for pair in zip(groupings, columns, strict=True)]
    modules, flows = _bundles([_ranked(column, max_modules) for column in columns])
    networks = [
        package.partition(
            *({at: row[at].item() for at in np.flatnonzero(own).tolist()} for row in (own, flow))
        )
        for own, flow in zip(modules, flows, strict=True)
    ]
    coloured = range(1, min(len(PALETTE), max_modules, modules[0].max()) + 1)
    geometry = package.layout(
        networks,
        names=names,
        highlight={
            str(module): np.flatnonzero(modules[0] == module).tolist() for module in coloured
        },
        highlight_colors=PALETTE[: len(coloured)],
        module_names=lambda module: titles[module.network_index][module.path[0] - 1],
        module_order=dict(enumerate(_untangled(modules, flows, max_modules))),
        flow_threshold=0,
        streamline_threshold=0.2,
        module_width=45,
        streamline_fraction=3.5,
        margin_exponent=3,
        vertical_align="justify",
    )
    with canvas(ax, path, (3.6 + 1.3 * len(names), 5)) as ax:
        style = {"default_color": GREY, "label_colors": False, "gradient": False}
        package.draw(geometry, ax, streamline_alpha=0.6, text_kw=dict(LITERAL), **style)
    return ax


def _named(results: object) -> tuple[list[str], list[Grouping]]:
    if isinstance(results, Scan):
        points = [(scale.value, scale.partition) for scale in results.robust_scales]
        if len(points) < 2:
            points = sorted(
                zip(results.values, results.partitions, strict=True), key=lambda p: p[0]
            )
            spread = np.linspace(0, len(points) - 1, _MOST_FROM_A_SCAN).round().astype(int)
            points = [points[at] for at in np.unique(spread)]
        symbol = _SYMBOLS[results.parameter]
        return [f"{symbol} = {value:.3g}" for value, _ in points], [result for _, result in points]
    if isinstance(results, Mapping) and results:
        return [shortened(name) for name in results], list(results.values())
    if isinstance(results, Sequence) and results:
        return [str(at + 1) for at in range(len(results))], list(results)
    raise InputError(
        f"plot.alluvial takes a list of results, {{name: result}} or a scan, not {show(results)}"
    )


def _by_size(column: Shares) -> np.ndarray:
    return np.argsort(-np.bincount(column.groups, column.amounts), kind="stable")


def _ranked(column: Shares, most: int) -> Shares:
    """The shares with groups numbered from 1 by size, and all beyond ``most`` as one."""
    ranks = np.minimum(np.argsort(_by_size(column)), most) + 1
    return column._replace(groups=ranks.astype(np.uint32)[column.groups])


def _titles(result: Grouping, column: Shares, most: int) -> list[str]:
    """What to call the modules, by size: a mapping's by their labels, others after a node."""
    order = _by_size(column)
    names: Sequence[Hashable]
    if isinstance(result, Mapping):
        names = encode(list(result.values()), "module").labels
    elif isinstance(result, Partition):
        own = {key: node for node, key in enumerate(node_labels(result))}
        tops = column.nodes[measures.heaviest(column.groups, column.amounts)]
        names = [result._states.name(own[column.labels[node]]) for node in tops]
    else:
        names = [f"Community {number + 1}" for number in range(len(order))]
    titles = [shortened(names[group]) for group in order[: most + 1]]
    return titles if len(order) <= most + 1 else [*titles[:most], f"{len(order) - most:,} others"]


def _untangled(modules: np.ndarray, flows: Floats, most: int) -> Iterator[list[str]]:
    """Each column's modules from the bottom up, at about the height that their flow comes from."""
    heights = modules[0].astype(np.float64)
    for own, flow in zip(modules, flows, strict=True):
        present = np.unique(own[own > 0])
        known = flow * (heights > 0) * (heights <= most) + 1e-9 * flow
        means = np.bincount(own, known * heights)[present] / np.bincount(own, known)[present]
        order = present[np.lexsort((means, present > most))]
        yield [*map(str, order[::-1])]
        heights = np.append(0, np.argsort(order) + 1.0)[own]


def _bundles(columns: list[Shares]) -> tuple[np.ndarray, Floats]:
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
