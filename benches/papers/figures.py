"""A grid of panels, saved as a PNG."""

import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from benches.harness import Bench


@contextmanager
def panels(
    bench: Bench,
    name: str,
    titles: Sequence[str],
    size: tuple[float, float] = (4.5, 3.8),
    rows: int = 1,
) -> Iterator[list[Axes]]:
    """One panel of ``size`` inches for each title, above a legend of the first one's curves."""
    columns = -(-len(titles) // rows)
    figure = Figure(figsize=(size[0] * columns, size[1] * rows), layout="constrained")
    axes = [figure.add_subplot(rows, columns, i + 1) for i in range(len(titles))]
    yield axes
    for panel, title in zip(axes, titles, strict=True):
        panel.set_title(title)
    curves, labels = axes[0].get_legend_handles_labels()
    if curves and not axes[0].get_legend():
        figure.legend(
            curves, labels, loc="outside lower center", ncols=min(columns + 1, 3), frameon=False
        )
    bench.figures.mkdir(parents=True, exist_ok=True)
    path = bench.figures / f"{name}.png"
    figure.savefig(path, dpi=130)
    print(f"  drew {path}", file=sys.stderr)
