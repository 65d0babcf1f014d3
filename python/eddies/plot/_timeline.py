"""An alluvial diagram of one partition, from layer to layer."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import TYPE_CHECKING

import numpy as np

from eddies._arrays import NONE, Ids
from eddies._atomic import PathLike
from eddies._errors import InputError
from eddies._labels import listed, positions
from eddies._options import integer, show
from eddies._results.partition import Partition, solution_of
from eddies._results.partition.hierarchy import MAIN, Level
from eddies._results.partition.layers import layer_order
from eddies.plot._alluvial import drawn
from eddies.plot._canvas import canvas, expect
from eddies.plot._routes import bundles, by_size, untangled
from eddies.plot._shares import Shares
from eddies.plot._style import GREY, caption, level_name, shortened

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_BY_DEFAULT = 12
_MOST_LAYERS = 100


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
    states = solution_of(expect(partition, Partition, "timeline")).states
    most = integer("max_modules", max_modules, 1, 200)
    shown, note = _chosen(partition, layers)
    whole, module_of = Shares.of(partition, level), solution_of(partition).at_level(level)
    # A module has one number in all columns: its rank by flow, and one more for all the rest.
    groups = by_size(whole)
    found = np.searchsorted(np.unique(module_of[states.has_flow]), module_of)
    ranks = np.minimum(np.argsort(groups), most).astype(np.uint32).take(found, mode="clip") + 1
    columns = []
    for layer in shown:
        own = np.flatnonzero((states.tags == layer) & states.has_flow)
        own = own[np.argsort(states.nodes[own])]
        columns.append(Shares(whole.labels, states.nodes[own], ranks[own], np.ones(len(own))))
    modules, flows = bundles(columns)
    named = {whole.titles(group): whole.colours[group] for group in groups[:most]}
    colours = [*(whole.colours[group] for group in groups[:most]), GREY]
    names = [shortened(states.tag_labels[layer]) for layer in shown]
    width = max(0.8, 0.11 * max(map(len, names)))
    with canvas(ax, path, (3 + width * len(shown), 5)) as ax:
        drawn(
            ax,
            modules,
            flows,
            [order[::-1] for order in untangled(modules, flows, most)],
            names=names,
            highlight=lambda node: node.path.partition(":")[0],
            highlight_colors={str(rank): colours[rank - 1] for rank in np.unique(modules) if rank},
            module_names=lambda module: " ",
        )
        _legend(
            ax, named | ({f"{len(groups) - most:,} others": GREY} if len(groups) > most else {})
        )
        caption(
            ax,
            [f"Modules at {level_name(level)}."] * (partition.levels > 2)
            + ["Heights show shares of a layer's nodes.", *note],
        )
    return ax


def _chosen(partition: Partition, layers: Iterable[Hashable] | None) -> tuple[Ids, list[str]]:
    """The layers to draw, and a note on any that are left out."""
    states = solution_of(partition).states
    order = layer_order(states)
    order = order[np.isin(order, states.tags[states.has_flow])]
    if layers is None:
        spread = np.linspace(0, len(order) - 1, min(len(order), _MOST_BY_DEFAULT))
        note = f"{len(spread)} of {len(order):,} layers are shown."
        return order[spread.round().astype(int)], [note] * (len(spread) < len(order))
    wanted = listed(layers, "layers")
    if not 0 < len(wanted) <= _MOST_LAYERS:
        raise InputError(f"layers must list from 1 to {_MOST_LAYERS} layers, not {len(wanted):,}")
    shown = positions(wanted, states.tag_labels)
    if (unknown := (shown == NONE) | ~np.isin(shown, order)).any():
        raise InputError(f"layers names {show(wanted[unknown.argmax()])}, which has no flow here")
    return shown, []


def _legend(ax: Axes, colours: dict[str, str]) -> None:
    from matplotlib.patches import Patch

    patches = [Patch(color=colour, label=title) for title, colour in colours.items()]
    legend = ax.legend(
        handles=patches, loc="upper left", bbox_to_anchor=(1, 1), frameon=False, fontsize="small"
    )
    for text in legend.get_texts():
        text.set_parse_math(False)
