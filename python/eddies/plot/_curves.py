"""Curves over a range of scales: those of a scan, and the gains of a selection's candidates."""

from __future__ import annotations

from itertools import groupby
from operator import itemgetter
from typing import TYPE_CHECKING, Any

import numpy as np

from eddies._arrays import Floats
from eddies._atomic import PathLike
from eddies._errors import InputError
from eddies._lazy import pl
from eddies._options.walks import DEFAULT_RELAX_RATE
from eddies._results.partition import Partition, solution_of
from eddies._results.validation import FAMILIES, Validation
from eddies._scan import PercolationScan, Scan
from eddies._scan.sweep import AXES
from eddies.plot._canvas import canvas, expect, split
from eddies.plot._heat import percolation_grid
from eddies.plot._style import INK, PALETTE, plain_log_ticks, tint

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MAIN, _SECOND, _BAND = PALETTE[4], PALETTE[1], PALETTE[2]
_FAMILY_STYLES = (("map equation", _MAIN, "o"), ("linearized stability", _SECOND, "s"))
_LOG_FROM = 8
"""The ratio of the largest value to the smallest from which an axis is logarithmic."""
_DECADES_FROM = 200


def scan(
    result: Scan | PercolationScan, *, ax: Axes | None = None, path: PathLike | None = None
) -> Axes:
    """The modules, the score and the trials' agreement along a scan, with robust scales shaded.

    Overlap gets a panel where there is any. A percolation scan goes to ``percolation_grid``.

    Args:
        result: What ``eddies.scan`` returned.
        ax: Where to draw; the panels take its place.
        path: A file to save to.

    >>> import eddies
    >>> data = eddies.generate.modular_hypergraph(100, 4).data
    >>> ax = eddies.plot.scan(eddies.scan(data, markov_time=[0.5, 1, 2]))
    """
    if isinstance(result, PercolationScan):
        return percolation_grid(result, ax=ax, path=path)
    table = expect(result, Scan, "scan").to_polars().sort("value")
    objective = solution_of(result.partitions[0]).objective
    score = objective.SCORE.capitalize() + (f" ({objective.UNIT})" if objective.UNIT else "")
    curves = {"modules": "Leaf modules", "score": score}
    if (table["overlap"] > 1 + 1e-9).any():
        curves["overlap"] = "Overlap"
    if table["adjusted_agreement"].is_not_null().any():
        curves["adjusted_agreement"] = "Adjusted agreement"
    values = table["value"].to_numpy()
    is_log = result.parameter == "markov_time" and values[-1] >= _LOG_FROM * values[0]
    with canvas(ax, path, (5.6, 0.6 + 1.55 * len(curves))) as ax:
        panels = split(ax, len(curves), 1, same_x=True)
        for panel, (column, name) in zip(panels, curves.items(), strict=True):
            panel.plot(values, table[column], "o-", color=_MAIN, ms=3, lw=1.3, label="all")
            panel.set_ylabel(name)
            panel.spines[["top", "right"]].set_visible(False)
            panel.tick_params(labelbottom=panel is panels[-1], which="both")
        _finish_modules(panels[0], table)
        if "adjusted_agreement" in curves:
            lowest = table["adjusted_agreement"].drop_nulls().to_numpy().min()
            panels[-1].set_ylim(min(0.75, lowest - 0.05), 1.02)
        panels[-1].set_xlabel(str(AXES[result.parameter].axis))
        if is_log:
            panels[-1].set_xscale("log")
            plain_log_ticks(panels[-1].xaxis, values[-1] > _DECADES_FROM * values[0])
        _mark_scales(panels, result, values, is_log)
        panels[0].figure.align_ylabels(panels)
    return panels[0]


def _finish_modules(panel: Axes, table: pl.DataFrame) -> None:
    from matplotlib.ticker import MaxNLocator

    counts = table.select("modules", "effective_modules").to_numpy()
    panel.plot(table["value"], counts[:, 1], "--", color=_SECOND, linewidth=1.3, label="effective")
    panel.legend(frameon=False, fontsize="small")
    if counts.max() >= _LOG_FROM * counts.min():
        panel.set_yscale("log")
        plain_log_ticks(panel.yaxis, counts.max() > _DECADES_FROM * counts.min())
    else:
        panel.set_ylim(0, 1.15 * counts.max())
        panel.yaxis.set_major_locator(MaxNLocator(5, integer=True))


def _mark_scales(panels: list[Axes], result: Scan, values: Floats, is_log: bool) -> None:
    """Shade each robust scale a little beyond its ends, and say how many modules it has."""
    forth, back = (np.log, np.exp) if is_log else (np.positive, np.positive)
    places = forth(np.unique(values))
    reach = 0.3 * np.diff(places).min(initial=np.ptp(places))
    scales = result.robust_scales
    for scale in scales:
        low, high = forth(scale.low) - reach, forth(scale.high) + reach
        for panel in panels:
            panel.axvspan(back(low), back(high), color=tint(_BAND, 0.4), linewidth=0, zorder=0)
        top = back((low + high) / 2), 1.02, f"{scale.partition.num_leaf_modules:,}"
        style: dict[str, Any] = {"ha": "center", "va": "bottom", "fontsize": "small", "color": INK}
        panels[0].text(*top, transform=panels[0].get_xaxis_transform(), **style)
    note = "Robust scales (shaded) and their numbers of leaf modules"
    note, pad = (note, 16) if scales else ("No robust scale", 4)
    panels[0].set_title(note, loc="left", fontsize="small", pad=pad)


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
        for _, sweep in groupby(rows, lambda it: (it.get("relax_rate"), it["objective"])):
            _draw_gains(ax, list(sweep))
        title = "No candidate is significant"
        if found.chosen is not None:
            modules, gain, time = itemgetter("modules", "gain", "markov_time")(rows[found.chosen])
            ax.plot(modules, gain, "o", ms=13, mfc="none", color=INK, label="chosen")
            title = f"Chosen: {gain:.2f} bits a step, at Markov time {time:.3g}"
        ax.set(xscale="log", xlabel="Modules", ylabel="Gain on held-out data (bits a step)")
        ax.xaxis.set_major_formatter("{x:,g}")
        ax.spines[["top", "right"]].set_visible(False)
        ax.set_title(title, loc="left", fontsize="small")
        ax.legend(frameon=False, fontsize="small")
    return ax


def _draw_gains(ax: Axes, rows: list[dict[str, Any]]) -> None:
    """The candidates of one objective and one relax rate."""
    label, colour, marker = _FAMILY_STYLES[FAMILIES.index(rows[0]["objective"])]
    line = "-"
    if rows[0].get("coupling") == "aggregate":
        label += ", aggregate"
    elif (rate := rows[0].get("relax_rate")) is not None:
        label, line = f"{label}, relax rate {rate:g}", "--" if rate > DEFAULT_RELAX_RATE else ":"
    modules, gains = ([row[name] for row in rows] for name in ("modules", "gain"))
    errors = [row["high"] - row["gain"] for row in rows]
    ax.errorbar(modules, gains, errors, fmt=marker + line, color=colour, ms=4, lw=1, label=label)
