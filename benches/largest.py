"""The time and the peak memory of a search of 200 million links. It needs 14 GB."""

from collections.abc import Iterator
from typing import Any

import numpy as np

import eddies
from benches import planted
from benches.harness import Bench
from benches.measure import Clock, Facts, peak_bytes
from benches.table import Row, Table

NOTE = "Planted groups, on two threads. Bytes per link leave out the caller's array of 16."
PARTS = 100


def run(bench: Bench) -> Iterator[Table]:
    sizes = [10**5] if bench.quick else [2 * 10**7, 2 * 10**8]
    rows = [_row(bench, links) for links in sizes if bench.wants(f"{links:,} links")]
    yield Table("The default call on the largest networks", rows, NOTE)


def search(clock: Clock, *, links: int, **options: Any) -> Facts:
    """The links are drawn in parts, so that drawing them sets no peak."""
    ends = np.empty((links, 2), np.int64)
    random, nodes = np.random.default_rng(0), links // planted.LINKS_PER_NODE
    ids = random.permutation(nodes)
    for part in np.array_split(ends, PARTS):
        sources = random.integers(nodes, size=len(part))
        targets = planted.near(random, sources // planted.GROUP, nodes, planted.MIXING)
        part[:, 0], part[:, 1] = ids[sources], ids[targets]
    before = peak_bytes()
    with clock.running():
        found = eddies.find_modules(eddies.Network(ends), progress=False, **options)
    return {"before": before, "groups": nodes // planted.GROUP, "modules": found.num_modules}


def _row(bench: Bench, links: int) -> Row:
    taken = bench.ours(search, links=links, threads=2)
    return {
        "Links": links,
        "s": taken.seconds,
        "Peak MB": taken.megabytes,
        "Bytes per link": (taken.peak_bytes - taken.facts["before"]) / links,
        "Planted groups": int(taken.facts["groups"]),
        "Top modules": int(taken.facts["modules"]),
    }
