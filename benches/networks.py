"""Infomap's own ground: networks with little or nothing to factor."""

from collections.abc import Iterator
from statistics import geometric_mean

from benches import datasets, planted
from benches.harness import Bench
from benches.ours import Input
from benches.race import NOTE, Race, alone, race
from benches.table import Row, Table

LARGE = (("YouTube groups", 1), ("walmart-trips", 1), ("walmart-trips", 10))
"""Inputs and trials for timing a second core without a peer."""


def run(bench: Bench) -> Iterator[Table]:
    inputs = {name: source for name, source in _inputs(bench).items() if bench.wants(name)}
    serial = _races(bench, inputs, threads=1)
    yield Table("Networks, one thread", [r.row() for r in serial] + _mean(serial), NOTE)

    parallel = _races(bench, inputs, threads=2)
    rows = [
        two.row() | {"Over one thread": one.eddies.seconds / two.eddies.seconds}
        for one, two in zip(serial, parallel, strict=True)
    ]
    yield Table("Networks, two threads", rows + _mean(parallel), "Infomap runs trials in parallel.")

    large = [(name, inputs[name], trials) for name, trials in LARGE if name in inputs]
    if bench.wants("planted"):
        links = 10**5 if bench.quick else 10**6
        large.append((f"planted, {links:,} links", planted.network(bench, links), 1))
    yield Table("A second core", [_second_core(bench, *case) for case in large])


def _inputs(bench: Bench) -> dict[str, Input]:
    network = {"kind": "network"}
    inputs = {
        "Wiki-Vote": Input(bench.data("networks/Wiki-Vote.txt"), network | {"directed": True}),
        "email-Enron": Input(
            bench.data("networks/email-Enron.txt.gz"), network | {"directed": False}
        ),
    }
    if bench.quick:
        return inputs
    return inputs | {
        "YouTube groups": Input(
            bench.data(datasets.BIPARTITE_FILES["YouTube groups"]),
            {"kind": "bipartite"},
            largest_component=True,
        ),
        "arXiv multilayer": Input(
            bench.data(datasets.MULTILAYER_FILES["arXiv"]), {"kind": "multilayer"}
        ),
        "walmart-trips": Input(
            bench.data("hypergraphs/hyperedges-walmart-trips.txt"), {"kind": "hypergraph"}
        ),
    }


def _races(bench: Bench, inputs: dict[str, Input], threads: int) -> list[Race]:
    trials = 2 if bench.quick else 10
    return [
        race(bench, name, source, trials=1 if name == "walmart-trips" else trials, threads=threads)
        for name, source in inputs.items()
    ]


def _mean(races: list[Race]) -> list[Row]:
    if len(races) < 2:
        return []
    return [{"Input": "Geometric mean", "Speed-up": geometric_mean(r.speed_up for r in races)}]


def _second_core(bench: Bench, name: str, source: Input, trials: int) -> Row:
    one, two = (alone(bench, source, trials=trials, threads=threads) for threads in (1, 2))
    return {
        "Input": name,
        "Trials": trials,
        "One thread, s": one.seconds,
        "Two threads, s": two.seconds,
        "Speed-up": one.seconds / two.seconds,
        "Same codelength": "yes" if one.facts["codelength"] == two.facts["codelength"] else "no",
    }
