"""Write labels where they cover neither each other nor the marks."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from eddies._arrays import Floats
from eddies.plot._style import INK, LITERAL

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.text import Text

_TURNS = np.radians([270, 90, 0, 180, 315, 225, 45, 135, 292, 248, 68, 112, 338, 202, 22, 158])
_PADDING, _SMALLEST_TO_HOLD_TEXT = 1.5, 4.0
"""In points."""
_AMBIGUOUS = 7.0
"""A label this many points from another disc could be taken for that one's."""


class Labeller:
    """Places labels in the order given. One that finds no free place is left out."""

    def __init__(self, ax: Axes, scale: float) -> None:
        """``scale`` is the number of points in one unit."""
        self._ax, self._scale = ax, scale
        self._boxes, self._dots = np.empty((0, 4)), np.empty((0, 2))
        self._centres, self._radii = np.empty((0, 2)), np.empty(0)

    def keep_off(self, centres: Floats, radii: Floats) -> None:
        """Discs that no label beside a disc may touch."""
        self._centres, self._radii = centres, radii

    def shun(self, dots: Floats) -> None:
        """Points along lines. A label covers as few as it can."""
        self._dots = dots

    def overhang(self) -> float:
        """How many points the lowest label hangs below the axes."""
        bottom = self._ax.get_ylim()[0]
        return float(bottom - self._boxes[:, 1].min(initial=bottom)) * self._scale

    def beside(self, text: str, centre: Floats, radius: float, **style: Any) -> bool:
        """Write next to a disc."""
        from matplotlib.patheffects import withStroke

        halo = withStroke(linewidth=2, foreground="white", alpha=0.85)
        label, half = self._measured(text, style | {"path_effects": [halo]})
        places = [at for at in _around(centre, radius, half) if not self._touched(at, half)]
        near = self._dots[(np.abs(self._dots - centre) < radius + 2 * half).all(1)]
        roomy = half + _AMBIGUOUS / self._scale
        places.sort(
            key=lambda at: (self._touched(at, roomy), (np.abs(near - at) < half).all(1).sum())
        )
        return self._place(label, places, half)

    def inside(self, text: str, centre: Floats, radius: float, **style: Any) -> bool:
        """Write in the middle of a disc, if the text fits."""
        if radius * self._scale < _SMALLEST_TO_HOLD_TEXT:
            return False
        label, half = self._measured(text, style)
        fits = np.hypot(*half) <= radius + _PADDING / self._scale
        return self._place(label, [centre] if fits else [], half)

    def _measured(self, text: str, style: dict[str, Any]) -> tuple[Text, Floats]:
        """A new label, and half its width and height."""
        defaults = {"ha": "center", "va": "center", "color": INK, "zorder": 10, **LITERAL}
        label = self._ax.text(0, 0, text, **(defaults | style))
        size = np.array(label.get_window_extent().size) * 72 / self._ax.figure.dpi
        return label, (size / 2 + _PADDING) / self._scale

    def _touched(self, place: Floats, half: Floats) -> int:
        """How many discs a box covers a part of."""
        gaps = np.maximum(np.abs(self._centres - place) - half, 0)
        return int((np.hypot(*gaps.T) < 0.999 * self._radii).sum())

    def _place(self, label: Text, places: list[Floats], half: Floats) -> bool:
        """Put the label in the first place that no other has taken, or remove it."""
        for place in places:
            low, high = place - half, place + half
            if not ((low < self._boxes[:, 2:]) & (high > self._boxes[:, :2])).all(1).any():
                self._boxes = np.vstack([self._boxes, [*low, *high]])
                label.set_position((place[0], place[1]))
                return True
        label.remove()
        return False


def _around(centre: Floats, radius: float, half: Floats) -> Iterator[Floats]:
    """The places where a box touches a disc with a side or a corner."""
    for turn in _TURNS:
        direction = np.round([np.cos(turn), np.sin(turn)], 9)
        yield centre + radius * direction + half * np.sign(direction)
