"""How long each kind of long call takes to stop after Ctrl-C."""

import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cached_property, partial
from pathlib import Path
from typing import Any

import numpy as np

import eddies
from benches import planted
from benches.harness import Bench
from benches.measure import Clock, Facts
from benches.table import Row, Table

MOMENTS = (0.03, 0.1, 0.3, 1.0, 3.0)
THREADS = (1, 2, 8)
NOTE = (
    "Seconds from the signal to `KeyboardInterrupt`: the worst of signals sent "
    f"{', '.join(map(str, MOMENTS))} s into the call. Size counts links or memberships."
)


class Inputs:
    """Large inputs of one size. Each is built when it is first needed."""

    def __init__(self, scratch: Path, size: int) -> None:
        self.bench, self.size = Bench(scratch), size

    @cached_property
    def network(self) -> Any:
        return eddies.read(planted.network(self.bench, self.size).path, kind="network")

    @cached_property
    def hypergraph(self) -> Any:
        return eddies.read(planted.hypergraph(self.bench, self.size).path, kind="hypergraph")

    @cached_property
    def layers(self) -> Any:
        return eddies.read(planted.multilayer(self.bench, self.size, 100).path, kind="multilayer")

    @cached_property
    def dense(self) -> eddies.Hypergraph:
        """Hyperedges of ten among so few nodes that each meets many others."""
        return eddies.Hypergraph(np.random.default_rng(0).integers(500, size=(self.size // 10, 10)))

    @cached_property
    def chain(self) -> eddies.Network:
        return eddies.Network(np.arange(self.size)[:, None] + np.arange(2), directed=True)

    def blocks(self, length: int) -> dict[Any, int]:
        return {node: node // length for node in self.network.nodes}

    def cover(self, step: int) -> list[range]:
        """A row of communities that each overlap the next."""
        return [range(start, min(start + 2 * step, 20_000)) for start in range(0, 20_000, step)]


def _search(flow: eddies.Flow, **options: Any) -> Callable[..., object]:
    return partial(eddies.find_modules, flow, trials=1000, **options)


Prepare = Callable[[Inputs], Callable[..., object]]

THREADED: dict[str, Prepare] = {
    "search, network": lambda on: _search(on.network.flow()),
    "search, hypergraph": lambda on: _search(on.hypergraph.flow()),
    "search, multilayer walk": lambda on: _search(on.hypergraph.flow(representation="multilayer")),
    "search, continuous time": lambda on: _search(on.network.flow(), continuous=True),
    "stability search": lambda on: partial(eddies.find_stable_modules, on.network.flow()),
    "scan": lambda on: partial(eddies.scan, on.hypergraph, size_bias=[-1, 0, 1]),
    "percolation, large": lambda on: partial(eddies.percolate_large, on.dense, 9, 5),
    "percolation, small": lambda on: partial(eddies.percolate_small, on.dense, 10, 0.9),
    "hyperbolic generator": lambda on: partial(eddies.generate.hyperbolic_hypergraph, on.size // 5),
}
OTHERS: dict[str, Prepare] = {
    "reading": lambda on: partial(
        eddies.read, planted.network(on.bench, on.size).path, kind="network"
    ),
    "flow, slow to settle": lambda on: partial(on.chain.flow, teleportation=1e-9),
    "flow, similarity": lambda on: partial(
        on.hypergraph.flow, representation="multilayer", similarity=True
    ),
    "flow, layers": lambda on: on.layers.flow,
    "exact stability": lambda on: partial(eddies.stability, on.network.flow(), on.blocks(1000)),
    "saving the expanded network": lambda on: partial(
        on.hypergraph.flow().save, on.bench.scratch / "interrupted.net"
    ),
    "comparing covers": lambda on: partial(
        eddies.compare.element_similarity, on.cover(5), on.cover(8)
    ),
    "other generators": lambda on: partial(eddies.generate.modular_hypergraph, on.size // 20, 100),
}


def run(bench: Bench) -> Iterator[Table]:
    size = 10**5 if bench.quick else 3 * 10**6
    rows: list[Row] = []
    for name in filter(bench.wants, THREADED | OTHERS):
        rows.append({"Call": name, "Size": size})
        for threads in THREADS if name in THREADED else (None,):
            taken = bench.ours(
                latency, name=name, scratch=bench.scratch, size=size, threads=threads
            )
            rows[-1][f"threads={threads}" if threads else "Every core"] = taken.facts["latency"]
    yield Table("Ctrl-C", rows, NOTE)


def latency(clock: Clock, name: str, scratch: Path, size: int, threads: int | None) -> Facts:
    # A process that was started in the background ignores the signal.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    call = (THREADED | OTHERS)[name](Inputs(scratch, size))
    if threads:
        call = partial(call, threads=threads)
    with clock.running():
        return {"latency": max(_overrun(call, moment) for moment in MOMENTS)}


def _overrun(call: Callable[[], object], moment: float) -> float:
    """How long the call goes on past the moment. A wait for the GIL to send the signal counts."""
    timer = threading.Timer(moment, signal.raise_signal, [signal.SIGINT])
    due = time.perf_counter() + moment
    with suppress(KeyboardInterrupt):
        timer.start()
        call()
        timer.cancel()
        timer.join()
    return max(0.0, time.perf_counter() - due)
