"""A stability scan beside PyGenStability, and the memory of the exact search."""

from collections.abc import Iterator
from pathlib import Path
from statistics import mean

import numpy as np

import eddies
from benches import datasets, peers
from benches.harness import Bench
from benches.measure import Clock, Facts, typical
from benches.ours import Input
from benches.table import Row, Score, Table

EXACT = {
    "fossils": "hypergraphs/fossils.txt",
    "walmart-trips": "hypergraphs/hyperedges-walmart-trips.txt",
}


def run(bench: Bench) -> Iterator[Table]:
    if bench.wants("collaboration"):
        note = "Both rescore each winner at the other times, and measure agreement between trials."
        yield Table("A scan of the exact stability, one thread", [_scan_row(bench)], note)
    if not bench.quick:
        rows = [_exact_row(bench, name) for name in filter(bench.wants, EXACT)]
        yield Table("Exact stability at Markov time 1, one trial on two threads", rows)


def _scan_row(bench: Bench) -> Row:
    count, trials = (5, 10) if bench.quick else (20, 100)
    search = {"times": np.logspace(-1, 2, count).round(3).tolist(), "trials": trials, "threads": 1}
    source = Input(bench.data("hypergraphs/collaboration.txt"), largest_component=True)
    graph = bench.file("collaboration.npz", lambda path: _write_projection(source.read(), path))
    mine = typical([bench.ours(scan, source=source, seed=seed, **search) for seed in bench.seeds])
    theirs = bench.peer(peers.pygenstability, path=graph, **search)
    return {
        "Input": f"collaboration, {count} times, {trials} trials",
        "Mean stability": Score(mine.facts["stability"]),
        "PyGenStability's": Score(theirs.facts["stability"]),
        "s": mine.seconds,
        "PyGenStability s": theirs.seconds,
        "Speed-up": theirs.seconds / mine.seconds,
        "CPU speed-up": theirs.cpu_seconds / mine.cpu_seconds,
    }


def _exact_row(bench: Bench, name: str) -> Row:
    source = Input(bench.data(EXACT[name]), {"kind": "hypergraph"})
    taken = bench.ours(exact_search, source=source, threads=2)
    return {
        "Input": name,
        "Stability": Score(taken.facts["stability"]),
        "s": taken.seconds,
        "Peak MB": taken.megabytes,
    }


def _write_projection(data: eddies.Hypergraph, path: Path) -> None:
    """The network in which two nodes' link counts their shared hyperedges: size bias 0."""
    from scipy.sparse import csr_matrix, save_npz

    edges = data.edges.values()
    incidence = np.array([[node in members for members in edges] for node in data.nodes], float)
    shared = incidence @ incidence.T
    np.fill_diagonal(shared, 0)
    save_npz(path, csr_matrix(shared))


def scan(
    clock: Clock, *, source: Input, times: list[float], trials: int, seed: int, threads: int
) -> Facts:
    data = datasets.unweighted(source.read())
    with clock.running():
        result = eddies.scan(
            data.flow(size_bias=0),
            markov_time=times,
            objective="stability",
            trials=trials,
            seed=seed,
            threads=threads,
            progress=False,
        )
    return {"stability": mean(result.to_polars()["score"])}


def exact_search(clock: Clock, *, source: Input, threads: int) -> Facts:
    data = source.read()
    with clock.running():
        partition = eddies.find_stable_modules(data, trials=1, threads=threads, progress=False)
    return {"stability": partition.stability}
