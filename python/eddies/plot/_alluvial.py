"""Alluvial diagrams of several results or of layers, drawn by the ``alluvial`` package."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from eddies._arrays import NONE, Ids
from eddies._atomic import PathLike
from eddies._defaults import Default
from eddies._errors import InputError
from eddies._flow import States
from eddies._labels import listed, positions
from eddies._options import integer, show
from eddies._results.cover import Cover
from eddies._results.partition import Partition, solution_of
from eddies._results.partition.hierarchy import LEAVES, MAIN, Level
from eddies._results.partition.layers import layer_order
from eddies._results.partition.node_arrays import by_node
from eddies._results.partition.nodes import plain_keys
from eddies._scan import Scan
from eddies.plot._canvas import canvas, expect, require
from eddies.plot._names import broken, layer_names, shortened
from eddies.plot._routes import Routes, by_size, ranks_of, routes_through
from eddies.plot._shares import Grouping, Shares
from eddies.plot._style import GREY, LITERAL, caption, level_name

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_Column: TypeAlias = Grouping | Iterable[Any]

_TOP = Default(1)
_MOST_FROM_A_SCAN = 5
_LAYERS_BY_DEFAULT = 12
_MOST_LAYERS = 100
_SYMBOLS = {"markov_time": "t", "size_bias": "bias", "relax_rate": "r", "type_information": "I"}


def alluvial(
    results: Sequence[_Column] | Mapping[str, _Column] | Scan,
    *,
    level: Level = _TOP,
    max_modules: int = 15,
    ax: Axes | None = None,
    path: PathLike | None = None,
) -> Axes:
    """How modules split and merge from one result to the next.

    Results are matched by physical node, so those of different walks can be compared. A node in
    several modules is divided among them. Heights are flow if all results are partitions, and
    nodes otherwise. Colours follow the first result's modules.

    Args:
        results: Partitions, covers, ``{node: module}`` mappings, lists of sets or arrays of
            labels, in a list or by name. Of a scan, the robust scales are shown. With fewer than
            two, other values join them.
        level: Which modules of a hierarchy to show: 1 (the top), -1 (the finest) or "main".
            Of a scan the default is the finest, which are the ones that it counts.
        max_modules: The most modules to show of each result. The rest are drawn as one.
        ax: Where to draw.
        path: A file to save to.

    >>> import eddies
    >>> ax = eddies.plot.alluvial({"before": {1: "x", 2: "x"}, "after": {1: "x", 2: "y"}})
    """
    names, groupings, notes = _named(results)
    max_modules = integer("max_modules", max_modules, 1, 200)
    level = LEAVES if level is _TOP and isinstance(results, Scan) else level
    columns = _aligned([Shares.of(result, level) for result in _as_groupings(groupings)])
    is_by_flow = all(column.is_by_flow for column in columns)
    columns = columns if is_by_flow else [column.by_nodes() for column in columns]
    titles = [_titles(column, max_modules) for column in columns]
    ranked = [it._replace(groups=ranks_of(it, max_modules)[it.groups]) for it in columns]
    modules, _, orders = routes = routes_through(ranked, max_modules)
    # Within a bar, the package stacks the colours from the bottom up in the order given here.
    # Modules of one colour must share one label.
    groups, labels, origins = by_size(columns[0]), dict[str, str](), dict[str, list[int]]()
    for module in (module for module in orders[0] if module <= max_modules):
        label = labels.setdefault(columns[0].colours[groups[module - 1]], str(module))
        origins.setdefault(label, []).extend(np.flatnonzero(modules[0] == module).tolist())
    margins = max(3.6, 0.08 * sum(max(map(len, titles[end])) for end in (0, -1)) + 1.4)
    with canvas(ax, path, (margins + 1.3 * len(names), 5)) as ax:
        marks = {"highlight": origins, "highlight_colors": [*labels]}
        _draw(ax, routes, names, lambda it: titles[it.network_index][it.path[0] - 1], **marks)
        is_nested = any(isinstance(it, Partition) and it.levels > 2 for it in groupings)
        where, unit = f" at {level_name(level)}" * is_nested, "flow" if is_by_flow else "nodes"
        counts = ", ".join(f"{column.groups.max() + 1:,}" for column in columns)
        key = f"Heights show shares of the {unit}, and colours the modules on the left."
        caption(ax, [key, f"Modules{where}: {counts}.", *notes])
    return ax


def timeline(
    partition: Partition,
    *,
    level: Level = MAIN,
    layers: Iterable[Hashable] | None = None,
    max_modules: int = 9,
    ax: Axes | None = None,
    path: PathLike | None = None,
) -> Axes:
    """How modules grow, fade and trade nodes from one layer to the next.

    Each layer is a column of an alluvial diagram, in which a module keeps its colour.
    ``partition.layer_table()`` has the same as numbers.

    Args:
        partition: A partition of a multilayer flow.
        level: Which modules of a hierarchy to show: 1 (the top), -1 (the finest) or "main".
        layers: Which layers to show, in order. By default they are sorted, and of more than 12,
            evenly spaced ones are shown.
        max_modules: The most modules to show. The rest are drawn as one.
        ax: Where to draw.
        path: A file to save to.

    >>> import eddies
    >>> events = [(1, "a", "b"), (1, "c", "d"), (2, "a", "b"), (2, "b", "c")]
    >>> data = eddies.MultilayerNetwork.from_events(events, window=1)
    >>> ax = eddies.plot.timeline(eddies.find_modules(data))
    """
    solution = solution_of(expect(partition, Partition, "timeline"))
    states, most = solution.states, integer("max_modules", max_modules, 1, 200)
    shown, note = _shown_layers(states, layers)
    whole, module_of = Shares.of(partition, level), solution.at_level(level)
    # A module has one number in all columns: its rank by flow, and one more for all the rest.
    groups = by_size(whole)
    found = np.searchsorted(np.unique(module_of[states.has_flow]), module_of)
    ranks = ranks_of(whole, most).take(found, mode="clip")
    columns = []
    for layer in shown:
        own = np.flatnonzero((states.tags == layer) & states.has_flow)
        own = own[np.argsort(states.nodes[own])]
        columns.append(Shares(whole.labels, states.nodes[own], ranks[own], np.ones(len(own))))
    routes = routes_through(columns, most)
    titles = [*whole.titles(groups[:most]), f"{len(groups) - most:,} others"][: len(groups)]
    colours = [*(whole.colours[group] for group in groups[:most]), GREY]
    labels, clock = layer_names(states.tag_labels)
    # The alluvial package takes one line for a column, so further lines are written below it.
    texts = [broken(text, 12) for text in shortened((labels[layer] for layer in shown), 40)]
    names = [text.partition("\n")[0] for text in texts]
    width = max(0.8, 0.11 * max(map(len, "\n".join(texts).splitlines()), default=0))
    with canvas(ax, path, (3 + width * len(shown), 5)) as ax:
        from matplotlib.patches import Patch

        used = [colours[rank - 1] for rank in np.unique(routes.modules) if rank]
        marks: dict[str, Any] = {
            "highlight": lambda node: colours[int(node.path.partition(":")[0]) - 1],
            "highlight_colors": {colour: colour for colour in used},
        }
        headings = _draw(ax, routes, names, lambda module: " ", **marks)
        for heading, name, text in zip(headings, names, texts, strict=True):
            ax.annotate(text[len(name) + 1 :], (0.5, -0.1), xycoords=heading, ha="center", va="top")
        patches = [Patch(color=colour) for colour in colours[: len(titles)]]
        style: dict[str, Any] = {"loc": "upper left", "frameon": False, "fontsize": "small"}
        for entry in ax.legend(patches, titles, bbox_to_anchor=(1, 1), **style).get_texts():
            entry.set(**LITERAL)
        where = f"Modules at {level_name(level)}." * (partition.levels > 2)
        drop = 2 + 12 * max(text.count("\n") for text in texts)
        caption(ax, [where, "Heights show shares of a layer's nodes.", note, clock], drop)
    return ax


def _draw(ax: Axes, routes: Routes, names: list[str], title: Any, **options: Any) -> Any:
    """Draw a diagram with the ``title`` of each module, and return its columns' labels."""
    package, networks = require("alluvial"), []
    for own, flow in zip(routes.modules, routes.flows, strict=True):
        modules = {route: int(own[route]) for route in np.flatnonzero(own).tolist()}
        networks.append(package.partition(modules, {route: flow[route] for route in modules}))
    geometry = package.layout(
        networks,
        names=names,
        module_names=title,
        module_order={at: [*map(str, order)] for at, order in enumerate(routes.orders)},
        flow_threshold=0,
        streamline_threshold=0.2,
        module_width=45,
        streamline_fraction=3.5,
        margin_exponent=3,
        vertical_align="justify",
        **options,
    )
    style: dict[str, Any] = {"default_color": GREY, "label_colors": False, "gradient": False}
    style |= {"max_label_width": None, "text_kw": dict(LITERAL)}
    package.draw(geometry, ax, streamline_alpha=0.6, **style)
    return package.get_artists(ax).network_labels


def _named(results: object) -> tuple[list[str], list[Any], list[str]]:
    """The columns' names, their results, and what the caption says of them."""
    if isinstance(results, Scan):
        symbol = _SYMBOLS.get(results.parameter, results.parameter)
        robust = {scale.value: scale.partition for scale in results.robust_scales}
        points = dict(sorted((robust if len(robust) > 1 else _spread(results) | robust).items()))
        note, listed = "No scale is robust.", ", ".join(f"{value:.3g}" for value in robust)
        note = f"Robust scale{'s' * (len(robust) > 1)}: {symbol} = {listed}." if robust else note
        return [f"{symbol} = {value:.3g}" for value in points], [*points.values()], [note]
    if isinstance(results, Mapping) and results:
        return shortened(results, 24), list(results.values()), []
    if isinstance(results, Sequence) and results:
        return [str(at + 1) for at in range(len(results))], list(results), []
    raise InputError(
        f"plot.alluvial takes a list of results, {{name: result}} or a scan, not {show(results)}"
    )


def _as_groupings(results: list[Any]) -> Iterator[Grouping]:
    """An array has the nodes of the first partition, as it would in a comparison."""
    first = next((it for it in results if isinstance(it, Partition)), None)
    source = None if first is None else solution_of(first).source
    for result in results:
        if isinstance(result, Partition | Cover):
            yield result
        elif hasattr(result, "items"):
            yield dict(result.items())
        elif (found := by_node(result, source)) is None:
            yield Cover(result) if isinstance(result, list) else result
        elif first is None:
            yield found
        elif len(found) != (states := solution_of(first).states).num_nodes:
            raise InputError(
                f"an array needs a module for each of the {states.num_nodes:,} nodes, but has "
                f"{len(found):,}; name its nodes, as in dict(zip(nodes, array))"
            )
        else:
            plain = dict(zip(states.node_keys(), plain_keys(states), strict=False))
            yield {plain.get(key, key): module for key, module in found.items()}


def _spread(scan: Scan) -> dict[float, Partition]:
    """A robust scale's next finer and coarser results, or else evenly spaced ones.

    No two are alike, and one module counts only if there is little else.
    """
    robust = scan.robust_scales
    points = sorted(zip(scan.values, scan.partitions, strict=True), key=lambda point: point[0])
    distinct = {it.partition.num_leaf_modules: (it.value, it.partition) for it in robust}
    for value, partition in points:
        if not any(scale.low <= value <= scale.high for scale in robust):
            distinct.setdefault(partition.num_leaf_modules, (value, partition))
    if len(distinct) > 2:
        distinct.pop(1, None)
    kept = dict(distinct.values())
    values = sorted(kept)
    if robust:
        at = values.index(robust[0].value)
        values = values[max(at - 1, 0) : at + 2]
    spread = np.linspace(0, len(values) - 1, _MOST_FROM_A_SCAN).round().astype(int)
    return {values[at]: kept[values[at]] for at in spread}


def _aligned(columns: list[Shares]) -> list[Shares]:
    """The columns with their nodes numbered alike."""
    labels = list(dict.fromkeys(label for column in columns for label in column.labels))
    if not all(len(column.nodes) for column in columns):
        raise InputError("an empty result has no place in an alluvial diagram")
    if len(columns) > 1 and len(labels) == sum(len(column.labels) for column in columns):
        raise InputError("the results have no node in common")
    return [column.among(labels) for column in columns]


def _titles(column: Shares, most: int) -> list[str]:
    """What to call the modules, by size."""
    order = by_size(column)
    if len(order) <= most + 1:
        return column.titles(order)
    return [*column.titles(order[:most]), f"{len(order) - most:,} others"]


def _shown_layers(states: States, layers: Iterable[Hashable] | None) -> tuple[Ids, str]:
    """The layers to draw, and a note on any that are left out."""
    order = layer_order(states)
    order = order[np.isin(order, states.tags[states.has_flow])]
    if layers is None:
        spread = np.linspace(0, len(order) - 1, min(len(order), _LAYERS_BY_DEFAULT))
        note = f"{len(spread)} of {len(order):,} layers are shown."
        return order[spread.round().astype(int)], note * (len(spread) < len(order))
    wanted = listed(layers, "layers")
    if not 0 < len(wanted) <= _MOST_LAYERS:
        raise InputError(f"layers must list from 1 to {_MOST_LAYERS} layers, not {len(wanted):,}")
    shown = positions(wanted, states.tag_labels)
    if (unknown := (shown == NONE) | ~np.isin(shown, order)).any():
        raise InputError(f"layers names {show(wanted[unknown.argmax()])}, which has no flow here")
    return shown, ""
