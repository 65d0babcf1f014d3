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


def wrapped(pieces: Iterable[str], width: int) -> str:
    """The pieces on lines of about that many characters. No piece is broken."""
    lines = [""]
    for piece in pieces:
        if lines[-1] and len(lines[-1] + piece.rstrip()) > width:
            lines.append("")
        lines[-1] += piece
    return "\n".join(map(str.rstrip, lines))


def percent(share: float) -> str:
    """A share that is never rounded to all or nothing."""
    return f"{min(max(share, 0.001), 0.999) if 0 < share < 1 else share:.1%}"


def level_name(level: int | str) -> str:
    names = {"main": "the main level", 1: "the top level", -1: "the finest level"}
    return names.get(level, f"level {level}")


def colour_of(rank: int) -> str:
    return PALETTE[rank % len(PALETTE)]


def tint(colour: str, strength: float, towards: int = 255) -> str:
    """The colour mixed with white, or ``towards`` another grey: itself at a strength of 1."""
    amount, parts = max(0, 1 - strength), bytes.fromhex(colour[1:])
    return "#" + bytes(round(part + amount * (towards - part)) for part in parts).hex()


def plain_log_ticks(axis: Any, only_decades: bool) -> None:
    """Ordinary numbers on a logarithmic axis."""
    from matplotlib.ticker import LogLocator, NullFormatter

    ticks = LogLocator(subs=(1,) if only_decades else (1, 2, 5))
    axis.set(major_locator=ticks, major_formatter="{x:,g}", minor_formatter=NullFormatter())


def caption(ax: Any, parts: Iterable[str], drop: float = 2) -> None:
    """Small print, ``drop`` points below a picture: what its marks mean, and what it leaves out."""
    text = wrapped((f"{part} " for part in parts if part), _CAPTION_WIDTH)
    style = {"ha": "center", "va": "top", "fontsize": "x-small", "color": FAINT_INK, **LITERAL}
    ax.annotate(text, (0.5, 0), (0, -drop), "axes fraction", "offset points", **style)
