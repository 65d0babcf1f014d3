"""A small hypergraph, with its nodes in their modules' colours."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from eddies._arrays import Floats, Ids
from eddies._atomic import PathLike
from eddies._data import Hypergraph
from eddies._errors import InputError, TooLargeError
from eddies._options import flag, show
from eddies._results.partition import Partition
from eddies._results.partition.hierarchy import Level
from eddies.plot import _layout
from eddies.plot._canvas import canvas, expect, frame
from eddies.plot._labels import Labeller
from eddies.plot._names import broken, shortened
from eddies.plot._shares import Grouping, Shares
from eddies.plot._style import FAINT_INK, GREY, tint

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_NODES = 1_000
_MOST_EDGES = 5_000
_MOST_SLICES = 12
_CROWD = 100
_HUBS_NAMED = 15
_NODE_RADIUS = 0.13
"""As a fraction of the distance between the members of a pair."""
_CIRCLE = np.column_stack([f(np.linspace(0, 2 * np.pi, 48, False)) for f in (np.cos, np.sin)])


def hypergraph(
    data: Hypergraph | Partition,
    result: Grouping | None = None,
    *,
    level: Level = -1,
    positions: Mapping[Hashable, Sequence[float]] | None = None,
    labels: bool = True,
    ax: Axes | None = None,
    path: PathLike | None = None,
) -> Axes:
    """A small hypergraph: hyperedges as rounded outlines, and nodes in their modules' colours.

    A node in several modules is a pie of its flow in each.

    Args:
        data: A hypergraph, or a partition of one.
        result: The partition, cover or ``{node: module}`` that colours a hypergraph's nodes.
        level: Which modules of a hierarchy to show: 1 (the top), -1 (the finest) or "main".
        positions: Each node's ``(x, y)``, in place of a computed layout.
        labels: Whether to name the nodes, as far as there is room.
        ax: Where to draw.
        path: A file to save to.

    >>> import eddies
    >>> data = eddies.Hypergraph([["a", "b", "c"], ["c", "d", "e"]])
    >>> ax = eddies.plot.hypergraph(data, eddies.percolate_large(data, 3))
    """
    if isinstance(data, Partition):
        data, result = data.flow.data, data if result is None else result
    data = expect(data, Hypergraph, "hypergraph")
    check_size(data)
    shares = Shares.of(result, level).among(data.nodes)
    edges = _distinct_edges(data)
    with canvas(ax, path, (7, 5.6) if data.num_nodes > 30 else (5, 4)) as ax:
        points = _placed(data, edges) if positions is None else _given(positions, data.nodes)
        radius = _NODE_RADIUS * (1 if positions is None else _spacing(points))
        scale = frame(ax, points.min(0) - 5 * radius, points.max(0) + 5 * radius)
        outlines, mean_degree = _outlines(edges, points, radius), sum(map(len, edges)) / len(points)
        _draw_edges(ax, outlines, _edge_colours(edges, shares), mean_degree)
        radii = radius * np.where(shares.counts() > 1, 1.3, 1)
        draw_nodes(ax, points, radii, shares, [tint(colour, 0.68) for colour in shares.colours])
        if flag("labels", labels):
            labeller = Labeller(ax, scale)
            labeller.shun(_along(outlines, radius / 2))
            _label(labeller, data, points, radii)
    return ax


def check_size(data: Hypergraph) -> None:
    data._require_nodes()
    if data.num_nodes > _MOST_NODES or data.num_edges > _MOST_EDGES:
        raise TooLargeError(
            f"{data!r} is too large to draw: the limits are {_MOST_NODES:,} nodes and "
            f"{_MOST_EDGES:,} hyperedges; plot.modules draws a partition of any size"
        )


def _label(labeller: Labeller, data: Hypergraph, points: Floats, radii: Floats) -> None:
    """Name the nodes, hubs first. In a crowd only the hubs get names, which may cover others."""
    degrees = np.bincount(data._arrays.members, minlength=len(points))
    order, size = np.argsort(-degrees, kind="stable"), "small" if len(points) <= 30 else "xx-small"
    if len(points) <= _CROWD:
        labeller.keep_off(points, radii)
    else:
        order = order[:_HUBS_NAMED]
    names = shortened(data.names.get(data.nodes[node], data.nodes[node]) for node in order)
    for node, name in zip(order, names, strict=True):
        labeller.anywhere(broken(name, 18), points[node], radii[node], fontsize=size)


def _distinct_edges(data: Hypergraph) -> list[Ids]:
    """The sets of two members or more, smallest first."""
    offsets, members = data._arrays.offsets, data._arrays.members
    groups = (tuple(np.sort(members[start:stop])) for start, stop in pairwise(offsets))
    return sorted((np.array(group) for group in dict.fromkeys(groups) if len(group) > 1), key=len)


def _placed(data: Hypergraph, edges: list[Ids]) -> Floats:
    """Two nodes lie as far apart as their smallest common hyperedge needs to spread."""
    lengths = np.zeros((data.num_nodes, data.num_nodes))
    for members in reversed(edges):
        lengths[np.ix_(members, members)] = max(1, 0.55 * np.sqrt(len(members)))
    np.fill_diagonal(lengths, 0)
    radii = np.full(data.num_nodes, _NODE_RADIUS)
    return _layout.separated(_layout.by_stress(lengths), radii, gap=_NODE_RADIUS)


def _given(positions: Mapping[Hashable, Sequence[float]], nodes: Sequence[Hashable]) -> Floats:
    for node in nodes:
        if node not in positions:
            raise InputError(f"positions has no entry for the node {show(node)}")
    return _layout.pairs([positions[node] for node in nodes], "positions")


def _spacing(points: Floats) -> float:
    apart = _layout.distances(points)
    nearest = np.where(apart > 0, apart, np.inf).min(1)
    return float(np.nan_to_num(np.median(nearest), posinf=1))


def _edge_colours(edges: list[Ids], shares: Shares) -> list[str]:
    """A hyperedge takes the colour of the group that holds most of it, if that is over half."""
    found, colours = [], shares.colours
    for members in edges:
        votes = np.bincount(shares.groups[np.isin(shares.nodes, members)], minlength=1)
        found.append(colours[int(votes.argmax())] if 2 * votes.max() > len(members) else FAINT_INK)
    return found


def _outlines(edges: list[Ids], points: Floats, radius: float) -> list[Floats]:
    """Each outline keeps its own distance from a shared node, so that all of them show."""
    from scipy.spatial import ConvexHull

    rings, outlines = np.zeros(len(points)), []
    for members in edges:
        margins = radius * (1.7 + 0.35 * np.minimum(rings[members], 4))
        rings[members] += 1
        rim = (points[members, None] + margins[:, None, None] * _CIRCLE).reshape(-1, 2)
        outlines.append(rim[ConvexHull(rim).vertices])
    return outlines


def _along(outlines: list[Floats], step: float) -> Floats:
    """Points at equal distances on the outlines."""
    dots = [np.empty((0, 2))]
    for outline in outlines:
        closed = np.vstack([outline, outline[:1]])
        walked = np.append(0, np.hypot(*np.diff(closed, axis=0).T).cumsum())
        stops = np.linspace(0, walked[-1], min(int(walked[-1] / step), 300))
        dots.append(np.column_stack([np.interp(stops, walked, along) for along in closed.T]))
    return np.vstack(dots)


def _draw_edges(ax: Axes, outlines: list[Floats], colours: list[str], mean_degree: float) -> None:
    from matplotlib.collections import PolyCollection
    from matplotlib.colors import to_rgba_array

    crowding = max(1.0, mean_degree / 2)
    fills = to_rgba_array(colours, 0.13 / crowding)
    shapes = PolyCollection(outlines, facecolors=fills, lw=0.9 if len(outlines) <= 50 else 0.4)
    shapes.set(edgecolor=to_rgba_array(colours, 0.8 / np.sqrt(crowding)))
    ax.add_collection(shapes, autolim=False)


def draw_nodes(
    ax: Axes, points: Floats, radii: Floats, shares: Shares, colours: Sequence[str]
) -> None:
    """A disc for each node: grey in no group, and a pie of its largest shares in several."""
    from matplotlib.collections import EllipseCollection, PatchCollection
    from matplotlib.patches import Wedge

    counts = shares.counts()
    fills = np.full(len(points), GREY)
    fills[shares.nodes] = np.array(colours, str)[shares.groups]
    whole = counts <= 1
    sizes = 2 * radii[whole]
    outline = {"edgecolors": "white", "linewidths": 0.5 if len(points) <= 2000 else 0}
    discs = EllipseCollection(
        sizes, sizes, 0, units="xy", offsets=points[whole], offset_transform=ax.transData
    )
    discs.set(facecolor=fills[whole], zorder=3, rasterized=len(points) > 10_000, **outline)
    ax.add_collection(discs, autolim=False)
    slices, ends = [], counts.cumsum()
    for node in np.flatnonzero(~whole):
        rows = np.arange(ends[node] - counts[node], ends[node])
        rows = np.sort(rows[np.argsort(-shares.amounts[rows], kind="stable")[:_MOST_SLICES]])
        turns = 90 + 360 * np.append(0, shares.amounts[rows].cumsum()) / shares.amounts[rows].sum()
        for row, start, stop in zip(rows, turns, turns[1:], strict=False):
            fill = colours[shares.groups[row]]
            slices.append(Wedge(tuple(points[node]), radii[node], start, stop, facecolor=fill))
    pies = PatchCollection(slices, match_original=bool(slices), zorder=4)
    pies.set(**outline)
    ax.add_collection(pies, autolim=False)
