"""Blöcker and Rosvall 2020: what knowing the node type buys."""

from collections.abc import Iterator

import numpy as np
from matplotlib.axes import Axes

import eddies
from benches import datasets
from benches.harness import Bench
from benches.papers.figures import panels
from benches.published import BIPARTITE, PLANT_ANT_WEB, TYPE_INFORMATION
from benches.table import Row, Score, Table

LARGE = "YouTube groups"
WEB = "Fonseca-Ganade"
NOTE = (
    "The paper took the best of 100 trials. Where our codelength is shorter, the search found "
    "another hierarchy, and so another module size. We lack the paper's other 17 networks, so the "
    "picture after its Fig. 3 shows the small ones of this table, at 20 trials."
)


def run(bench: Bench) -> Iterator[Table]:
    names = [name for name in filter(bench.wants, BIPARTITE) if name != LARGE or not bench.quick]
    inputs = {name: datasets.bipartite(bench.data, name) for name in names}
    rows = [row for name, data in inputs.items() for row in _rows(name, data)]
    yield Table("Blöcker and Rosvall 2020, Table I", rows, NOTE)
    if WEB in inputs:
        yield _plant_ant_web(bench, inputs[WEB])

    if small := [name for name in names if name != LARGE]:
        with panels(bench, "type-information", small) as axes:
            for panel, name in zip(axes, small, strict=True):
                _draw_landscape(panel, inputs[name], trials=5 if bench.quick else 20)


def _rows(name: str, data: eddies.BipartiteNetwork) -> Iterator[Row]:
    figures, trials = BIPARTITE[name], 5 if name == LARGE else 100
    for i, information in enumerate(TYPE_INFORMATION):
        found = eddies.find_modules(data, type_information=information, trials=trials)
        yield {
            "Network": name,
            "Type information": information,
            "Trials": trials,
            "Bits": Score(found.codelength),
            "Paper's bits": f"{figures.paper[i]:.2f}",
            "Authors' program": Score(figures.program[i]) if figures.program else None,
            "Module size": found.effective_module_size,
            "Paper's module size": figures.module_size[i],
        }


def _plant_ant_web(bench: Bench, data: eddies.BipartiteNetwork) -> Table:
    found = {
        bits: eddies.find_modules(data, type_information=bits, trials=100) for bits in PLANT_ANT_WEB
    }
    titles = [f"{WEB}, {bits} bits of type information" for bits in found]
    with panels(bench, "plant-ant-web", titles, (6, 5.5)) as axes:
        for panel, partition in zip(axes, found.values(), strict=True):
            eddies.plot.modules(partition, ax=panel)
    rows: list[Row] = [
        {
            "Type information": information,
            "Bits": Score(found[information].codelength),
            "Paper's bits": bits,
            "Module size": found[information].effective_module_size,
            "Paper's module size": size,
        }
        for information, (bits, size) in PLANT_ANT_WEB.items()
    ]
    return Table(f"Blöcker and Rosvall 2020, Fig. 2: {WEB}", rows)


def _draw_landscape(panel: Axes, data: eddies.BipartiteNetwork, trials: int) -> None:
    informations, sizes = np.linspace(0, 1, 21).tolist(), panel.twinx()
    for two_level, style, label in ((False, "-", "multilevel"), (True, "--", "two-level")):
        found = [
            eddies.find_modules(data, type_information=bits, two_level=two_level, trials=trials)
            for bits in informations
        ]
        panel.plot(informations, [p.extra_compression for p in found], f"C0{style}", label=label)
        sizes.plot(informations, [p.effective_module_size for p in found], f"C1{style}")
    panel.set_xlabel("type information (bits)")
    panel.set_ylabel("extra compression (bits)", color="C0")
    sizes.set_ylabel("effective module size", color="C1")
