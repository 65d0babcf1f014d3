"""A map of modules and the flow between them."""

from __future__ import annotations

import textwrap
from collections.abc import Callable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from eddies._arrays import Floats
from eddies._atomic import PathLike
from eddies._flow import FlowLike
from eddies._options import flag, integer
from eddies._results.partition import Partition, measures
from eddies._search import find_modules
from eddies.plot._canvas import canvas, frame
from eddies.plot._labels import Labeller
from eddies.plot._nesting import Family, Nesting
from eddies.plot._style import FAINT_INK, caption, colours_apart, shortened, tint

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_MODULES = 500
_UNCROWDED = 40
"""Beyond this many modules, links fade and the rest go unnamed."""
_LINKS_PER_MODULE = 2
_WIDEST_LINK = 6.0
"""In points."""
_BEND = 0.16
_ONE_WAY = 0.2
"""Links get arrows if this share of the flow between modules has no counterflow."""


def modules(
    result: Partition | FlowLike,
    *,
    max_modules: int = 25,
    depth: int = 3,
    labels: bool | Mapping[tuple[int, ...], str] = True,
    ax: Axes | None = None,
    path: PathLike | None = None,
) -> Axes:
    """A map of the largest modules, with submodules inside, and the strongest flows between them.

    Args:
        result: A partition. Given data or a flow, ``find_modules`` is run first.
        max_modules: The most top modules to show.
        depth: The most levels to show.
        labels: Whether to name each module after its node with the most flow; or names for
            some modules, by path, as in ``{(1,): "Physics"}``.
        ax: Where to draw.
        path: A file to save to.

    >>> import eddies
    >>> ax = eddies.plot.modules(eddies.generate.modular_hypergraph(100, 4).data)
    """
    max_modules = integer("max_modules", max_modules, 1, _MOST_MODULES)
    depth = integer("depth", depth, 1, 100)
    is_labelled = isinstance(labels, Mapping) or flag("labels", labels)
    with canvas(ax, path, (7, 5.6)) as ax:
        partition = result if isinstance(result, Partition) else find_modules(result)
        nesting = Nesting(partition)
        top = nesting.top(max_modules, depth)
        low, high = (top.centres.T - top.radii).min(1), (top.centres.T + top.radii).max(1)
        margin = 0.07 * (high - low).max()
        scale = frame(ax, low - margin, high + margin)
        _draw(ax, top, colours_apart(top.centres), scale, level=0)
        if is_labelled:
            name = _namer(partition, labels if isinstance(labels, Mapping) else {})
            _label(Labeller(ax, scale), top, name)
        caption(ax, _notes(partition, nesting, top))
    return ax


def _draw(ax: Axes, family: Family, colours: list[str], scale: float, level: int) -> None:
    from matplotlib.patches import Circle

    _draw_links(ax, family, scale, level, FAINT_INK if level == 0 else colours[0])
    for at, colour in enumerate(colours):
        inner = family.children.get(at)
        fill = tint(colour, 0.14 + 0.1 * level if inner else 0.48)
        style = {"facecolor": fill, "edgecolor": colour, "linewidth": 0.6 if level else 1.2}
        ax.add_artist(
            Circle(tuple(family.centres[at]), family.radii[at], zorder=2 * level + 1, **style)
        )
        if inner:
            _draw(ax, inner, [colour] * len(inner.modules), scale, level + 1)


def _strongest(flows: Floats) -> list[tuple[int, int]]:
    """Each module's strongest link and the strongest of all, weakest first."""
    either = np.maximum(flows, flows.T)
    kept = np.zeros(flows.shape, np.bool_)
    kept[np.arange(len(flows)), either.argmax(1)] = True
    kept = kept | kept.T
    kept.flat[
        np.argsort(-flows, axis=None, kind="stable")[: int(_LINKS_PER_MODULE * len(flows))]
    ] = True
    pairs = [(source, target) for source, target in np.argwhere(kept & (flows > 0)).tolist()]
    return sorted(pairs, key=lambda pair: flows[pair])


def _drawn_flows(family: Family, level: int) -> tuple[Floats, bool]:
    """The flows, and whether they get arrows. If not, the two directions are summed."""
    flows = family.flows
    if level == 0 and np.abs(flows - flows.T).sum() / 2 > _ONE_WAY * flows.sum():
        return flows, True
    return np.triu(flows + flows.T), False


def _along_links(top: Family) -> Floats:
    """Points on the curves between the top modules."""
    ends = np.array(_strongest(_drawn_flows(top, 0)[0]), np.intp).reshape(-1, 2)
    starts, spans = top.centres[ends[:, 0]], np.diff(top.centres[ends], axis=1)[:, 0]
    along = np.linspace(0, 1, 40)[:, None, None]
    bows = 2 * along * (1 - along) * _BEND * spans[:, ::-1] * (1, -1)
    return np.reshape(starts + along * spans + bows, (-1, 2))


def _draw_links(ax: Axes, family: Family, scale: float, level: int, colour: str) -> None:
    from matplotlib.patches import FancyArrowPatch

    flows, has_arrows = _drawn_flows(family, level)
    widest = min(_WIDEST_LINK, 0.35 * scale * float(family.radii.mean()))
    fading = min(1.0, (_UNCROWDED / len(flows)) ** 0.5)
    for source, target in _strongest(flows):
        strength = (flows[source, target] / flows.max()) ** 0.7
        width = max(0.35, widest * strength * fading)
        ends: dict[str, Any] = {"arrowstyle": "-", "linewidth": width, "shrinkA": 0, "shrinkB": 0}
        if has_arrows:
            head = f"head_width={2 * width + 2.5},head_length={1.3 * width + 4}"
            ends |= {"arrowstyle": f"simple,tail_width={width},{head}", "linewidth": 0}
            ends["shrinkB"] = family.radii[target] * scale + 1
        link = FancyArrowPatch(
            tuple(family.centres[source]),
            tuple(family.centres[target]),
            connectionstyle=f"arc3,rad={_BEND if level == 0 else 0}",
            color=tint(colour, 0.3 + 0.55 * strength * fading),
            zorder=2 * level,
            **ends,
        )
        ax.add_artist(link)


def _namer(partition: Partition, given: Mapping[tuple[int, ...], str]) -> Callable[[int], str]:
    states, hierarchy = partition._states, partition._hierarchy
    _, tops = measures.sizes_and_top_nodes(
        states, hierarchy, np.nan_to_num(partition._flows.visits)
    )
    return lambda module: str(
        given.get(hierarchy.path(module), shortened(states.name(tops[module])))
    )


def _label(labeller: Labeller, top: Family, name: Callable[[int], str]) -> None:
    labeller.keep_off(top.centres, top.radii)
    labeller.shun(_along_links(top))
    for at, module in enumerate(top.modules[:_UNCROWDED].tolist()):
        disc = (
            textwrap.fill(name(module), 14, break_long_words=False),
            top.centres[at],
            top.radii[at],
        )
        if at in top.children or not labeller.inside(*disc, fontsize="small"):
            _ = labeller.beside(*disc, fontsize="small") or labeller.beside(
                *disc, fontsize="x-small"
            )
    for module, centre, radius in _innermost(top):
        labeller.inside(name(module).replace(" ", "\n", 1), centre, radius, fontsize="xx-small")


def _innermost(family: Family) -> Iterator[tuple[int, Floats, float]]:
    """The submodules that show none of their own."""
    for inner in family.children.values():
        yield from _innermost(inner)
        for at, module in enumerate(inner.modules.tolist()):
            if at not in inner.children:
                yield module, inner.centres[at], inner.radii[at]


def _notes(partition: Partition, nesting: Nesting, top: Family) -> Iterator[str]:
    amount = "flow" if nesting.is_by_flow else "states"
    if len(top.modules) < partition.num_modules:
        share = (
            nesting.amounts[top.modules].sum()
            / nesting.amounts[partition._hierarchy.depths == 1].sum()
        )
        yield (
            f"The {len(top.modules)} largest of {partition.num_modules:,} modules, "
            f"with {min(share, 0.999):.1%} of the {amount}."
        )
    yield f"Area shows {amount}" + (
        "; lines, the strongest flows between modules." if top.flows.any() else "."
    )
