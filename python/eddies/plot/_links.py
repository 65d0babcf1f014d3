"""The lines between the discs of a map. Each touches only the two discs that it joins."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from eddies._arrays import Floats
from eddies.plot._layout import bounds
from eddies.plot._nesting import Family
from eddies.plot._style import tint

if TYPE_CHECKING:
    from matplotlib.axes import Axes

UNCROWDED = 40
"""Beyond this many modules, links fade and the rest go unnamed."""
_LINKS_PER_MODULE = 1.6
_WEAKEST = 0.03
"""Below this fraction of the strongest flow, a link is drawn only as a module's strongest."""
_WIDEST, _CLEARANCE = 6.0, 1.5
"""In points."""
_MOST_INK = 10.0
"""Links are thinned until together they are no wider than this many of the widest."""
_ONE_WAY = 0.2
"""Links get arrows if this share of the flow between modules has no counterflow."""
_STEPS = np.linspace(0, 1, 120)[:, None]
_BEND = 0.06
_CONTROLS = sorted(
    ((along, aside) for along in (0.5, 0.3, 0.7, 0.1, 0.9) for aside in np.arange(-15, 16) * 0.06),
    key=lambda at: abs(at[1] - _BEND) + 0.4 * abs(at[0] - 0.5),
)
"""The control points to try, along a link and to its right, the least bent first."""


class Link(NamedTuple):
    """A quadratic curve from rim to rim."""

    controls: Floats
    width: float
    strength: float
    has_arrow: bool

    def points(self) -> Floats:
        return _curve(self.controls)


def _curve(controls: Floats) -> Floats:
    weights = np.hstack([(1 - _STEPS) ** 2, 2 * _STEPS * (1 - _STEPS), _STEPS**2])
    return weights @ controls


def _strongest(flows: Floats) -> list[tuple[int, int]]:
    """Each module's strongest link and the strongest of all, weakest first."""
    either = np.maximum(flows, flows.T)
    kept = np.zeros(flows.shape, np.bool_)
    kept[np.arange(len(flows)), either.argmax(1)] = True
    kept = kept | kept.T
    strongest = np.argsort(-flows, axis=None, kind="stable")[: int(_LINKS_PER_MODULE * len(flows))]
    kept.flat[strongest[flows.flat[strongest] >= _WEAKEST * flows.max()]] = True
    pairs = [(source, target) for source, target in np.argwhere(kept & (flows > 0)).tolist()]
    return sorted(pairs, key=lambda pair: flows[pair])


def _route(family: Family, ends: list[int], room: float, may_bend: bool) -> Floats | None:
    """The least bent curve between two discs that keeps ``room`` from all others, in the frame."""
    centres, radii = family.centres[ends], family.radii[ends, None]
    others, their_radii = np.delete(family.centres, ends, 0), np.delete(family.radii, ends)
    low, high = bounds(family.centres, family.radii)
    span = centres[1] - centres[0]
    length = np.hypot(*span)
    gap = length - radii.sum()
    for along, aside in _CONTROLS if may_bend else [(0.5, 0.0)]:
        forwards, sideways = radii[0] + along * gap, aside * min(length, 2 * gap)
        control = centres[0] + (forwards * span + sideways * span[::-1] * (1, -1)) / length
        towards = control - centres
        first, last = centres + towards * radii / np.hypot(*towards.T)[:, None]
        controls = np.array([first, control, last])
        points = _curve(controls)
        apart = np.linalg.norm(points[:, None] - others, axis=2)
        if (apart > their_radii + room).all() and ((low <= points) & (points <= high)).all():
            return controls
    return None


def routed(family: Family, scale: float, is_outermost: bool) -> tuple[list[Link], int]:
    """A family's strongest links, and how many more found no way past the discs."""
    flows = family.flows
    has_arrows = is_outermost and np.abs(flows - flows.T).sum() / 2 > _ONE_WAY * flows.sum()
    flows = flows if has_arrows else np.triu(flows + flows.T)
    widest = min(_WIDEST, 0.35 * scale * float(family.radii.mean()))
    fading = min(1.0, (UNCROWDED / len(flows)) ** 0.5)
    links, pairs = [], _strongest(flows)
    if pairs:
        ink = sum((flows[pair] / flows.max()) ** 0.7 for pair in pairs)
        widest *= min(1.0, _MOST_INK / ink)
    for source, target in pairs:
        strength = fading * (flows[source, target] / flows.max()) ** 0.7
        width = max(0.35, widest * strength)
        room = (width / 2 + _CLEARANCE * is_outermost) / scale
        if (controls := _route(family, [source, target], room, is_outermost)) is not None:
            links.append(Link(controls, width, strength, bool(has_arrows)))
    return links, len(pairs) - len(links)


def draw_links(ax: Axes, links: list[Link], colour: str, zorder: int) -> None:
    from matplotlib.patches import FancyArrowPatch
    from matplotlib.path import Path

    for controls, width, strength, has_arrow in links:
        style: dict[str, Any] = {"arrowstyle": "-", "linewidth": width, "capstyle": "round"}
        if has_arrow:
            head = f"head_width={2 * width + 2.5},head_length={1.3 * width + 4}"
            style = {"arrowstyle": f"simple,tail_width={width},{head}", "linewidth": 0}
        curve = Path(controls, [Path.MOVETO, Path.CURVE3, Path.CURVE3])
        shade = tint(colour, 0.3 + 0.55 * strength)
        ax.add_artist(FancyArrowPatch(path=curve, color=shade, zorder=zorder, **style))
