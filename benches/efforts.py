"""The three efforts, beside another build of eddies and the fastest peers."""

from collections.abc import Iterator
from pathlib import Path
from statistics import fmean, geometric_mean
from typing import Any

import numpy as np

import eddies
from benches import generated, labelled, networks, ours, peers
from benches.accuracy import match
from benches.harness import Bench
from benches.measure import Measurement, Task, typical
from benches.ours import Input
from benches.race import infomap_on
from benches.table import Row, Score, Table

LARGE = ("walmart-trips", "LFR", "hyperbolic")
"""These get one trial, and the others ten."""
THOROUGH_TRIALS = 10
BASELINE_TRIALS = 100


def run(bench: Bench) -> Iterator[Table]:
    inputs = {name: source for name, source in _inputs(bench).items() if bench.wants(name)}
    yield Table(
        "Standard and fast, one thread",
        _with_mean([_per_trial(bench, *case) for case in inputs.items()]),
        "Seconds are per trial, and bits are means over all trials. Speed-ups and the percentages "
        "of bits are against the baseline, but for the last two columns.",
    )
    small = [case for case in inputs.items() if case[0] not in LARGE]
    yield Table(
        f"Thorough with {THOROUGH_TRIALS} trials, beside the baseline's best of {BASELINE_TRIALS}",
        [_thorough(bench, *case) for case in small if bench.baseline],
        "One thread and one seed.",
    )
    simple = [case for case in inputs.items() if case[0] in ("email-Enron", "LFR", "hyperbolic")]
    yield Table(
        "One trial beside NetworKit and igraph, one thread",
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


def _per_trial(bench: Bench, name: str, source: Input) -> Row:
    trials = 1 if name in LARGE or bench.quick else 10
    runs: dict[str, list[Measurement]] = {"baseline": [], "standard": [], "fast": []}
    for seed in bench.seeds:
        search = {"source": source, "trials": trials, "seed": seed, "threads": 1}
        if bench.baseline:
            runs["baseline"].append(bench.other_build(ours.find_modules, **search))
        for effort in ("standard", "fast"):
            runs[effort].append(bench.ours(ours.find_modules, effort=effort, **search))
    infomap = infomap_on(bench, source, trials=1, seed=1, threads=1)
    runs = {side: taken for side, taken in runs.items() if taken}
    seconds = {side: typical(taken).seconds / trials for side, taken in runs.items()}
    bits = {side: fmean(it.facts["mean trial"] for it in taken) for side, taken in runs.items()}
    row: Row = {"Input": name, "Standard s": seconds["standard"], "Bits": Score(bits["standard"])}
    for effort in ("standard", "fast") if bench.baseline else ():
        row[f"{effort.title()} speed-up"] = seconds["baseline"] / seconds[effort]
        row[f"{effort.title()} bits, %"] = 100 * (bits[effort] / bits["baseline"] - 1)
    return row | {
        "Fast speed-up over Infomap": infomap.seconds / seconds["fast"],
        "Fast bits over Infomap's, %": 100 * (bits["fast"] / infomap.facts["codelength"] - 1),
    }


def _with_mean(rows: list[Row]) -> list[Row]:
    def mean(column: str) -> float:
        cells: list[Any] = [row[column] for row in rows]
        if column.endswith("%"):
            return 100 * (geometric_mean(1 + cell / 100 for cell in cells) - 1)
        return geometric_mean(cells)

    ratios = [key for row in rows[:1] for key in row if "speed-up" in key or key.endswith("%")]
    return rows and [*rows, {"Input": "Geometric mean", **{key: mean(key) for key in ratios}}]


def _thorough(bench: Bench, name: str, source: Input) -> Row:
    search = {"source": source, "seed": 1, "threads": 1}
    before = bench.other_build(ours.find_modules, trials=BASELINE_TRIALS, **search)
    ten, more = (
        bench.ours(ours.find_modules, effort="thorough", trials=trials, **search)
        for trials in (THOROUGH_TRIALS, 3 * THOROUGH_TRIALS)
    )
    return {
        "Input": name,
        "Baseline bits": Score(before.facts["codelength"]),
        "Bits": Score(ten.facts["codelength"]),
        "Share of the time": ten.seconds / before.seconds,
        f"Bits at {3 * THOROUGH_TRIALS} trials": Score(more.facts["codelength"]),
    }


def _beside_peers(bench: Bench, name: str, source: Input) -> Iterator[Row]:
    def write(path: Path) -> None:
        ends = source.read().flow().expand().to_numpy()[:, :2]
        links = np.unique(ends, return_inverse=True)[1].reshape(-1, 2)
        np.save(path, np.unique(np.sort(links), axis=0))

    path = bench.file(f"{source.path.stem}-links.npy", write)
    tasks: dict[str, tuple[Task, dict[str, Any]]] = {
        "modularity, standard": (ours.modularity, {"source": source}),
        "modularity, fast": (ours.modularity, {"source": source, "effort": "fast"}),
        "igraph's Leiden": (peers.leiden, {"path": path}),
        "NetworKit's PLM": (peers.plm, {"path": path}),
        "two-level map equation, fast": (
            ours.find_modules,
            {"source": source, "effort": "fast", "two_level": True, "trials": 1},
        ),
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
