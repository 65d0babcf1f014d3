"""How well known groups are recovered, and how often noise passes for structure."""

import time
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator
from itertools import islice
from statistics import mean
from typing import Any

import numpy as np

import eddies
from benches import features, labelled
from benches.groupers import PEERS, Groups, leiden
from benches.harness import Bench
from benches.table import Row, Table

MOST_EXPANDED = 2_000_000
"""Peers get no larger expansion than this."""
NEAR_BEST = 0.5
"""Candidates with less than this share of the best gain are not searched for the best match."""
NOTE = (
    "Adjusted mutual information with the known groups, as a mean over seeds. Time is that of "
    "select_modules over that of the default find_modules, on one thread."
)


def run(bench: Bench) -> Iterator[Table]:
    suites: list[tuple[str, Iterator[tuple[str, Any]], Any]] = [
        ("Real networks", labelled.real_networks(bench.data), _row),
        ("Real hypergraphs", labelled.real_hypergraphs(bench.data), _row),
        ("More hypergraphs, and two-mode data", labelled.real_higher_order(bench.data), _row),
        ("Real multilayer networks", labelled.real_multilayer(bench.data), _row),
        ("Planted networks", labelled.planted_networks(), _row),
        ("Planted layers", labelled.planted_layers(), _row),
        ("Other planted data", labelled.planted_others(bench.data), _row),
        ("Features", features.cases(), _feature_row),
    ]
    for title, cases, row in suites:
        wanted = (case for case in cases if bench.wants(f"{title} {case[0]}"))
        rows = [row(bench, name, make()) for name, make in islice(wanted, bench.quick or None)]
        yield Table(title, rows and [*rows, _means("mean", rows)], NOTE)
    yield Table(
        "Noise", [_noise(bench, kind) for kind in labelled.NOISE if bench.wants(f"noise {kind}")]
    )
    if bench.wants("null p-values"):
        # The null model does not keep a table's one value for each row and column.
        kinds = (kind for kind in labelled.NOISE if kind != "table")
        yield Table("p-values on the null model", [_p_values(bench, kind) for kind in kinds])


def match(found: Groups, truth: Groups) -> float:
    """Adjusted mutual information, on the states that both know."""
    from sklearn.metrics import adjusted_mutual_info_score

    states = [state for state in found if state in truth]
    sides = ([str(side[state]) for state in states] for side in (truth, found))
    return float(adjusted_mutual_info_score(*sides))


def _by_node(found: Groups, visits: dict[Any, float]) -> Groups:
    """Each node in the group with most of its flow, from the groups of ``(node, layer)``."""
    flows: defaultdict[Hashable, Counter[Hashable]] = defaultdict(Counter)
    for state, group in found.items():
        flows[state[0]].update({group: visits[state]})
    return {node: groups.most_common(1)[0][0] for node, groups in flows.items()}


def _row(bench: Bench, name: str, case: labelled.Labelled) -> Row:
    flow, runs = case.data.flow(), []
    visits = flow.visit_rates
    knows_nodes = visits.keys().isdisjoint(case.truth)

    def score(found: Groups) -> float:
        return match(_by_node(found, visits) if knows_nodes else found, case.truth)

    for seed in bench.seeds:
        start = time.process_time()
        selected = eddies.select_modules(case.data, seed=seed, threads=1, progress=False)
        middle = time.process_time()
        default = eddies.find_modules(case.data, seed=seed, threads=1, progress=False)
        ratio = (middle - start) / (time.process_time() - middle)
        row: Row = {
            "select_modules": score(selected.membership()),
            "best candidate": max(score(it.membership()) for it in _rivals(selected)),
            "find_modules": score(default.membership()),
        }
        for peer, group in PEERS.items():
            found = group(flow, seed) if flow.expanded_size <= MOST_EXPANDED else None
            row[peer] = None if found is None else score(found)
        runs.append(row | {"time": ratio})
    return _means(name, runs)


def _feature_row(bench: Bench, name: str, case: features.Samples) -> Row:
    from sklearn.cluster import HDBSCAN

    from eddies.sklearn import FlowClustering

    (samples, truth), runs = case, []
    for seed in bench.seeds:
        fitted = FlowClustering(random_state=seed).fit(samples)
        found = {
            "FlowClustering": fitted.labels_,
            "markov_time=3": FlowClustering(markov_time=3, random_state=seed).fit_predict(samples),
            "Leiden": leiden(fitted.partition_.flow, seed).values(),
            "HDBSCAN": HDBSCAN(copy=True).fit_predict(samples),
        }
        row: Row = {
            method: match(dict(enumerate(labels)), dict(enumerate(truth)))
            for method, labels in found.items()
        }
        runs.append(row)
    return _means(name, runs)


def _rivals(selected: eddies.Partition) -> Iterator[eddies.Partition]:
    validation = selected.validation
    assert validation is not None
    gains = validation.to_polars()["gain"].to_numpy()
    yield selected
    for row in np.flatnonzero(gains > NEAR_BEST * gains.max()).tolist():
        yield validation.partition(row, threads=1, progress=False)


def _means(name: str, rows: list[Row]) -> Row:
    """A column that lacks some rows has no mean."""
    columns: dict[str, list[Any]] = {key: [row.get(key) for row in rows] for key in rows[0]}
    columns.pop("input", None)
    means = {key: round(mean(cells), 3) for key, cells in columns.items() if None not in cells}
    return {"input": name, **means}


def _noise(bench: Bench, kind: str) -> Row:
    runs = {200: 2} if bench.quick else {200: 60, 2000: 30, 20_000: 5}
    if kind == "table":
        # Each of its hyperedges holds a share of all nodes, so large ones take long.
        runs = {200: runs[200]}
    row: Row = {"kind": kind}
    for nodes, count in runs.items():
        results = [
            eddies.select_modules(labelled.noise(kind, nodes, seed), seed=seed, progress=False)
            for seed in range(count)
        ]
        called = sum(result.num_modules > 1 for result in results)
        row[f"significant, {nodes:,} nodes"] = f"{called} of {count}"
    return row


def _p_values(bench: Bench, kind: str) -> Row:
    """Ends that are drawn independently are equally likely in any order, given the degrees."""
    found = [
        eddies.significance(
            eddies.find_stable_modules(labelled.noise(kind, 60, seed), linearized=True, trials=1),
            samples=19,
            seed=seed,
            threads=1,
            progress=False,
        ).p_value
        for seed in range(5 if bench.quick else 200)
    ]
    shares = {f"p <= {bound}": mean(p <= bound for p in found) for bound in (0.05, 0.25, 0.5, 0.75)}
    return {"kind": kind, **{name: float(share) for name, share in shares.items()}}
