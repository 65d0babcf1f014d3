"""Eriksson et al. 2022: hyperedge-size bias, under the map equation and Markov stability."""

import csv
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import pairwise, product
from typing import Final, TypeAlias

import numpy as np

import eddies
from benches import datasets
from benches.harness import Bench
from benches.papers import six_nodes
from benches.papers.figures import panels
from benches.papers.periods import faunas, periods_of_genera
from benches.published import COLLABORATION_STABILITY
from benches.table import Row, Score, Table

Sweep: TypeAlias = dict[tuple[str, int], dict[float, eddies.Partition]]
"""Partitions by method and size bias, then by Markov time."""

METHODS: Final = {"map equation": "C0", "stability": "C1"}
"""The two methods, in the paper's colours."""
BIASES: Final = (-4, -2, 2)
"""Those of the paper's zoo figure."""
CLASSES: Final = ("mammal", "bird", "reptile", "fish", "amphibian", "insect", "other invertebrate")
FOSSIL_BIASES: Final = (-2, 0, 2)
FOSSIL_TIMES: Final = (0.1, 0.3, 0.5, 0.8, 0.9, 1, 1.5, 2, 3, 5, 10, 30, 100)
FAUNA_TIMES: Final = {"map equation": (0.8, 1, 2, 5), "stability": (0.3, 0.5, 1, 10)}


def run(bench: Bench) -> Iterator[Table]:
    times = np.logspace(-2, 3, 6 if bench.quick else 41).tolist()
    if bench.wants("six nodes"):
        yield six_nodes.scores()
        six_nodes.draw_optima(bench)
    if bench.wants("zoo"):
        data = datasets.zoo(bench.data)
        _draw_scales(bench, "zoo", _sweep(data, BIASES, [t for t in times if t <= 100]))
        yield _zoo(bench, data)
    if bench.wants("collaboration"):
        data = datasets.unweighted(datasets.collaboration(bench.data))
        _draw_scales(bench, "collaboration", _sweep(data, BIASES, times))
        yield _collaboration(data)
    if bench.wants("fossils") and not bench.quick:
        yield _fossils(bench)


def _sweep(
    data: eddies.Hypergraph, biases: Iterable[int], times: Sequence[float], trials: int = 10
) -> Sweep:
    flows = {bias: data.flow(size_bias=bias) for bias in biases}
    sweep = {
        (method, bias): {
            time: six_nodes.SEARCHES[method](flows[bias], markov_time=time, trials=trials)
            for time in times
        }
        for method, bias in product(METHODS, flows)
    }
    # Near the jump from singletons to modules, a search from scratch can miss the modules.
    for bias, flow in flows.items():
        found = sweep["map equation", bias]
        for longer, time in pairwise(reversed(times)):
            continued = eddies.find_modules(
                flow, markov_time=time, two_level=True, trials=1, initial=found[longer]
            )
            found[time] = min(found[time], continued, key=lambda partition: partition.codelength)
    return sweep


def _draw_scales(bench: Bench, name: str, sweep: Sweep) -> None:
    with panels(bench, f"{name}-scales", [name], (6.5, 5)) as (panel,):
        for method, colour in METHODS.items():
            curves = {
                bias: [partition.effective_num_modules for partition in found.values()]
                for (own, bias), found in sweep.items()
                if own == method
            }
            for (bias, counts), style in zip(curves.items(), (":", "--", "-"), strict=True):
                times = list(sweep[method, bias])
                panel.loglog(times, counts, colour + style, label=f"{method}, size bias {bias}")
            band = np.array(list(curves.values()))
            panel.fill_between(times, band.min(0), band.max(0), color=colour, alpha=0.15, lw=0)
        panel.set(xlabel="Markov time", ylabel="effective number of modules")


def _zoo(bench: Bench, data: eddies.Hypergraph) -> Table:
    with bench.data("hypergraphs/zoo.data").open(newline="") as file:
        classes: dict[Hashable, str] = {
            animal: CLASSES[int(row[-1]) - 1] for animal, row in enumerate(csv.reader(file))
        }
    found = {key: by_time[1] for key, by_time in _sweep(data, BIASES, [1], trials=100).items()}
    titles = [f"{method}, Markov time 1" for method in METHODS]
    with panels(bench, "zoo-alluvial", titles, (7.5, 6)) as axes:
        for panel, method in zip(axes, METHODS, strict=True):
            columns = {f"size bias {bias}": _numbered(found[method, bias]) for bias in BIASES}
            eddies.plot.alluvial({"class": classes, **columns}, max_modules=9, ax=panel)
    rows: list[Row] = [
        {
            "Method": method,
            "Size bias": bias,
            "Modules": partition.num_modules,
            "Effective modules": partition.effective_num_modules,
            "NMI with the classes": eddies.compare.nmi(partition, classes),
        }
        for (method, bias), partition in found.items()
    ]
    note = (
        "In the paper, stability at bias -2 and the map equation at -4 match the classes best, and "
        "the map equation finds one module at bias 2. Our stability curve for bias 2 falls to one "
        "module near time 30, where what a split gains is lost in rounding."
    )
    return Table("Eriksson et al. 2022, Figs. 3 and 4: zoo, Markov time 1, 100 trials", rows, note)


def _numbered(partition: eddies.Partition) -> dict[Hashable, str]:
    """As a mapping, a module is drawn as tall as it has nodes, not flow."""
    return {node: f"module {module}" for node, module in partition.membership().items()}


def _collaboration(data: eddies.Hypergraph) -> Table:
    rows: list[Row] = []
    for time, (stability, modules) in COLLABORATION_STABILITY.items():
        found = eddies.find_stable_modules(data.flow(size_bias=0), markov_time=time, trials=100)
        rows.append(
            {
                "Markov time": time,
                "Stability": Score(found.stability),
                "PyGenStability's": Score(stability),
                "Modules": found.num_modules,
                "PyGenStability's modules": modules,
            }
        )
    note = "The paper has only curves for this hypergraph, so a peer's figures stand in."
    return Table("Eriksson et al. 2022, Fig. 5: collaboration, size bias 0, 100 trials", rows, note)


def _fossils(bench: Bench) -> Table:
    data = datasets.hypergraph(bench.data, "hypergraphs/fossils.txt")
    sweep = _sweep(datasets.unweighted(data), FOSSIL_BIASES, FOSSIL_TIMES, trials=1)
    _draw_scales(bench, "fossils", sweep)
    periods = periods_of_genera(bench.data, data)
    titles = [f"{method}, size bias 0" for method in FAUNA_TIMES]
    with panels(bench, "fossils-alluvial", titles, (11, 5.5), rows=2) as axes:
        for panel, (method, times) in zip(axes, FAUNA_TIMES.items(), strict=True):
            found = sweep[method, 0]
            columns = {f"t = {t}": faunas(found[t].membership(), periods) for t in times}
            eddies.plot.alluvial({"period": periods, **columns}, ax=panel)
    rows: list[Row] = [
        {
            "Markov time": time,
            "Bits": Score(shortest.codelength),
            "One module's bits": Score(shortest.one_level_codelength),
            "Map equation: effective modules": shortest.effective_num_modules,
            "Map equation: NMI": eddies.compare.nmi(shortest, periods),
            "Stability: effective modules": sweep["stability", 0][time].effective_num_modules,
            "Stability: NMI": eddies.compare.nmi(sweep["stability", 0][time], periods),
        }
        for time, shortest in sweep["map equation", 0].items()
    ]
    note = (
        "The walk has the size bias as its only weight. NMI is with each genus's main period. In "
        "the paper, stability falls gradually and never to one module, while the map equation "
        "passes from singletons through two to five effective modules to one, around time 1. Ours "
        "leaves the singletons sooner, and keeps modules for as long as they beat one module, "
        "which is well past time 1. The paper's text does not settle why its range is narrower."
    )
    return Table("Eriksson et al. 2022, Figs. 6 to 8: fossils, size bias 0, one trial", rows, note)
