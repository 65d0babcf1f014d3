"""Write labels where they cover neither each other nor the marks."""

from __future__ import annotations

from itertools import product
from typing import TYPE_CHECKING, Any, Final

import numpy as np

from eddies._arrays import Floats
from eddies.plot._style import INK, LITERAL

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.text import Text

_TURNS = np.radians([270, 90, 0, 180, 315, 225, 45, 135, 292, 248, 68, 112, 338, 202, 22, 158])
_DIRECTIONS = np.column_stack([np.cos(_TURNS), np.sin(_TURNS)]).round(9)
_PADDING, _SMALLEST_TO_HOLD_TEXT = 1.5, 4.0
"""In points."""
_AMBIGUOUS = 7.0
"""A label this many points from another disc could be taken for that one's."""
_LEADERS = (0.0, 5.0, 10.0, 18.0)
"""The lengths to try, in points, for a line from a disc to its label."""
_COST_OF_A_LEADER = 3.0
"""For each point of its length, in covered points of other lines."""
_LEADER_STYLE: dict[str, Any] = {"color": INK, "linewidth": 0.5, "zorder": 9, "clip_on": False}
_ALIGNMENTS: Final = ("center", "left", "right")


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

    def beside(
        self, text: str, centre: Floats, radius: float, allow_doubt: bool = True, **style: Any
    ) -> bool:
        """Write next to a disc, or at the end of a short line where that would leave a doubt.

        A label is doubtful if it could be taken for another disc's.
        """
        from matplotlib.patheffects import withStroke

        halo = withStroke(linewidth=2, foreground="white", alpha=0.85)
        label, half = self._measured(text, style | {"path_effects": [halo]})
        reach = radius + 2 * half + _LEADERS[-1] / self._scale
        near = self._dots[(np.abs(self._dots - centre) < reach).all(1)]
        roomy, options = half + _AMBIGUOUS / self._scale, []
        for length, direction in product(_LEADERS, _DIRECTIONS):
            rim, step = centre + radius * direction, length / self._scale * direction
            place = rim + step + half * np.sign(direction)
            if self._touched(place, half) or not self._is_free(place, half):
                continue
            if length and not self._is_free(rim + step / 2, np.abs(step) / 2):
                continue
            if length:
                is_doubtful = self._touched(rim + step / 2, np.abs(step) / 3) > 0
            else:
                is_doubtful = self._touched(place, roomy) > 1
            if allow_doubt or not is_doubtful:
                cost = (np.abs(near - place) < half).all(1).sum() + _COST_OF_A_LEADER * length
                options.append(((is_doubtful, cost), place, rim, step))
        if not options:
            label.remove()
            return False
        _, place, rim, step = min(options, key=lambda option: option[0])
        if step.any():
            self._ax.plot(*np.column_stack([rim, rim + step]), **_LEADER_STYLE)
        sideways = int(np.sign(np.round((place - centre)[0] / half[0], 6)))
        label.set_multialignment(_ALIGNMENTS[sideways])
        self._put(label, place, half)
        return True

    def inside(self, text: str, centre: Floats, radius: float, **style: Any) -> bool:
        """Write in the middle of a disc, if the text fits."""
        if radius * self._scale < _SMALLEST_TO_HOLD_TEXT:
            return False
        label, half = self._measured(text, style)
        if np.hypot(*half) > radius + _PADDING / self._scale or not self._is_free(centre, half):
            label.remove()
            return False
        self._put(label, centre, half)
        return True

    def anywhere(self, text: str, centre: Floats, radius: float, **style: Any) -> bool:
        """Write in a disc, or else next to it."""
        return any(put(text, centre, radius, **style) for put in (self.inside, self.beside))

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

    def _is_free(self, place: Floats, half: Floats) -> bool:
        """Whether a box covers no label."""
        low, high = place - half, place + half
        return not ((low < self._boxes[:, 2:]) & (high > self._boxes[:, :2])).all(1).any()

    def _put(self, label: Text, place: Floats, half: Floats) -> None:
        self._boxes = np.vstack([self._boxes, [*(place - half), *(place + half)]])
        label.set_position((place[0], place[1]))
