"""Alluvial diagrams, laid out and drawn by the ``alluvial`` package."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from eddies._atomic import PathLike
from eddies._data.labels import encode
from eddies._errors import InputError
from eddies._options import integer, show
from eddies._results.partition import Partition, measures
from eddies._results.partition.hierarchy import Level
from eddies._scan import Scan
from eddies.plot._canvas import canvas, require
from eddies.plot._routes import bundles, by_size, ranked, untangled
from eddies.plot._shares import Grouping, Shares, node_labels
from eddies.plot._style import GREY, LITERAL, PALETTE, shortened

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_FROM_A_SCAN = 5
_SYMBOLS = {"markov_time": "t", "size_bias": "bias", "relax_rate": "r", "type_information": "I"}


def alluvial(
    results: Sequence[Grouping] | Mapping[str, Grouping] | Scan,
    *,
    level: Level = 1,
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
        level: Which modules of a hierarchy to show: 1 (the top), -1 (the finest) or "main".
        max_modules: The most modules to show of each result. The rest are drawn as one.
        ax: Where to draw.
        path: A file to save to.

    >>> import eddies
    >>> ax = eddies.plot.alluvial({"before": {1: "x", 2: "x"}, "after": {1: "x", 2: "y"}})
    """
    names, groupings = _named(results)
    max_modules = integer("max_modules", max_modules, 1, 200)
    package = require("alluvial")
    columns = _aligned([Shares.of(result, level) for result in groupings])
    titles = [_titles(*pair, max_modules) for pair in zip(groupings, columns, strict=True)]
    modules, flows = bundles([ranked(column, max_modules) for column in columns])
    networks = []
    for own, flow in zip(modules, flows, strict=True):
        routes = np.flatnonzero(own).tolist()
        networks.append(
            package.partition({r: int(own[r]) for r in routes}, {r: flow[r] for r in routes})
        )
    coloured = range(1, min(len(PALETTE), max_modules, modules[0].max()) + 1)
    geometry = package.layout(
        networks,
        names=names,
        highlight={
            str(module): np.flatnonzero(modules[0] == module).tolist() for module in coloured
        },
        highlight_colors=PALETTE[: len(coloured)],
        module_names=lambda module: titles[module.network_index][module.path[0] - 1],
        module_order=dict(enumerate(untangled(modules, flows, max_modules))),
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
        symbol = _SYMBOLS.get(results.parameter, results.parameter)
        return [f"{symbol} = {value:.3g}" for value, _ in points], [result for _, result in points]
    if isinstance(results, Mapping) and results:
        return [shortened(name) for name in results], list(results.values())
    if isinstance(results, Sequence) and results:
        return [str(at + 1) for at in range(len(results))], list(results)
    raise InputError(
        f"plot.alluvial takes a list of results, {{name: result}} or a scan, not {show(results)}"
    )


def _aligned(columns: list[Shares]) -> list[Shares]:
    """The columns with their nodes numbered alike."""
    labels = list(dict.fromkeys(label for column in columns for label in column.labels))
    if not all(len(column.nodes) for column in columns):
        raise InputError("an empty result has no place in an alluvial diagram")
    if len(columns) > 1 and len(labels) == sum(len(column.labels) for column in columns):
        raise InputError("the results have no node in common")
    return [column.among(labels) for column in columns]


def _titles(result: Grouping, column: Shares, most: int) -> list[str]:
    """What to call the modules, by size: a mapping's by their labels, others after a node."""
    order = by_size(column)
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
