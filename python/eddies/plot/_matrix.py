"""The data's matrix, with rows and columns sorted by module."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from eddies import _core
from eddies._arrays import Floats, Ids
from eddies._atomic import PathLike
from eddies._data import BipartiteNetwork, Hypergraph, Network
from eddies._flow import FlowLike
from eddies._options import flag
from eddies._results.partition import Partition, measures, nodes, solution_of
from eddies._results.partition.hierarchy import LEAVES, MAIN, Level
from eddies._results.summary import counted
from eddies._search import find_modules
from eddies.plot._canvas import canvas
from eddies.plot._identity import Identity
from eddies.plot._style import INK, LITERAL, caption, percent, shortened, tint

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_CELLS = 500
"""Along one side. Beyond it, a cell sums several rows or columns."""
_MOST_NAMED = 70
_MOST_BLOCKS = 300
_SMALLEST_TITLED = 0.025
"""The share of the rows that a module needs for its title to have room."""


class _Side(NamedTuple):
    """The rows or the columns."""

    noun: str
    names: Sequence[Any]
    modules: Ids
    leaves: Ids
    ends: Ids
    """The row or column of each entry."""


def matrix(
    result: Partition | FlowLike,
    *,
    level: Level = MAIN,
    labels: bool = True,
    ax: Axes | None = None,
    path: PathLike | None = None,
) -> Axes:
    """The data's matrix with rows and columns sorted by module, and a box around each module.

    A network gives its adjacency matrix, two-mode data its left nodes by its right nodes, and a
    hypergraph its nodes by its hyperedges. Other data gives the flow between physical nodes.

    Args:
        result: A partition. Given data or a flow, ``find_modules`` is run first.
        level: Which modules of a hierarchy to show: 1 (the top), -1 (the finest) or "main".
        labels: Whether to name the modules, and the rows and columns if there are up to 70.
        ax: Where to draw.
        path: A file to save to.

    >>> import eddies
    >>> ax = eddies.plot.matrix(eddies.BipartiteNetwork([("bee", "rose"), ("moth", "phlox")]))
    """
    is_labelled = flag("labels", labels)
    with canvas(ax, path, (7, 6.2)) as ax:
        partition = result if isinstance(result, Partition) else find_modules(result)
        identity = Identity(partition)
        rows, columns, values, unit = _entries(partition, level)
        orders = [_sorted(side, values) for side in (rows, columns)]
        cells = _cells(orders, (rows.ends, columns.ends), values)
        shape = len(rows.modules), len(columns.modules)
        _draw_cells(ax, cells, shape, unit)
        blocks = _draw_blocks(ax, rows.modules[orders[0]], columns.modules[orders[1]], identity)
        for axis, side, order in zip((ax.yaxis, ax.xaxis), (rows, columns), orders, strict=True):
            is_named = is_labelled and len(order) <= _MOST_NAMED
            names = [shortened(side.names[at], 28) for at in order.tolist()] if is_named else []
            style = {"fontsize": "x-small" if len(order) <= 35 else 5, **LITERAL}
            axis.set_ticks(np.arange(len(names)) + 0.5, names, **style)
            axis.set_label_text("" if is_named else counted(len(order), side.noun))
        ax.xaxis.set_tick_params(labelrotation=90, labeltop=True, labelbottom=False)
        ax.xaxis.set_label_position("top")
        if is_labelled:
            is_listed = shape[0] <= _MOST_NAMED
            _name_blocks(ax, blocks, shape[0], identity.own_title if is_listed else identity.title)
        inside = values[rows.modules[rows.ends] == columns.modules[columns.ends]].sum()
        notes = _notes(partition, level, inside / values.sum(), unit, cells.shape != shape)
        caption(ax, notes, 34 if ax.child_axes else 4)
    return ax


def _entries(partition: Partition, level: Level) -> tuple[_Side, _Side, Floats, str]:
    solution = solution_of(partition)
    data, states = partition.flow.data, solution.states
    names = [*map(states.name, range(states.num_nodes))]
    places = nodes.own_modules(solution, level), nodes.own_modules(solution, LEAVES)

    def side(noun: str, ends: Ids, part: slice = slice(None)) -> _Side:
        return _Side(noun, names[part], places[0][part], places[1][part], ends)

    if isinstance(data, BipartiteNetwork):
        count, _, left, right, weights = data._arrays
        sides = side("left node", left, slice(count)), side("right node", right, slice(count, None))
        return *sides, weights, _unit(weights, "links")
    if isinstance(data, Hypergraph):
        _, offsets, members, weights, _ = data._arrays
        used = np.flatnonzero(np.diff(offsets))
        edges = np.repeat(np.arange(len(used), dtype=np.uint32), np.diff(offsets)[used])
        own, leaves = (_by_vote(edges, modules[members], weights) for modules in places)
        ids = [data.edge_ids[edge] for edge in used.tolist()]
        return (
            side("node", members),
            _Side("hyperedge", ids, own, leaves, edges),
            weights,
            _unit(weights, "memberships"),
        )
    if isinstance(data, Network):
        _, sources, targets, weights, directed = data._arrays
        back = (sources != targets) & (not directed)
        ends = np.append(sources, targets[back]), np.append(targets, sources[back])
        return (
            side("node", ends[0]),
            side("node", ends[1]),
            np.append(weights, weights[back]),
            _unit(weights, "links"),
        )
    sources, targets, flows = solution.walk.core.expand(False, _core.Job())
    return side("node", states.nodes[sources]), side("node", states.nodes[targets]), flows, "flow"


def _unit(weights: Floats, plural: str) -> str:
    return plural if (weights == 1).all() else "weight"


def _by_vote(edges: Ids, modules: Ids, weights: Floats) -> Ids:
    """For each hyperedge, the module with most of its members' weight."""
    rows = measures.memberships(edges, modules)
    votes = np.bincount(rows.row_of, weights).astype(np.float64)
    return rows.modules[measures.heaviest(rows.nodes, votes)]


def _sorted(side: _Side, values: Floats) -> Any:
    """By module, in the hierarchy's order, then by submodule, then by falling strength."""
    strengths = np.bincount(side.ends, values, len(side.modules))
    return np.lexsort((-strengths, side.leaves, side.modules))


def _step(count: int) -> int:
    """The rows or columns in a cell. Cells of unequal sizes would show as stripes."""
    return -(-count // _MOST_CELLS)


def _cells(orders: list[Any], ends: tuple[Ids, Ids], values: Floats) -> Floats:
    places = [np.argsort(order) // _step(len(order)) for order in orders]
    height, width = (place.max() + 1 for place in places)
    cells = places[0][ends[0]] * width + places[1][ends[1]]
    return np.bincount(cells, values, height * width).reshape(height, width).astype(np.float64)


def _draw_cells(ax: Axes, cells: Floats, shape: tuple[int, int], unit: str) -> None:
    from matplotlib.colors import LinearSegmentedColormap, LogNorm
    from matplotlib.ticker import LogLocator, NullFormatter

    filled = cells[cells > 0]
    low, high = filled.min(), filled.max()
    is_plain = np.isclose(low, high, atol=0)
    greys = LinearSegmentedColormap.from_list("", ["#444444" if is_plain else "#C4C4C4", "black"])
    image = ax.imshow(
        np.ma.masked_equal(cells, 0),
        cmap=greys,
        norm=LogNorm(low, 2 * low if is_plain else high),
        extent=(0, cells.shape[1] * _step(shape[1]), cells.shape[0] * _step(shape[0]), 0),
        aspect="equal" if max(shape) <= 3 * min(shape) else "auto",
        interpolation="nearest",
        zorder=1,
    )
    ax.set(xlim=(0, shape[1]), ylim=(shape[0], 0))
    ax.tick_params(length=0)
    ax.spines[:].set_color("#BBBBBB")
    if not is_plain:
        bar = ax.figure.colorbar(
            image, cax=ax.inset_axes((0.3, -0.045, 0.4, 0.02)), location="bottom"
        )
        bar.set_ticks(LogLocator(subs=(1,) if high > 300 * low else (1, 3)))
        bar.ax.xaxis.set(major_formatter="{x:,g}", minor_formatter=NullFormatter())
        bar.ax.tick_params(labelsize="x-small", which="both")
        bar.ax.set_ylabel(
            unit.capitalize(), rotation=0, ha="right", va="center", fontsize="x-small"
        )


def _spans(modules: Ids) -> dict[int, tuple[int, int]]:
    """Where each module starts among sorted rows, and how many it has."""
    found = np.unique(modules, return_index=True, return_counts=True)
    spans = sorted(zip(*(column.tolist() for column in found), strict=True), key=lambda it: it[1])
    return {module: (start, count) for module, start, count in spans}


def _draw_blocks(
    ax: Axes, rows: Ids, columns: Ids, identity: Identity
) -> dict[int, tuple[int, int]]:
    from matplotlib.patches import Rectangle

    down, across = _spans(rows), _spans(columns)
    tallest = sorted(down.keys() & across.keys(), key=lambda module: (-down[module][1], module))
    for module in sorted(tallest[:_MOST_BLOCKS]):
        (top, height), (left, width), colour = (
            down[module],
            across[module],
            identity.colours[module],
        )
        box = (left, top), width, height
        ax.add_artist(Rectangle(*box, facecolor=tint(colour, 0.22), linewidth=0, zorder=0))
        line = 1.4 if height > _SMALLEST_TITLED * len(rows) else 0.6
        ax.add_artist(Rectangle(*box, fill=False, edgecolor=colour, linewidth=line, zorder=3))
    return down


def _name_blocks(
    ax: Axes, blocks: dict[int, tuple[int, int]], rows: int, title_of: Callable[[int], str]
) -> None:
    style: dict[str, Any] = {"va": "center", "fontsize": "x-small", "color": INK, **LITERAL}
    last = -np.inf
    for module, (top, height) in blocks.items():
        middle = top + height / 2
        if min(2 * height, middle - last) >= _SMALLEST_TITLED * rows:
            title, last = shortened(title_of(module)), middle
            ax.annotate(
                title, (1, middle), (4, 0), ax.get_yaxis_transform(), "offset points", **style
            )


def _notes(
    partition: Partition, level: Level, inside: float, unit: str, is_summed: bool
) -> Iterator[str]:
    count = solution_of(partition).count(level)
    yield f"{counted(count, 'module')}, with {percent(inside)} of the {unit} inside them."
    if isinstance(partition.flow.data, Hypergraph):
        yield "A hyperedge lies in the module of most of its members."
    if is_summed:
        yield "A cell sums several entries."
