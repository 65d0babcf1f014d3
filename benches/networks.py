"""Infomap's own ground: networks with little or nothing to factor."""

from collections.abc import Iterator
from statistics import geometric_mean

from benches import datasets
from benches.harness import Bench
from benches.ours import Input
from benches.race import NOTE, Race, race
from benches.table import Row, Table


def run(bench: Bench) -> Iterator[Table]:
    wanted = {name: source for name, source in inputs(bench).items() if bench.wants(name)}
    for threads, title, note in [
        (1, "Networks, one thread", NOTE),
        (2, "Networks, two threads", "Infomap runs trials in parallel."),
    ]:
        races = [
            race(bench, name, source, trials=trials(bench, name), threads=threads)
            for name, source in wanted.items()
        ]
        yield Table(title, [each.row() for each in races] + _mean(races), note)


def trials(bench: Bench, name: str) -> int:
    if name == "walmart-trips":
        return 1
    return 2 if bench.quick else 10


def inputs(bench: Bench) -> dict[str, Input]:
    network = {"kind": "network"}
    small = {
        "Wiki-Vote": Input(bench.data("networks/Wiki-Vote.txt"), network | {"directed": True}),
        "email-Enron": Input(
            bench.data("networks/email-Enron.txt.gz"), network | {"directed": False}
        ),
    }
    if bench.quick:
        return small
    return small | {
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


def _mean(races: list[Race]) -> list[Row]:
    if len(races) < 2:
        return []
    return [{"Input": "Geometric mean", "Speed-up": geometric_mean(r.speed_up for r in races)}]
