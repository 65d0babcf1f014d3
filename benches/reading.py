"""Reading a large link list, beside Infomap's reader."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

from benches.harness import Bench
from benches.measure import Clock, Facts
from benches.table import Row, Table

LINKS_PER_NODE = 10


def write_links(path: Path, *, links: int, prefix: str) -> None:
    """Random weighted links in no order, which is the worst case for looking labels up."""
    import polars as pl

    random = np.random.default_rng(1)
    ends = random.integers(1, links // LINKS_PER_NODE + 1, (2, links))
    frame = pl.DataFrame({"u": ends[0], "v": ends[1], "w": random.uniform(0.1, 10, links)})
    labelled = frame.with_columns(pl.format(prefix + "{}", end).alias(end) for end in "uv")
    labelled.write_csv(path, include_header=False, separator=" ", float_precision=4)


def read_with_eddies(clock: Clock, *, path: Path) -> Facts:
    import eddies

    with clock.running():
        network = eddies.read(path, kind="network")
    return {"nodes": network.num_nodes}


def read_with_infomap(clock: Clock, *, path: Path) -> Facts:
    import infomap

    peer = infomap.Infomap(silent=True)
    with clock.running():
        peer.read_file(str(path))
    return {"nodes": peer.num_nodes}


def run(bench: Bench) -> Iterator[Table]:
    links = 500_000 if bench.quick else 10_000_000
    table = Table(
        f"Reading {links:,} weighted links",
        note="Memory is the peak of the whole process. Infomap reads integer ids only.",
    )
    for case, prefix in (("integer ids", ""), ("text labels", "node")):
        if not bench.wants(f"reading {case}"):
            continue
        write = partial(write_links, links=links, prefix=prefix)
        path = bench.file(f"links-{links}{prefix}.txt", write)
        ours = bench.ours(read_with_eddies, path=path)
        row: Row = {
            "Labels": case,
            "File, MB": path.stat().st_size / 1e6,
            "eddies, s": ours.seconds,
            "eddies, MB": ours.megabytes,
        }
        if not prefix:
            peer = bench.peer(read_with_infomap, path=path)
            if peer.facts != ours.facts:
                raise AssertionError(f"the readers disagree: {ours.facts} and {peer.facts}")
            row["Infomap, s"], row["Infomap, MB"] = peer.seconds, peer.megabytes
            row["Times as fast"] = peer.seconds / ours.seconds
        table.rows.append(row)
    if table.rows:
        yield table
