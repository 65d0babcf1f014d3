"""Heat maps: percolation over a grid of settings, and how alike layers are."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from eddies._arrays import Floats
from eddies._atomic import PathLike
from eddies._options import flag
from eddies._results.partition import Partition, solution_of
from eddies._results.partition.hierarchy import Level
from eddies._scan import PercolationScan
from eddies.plot._canvas import canvas, expect, split
from eddies.plot._names import layer_names, shortened
from eddies.plot._style import INK, LITERAL

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.image import AxesImage

_PANELS = {
    "communities": "Communities",
    "largest_share": "Nodes in the largest (%)",
    "overlapping_share": "Overlapping nodes (%)",
    "unassigned_share": "Unassigned nodes (%)",
}
_AXIS_NAMES = {
    "min_size": "Smallest hyperedge size",
    "shared": "Shared nodes",
    "max_size": "Largest hyperedge size",
    "fraction": "Fraction inside",
}
_NO_VALUE = "#EEEEEE"
_MOST_NAMED = 60


def percolation_grid(
    result: PercolationScan, *, ax: Axes | None = None, path: PathLike | None = None
) -> Axes:
    """Four heat maps over two percolation settings.

    They show the number of communities, and the shares of nodes that are in the largest one, in
    several, and in none.

    Args:
        result: What ``eddies.scan`` returned for percolation settings.
        ax: Where to draw; the panels take its place.
        path: A file to save to.

    >>> import eddies
    >>> data = eddies.generate.modular_hypergraph(100, 4).data
    >>> ax = eddies.plot.percolation_grid(eddies.scan(data, min_size=[4, 6], shared=[2, 3]))
    """
    table = expect(result, PercolationScan, "percolation_grid").to_polars()
    (xs, column_of), (ys, row_of) = (
        np.unique(table[name].to_numpy(), return_inverse=True) for name in result.parameters
    )
    with canvas(ax, path, (7.4, 5.8)) as ax:
        from matplotlib.colors import Normalize, SymLogNorm

        panels = split(ax, 2, 2)
        for at, (panel, (name, title)) in enumerate(zip(panels, _PANELS.items(), strict=True)):
            values = np.full((len(ys), len(xs)), np.nan)
            values[row_of, column_of] = table[name].to_numpy() * (100 if at else 1)
            most = max(1, np.nanmax(values))
            norm = Normalize(0, 100) if at else SymLogNorm(1, 0.3, vmin=0, vmax=most)
            image = _heat(panel, values, norm, origin="lower", aspect="auto")
            if max(values.shape) <= 10:
                _write_cells(image, values, "{:,.0f}", "x-small" if len(xs) < 8 else "xx-small")
            else:
                panel.figure.colorbar(image, ax=panel, format="{x:,g}")
            _ticks(panel.xaxis, [f"{x:g}" for x in xs], 10)
            _ticks(panel.yaxis, [f"{y:g}" for y in ys], 10)
            panel.set_title(title, fontsize="medium")
            panel.set_xlabel(_AXIS_NAMES[result.parameters[0]] if at >= 2 else "")
            panel.set_ylabel(_AXIS_NAMES[result.parameters[1]] if at % 2 == 0 else "")
    return panels[0]


def layer_similarity(
    partition: Partition,
    *,
    level: Level = -1,
    cluster: bool = True,
    names: Mapping[Hashable, str] | None = None,
    ax: Axes | None = None,
    path: PathLike | None = None,
) -> Axes:
    """A heat map of ``partition.layer_similarity``. Layers that share no node are grey.

    Args:
        partition: A partition of a multilayer flow.
        level: Which modules of a hierarchy to compare: 1 (the top), -1 (the finest) or "main".
        cluster: Whether to put similar layers next to each other.
        names: What to call some of the layers, in place of their labels.
        ax: Where to draw.
        path: A file to save to.

    >>> import eddies
    >>> data, truth = eddies.generate.multilayer_benchmark(2, 2)
    >>> ax = eddies.plot.layer_similarity(eddies.evaluate(data, truth))
    """
    table = expect(partition, Partition, "layer_similarity").layer_similarity(level)
    layers = solution_of(partition).states.tag_labels
    values = table["similarity"].to_numpy().reshape(len(layers), len(layers))
    order = _clustered(values) if flag("cluster", cluster) else np.arange(len(layers))
    values = values[np.ix_(order, order)]
    labels, clock = layer_names(layers)
    ticks = shortened((names or {}).get(layers[at], labels[at]) for at in order.tolist())
    # A figure of our own grows until the layers have room for their names.
    most = _MOST_NAMED if ax is None else 22
    side = max(5.4, 2.4 + 0.17 * min(len(layers), most))
    with canvas(ax, path, (side + 1, side)) as ax:
        from matplotlib.colors import Normalize

        image = _heat(ax, values, Normalize(0, 1))
        if len(layers) <= 14:
            _write_cells(image, values, "{:.2f}", "xx-small" if len(layers) > 8 else "small")
        is_long = max(map(len, ticks)) > 2
        slant = {"rotation": 45, "ha": "right", "rotation_mode": "anchor"} if is_long else {}
        _ticks(ax.xaxis, ticks, most, **slant)
        _ticks(ax.yaxis, ticks, most)
        ax.set(xlabel=f"Layer. {clock}" if clock else "Layer", ylabel="Layer")
        ax.figure.colorbar(image, ax=ax, shrink=0.8, label="Shared nodes in the same module")
    return ax


def _clustered(similarities: Floats) -> np.ndarray:
    from scipy.cluster.hierarchy import leaves_list, linkage

    if (count := len(similarities)) < 3:
        return np.arange(count)
    apart = 1 - np.nan_to_num(similarities[np.triu_indices(count, 1)])
    return leaves_list(linkage(apart, "average", optimal_ordering=count <= 300))


def _heat(ax: Axes, values: Floats, norm: Any, **options: Any) -> AxesImage:
    ax.spines[:].set_visible(False)
    ax.tick_params(length=0)
    ax.set_facecolor(_NO_VALUE)
    return ax.imshow(values, cmap="viridis", norm=norm, interpolation="nearest", **options)


def _write_cells(image: AxesImage, values: Floats, pattern: str, size: str) -> None:
    for row, column in np.argwhere(~np.isnan(values)):
        value = values[row, column]
        colour = INK if np.asarray(image.norm(value)) > 0.55 else "white"
        text = pattern.format(value)
        image.axes.text(column, row, text, ha="center", va="center", fontsize=size, color=colour)


def _ticks(axis: Any, names: Sequence[str], most: int, **style: Any) -> None:
    step = -(-len(names) // most)
    axis.set_ticks(range(0, len(names), step), names[::step], fontsize="small", **style, **LITERAL)
