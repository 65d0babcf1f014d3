"""Hypergraph walks beside Infomap on their expanded networks."""

from collections.abc import Iterator

from benches.harness import Bench
from benches.ours import Input
from benches.published import WALKS
from benches.race import NOTE, race
from benches.table import Table


def run(bench: Bench) -> Iterator[Table]:
    path = bench.data("hypergraphs/collaboration.txt")
    trials = 5 if bench.quick else 100
    races = [
        race(bench, name, Input(path, walk=walk, largest_component=True), trials=trials)
        for name, walk in WALKS.items()
        if bench.wants(f"collaboration {name}")
    ]
    yield Table("Collaboration hypergraph, one thread", [r.row() for r in races], NOTE)
    if bench.quick:
        return

    path = bench.data("hypergraphs/fossils.txt")
    races = [
        race(bench, name, Input(path, walk=WALKS[name]), trials=1)
        for name in ["lazy unipartite", *["lazy similarity"] * bench.slow_peers]
        if bench.wants(f"fossils {name}")
    ]
    yield Table("Fossil hypergraph, one thread", [r.row() for r in races])
