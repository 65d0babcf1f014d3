"""De Domenico et al. 2015: modules across layers, on real and planted networks."""

from collections.abc import Iterator
from statistics import mean

import eddies
from benches import datasets
from benches.harness import Bench
from benches.papers.figures import panels
from benches.published import MULTILAYER_INFOMAP, MULTILAYER_NETWORKS, MULTILAYER_PAPER
from benches.table import Row, Score, Table


def run(bench: Bench) -> Iterator[Table]:
    names = MULTILAYER_NETWORKS[:1] if bench.quick else MULTILAYER_NETWORKS
    for column, name in enumerate(names):
        if bench.wants(name):
            yield _real_network(bench, name, column)
    if bench.wants("benchmark"):
        yield _benchmark(bench)


def multilayer_effects(
    data: eddies.MultilayerNetwork, trials: int
) -> tuple[dict[str, float], eddies.Partition]:
    """The measures of the paper's table, and the two-level partition at relax rate 0.15."""
    found = {
        rate: eddies.find_modules(data.flow(relax_rate=rate), two_level=True, trials=trials)
        for rate in (0.15, 1)
    }
    layered = found[0.15]
    nested = eddies.find_modules(layered.flow, trials=trials)
    effects = {
        "multilevel codelength, r = 0.15": nested.codelength,
        "NMI between the rates": eddies.compare.nmi(layered, found[1]),
        "persistence gain": layered.persistence_gain(),
        "compression gain": layered.compression_gain(),
    }
    for rate, partition in found.items():
        effects[f"codelength, r = {rate}"] = partition.codelength
        effects[f"module size, r = {rate}"] = partition.effective_module_size
        effects[f"modules per node, r = {rate}"] = partition.modules_per_node
    return effects, layered


def _real_network(bench: Bench, name: str, column: int) -> Table:
    effects, partition = multilayer_effects(datasets.multilayer(bench.data, name), trials=10)
    with panels(bench, f"layers-{name.replace(' ', '-').lower()}", [name], (6, 5)) as (panel,):
        eddies.plot.layer_similarity(partition, ax=panel)
    rows: list[Row] = []
    for measure, infomap in MULTILAYER_INFOMAP.items():
        cell = Score if "codelength" in measure else float
        rows.append(
            {
                "Measure": measure,
                "eddies": cell(effects[measure]),
                "Infomap 2.16": cell(infomap[column]),
                "Paper": MULTILAYER_PAPER[measure][column] if measure in MULTILAYER_PAPER else None,
            }
        )
    return Table(f"De Domenico et al. 2015: {name}, 10 trials", rows)


def _benchmark(bench: Bench) -> Table:
    layers, seeds = range(1, 8), range(2 if bench.quick else 10)
    curves = {
        f"T = {modes}, r = {rate}": [
            mean(_recovery(modes, count, rate, seed) for seed in seeds) for count in layers
        ]
        for modes in (1, 3)
        for rate in (0.15, 1)
    }
    with panels(bench, "multilayer-benchmark", ["T modes, each sampled into L layers"]) as (panel,):
        for label, values in curves.items():
            panel.plot(layers, values, marker="o", label=label)
        panel.set(xlabel="L", ylabel="NMI with the planted modules", ylim=(-0.03, 1.03))
    rows: list[Row] = [
        {"L": count, **{label: values[i] for label, values in curves.items()}}
        for i, count in enumerate(layers)
    ]
    note = f"Mean NMI over {len(seeds)} networks. The paper recovers the modules up to L = 5 or 6."
    return Table("De Domenico et al. 2015: planted modules", rows, note)


def _recovery(modes: int, layers: int, rate: float, seed: int) -> float:
    data, truth = eddies.generate.multilayer_benchmark(modes, layers, seed=seed)
    return eddies.compare.nmi(
        eddies.find_modules(data.flow(relax_rate=rate), two_level=True), truth
    )
