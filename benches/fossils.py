"""The fossil table of Eriksson et al. 2021: eight walks, 20 trials each, on two threads."""

from collections.abc import Iterator

from benches.harness import Bench
from benches.ours import Input
from benches.published import HYPERGRAPHS, WALKS
from benches.race import alone
from benches.table import Row, Score, Table


def run(bench: Bench) -> Iterator[Table]:
    path = bench.data("hypergraphs/fossils.txt")
    trials = 2 if bench.quick else 20
    runs = {
        name: alone(bench, Input(path, walk=walk), trials=trials, threads=2)
        for name, walk in WALKS.items()
        if bench.wants(f"fossils {name}")
    }
    rows: list[Row] = [
        {
            "Walk": name,
            "Bits": Score(taken.facts["codelength"]),
            "Published bits": Score(HYPERGRAPHS[name].fossils),
            "Difference": Score(taken.facts["codelength"] - HYPERGRAPHS[name].fossils),
            "s": taken.seconds,
            "MB": taken.megabytes,
            "Paper's time": HYPERGRAPHS[name].fossils_time,
        }
        for name, taken in runs.items()
    ]
    if len(runs) > 1:
        seconds = sum(taken.seconds for taken in runs.values())
        rows.append({"Walk": "All", "s": seconds, "MB": max(t.megabytes for t in runs.values())})
    note = (
        "The published bipartite figures are Infomap 2.16's, as the paper's two follow another "
        "flow. The paper's times are from its own hardware."
    )
    yield Table(f"Fossil hypergraph, {trials} trials on two threads", rows, note)
