"""The peers' tasks. Nothing here imports eddies, so that it adds nothing to their memory."""

import warnings
from pathlib import Path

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
