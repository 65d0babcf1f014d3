"""Inputs of any size with planted groups, written as files that both programs read."""

from pathlib import Path
from typing import Final, Literal

import numpy as np
import polars as pl
from numpy.typing import NDArray

from benches.harness import Bench
from benches.ours import Input

GROUP: Final = 100
MIXING: Final = 0.2
LINKS_PER_NODE: Final = 10
MEMBERSHIPS_PER_NODE: Final = 5
EDGE_SIZES: Final = (2, 8)

Extreme = Literal["plain", "giant", "hub"]


def network(
    bench: Bench, links: int, *, per_node: int = LINKS_PER_NODE, directed: bool = False
) -> Input:
    def write(path: Path) -> None:
        _write_columns(path, *_pairs(np.random.default_rng(0), links, links // per_node))

    path = bench.file(f"links-{links}-by-{per_node}.txt", write)
    return Input(path, {"kind": "network", "directed": directed})


def multilayer(bench: Bench, links: int, layers: int) -> Input:
    """Links spread over the layers at random, among so few nodes that each is in many layers."""

    def write(path: Path) -> None:
        random = np.random.default_rng(0)
        _write_columns(
            path, random.integers(layers, size=links), *_pairs(random, links, 10 * GROUP)
        )

    return Input(bench.file(f"links-{links}-layers-{layers}.txt", write), {"kind": "multilayer"})


def hypergraph(bench: Bench, memberships: int, extreme: Extreme = "plain") -> Input:
    """Small hyperedges. A giant hyperedge, or a hub, adds a tenth to the memberships."""

    def write(path: Path) -> None:
        random = np.random.default_rng(0)
        smallest, largest = EDGE_SIZES
        sizes = random.integers(smallest, largest + 1, 2 * memberships // (smallest + largest))
        edges = np.repeat(np.arange(len(sizes)), sizes)
        nodes = memberships // MEMBERSHIPS_PER_NODE
        homes = random.integers(nodes // GROUP, size=len(sizes))
        members = random.permutation(nodes)[near(random, homes[edges], nodes, MIXING / 2)]
        frame = pl.DataFrame({"edge": edges, "node": members})
        added = np.arange(memberships // 10)
        if extreme == "giant":
            frame.extend(pl.DataFrame({"edge": np.full_like(added, -1), "node": added}))
        elif extreme == "hub":
            frame.extend(pl.DataFrame({"edge": added, "node": np.full_like(added, nodes)}))
        lines = frame.group_by("edge", maintain_order=True).agg(pl.col("node").cast(pl.String))
        lines.select(pl.col("node").list.join(",")).write_csv(
            path, include_header=False, quote_style="never"
        )

    return Input(
        bench.file(f"hyperedges-{extreme}-{memberships}.txt", write), {"kind": "hypergraph"}
    )


def _pairs(random: np.random.Generator, links: int, nodes: int) -> list[NDArray[np.int64]]:
    """The ends of links. Ids are shuffled, so that their order gives no group away."""
    sources = random.integers(nodes, size=links)
    ids = random.permutation(nodes)
    return [ids[sources], ids[near(random, sources // GROUP, nodes, MIXING)]]


def near(
    random: np.random.Generator, groups: NDArray[np.int64], nodes: int, mixing: float
) -> NDArray[np.int64]:
    """A node of each group or, with probability ``mixing``, any node."""
    inside = groups * GROUP + random.integers(GROUP, size=len(groups))
    anywhere = random.integers(nodes, size=len(groups))
    return np.where(random.random(len(groups)) < mixing, anywhere, inside)


def _write_columns(path: Path, *columns: NDArray[np.int64]) -> None:
    pl.DataFrame(columns).write_csv(path, include_header=False, separator=" ")
