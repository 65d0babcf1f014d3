"""A multilayer flow's memory follows its links and states, however many layers there are."""

from collections.abc import Iterator

from benches import planted
from benches.harness import Bench
from benches.measure import Clock, Facts
from benches.ours import Input
from benches.table import Row, Table


def run(bench: Bench) -> Iterator[Table]:
    links = 100_000 if bench.quick else 1_000_000
    rows: list[Row] = []
    for layers in (10, 1000):
        if bench.wants(f"{layers} layers"):
            taken = bench.ours(build_flow, source=planted.multilayer(bench, links, layers))
            states, size = int(taken.facts["states"]), taken.facts["bytes"]
            rows.append(
                {
                    "Layers": layers,
                    "Links": links,
                    "States": states,
                    "Flow, s": taken.seconds,
                    "Flow, MB": size / 1e6,
                    "Bytes per link or state": size / (links + states),
                    "Peak MB": taken.megabytes,
                }
            )
    yield Table("Memory of a multilayer flow", rows)


def build_flow(clock: Clock, *, source: Input) -> Facts:
    data = source.read()
    with clock.running():
        flow = data.flow()
    return {"states": flow.num_states, "bytes": flow.nbytes}
