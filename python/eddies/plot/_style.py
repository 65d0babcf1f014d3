"""Colours and text."""

from collections.abc import Iterable
from typing import Any, Final

# The first nine are Paul Tol's "muted" scheme, which readers with any common colour blindness can
# tell apart.
PALETTE: Final = (
    *("#88CCEE", "#CC6677", "#DDCC77", "#117733", "#332288"),
    *("#44AA99", "#AA4499", "#999933", "#882255"),
    *("#EE8833", "#0077BB", "#FFAABB", "#8C613C", "#88CC55"),
    *("#B39DDB", "#CC3311", "#225555", "#EE3399"),
)
GREY: Final = "#BBBBBB"
INK: Final = "#222222"
FAINT_INK: Final = "#666666"
_CAPTION_WIDTH = 100

LITERAL: Final[dict[str, Any]] = {"parse_math": False, "usetex": False}
"""Text properties under which a ``$`` in a label is a dollar sign."""


def shortened(label: object, length: int = 24) -> str:
    """A label as one short line of printable characters."""
    text = "".join(c if c.isprintable() else " " for c in str(label)[: length + 1])
    return text if len(text) <= length else text[: length - 1].rstrip() + "…"


def percent(share: float) -> str:
    """A share that is never rounded to all or nothing."""
    return f"{min(max(share, 0.001), 0.999) if 0 < share < 1 else share:.1%}"


def level_name(level: int | str) -> str:
    names = {"main": "the main level", 1: "the top level", -1: "the finest level"}
    return names.get(level, f"level {level}")


def colour_of(rank: int) -> str:
    return PALETTE[rank % len(PALETTE)]


def shade(colour: str, amount: float) -> str:
    """A colour mixed with white, or for a negative amount with black."""
    towards = 255 if amount > 0 else 0
    parts = bytes.fromhex(colour[1:])
    return "#" + bytes(round(part + abs(amount) * (towards - part)) for part in parts).hex()


def tint(colour: str, strength: float) -> str:
    """The colour mixed with white: itself at a strength of 1."""
    return shade(colour, max(0, 1 - strength))


def caption(ax: Any, parts: Iterable[str], drop: float = 2) -> None:
    """Small print, ``drop`` points below a picture: what its marks mean, and what it leaves out."""
    lines = [""]
    for part in parts:
        if lines[-1] and len(lines[-1]) + len(part) > _CAPTION_WIDTH:
            lines.append("")
        lines[-1] = f"{lines[-1]} {part}".lstrip()
    style = {"ha": "center", "va": "top", "fontsize": "x-small", "color": FAINT_INK, **LITERAL}
    ax.annotate("\n".join(lines), (0.5, 0), (0, -drop), "axes fraction", "offset points", **style)
