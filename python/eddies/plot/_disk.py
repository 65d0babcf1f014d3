"""Nodes and their communities on the hyperbolic disk."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from eddies._arrays import NONE, Floats
from eddies._atomic import PathLike
from eddies._data import Hypergraph
from eddies._errors import InputError
from eddies._labels import positions
from eddies._results.partition.hierarchy import Level
from eddies._results.partition.network import links_of
from eddies.generate import Embedded
from eddies.plot import _layout
from eddies.plot._canvas import canvas, frame
from eddies.plot._hypergraph import draw_nodes
from eddies.plot._shares import Grouping, Shares
from eddies.plot._style import GREY, PALETTE, caption

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_SPOKES = 50_000


def hyperbolic_disk(
    embedding: Embedded | Mapping[Hashable, Sequence[float]],
    result: Grouping | None = None,
    *,
    level: Level = -1,
    ax: Axes | None = None,
    path: PathLike | None = None,
) -> Axes:
    """Nodes at their polar coordinates, in their communities' colours. Overlaps are pies.

    Args:
        embedding: What ``generate.hyperbolic_hypergraph`` returns, whose hyperedges are drawn
            too; or ``{node: (radius, angle)}``.
        result: A cover or a partition of those nodes, or ``{node: module}``.
        level: Which modules of a hierarchy to show: 1 (the top), -1 (the finest) or "main".
        ax: Where to draw.
        path: A file to save to.

    >>> import eddies
    >>> embedded = eddies.generate.hyperbolic_hypergraph(100)
    >>> ax = eddies.plot.hyperbolic_disk(embedded, eddies.percolate_large(embedded.data, 5, 3))
    """
    data, coordinates = embedding if isinstance(embedding, Embedded) else (None, embedding)
    if not isinstance(coordinates, Mapping) or not coordinates:
        raise InputError("plot.hyperbolic_disk takes the coordinates first, then the result")
    labels = list(coordinates)
    radii, angles = _layout.pairs(list(coordinates.values()), "the coordinates").T
    points = radii[:, None] * np.column_stack([np.cos(angles), np.sin(angles)])
    shares = Shares.of(result, level).among(labels)
    with canvas(ax, path, (5.2, 5.4)) as ax:
        from matplotlib.patches import Circle

        rim = float(np.abs(radii).max()) or 1.0
        frame(ax, (-1.06 * rim,) * 2, (1.06 * rim,) * 2)
        ax.add_artist(Circle((0, 0), rim, fc="#F7F7F7", ec=GREY, lw=0.6, zorder=0))
        if data is not None and data.num_memberships <= _MOST_SPOKES:
            _draw_spokes(ax, data, points, labels)
        counts = shares.counts()
        size = rim * float(np.clip(0.3 / np.sqrt(len(points)), 0.003, 0.03))
        draw_nodes(ax, points, size * np.where(counts > 1, 1.5, 1), shares, shares.colours)
        if result is not None:
            count = len(np.unique(shares.groups))
            groups = f"{count:,} {'community' if count == 1 else 'communities'}"
            groups += "; colours repeat." if count > len(PALETTE) else "."
            pies = "Pies are nodes in several." * bool(counts.max() > 1)
            caption(ax, [groups, pies, "Grey nodes are in none." * bool(counts.min() == 0)])
    return ax


def _draw_spokes(ax: Axes, data: Hypergraph, points: Floats, labels: list[Hashable]) -> None:
    """Each hyperedge as lines from the mean of its members."""
    from matplotlib.collections import LineCollection

    places = positions(data.nodes, labels)
    if (places == NONE).any():
        raise InputError("the coordinates do not cover every node of the hypergraph")
    members, edges, *_ = links_of(data)
    ends, sizes = points[places[members]], np.bincount(edges)
    sums = np.column_stack([np.bincount(edges, along) for along in ends.T])
    spokes = np.stack([sums[edges] / sizes[edges, None], ends], axis=1)
    alpha = float(np.clip(12 / np.sqrt(len(spokes) + 1), 0.08, 0.6))
    ax.add_collection(LineCollection(list(spokes), colors="#888888", linewidths=0.4, alpha=alpha))
