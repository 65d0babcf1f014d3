"""The peers' tasks. Those whose memory is compared do not import eddies."""

import random
import warnings
from pathlib import Path
from typing import Any

from benches.measure import Clock, Facts


def infomap_flags(path: Path) -> str:
    """The options that ``Flow.save`` states for a network."""
    with path.open(encoding="utf-8") as file:
        stated = next(line for line in file if line.startswith("# Infomap options:"))
    return stated.partition(":")[2].strip().removeprefix("none")


def infomap(
    clock: Clock, *, path: Path, trials: int, seed: int, threads: int, flags: str | None = None
) -> Facts:
    """Flow and multilevel search, by default with the flags that ``Flow.save`` stated."""
    from infomap import Network, run

    flags = infomap_flags(path) if flags is None else flags
    network = Network.from_file(str(path))
    parallel = "--parallel-trials" if threads > 1 and trials > 1 else ""
    with clock.running():
        result = run(
            network,
            args=f"{flags} --num-threads {threads} {parallel}",
            num_trials=trials,
            seed=seed,
        )
    return {"codelength": result.codelength}


def leiden(clock: Clock, *, path: Path, seed: int, threads: int) -> Facts:
    """igraph's, on an array of links."""
    import igraph
    import numpy as np

    graph = igraph.Graph(np.load(path).tolist())
    random.seed(seed)
    with clock.running():
        found = graph.community_leiden("modularity")
    return {"modularity": graph.modularity(found.membership)}


def plm(clock: Clock, *, path: Path, seed: int, threads: int) -> Facts:
    """NetworKit's Louvain method, with refinement."""
    methods, graph = _networkit(path, seed, threads)
    with clock.running():
        found = methods.PLM(graph, refine=True).run().getPartition()
    return {"modularity": methods.Modularity().getQuality(found, graph)}


def louvain_map_equation(clock: Clock, *, path: Path, seed: int, threads: int) -> Facts:
    """NetworKit's, with coarsening. It gives no codelength, so eddies scores its modules."""
    import numpy as np

    import eddies

    methods, graph = _networkit(path, seed, threads)
    with clock.running():
        found = methods.LouvainMapEquation(graph, hierarchical=True).run().getPartition()
    modules = dict(enumerate(found.getVector()))
    return {"codelength": eddies.codelength(eddies.Network(np.load(path)), modules)}


def _networkit(path: Path, seed: int, threads: int) -> tuple[Any, Any]:
    import networkit
    import numpy as np

    networkit.setNumberOfThreads(threads)
    networkit.setSeed(seed, False)
    links = np.load(path)
    graph = networkit.Graph(links.max() + 1)
    for source, target in links.tolist():
        graph.addEdge(source, target)
    return networkit.community, graph


def pygenstability(
    clock: Clock, *, path: Path, times: list[float], trials: int, threads: int
) -> Facts:
    """A scan of the exact stability, with agreement between trials and the final rescoring."""
    import numpy as np
    from pygenstability import run
    from scipy.sparse import load_npz

    graph = load_npz(path)
    warnings.showwarning = lambda *_, **__: None  # It resets the filters, and warns at every step.
    with clock.running():
        result = run(
            graph,
            constructor="continuous_normalized",
            scales=np.array(times),
            n_tries=trials,
            n_workers=threads,
            with_ttprime=False,
            with_optimal_scales=False,
            tqdm_disable=True,
            result_file=str(path.with_suffix(".pkl")),
        )
    return {"stability": float(np.mean(result["stability"]))}
