"""De Domenico et al. 2015: modules across layers, on real and planted networks."""

from collections.abc import Hashable, Iterator

import eddies
from benches import datasets
from benches.harness import Bench
from benches.papers.figures import panels
from benches.papers.planted_layers import recovery
from benches.published import (
    MULTILAYER_INFOMAP,
    MULTILAYER_NETWORKS,
    MULTILAYER_PAPER,
    SYNTHETIC_MODES,
    SYNTHETIC_PAPER,
)
from benches.table import Row, Score, Table


def run(bench: Bench) -> Iterator[Table]:
    names = MULTILAYER_NETWORKS[:1] if bench.quick else MULTILAYER_NETWORKS
    for column, name in enumerate(names):
        if bench.wants(name):
            yield _real_network(bench, name, column)
    if bench.wants("synthetic"):
        yield _synthetic()
    if bench.wants("benchmark"):
        yield from recovery(bench)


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
    with panels(bench, f"layers-{name.replace(' ', '-').lower()}", [name], (7.5, 6.5)) as (panel,):
        eddies.plot.layer_similarity(partition, names=_layer_names(bench, name), ax=panel)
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
    note = (
        "The paper gives no codelength. The other measures vary a little among partitions of "
        "nearly one length, and Infomap 2.16 departs from the paper's by about as much."
    )
    return Table(f"De Domenico et al. 2015, Table 1 and Fig. 5: {name}, 10 trials", rows, note)


def _layer_names(bench: Bench, name: str) -> dict[Hashable, str]:
    path = bench.data(datasets.MULTILAYER_FILES[name].replace("multiplex.edges", "layers.txt"))
    lines = path.read_text(encoding="utf-8").splitlines()[1:]
    return {int(layer): title for layer, title in map(str.split, filter(None, lines))}


def _synthetic() -> Table:
    rows: dict[str, Row] = {measure: {"Measure": measure} for measure in SYNTHETIC_PAPER}
    for column, modes in enumerate(SYNTHETIC_MODES):
        effects, _ = multilayer_effects(eddies.generate.multilayer_benchmark(modes, 3).data, 10)
        for measure, row in rows.items():
            row[f"T = {modes}"] = round(effects[measure], 3)
            row[f"Paper, T = {modes}"] = SYNTHETIC_PAPER[measure][column]
    note = (
        "New networks of 128 nodes, with three layers for each of T modes. The paper's table says "
        "256 nodes, but its text and its module sizes say 128."
    )
    return Table("De Domenico et al. 2015, Table 1: synthetic networks", [*rows.values()], note)
