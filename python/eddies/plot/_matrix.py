"""The data's matrix, with rows and columns sorted by module."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from eddies import _core
from eddies._arrays import NONE, Floats, Ids
from eddies._atomic import PathLike
from eddies._data import BipartiteNetwork, Hypergraph, Network
from eddies._flow import FlowLike
from eddies._options import flag
from eddies._results.partition import Partition, Solution, solution_of
from eddies._results.partition.hierarchy import LEAVES, MAIN, Level
from eddies._results.partition.network import links_of, voted_modules
from eddies._results.summary import counted
from eddies._search import find_modules
from eddies.plot._canvas import canvas
from eddies.plot._identity import Identity
from eddies.plot._names import shortened
from eddies.plot._style import INK, LITERAL, caption, percent, plain_log_ticks, tint

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_CELLS = 500
"""Along one side. Beyond it, a cell sums several rows or columns."""
_MOST_NAMED = 70
_INCHES_A_NAME = 0.125
_TITLES = {"": "Nodes", "node": "Nodes", "edge": "Hyperedges"}
_MOST_BLOCKS = 300
_SMALLEST_TITLED = 0.025
"""The share of the rows that a module needs for its title to have room."""

_Spans = dict[int, list[int]]
"""Where each module starts among sorted rows, and how many it has."""


class _Side(NamedTuple):
    """The rows or the columns."""

    title: str
    names: Sequence[Any]
    modules: Ids
    places: Any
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
    is_labelled, may_grow = flag("labels", labels), ax is None
    with canvas(ax, path, (7, 6.2)) as ax:
        solution = solution_of(result if isinstance(result, Partition) else find_modules(result))
        identity, (rows, columns, values, unit) = Identity(solution), _entries(solution, level)
        cells, shape = _cells(rows, columns, values), (len(rows.names), len(columns.names))
        named = [count * (is_labelled and count <= _MOST_NAMED) for count in shape]
        if may_grow:
            room = _INCHES_A_NAME * np.array(named[::-1]) + (3.2, 2.6)
            ax.figure.figure.set_size_inches(np.maximum(room, (7, 6.2)))
        is_square = max(shape) <= 3 * min(shape) and all(named) == any(named)
        _draw_cells(ax, cells, shape, unit, "equal" if is_square else "auto")
        blocks = _draw_blocks(ax, rows.modules, columns.modules, identity)
        for axis, side, count in zip((ax.yaxis, ax.xaxis), (rows, columns), named, strict=True):
            style = {"fontsize": "x-small" if may_grow or count <= 35 else 5, **LITERAL}
            axis.set_ticks(np.arange(count) + 0.5, shortened(side.names[:count]), **style)
            axis.set_label_text(f"{side.title} ({len(side.names):,})", **LITERAL)
        ax.xaxis.set_tick_params(labelrotation=90, labeltop=True, labelbottom=False)
        ax.xaxis.set_label_position("top")
        if is_labelled:
            least = _SMALLEST_TITLED * shape[0]
            least = min(least, 1) if may_grow and named[0] else least
            _name_blocks(ax, blocks, least, identity, borrow=not named[0])
        inside = values[rows.modules[rows.places] == columns.modules[columns.places]].sum()
        modules, share = counted(solution.count(level), "module"), percent(inside / values.sum())
        is_hypergraph = isinstance(solution.flow.data, Hypergraph)
        notes = [
            f"{modules}, with {share} of the {unit} inside them.",
            "A hyperedge lies in the module of most of its members." * is_hypergraph,
            "A cell sums several entries." * (cells.shape != shape),
        ]
        caption(ax, notes, 34 if ax.child_axes else 4)
    return ax


def _entries(solution: Solution, level: Level) -> tuple[_Side, _Side, Floats, str]:
    """The rows, the columns, each entry's value, and what those count."""
    data, states = solution.flow.data, solution.states
    links = links_of(data)
    names: list[Any] = [*map(states.name, range(states.num_nodes))]
    rows, columns, values, directed = links
    modules, leaves = (voted_modules(solution, links, cut) for cut in (level, LEAVES))
    unit = "links" if (values == 1).all() else "weight"
    roles, spans = ("source", "target"), [np.arange(len(names))] * 2
    if isinstance(data, BipartiteNetwork):
        roles, spans = ("left", "right"), np.split(spans[0], [states.num_left])
    elif isinstance(data, Hypergraph):
        roles, spans = ("node", "edge"), np.split(np.flatnonzero(modules != NONE), [len(names)])
        names, unit = [*names, *data.edge_ids], unit.replace("links", "memberships")
    elif not isinstance(data, Network):
        *ends, values = solution.walk.core.expand(False, _core.Job())
        rows, columns, unit = states.nodes[ends[0]], states.nodes[ends[1]], "flow"
    elif not directed:
        roles, back = ("", ""), rows != columns
        rows, columns = np.append(rows, columns[back]), np.append(columns, rows[back])
        values = np.append(values, values[back])
    headers = {
        k: v for k, v in data.source._roles.items() if isinstance(v, str) and 0 < len(v) < 41
    }

    def side(role: str, span: Any, ends: Ids) -> _Side:
        """By module, in the hierarchy's order, then by submodule, then by falling strength."""
        strengths = np.bincount(ends, values, len(modules))
        order = span[np.lexsort((-strengths[span], leaves[span], modules[span]))]
        places = np.zeros(len(modules), np.intp)
        places[order] = np.arange(len(order))
        title = headers.get(role, _TITLES.get(role, f"{role.capitalize()} nodes"))
        return _Side(title, [names[at] for at in order.tolist()], modules[order], places[ends])

    return side(roles[0], spans[0], rows), side(roles[1], spans[1], columns), values, unit


def _step(count: int) -> int:
    """The rows or columns in a cell. Cells of unequal sizes would show as stripes."""
    return -(-count // _MOST_CELLS)


def _cells(rows: _Side, columns: _Side, values: Floats) -> Floats:
    cells = np.zeros([-(-len(it.names) // _step(len(it.names))) for it in (rows, columns)])
    np.add.at(cells, tuple(it.places // _step(len(it.names)) for it in (rows, columns)), values)
    return cells


def _draw_cells(ax: Axes, cells: Floats, shape: tuple[int, int], unit: str, aspect: Any) -> None:
    from matplotlib.colors import LinearSegmentedColormap, LogNorm

    filled = cells[cells > 0]
    low, high = filled.min(), filled.max()
    is_plain = np.isclose(low, high, atol=0)
    greys = LinearSegmentedColormap.from_list("", ["#444444" if is_plain else "#C4C4C4", "black"])
    image = ax.imshow(
        np.ma.masked_equal(cells, 0),
        cmap=greys,
        norm=LogNorm(low, 2 * low if is_plain else high),
        extent=(0, cells.shape[1] * _step(shape[1]), cells.shape[0] * _step(shape[0]), 0),
        aspect=aspect,
        interpolation="nearest",
        zorder=1,
    )
    ax.set(xlim=(0, shape[1]), ylim=(shape[0], 0))
    ax.tick_params(length=0)
    ax.spines[:].set_color("#BBBBBB")
    if not is_plain:
        bar = ax.inset_axes((0.3, -0.045, 0.4, 0.02))
        ax.figure.colorbar(image, cax=bar, location="bottom")
        plain_log_ticks(bar.xaxis, only_decades=high > 100 * low)
        bar.tick_params(labelsize="x-small", which="both")
        bar.set_ylabel(unit.capitalize(), rotation=0, ha="right", va="center", fontsize="x-small")


def _spans(modules: Ids) -> _Spans:
    found, *spans = np.unique(modules, return_index=True, return_counts=True)
    return dict(zip(found.tolist(), np.transpose(spans).tolist(), strict=True))


def _draw_blocks(ax: Axes, rows: Ids, columns: Ids, identity: Identity) -> _Spans:
    from matplotlib.patches import Rectangle

    down, across = _spans(rows), _spans(columns)
    tallest = sorted(down.keys() & across.keys(), key=lambda module: (-down[module][1], module))
    for module in sorted(tallest[:_MOST_BLOCKS]):
        (top, height), (left, width) = down[module], across[module]
        box, colour = ((left, top), width, height), identity.colours[module]
        ax.add_artist(Rectangle(*box, facecolor=tint(colour, 0.22), linewidth=0, zorder=0))
        line = 1.4 if height > _SMALLEST_TITLED * len(rows) else 0.6
        ax.add_artist(Rectangle(*box, fill=False, edgecolor=colour, linewidth=line, zorder=3))
    return down


def _name_blocks(ax: Axes, blocks: _Spans, least: float, identity: Identity, borrow: bool) -> None:
    """Titles keep ``least`` rows apart, and the tallest modules get theirs first."""
    middles: dict[int, float] = {}
    for module, (top, height) in sorted(blocks.items(), key=lambda block: -block[1][1]):
        if min([2 * height, *(abs(top + height / 2 - it) for it in middles.values())]) >= least:
            middles[module] = top + height / 2
    style: dict[str, Any] = {"va": "center", "fontsize": "x-small", "color": INK, **LITERAL}
    for title, middle in zip(identity.titles(middles, borrow), middles.values(), strict=True):
        ax.annotate(title, (1, middle), (4, 0), ax.get_yaxis_transform(), "offset points", **style)
