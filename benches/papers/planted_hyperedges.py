"""Fig. 1 of Kovács et al. 2025: recovering planted communities over a grid of settings."""

import warnings
from functools import cache
from itertools import product
from typing import Final

import numpy as np
from matplotlib.axes import Axes

import eddies
from benches.harness import Bench
from benches.papers.figures import panels
from benches.percolation import label, percolate
from benches.published import Setting
from benches.table import Row, Table

SIZES: Final = {"large": (6, 7, 8), "small": (3, 4, 5)}
LIMITS: Final = range(3, 9)
THRESHOLDS: Final = {"large": range(1, 8), "small": (0.5, 0.6, 0.7, 0.8, 0.9)}
SETTINGS: Final = [
    (form, limit, threshold)
    for form, thresholds in THRESHOLDS.items()
    for limit, threshold in product(LIMITS, thresholds)
    if threshold < limit
]


def similarities(inside: str, noise: float, seed: int) -> list[float]:
    """For each of `SETTINGS`, on a hypergraph with large or small hyperedges inside its blocks."""
    across = "small" if inside == "large" else "large"
    data, truth = eddies.generate.modular_hypergraph(
        sizes=SIZES[inside], noise_sizes=SIZES[across], noise=noise, seed=seed
    )

    @cache
    def score(communities: tuple[frozenset[int], ...]) -> float:
        return eddies.compare.element_similarity(eddies.Cover(communities, nodes=data.nodes), truth)

    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "the cover is empty")
        return [score(tuple(percolate(data, setting).communities)) for setting in SETTINGS]


def recovery(bench: Bench) -> Table:
    seeds = range(1 if bench.quick else 5)
    grids: dict[tuple[str, float, str], dict[Setting, float]] = {}
    for noise, inside in product((0, 0.1), SIZES):
        means = np.mean([similarities(inside, noise, seed) for seed in seeds], axis=0)
        for setting, value in zip(SETTINGS, means.tolist(), strict=True):
            grids.setdefault((inside, noise, setting[0]), {})[setting] = value

    titles = [
        f"percolate_{form}\n{inside} hyperedges inside, {'with' if noise else 'no'} noise"
        for inside, noise, form in grids
    ]
    with panels(bench, "random-modular", titles, (3.7, 3.7), rows=2) as axes:
        for panel, grid in zip(axes, grids.values(), strict=True):
            _draw_grid(panel, grid)
        axes[0].figure.colorbar(
            axes[0].collections[0], ax=axes, label="similarity with the planted communities"
        )

    rows: list[Row] = [
        {
            "Panel": letter,
            "Hyperedges inside": inside,
            "Noise": noise,
            "Best setting": label(max(grid, key=grid.__getitem__)),
            "Similarity": max(grid.values()),
            "Paper": "1" if not noise or form == inside else "noise remains",
        }
        for letter, ((inside, noise, form), grid) in zip("abcdefgh", grids.items(), strict=True)
    ]
    note = f"Means over {len(seeds)} new hypergraphs of each kind; the paper takes 100."
    return Table("Kovács et al. 2025, Fig. 1: random modular hypergraphs", rows, note)


def _draw_grid(panel: Axes, grid: dict[Setting, float]) -> None:
    form = next(iter(grid))[0]
    thresholds = THRESHOLDS[form]
    values = [[grid.get((form, limit, t), np.nan) for limit in LIMITS] for t in thresholds]
    panel.pcolormesh(LIMITS, thresholds, values, vmin=0, vmax=1)
    names = ("min_size", "shared") if form == "large" else ("max_size", "fraction")
    panel.set(xlabel=names[0], ylabel=names[1], xticks=LIMITS, yticks=thresholds)
