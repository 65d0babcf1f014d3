"""Fig. 3 of De Domenico et al. 2015: recovering modules that were planted across layers."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Mapping
from functools import partial
from statistics import mean
from typing import Final, TypeAlias

import eddies
from benches.harness import Bench
from benches.papers.figures import panels
from benches.published import SYNTHETIC_MODES
from benches.table import Row, Table

Modules: TypeAlias = Mapping[Hashable, Hashable]
Method: TypeAlias = Callable[[eddies.MultilayerNetwork], Modules]

RELAX_RATES: Final = (0.01, 0.05, 0.15, 0.3, 0.45, 0.6, 0.75, 0.9, 1)
TRIALS: Final = 3


def multilayer(data: eddies.MultilayerNetwork, relax_rate: float = 0.15) -> Modules:
    flow = data.flow(relax_rate=relax_rate)
    return eddies.find_modules(flow, two_level=True, trials=TRIALS).membership()


def expanded(data: eddies.MultilayerNetwork) -> Modules:
    """The same walk, with every state taken for a node of its own."""
    network = eddies.Network(data.flow().expand().rows(), directed=True)
    return eddies.find_modules(network, two_level=True, trials=TRIALS).membership()


def single(data: eddies.MultilayerNetwork) -> Modules:
    """Each layer by itself."""
    layers = defaultdict(list)
    for link in data.flow(relax_rate=0).expand().rows():
        _, layer = link[0]
        layers[layer].append(link)
    return {
        state: f"{layer}:{module}"
        for layer, links in layers.items()
        for state, module in eddies.find_modules(
            eddies.Network(links), two_level=True, trials=TRIALS
        )
        .membership()
        .items()
    }


METHODS: Final[dict[str, Method]] = {
    "multilayer": multilayer,
    "expanded": expanded,
    "single": single,
}


def mean_nmi(method: Method, modes: int, layers: int, networks: int) -> float:
    planted = (eddies.generate.multilayer_benchmark(modes, layers, seed=s) for s in range(networks))
    return mean(eddies.compare.nmi(method(data), truth) for data, truth in planted)


def recovery(bench: Bench) -> Iterator[Table]:
    networks, layers = (1, range(1, 8, 2)) if bench.quick else (10, range(1, 8))
    curves = {
        (modes, name): [mean_nmi(method, modes, count, networks) for count in layers]
        for modes in SYNTHETIC_MODES
        for name, method in METHODS.items()
    }
    by_rate = [mean_nmi(partial(multilayer, relax_rate=r), 3, 3, networks) for r in RELAX_RATES]

    titles = [*(f"T = {modes}, r = 0.15" for modes in SYNTHETIC_MODES), "T = 3, L = 3"]
    with panels(bench, "multilayer-benchmark", titles) as axes:
        for (modes, name), values in curves.items():
            axes[SYNTHETIC_MODES.index(modes)].plot(layers, values, marker="o", label=name)
        axes[-1].plot(RELAX_RATES, by_rate, marker="o")
        for panel in axes:
            panel.set_xlabel(
                "relax rate r" if panel is axes[-1] else "layers L for each of T modes"
            )
            panel.set(ylabel="NMI with the planted modules", ylim=(-0.03, 1.03))

    rows: list[Row] = [
        {"L": count, **{f"T = {t}, {name}": values[i] for (t, name), values in curves.items()}}
        for i, count in enumerate(layers)
    ]
    note = (
        f"Mean NMI over {networks} networks, at {TRIALS} trials. In the paper the multilayer walk "
        "recovers the modules up to L = 5 or 6, and the other two only at L = 1."
    )
    yield Table("De Domenico et al. 2015, Fig. 3A-B: planted modules", rows, note)
    rows = [{"Relax rate": r, "NMI": nmi} for r, nmi in zip(RELAX_RATES, by_rate, strict=True)]
    note = (
        "The paper finds a weak dependence within a range of rates, and one module at 1. "
        "Ours falls to 0 where one module becomes shorter than the planted modules."
    )
    yield Table("De Domenico et al. 2015, Fig. 3C: T = 3, L = 3", rows, note)
