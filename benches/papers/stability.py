"""Eriksson et al. 2022: hyperedge-size bias, under the map equation and Markov stability."""

from collections.abc import Iterator
from itertools import product
from typing import Final

import numpy as np
from matplotlib.axes import Axes

import eddies
from benches import datasets
from benches.harness import Bench
from benches.papers.figures import panels
from benches.published import COLLABORATION_STABILITY, SIX_NODE_TIMES, SIX_NODES
from benches.table import Row, Score, Table

BIASES: Final = {-4: ":", -2: "--", 2: "-"}
"""The size biases of the paper's zoo figure, and a line style for each."""


def run(bench: Bench) -> Iterator[Table]:
    if bench.wants("six nodes"):
        yield Table("Eriksson et al. 2022: the six-node hypergraph", list(_six_nodes()))
    inputs = {
        "zoo": datasets.zoo(bench.data),
        "collaboration": datasets.unweighted(datasets.collaboration(bench.data)),
    }
    if bench.wants("collaboration"):
        rows = list(_collaboration(inputs["collaboration"]))
        yield Table("Eriksson et al. 2022: collaboration, size bias 0, 100 trials", rows)
    if names := list(filter(bench.wants, inputs)):
        with panels(bench, "effective-modules", names) as axes:
            for panel, name in zip(axes, names, strict=True):
                _draw_scales(panel, inputs[name], points=9 if bench.quick else 33)


def _six_nodes() -> Iterator[Row]:
    for (bias, grouping), figures in SIX_NODES.items():
        flow = datasets.six_nodes().flow(size_bias=bias)
        modules = datasets.six_node_modules(grouping)
        for time, bits, stability in zip(SIX_NODE_TIMES, *figures, strict=True):
            yield {
                "Size bias": bias,
                "Modules by": grouping,
                "Markov time": time,
                "Bits": Score(eddies.codelength(flow, modules, markov_time=time)),
                "Expected bits": Score(bits),
                "Stability": Score(eddies.stability(flow, modules, markov_time=time)),
                "Expected stability": Score(stability),
            }


def _collaboration(data: eddies.Hypergraph) -> Iterator[Row]:
    for time, (stability, modules) in COLLABORATION_STABILITY.items():
        found = eddies.find_stable_modules(data.flow(size_bias=0), markov_time=time, trials=100)
        yield {
            "Markov time": time,
            "Stability": Score(found.stability),
            "PyGenStability's": Score(stability),
            "Modules": found.num_modules,
            "PyGenStability's modules": modules,
        }


def _draw_scales(panel: Axes, data: eddies.Hypergraph, points: int) -> None:
    times = np.logspace(-2, 2, points).tolist()
    for bias, stable in product(BIASES, (False, True)):
        flow = data.flow(size_bias=bias)
        if stable:
            found = [eddies.find_stable_modules(flow, markov_time=t) for t in times]
        else:
            found = [eddies.find_modules(flow, markov_time=t, two_level=True) for t in times]
        panel.loglog(
            times,
            [partition.effective_num_modules for partition in found],
            color="C1" if stable else "C0",
            linestyle=BIASES[bias],
            label=f"{'stability' if stable else 'map equation'}, size bias {bias}",
        )
    panel.set(xlabel="Markov time", ylabel="effective number of modules")
