"""The six-node hypergraph of Eriksson et al. 2022: its codelengths, and its optima in Fig. 2."""

from collections.abc import Callable
from functools import partial
from typing import Final

import numpy as np
from matplotlib.colors import ListedColormap

import eddies
from benches import datasets
from benches.harness import Bench
from benches.papers.figures import panels
from benches.published import SIX_NODE_PAPER, SIX_NODE_TIMES, SIX_NODES
from benches.table import Row, Score, Table

SEARCHES: Final[dict[str, Callable[..., eddies.Partition]]] = {
    "stability": eddies.find_stable_modules,
    "map equation": partial(eddies.find_modules, two_level=True),
    "map equation, continuous time": partial(eddies.find_modules, two_level=True, continuous=True),
}
OPTIMA: Final = {6: "6: singletons", 3: "3: by letter", 2: "2: by number", 1: "1"}


def scores() -> Table:
    rows: list[Row] = []
    for (bias, grouping), (_, stabilities) in SIX_NODES.items():
        flow = datasets.six_nodes().flow(size_bias=bias)
        modules = datasets.six_node_modules(grouping)
        figures = zip(SIX_NODE_TIMES, SIX_NODE_PAPER[bias, grouping], stabilities, strict=True)
        rows += [
            {
                "Size bias": bias,
                "Modules by": grouping,
                "Markov time": time,
                "Bits": Score(eddies.codelength(flow, modules, markov_time=time)),
                "Paper's bits": f"{bits:.2f}",
                "Stability": Score(eddies.stability(flow, modules, markov_time=time)),
                "Expected stability": Score(stability),
            }
            for time, bits, stability in figures
        ]
    note = (
        "The paper prints no stabilities: the expected ones follow from its definition. Its Fig. 2 "
        "shows four partitions; our picture searches all, so mixed ones appear at the borders."
    )
    return Table("Eriksson et al. 2022, equations 24 and 25: six nodes", rows, note)


def draw_optima(bench: Bench) -> None:
    points = 8 if bench.quick else 40
    times, biases = np.logspace(-1, 1, points).tolist(), np.linspace(-4, 4, points).tolist()
    flows = [datasets.six_nodes().flow(size_bias=bias) for bias in biases]
    colours = ListedColormap(["#DDDDDD", "#CC6677", "#88CCEE", "#117733", "#332288", "#DDCC77"])
    with panels(bench, "six-nodes", list(SEARCHES)) as axes:
        for panel, search in zip(axes, SEARCHES.values(), strict=True):
            counts = [[search(flow, markov_time=t).num_modules for t in times] for flow in flows]
            mesh = panel.pcolormesh(times, biases, counts, cmap=colours, vmin=0.5, vmax=6.5)
            panel.set(xscale="log", xlabel="Markov time", ylabel="size bias")
        bar = axes[0].figure.colorbar(mesh, ax=axes, label="modules at the optimum")
        bar.set_ticks(range(1, 7), labels=[OPTIMA.get(n, str(n)) for n in range(1, 7)])
