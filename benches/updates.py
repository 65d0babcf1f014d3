"""Updates beside fresh searches, as 2% of the records change again and again."""

from collections.abc import Iterator
from typing import Any

import numpy as np

import eddies
from benches import networks
from benches.harness import Bench
from benches.measure import Clock, Facts, typical
from benches.ours import Input
from benches.table import Row, Table

CASES = ("email-Enron", "walmart-trips")
CHANGED = 0.02
UPDATES = 20
NOTE = (
    "Each update replaces 2% of the links or hyperedges by as many that were held back. A leaf's "
    "id counts as kept for a node that is in both versions. Times are CPU seconds on one thread, "
    "with the flow."
)


def run(bench: Bench) -> Iterator[Table]:
    rows: list[Row] = []
    for name, source in networks.inputs(bench).items():
        if name in CASES and bench.wants(name):
            count = 2 if bench.quick else UPDATES
            runs = [bench.ours(series, source=source, count=count, seed=it) for it in bench.seeds]
            rows.append({"Input": name, "Updates": count, **typical(runs).facts})
    yield Table("Updates", rows, NOTE)


def versions(whole: Any, count: int, seed: int) -> Iterator[Any]:
    """The first data set, and one for each update: a window that moves over shuffled records."""
    is_hypergraph = isinstance(whole, eddies.Hypergraph)
    if is_hypergraph:
        records = [list(members) for members in whole.edges.values()]
    else:
        pairs = whole.flow().expand().select("source", "target").rows()
        records = [[source, target] for source, target in pairs if source <= target]
    order = np.random.default_rng(seed).permutation(len(records))
    size = int(len(records) / (1 + CHANGED * count))
    for number in range(count + 1):
        first = int(number * CHANGED * size)
        window = [records[record] for record in np.sort(order[first : first + size])]
        yield eddies.Hypergraph(window) if is_hypergraph else eddies.Network(window)


def leaf_ids(partition: eddies.Partition) -> dict[Any, int]:
    ids = partition.module_ids
    return {node: ids[path] for node, path in partition.assignments.items()}


def kept_share(old: eddies.Partition, new: eddies.Partition) -> float:
    before, after = leaf_ids(old), leaf_ids(new)
    return float(np.mean([before[node] == after[node] for node in before.keys() & after.keys()]))


def series(clock: Clock, *, source: Input, count: int, seed: int) -> Facts:
    """One update of nearly all the data, and ``count`` in a row from a smaller start."""
    whole, options = source.read(), dict[str, Any](seed=seed, threads=1, progress=False)
    first, second = versions(whole, 1, seed)
    old, searching = eddies.find_modules(first, **options), Clock()
    with clock.running():
        new = eddies.update(old, second, **options)
    with searching.running():
        fresh = eddies.find_modules(second, **options)

    later, kept = versions(whole, count, seed), []
    last = eddies.find_modules(next(later), **options)
    for data in later:
        previous, last = last, eddies.update(last, data, **options)
        kept.append(kept_share(previous, last))
    return {
        "Leaf ids kept, %": 100 * kept_share(old, new),
        "Above fresh, %": 100 * (new.score / fresh.score - 1),
        "Update, s": clock.cpu_seconds,
        "Fresh, s": searching.cpu_seconds,
        "Share of the time": clock.cpu_seconds / searching.cpu_seconds,
        "In a row: least kept, %": 100 * min(kept),
        "Above fresh at the end, %": 100
        * (last.score / eddies.find_modules(data, **options).score - 1),
    }
