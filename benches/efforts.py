"""The three efforts, beside another build of eddies and the fastest peers."""

from collections.abc import Iterator
from pathlib import Path
from statistics import fmean
from typing import Any

import numpy as np

import eddies
from benches import generated, labelled, networks, ours, peers
from benches.accuracy import match
from benches.harness import Bench
from benches.measure import Measurement, Task, typical
from benches.ours import Input
from benches.table import Row, Score, Table

EFFORTS = ("fast", "standard", "thorough")


def run(bench: Bench) -> Iterator[Table]:
    inputs = {name: source for name, source in _inputs(bench).items() if bench.wants(name)}
    yield Table(
        "The three efforts, ten trials on one thread",
        [_efforts(bench, *case) for case in inputs.items()],
        "Percentages compare the codelength with the standard search's.",
    )
    simple = [case for case in inputs.items() if case[0] in ("email-Enron", "LFR", "hyperbolic")]
    yield Table(
        "Beside NetworKit and igraph, one thread",
        [row for case in simple for row in _beside_peers(bench, *case)],
        "PLM runs with refinement, and Leiden with its default two iterations.",
    )
    if bench.wants("hard LFR"):
        yield Table("The hard LFR network, 10 trials of modularity", [_hard_lfr(bench)])


def _inputs(bench: Bench) -> dict[str, Input]:
    files = {
        "collaboration": "collaboration.txt",
        "fossils": "fossils.txt",
        "senate-bills": "hyperedges-senate-bills.txt",
    }
    hypergraphs = {
        name: Input(bench.data(f"hypergraphs/{file}"), {"kind": "hypergraph"})
        for name, file in files.items()
    }
    return hypergraphs | networks.inputs(bench) | generated.inputs(bench)


def _efforts(bench: Bench, name: str, source: Input) -> Row:
    runs: dict[str, list[Measurement]] = {}
    for seed in bench.seeds:
        search = {"source": source, "trials": 2 if bench.quick else 10, "seed": seed, "threads": 1}
        for effort in EFFORTS:
            taken = bench.ours(ours.find_modules, effort=effort, **search)
            runs.setdefault(effort, []).append(taken)
        if bench.baseline:
            runs.setdefault("baseline", []).append(bench.other_build(ours.find_modules, **search))
    standard = typical(runs.pop("standard"))
    bits = standard.facts["codelength"]
    row: Row = {"Input": name, "Standard, s": standard.seconds, "Bits": Score(bits)}
    for side, taken in zip(runs, map(typical, runs.values()), strict=True):
        row[f"{side.title()}, s"] = taken.seconds
        row[f"{side.title()}, %"] = round(100 * (taken.facts["codelength"] / bits - 1), 3)
    return row


def _beside_peers(bench: Bench, name: str, source: Input) -> Iterator[Row]:
    def write(path: Path) -> None:
        ends = source.read().flow().expand().to_numpy()[:, :2]
        links = np.unique(ends, return_inverse=True)[1].reshape(-1, 2)
        np.save(path, np.unique(np.sort(links), axis=0))

    path = bench.file(f"{source.path.stem}-links.npy", write)
    one_fast = {"source": source, "effort": "fast", "trials": 1}
    tasks: dict[str, tuple[Task, dict[str, Any]]] = {
        "modularity, default": (ours.modularity, {"source": source}),
        "igraph's Leiden": (peers.leiden, {"path": path}),
        "modularity, one fast trial": (ours.modularity, one_fast),
        "NetworKit's PLM": (peers.plm, {"path": path}),
        "two-level, one fast trial": (ours.find_modules, one_fast | {"two_level": True}),
        "NetworKit's LouvainMapEquation": (peers.louvain_map_equation, {"path": path}),
    }
    rounds = [
        [bench.ours(task, seed=seed, threads=1, **options) for task, options in tasks.values()]
        for seed in bench.seeds
    ]
    for method, taken in zip(tasks, map(typical, zip(*rounds, strict=True)), strict=True):
        scores = {"Modularity": "modularity", "Bits": "codelength"}
        found = {key: Score(taken.facts[it]) for key, it in scores.items() if it in taken.facts}
        yield {"Input": name, "Method": method, "s": taken.seconds, **found}


def _hard_lfr(bench: Bench) -> Row:
    """Adjusted mutual information with the planted groups."""
    case = labelled.lfr(5000, 20, (300, 1000), 0.55)

    def recovered(effort: Any, seed: int) -> float:
        found = eddies.find_stable_modules(
            case.data, linearized=True, effort=effort, seed=seed, progress=False
        )
        return match(found.membership(), case.truth)

    return {
        f"Match, {effort}": fmean(recovered(effort, seed) for seed in bench.seeds)
        for effort in ("fast", "standard", "thorough")
    }
