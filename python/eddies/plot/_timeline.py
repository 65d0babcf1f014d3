"""An alluvial diagram of one partition, from layer to layer."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import TYPE_CHECKING, Any

import numpy as np

from eddies._arrays import NONE, Ids
from eddies._atomic import PathLike
from eddies._errors import InputError
from eddies._flow import States
from eddies._labels import listed, positions
from eddies._options import integer, show
from eddies._results.partition import Partition, solution_of
from eddies._results.partition.hierarchy import MAIN, Level
from eddies._results.partition.layers import layer_order
from eddies.plot._alluvial import drawn
from eddies.plot._canvas import canvas, expect
from eddies.plot._names import broken, layer_names, shortened
from eddies.plot._routes import by_size, ranks_of, routes_through
from eddies.plot._shares import Shares
from eddies.plot._style import GREY, LITERAL, caption, level_name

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
    solution = solution_of(expect(partition, Partition, "timeline"))
    states, most = solution.states, integer("max_modules", max_modules, 1, 200)
    shown, note = _chosen(states, layers)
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
        headings = drawn(ax, routes, names, lambda module: " ", **marks)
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


def _chosen(states: States, layers: Iterable[Hashable] | None) -> tuple[Ids, str]:
    """The layers to draw, and a note on any that are left out."""
    order = layer_order(states)
    order = order[np.isin(order, states.tags[states.has_flow])]
    if layers is None:
        spread = np.linspace(0, len(order) - 1, min(len(order), _MOST_BY_DEFAULT))
        note = f"{len(spread)} of {len(order):,} layers are shown."
        return order[spread.round().astype(int)], note * (len(spread) < len(order))
    wanted = listed(layers, "layers")
    if not 0 < len(wanted) <= _MOST_LAYERS:
        raise InputError(f"layers must list from 1 to {_MOST_LAYERS} layers, not {len(wanted):,}")
    shown = positions(wanted, states.tag_labels)
    if (unknown := (shown == NONE) | ~np.isin(shown, order)).any():
        raise InputError(f"layers names {show(wanted[unknown.argmax()])}, which has no flow here")
    return shown, ""
