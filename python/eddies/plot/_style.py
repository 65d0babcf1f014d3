"""Colours and text."""

from collections.abc import Iterable
from typing import Any, Final

import numpy as np

from eddies._arrays import Floats

# Paul Tol's "muted" scheme, which readers with any common colour blindness can tell apart.
PALETTE: Final = (
    *("#88CCEE", "#CC6677", "#DDCC77", "#117733", "#332288"),
    *("#44AA99", "#AA4499", "#999933", "#882255"),
)
GREY: Final = "#BBBBBB"
INK: Final = "#222222"
FAINT_INK: Final = "#666666"

LITERAL: Final[dict[str, Any]] = {"parse_math": False, "usetex": False}
"""Text properties under which a ``$`` in a label is a dollar sign."""


def shortened(label: object, length: int = 24) -> str:
    """A label as one short line of printable characters."""
    text = "".join(c if c.isprintable() else " " for c in str(label)[: length + 1])
    return text if len(text) <= length else text[: length - 1].rstrip() + "…"


def tint(colour: Any, strength: float) -> str:
    """The colour mixed with white: itself at a strength of 1."""
    from matplotlib.colors import to_hex, to_rgb

    red, green, blue = 1 - strength * (1 - np.array(to_rgb(colour)))
    return to_hex((red, green, blue))


def colours_apart(centres: Floats) -> list[str]:
    """A colour for each point. Once all are in use, a point takes the one used farthest away."""
    chosen = np.arange(len(centres))
    for at in range(len(PALETTE), len(centres)):
        nearest = np.full(len(PALETTE), np.inf)
        np.minimum.at(nearest, chosen[:at], np.hypot(*(centres[:at] - centres[at]).T))
        chosen[at] = nearest.argmax()
    return [PALETTE[at] for at in chosen]


def caption(ax: Any, parts: Iterable[str]) -> None:
    """Small print below a picture: what its marks mean, and what it leaves out."""
    text = " ".join(parts)
    style = {"ha": "center", "va": "top", "fontsize": "x-small", "color": FAINT_INK}
    ax.annotate(text, (0.5, 0), (0, -2), "axes fraction", "offset points", **style, **LITERAL)
