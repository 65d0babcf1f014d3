"""Make the axes of a picture, and save it."""

from __future__ import annotations

import importlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from eddies._atomic import PathLike, atomic_write
from eddies._errors import InputError
from eddies._options import show

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_Kind = TypeVar("_Kind")

_DPI = 200


def require(package: str = "matplotlib") -> Any:
    """A package of the ``plot`` extra."""
    try:
        return importlib.import_module(package)
    except ImportError as error:
        message = f'pictures need {package}; install it with: pip install "eddies[plot]"'
        raise ImportError(message, name=package) from error


def expect(value: object, kind: type[_Kind], picture: str) -> _Kind:
    if not isinstance(value, kind):
        raise InputError(f"plot.{picture} draws a {kind.__name__}, not a {type(value).__name__}")
    return value


@contextmanager
def canvas(ax: Axes | None, path: PathLike | None, size: tuple[float, float]) -> Iterator[Axes]:
    """The axes to draw on. A figure made only to be saved never enters pyplot's list."""
    require()
    from matplotlib.backend_bases import FigureCanvasBase
    from matplotlib.figure import Figure

    format = "" if path is None else Path(path).suffix[1:].lower()
    if path is not None and format not in FigureCanvasBase.get_supported_filetypes():
        raise InputError(f"cannot save a picture as {show(str(path))}; use .png, .pdf or .svg")
    pyplot = require("matplotlib.pyplot") if ax is None and path is None else None
    if ax is None:
        ax = (pyplot.figure if pyplot else Figure)(figsize=size, layout="constrained").add_subplot()
    figure = ax.figure.figure  # The whole one, also for axes in a subfigure.
    try:
        yield ax
    except BaseException:
        if pyplot:
            pyplot.close(figure)
        raise
    if path is not None:
        with atomic_write(path) as file:
            figure.savefig(file, format=format, dpi=_DPI, bbox_inches="tight")


def split(ax: Axes, rows: int, columns: int, same_x: bool = False) -> list[Axes]:
    """A grid of panels in the place of ``ax``."""
    figure, place = ax.figure, ax.get_subplotspec()
    if place is None:
        raise InputError("a picture with several panels needs an ax from subplots or add_subplot")
    ax.remove()
    grid = place.subgridspec(rows, columns)
    panels = [figure.add_subplot(grid[0])]
    shared = panels[0] if same_x else None
    return panels + [figure.add_subplot(grid[at], sharex=shared) for at in range(1, rows * columns)]


def frame(ax: Axes, low: Any, high: Any) -> float:
    """Show a region at equal scales, without axis lines. Returns the points in one unit."""
    ax.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect="equal")
    ax.set_axis_off()
    ax.figure.figure.draw_without_rendering()
    return float(ax.bbox.width / (high[0] - low[0]) * 72 / ax.figure.dpi)
