"""Time and memory as the input grows tenfold, and memory beside Infomap's on a large input."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from benches import planted, shapes
from benches.harness import Bench
from benches.measure import typical
from benches.ours import Input
from benches.race import in_turns, race
from benches.table import Row, Table

NOTE = (
    "One multilevel trial on one thread. Size counts links or memberships. The giant hyperedge's "
    "members, and the hub's hyperedges, number a tenth of the size. Peaks cover the whole process, "
    "reading included."
)


def run(bench: Bench) -> Iterator[Table]:
    sizes = [10**4, 10**5] if bench.quick else [10**5, 10**6, 10**7]

    def multilayer_hub(size: int) -> Input:
        return replace(
            planted.hypergraph(bench, size, "hub"), walk={"representation": "multilayer"}
        )

    families: dict[str, tuple[Callable[[int], Input], list[int]]] = {
        "network": (partial(planted.network, bench), sizes),
        "directed network": (partial(planted.network, bench, directed=True), sizes),
        "hypergraph": (partial(planted.hypergraph, bench), sizes),
        "giant hyperedge": (partial(planted.hypergraph, bench, extreme="giant"), sizes[:2]),
        "hub": (partial(planted.hypergraph, bench, extreme="hub"), sizes[:2]),
        "hub, multilayer walk": (multilayer_hub, sizes[:2]),
    }
    rows = [
        row for name in filter(bench.wants, families) for row in _grow(bench, name, *families[name])
    ]
    yield Table("Scaling", rows, NOTE)
    yield Table("Hard shapes, one trial on one thread", list(shapes.rows(bench)))

    if bench.wants("network"):
        dense = [(sizes[1], planted.LINKS_PER_NODE), (3 * sizes[1], 3 * planted.LINKS_PER_NODE)]
        races = [
            race(
                bench,
                f"{links:,} links, {per_node} per node",
                planted.network(bench, links, per_node=per_node),
                trials=1,
            )
            for links, per_node in dense
        ]
        yield Table("Planted networks, one thread", [each.row() for each in races])


def _grow(bench: Bench, name: str, make: Callable[[int], Input], sizes: list[int]) -> Iterator[Row]:
    runs = in_turns(bench, [{"source": make(size)} for size in sizes], trials=1, threads=1)
    before = None
    for size, taken in zip(sizes, map(typical, runs), strict=True):
        yield {
            "Input": name,
            "Size": size,
            "s": taken.seconds,
            "Time growth": taken.seconds / before.seconds if before else None,
            "Peak MB": taken.megabytes,
            "Memory growth": taken.peak_bytes / before.peak_bytes if before else None,
            "Peak bytes each": taken.peak_bytes / size,
            "Flow bytes each": taken.facts["flow bytes"] / size,
        }
        before = taken
