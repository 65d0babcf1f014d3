"""The gain of each candidate of a selection."""

from __future__ import annotations

from itertools import groupby
from typing import TYPE_CHECKING

from eddies._atomic import PathLike
from eddies._errors import InputError
from eddies._formats import PICTURES, writes
from eddies._options.walks import DEFAULT_RELAX_RATE
from eddies._results.partition import Partition
from eddies._results.validation import FAMILIES, Validation
from eddies.plot._canvas import canvas, expect
from eddies.plot._style import INK, PALETTE

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_CURVES = (("map equation", PALETTE[4], "o"), ("linearized stability", PALETTE[1], "s"))


def validation(
    result: Partition | Validation,
    *,
    ax: Axes | None = None,
    path: PathLike | None = None,
) -> Axes:
    """Each candidate's gain on held-out data, with its interval, over its number of modules.

    Args:
        result: What ``eddies.select_modules`` returned, or its ``validation``.
        ax: Where to draw.
        path: A file to save to.

    >>> import eddies
    >>> data = eddies.generate.modular_hypergraph(100, 4).data
    >>> ax = eddies.plot.validation(eddies.select_modules(data))
    """
    found = result.validation if isinstance(result, Partition) else result
    if found is None:
        raise InputError("this partition has no validation; only select_modules gives one")
    rows = expect(found, Validation, "validation")._rows()
    with canvas(ax, path, (5.6, 3.6)) as ax:
        ax.axhline(0, color=INK, linewidth=0.6)
        for (rate, family), sweep in groupby(
            rows, lambda it: (it.get("relax_rate"), it["objective"])
        ):
            own, (label, colour, marker) = list(sweep), _CURVES[FAMILIES.index(family)]
            modules, gains = ([row[name] for row in own] for name in ("modules", "gain"))
            errors = [row["high"] - row["gain"] for row in own]
            line = "-"
            if own[0].get("coupling") == "aggregate":
                label += ", aggregate"
            elif rate is not None:
                label, line = (
                    f"{label}, relax rate {rate:g}",
                    "--" if rate > DEFAULT_RELAX_RATE else ":",
                )
            ax.errorbar(
                modules, gains, errors, fmt=marker + line, color=colour, ms=4, lw=1, label=label
            )
        title = "No candidate is significant"
        if found.chosen is not None:
            row = rows[found.chosen]
            ax.plot(row["modules"], row["gain"], "o", ms=13, mfc="none", color=INK, label="chosen")
            title = (
                f"Chosen: {row['gain']:.2f} bits a step, at Markov time {row['markov_time']:.3g}"
            )
        ax.set(xscale="log", xlabel="Modules", ylabel="Gain on held-out data (bits a step)")
        ax.xaxis.set_major_formatter("{x:,g}")
        ax.spines[["top", "right"]].set_visible(False)
        ax.set_title(title, loc="left", fontsize="small")
        ax.legend(frameon=False, fontsize="small")
    return ax


@writes(*PICTURES, takes=Validation, streams=False)
def _draw(subject: Validation, path: PathLike) -> None:
    validation(subject, path=path)
