"""A map of modules and the flow between them."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from itertools import product
from typing import TYPE_CHECKING

import numpy as np

from eddies._arrays import NONE, Floats, Ids
from eddies._atomic import PathLike
from eddies._errors import InputError
from eddies._flow import FlowLike
from eddies._options import flag, integer
from eddies._results.partition import Partition, solution_of
from eddies._results.partition.hierarchy import MAIN, Level, ModulePath
from eddies._results.summary import counted
from eddies._search import find_modules
from eddies.plot._canvas import canvas, frame
from eddies.plot._identity import Identity
from eddies.plot._labels import Labeller
from eddies.plot._layout import bounds
from eddies.plot._links import UNCROWDED, Link, draw_links, routed
from eddies.plot._names import broken
from eddies.plot._nesting import Family, Nesting
from eddies.plot._style import FAINT_INK, GREY, caption, level_name, percent, tint

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_MODULES = 500
_GIANT = 0.5
"""With a top module of more than this share of the flow, the top level says little."""
_LARGEST_REST = 1.3
"""The radius, beside the largest module's, up to which the other modules are drawn to scale."""


def modules(
    result: Partition | FlowLike,
    *,
    max_modules: int = 25,
    depth: int = 3,
    labels: bool | Mapping[tuple[int, ...], str] = True,
    level: Level | None = None,
    module: ModulePath = (),
    ax: Axes | None = None,
    path: PathLike | None = None,
) -> Axes:
    """A map of the largest modules, with submodules inside, and the strongest flows between them.

    Args:
        result: A partition. Given data or a flow, ``find_modules`` is run first.
        max_modules: The most outer modules to show. The others are counted, and drawn as one.
        depth: The most levels to show.
        labels: Whether to name the modules; or names for some, by path, as in
            ``{(1,): "Physics"}``. A module without a name gets that of its node with most flow.
        level: The level of the outer modules. By default it is the top, or the main level if one
            top module holds over half of the flow.
        module: The path of one module, to show only what lies within it.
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
        solution = solution_of(partition)
        if isinstance(labels, Mapping):  # Those of modules that do not exist are passed over.
            paths = enumerate(map(solution.hierarchy.path, range(len(solution.hierarchy))))
            given = {at: str(labels[path]) for at, path in paths if path in labels}
            solution = solution.renamed({**solution.names, **given})
        identity = Identity(solution)
        cut, where = _cut(identity, level, solution.hierarchy.find(module))
        outer = Nesting(identity).outermost(cut, max_modules, depth)
        total = identity.amounts[cut != NONE].sum()
        others = len(np.unique(cut[(cut != NONE) & solution.states.has_flow])) - len(outer.modules)
        share = outer.amounts.sum() / total
        centres, radii = _with_rest(outer, total * (1 - share) if others > 0 else 0)
        scale = frame(ax, *bounds(centres, radii))
        links, blocked = routed(outer, scale, is_outermost=True)
        draw_links(ax, links, FAINT_INK, zorder=0)
        _draw(ax, outer, identity.colours, scale, level=0)
        labeller = Labeller(ax, scale)
        labeller.keep_off(centres, radii)
        if len(radii) > len(outer.radii):
            _draw_rest(ax, labeller, others, centres[-1], radii[-1])
        if is_labelled:
            _label(labeller, outer, links, identity)
        caption(ax, _notes(outer, identity, where, others, share, blocked), 2 + labeller.overhang())
    return ax


def _cut(identity: Identity, level: Level | None, module: int) -> tuple[Ids, str]:
    """Each state's outer module, or ``NONE`` outside the map; and words for where those lie."""
    solution, hierarchy, amounts = identity.solution, identity.solution.hierarchy, identity.amounts
    if module == NONE:
        if level is None:
            has_giant = np.bincount(hierarchy.at_level(1), amounts).max() > _GIANT * amounts.sum()
            level = MAIN if has_giant else 1
        cut = solution.at_level(level)
        return cut, "" if np.array_equal(cut, hierarchy.at_level(1)) else f" at {level_name(level)}"
    depth, text = int(hierarchy.depths[module]), hierarchy.path_text(module)
    inside = hierarchy.at_level(depth) == module
    cut = solution.at_level(depth + 1 if level is None else level)
    if (cut[inside] < module).any():
        raise InputError(f"level {level} lies above module {text}")
    if not amounts[inside].any():
        raise InputError(f"module {text} has no flow to draw")
    return np.where(inside, cut, NONE).astype(np.uint32), f" within module {text}"


def _with_rest(outer: Family, amount: float) -> tuple[Floats, Floats]:
    """The discs, and to their lower right one for the modules left out, if it is to scale."""
    radius = np.sqrt(max(amount, 0) / outer.amounts[0])
    if not 0.1 < radius <= _LARGEST_REST:
        return outer.centres, outer.radii
    corner = (outer.centres[:, 0] + outer.radii).max(), (outer.centres[:, 1] - outer.radii).min()
    centre = np.add(corner, (radius + 0.5, radius))
    return np.vstack([outer.centres, centre]), np.append(outer.radii, radius)


def _draw_rest(ax: Axes, labeller: Labeller, count: int, centre: Floats, radius: float) -> None:
    from matplotlib.patches import Ellipse

    oval = tuple(centre), 2 * radius, 2 * radius
    ax.add_artist(Ellipse(*oval, fc=tint(GREY, 0.2), ec=GREY, linestyle="--", zorder=0.5))
    text = f"{count:,} other\nmodule{'s' * (count > 1)}"
    labeller.anywhere(text, centre, radius, fontsize="x-small", color=FAINT_INK)


def _draw(ax: Axes, family: Family, colours: list[str], scale: float, level: int) -> None:
    from matplotlib.patches import Circle

    for at, module in enumerate(family.modules.tolist()):
        inner, colour = family.children.get(at), colours[module]
        fill = tint(colour, 0.14 + 0.1 * level if inner else 0.48)
        disc, line = (tuple(family.centres[at]), family.radii[at]), 0.6 if level else 1.2
        ax.add_artist(Circle(*disc, fc=fill, ec=colour, lw=line, zorder=2 * level + 1))
        if inner:
            draw_links(ax, routed(inner, scale, is_outermost=False)[0], colour, 2 * level + 2)
            _draw(ax, inner, colours, scale, level + 1)


def _label(labeller: Labeller, outer: Family, links: list[Link], identity: Identity) -> None:
    labeller.shun(np.vstack([np.empty((0, 2)), *(link.points() for link in links)]))
    for at, title in enumerate(identity.titles(outer.modules[:UNCROWDED].tolist())):
        module, disc = outer.modules[at], (outer.centres[at], outer.radii[at])
        title = broken(title, 16)
        texts = [title]
        if identity.name(module) is None:
            texts.insert(0, f"{title}\n{counted(identity.sizes[module], 'node')}")
        sizes = ("x-small", "xx-small") if len(outer.modules) > 12 else ("small", "x-small")
        inner = [] if at in outer.children else [texts[0], texts[0].replace(" ", "\n", 1)]
        tries: list[tuple[Callable[..., bool], str, str]] = [
            *product([labeller.inside], inner, sizes),
            *product([partial(labeller.beside, allow_doubt=False)], texts, sizes),
            (labeller.beside, title, sizes[-1]),
        ]
        any(place(text, *disc, fontsize=size) for place, text, size in tries)
    families = [*outer.children.values()]
    for family in families:
        families += family.children.values()
        for at, title in enumerate(identity.titles(family.modules.tolist())):
            if at not in family.children:
                disc = family.centres[at], family.radii[at]
                labeller.inside(title.replace(" ", "\n", 1), *disc, fontsize="xx-small")


def _notes(
    outer: Family, identity: Identity, where: str, others: int, share: float, blocked: int
) -> Iterator[str]:
    amount, count = "flow" if identity.is_by_flow else "states", len(outer.modules)
    whose = "its" if "within" in where else "the"
    if others > 0:
        rest = f"{others:,} have" if others > 1 else "has"
        yield (
            f"The {count} largest of {count + others:,} modules{where}, with {percent(share)} of "
            f"{whose} {amount}; the other {rest} {percent(1 - share)}."
        )
    elif where:
        yield f"{counted(count, 'module')}{where}."
    opened = sum(outer.amounts[at] for at in outer.children)
    if (drawn := sum(inner.amounts.sum() for inner in outer.children.values())) < 0.999 * opened:
        lost = percent(1 - drawn / opened)
        yield f"Within discs, the submodules that are not drawn have {lost} of the {amount}."
    lines = ", and lines the strongest flows between modules" if outer.flows.any() else ""
    yield f"Area shows {amount}{lines}" + (f" ({blocked} more had no room)." if blocked else ".")
    if any(identity.name(it) != identity.name(it, borrow=False) for it in outer.modules.tolist()):
        yield f"A module is named after its node with most {amount}."
