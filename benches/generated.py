"""Large generated graphs from NetworKit, as link lists."""

from pathlib import Path
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from benches.harness import Bench
from benches.ours import Input


def lfr_model(
    nodes: int, degrees: tuple[int, int], groups: tuple[int, int], mixing: float, seed: int = 1
) -> Any:
    """``degrees`` are the mean and the largest."""
    model = _seeded(seed).LFRGenerator(nodes)
    model.generatePowerlawDegreeSequence(*degrees, -2)
    model.generatePowerlawCommunitySizeSequence(*groups, -1)
    model.setMu(mixing)
    return model


def links_of(model: Any) -> NDArray[np.int64]:
    return np.array(list(model.generate().iterEdges()))


def inputs(bench: Bench) -> dict[str, Input]:
    """An LFR and a hyperbolic graph of about 2 million links, or a hundredth of that when quick."""
    scale = 1_000 if bench.quick else 100_000
    models = {
        "LFR": lambda: lfr_model(2 * scale, (20, 200), (50, 1000), 0.4),
        "hyperbolic": lambda: _seeded(1).HyperbolicGenerator(3 * scale, 13, 2.7),
    }

    def source(name: str) -> Input:
        def write(path: Path) -> None:
            links = links_of(models[name]())
            # Shuffled ids, so that their order gives no group away.
            ids = np.random.default_rng(0).permutation(links.max() + 1)
            pl.DataFrame(ids[links]).write_csv(path, include_header=False, separator=" ")

        path = bench.file(f"{name}-{scale}.txt", write)
        return Input(path, {"kind": "network", "directed": False})

    return {name: source(name) for name in models if bench.wants(name)}


def _seeded(seed: int) -> Any:
    import networkit

    networkit.setNumberOfThreads(1)
    networkit.setSeed(seed, False)
    return networkit.generators
