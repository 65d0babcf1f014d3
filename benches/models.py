"""The further models beside Infomap's, and their memory where expanding would be huge."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

import eddies
from benches import model_peer, planted
from benches.harness import Bench, MissingDataError
from benches.measure import Clock, Facts, typical
from benches.ours import Input
from benches.race import NOTE, Race, race
from benches.table import Row, Table

VARIED = {"variable_markov_time": True}
NETWORKS: dict[str, tuple[str, dict[str, Any], dict[str, Any]]] = {
    "regularization": ("--regularized", {"regularization": 1}, {}),
    "regularization, directed": ("-d --regularized", {"regularization": 1}, {}),
    "entropy correction": ("--entropy-corrected", {}, {"entropy_correction": 1}),
    "metadata": ("--meta-data-rate 0.5", {}, {"metadata_rate": 0.5}),
    "variable Markov time": ("--variable-markov-time", VARIED, {}),
    "variable Markov time, directed": ("-d --variable-markov-time", VARIED, {}),
    "node weights": ("-d --to-nodes", {"teleport_to": "nodes"}, {}),
    "raw flow": ("--flow-model rawdir", {"raw": True}, {}),
    "filters": (
        "--no-self-links --weight-threshold 2",
        {"self_links": False, "weight_threshold": 2},
        {},
    ),
}
"""Infomap's flags, and our options of the walk and of the map equation."""


def run(bench: Bench) -> Iterator[Table]:
    links = 100_000 if bench.quick else 300_000
    races = [_on_a_network(bench, name, links) for name in filter(bench.wants, NETWORKS)]
    layers = planted.multilayer(bench, 100_000, 20)
    if bench.wants("relax limit"):
        source = replace(layers, walk={"relax_limit": 2, "teleport_to": "states"})
        path = bench.file("layers.net", layers.read().save)
        races.append(_race(bench, "relax limit", source, path, "--multilayer-relax-limit 2", {}))
    if bench.wants("layer similarity"):
        source = replace(layers, walk={"similarity": True})
        races.append(race(bench, "layer similarity", source, trials=1))
    note = (
        f"Networks have {links:,} weighted links, and the 20 layers 100,000. Infomap's similarity "
        f"is another model, so it gets our expanded network there. {NOTE}"
    )
    yield Table("Further models, one thread", [each.row() for each in races], note)
    yield Table("Memory of further models", list(_memory(bench)))
    if bench.wants("directed stability"):
        yield Table("Exact stability, one trial on one thread", list(_stability(bench)))


def _on_a_network(bench: Bench, name: str, links: int) -> Race:
    flags, walk, terms = NETWORKS[name]
    path = bench.file(f"weighted-{links}.net", lambda path: _write_network(bench, links, path))
    if "metadata_rate" in terms:
        clu = bench.file(f"metadata-{links}.clu", lambda clu: _write_metadata(path, clu))
        flags, terms = f"{flags} --meta-data {clu}", terms | {"metadata": clu}
    source = Input(path, {"directed": flags.startswith(("-d", "--flow-model"))}, walk)
    return _race(bench, name, source, path, flags, terms)


def _race(
    bench: Bench, name: str, source: Input, path: Path, flags: str, terms: dict[str, Any]
) -> Race:
    mine, theirs = [], []
    for seed in bench.seeds:
        search = {"trials": 1, "seed": seed, "threads": 1}
        mine.append(bench.ours(find_modules, source=source, **terms, **search))
        theirs.append(bench.peer(model_peer.infomap, path=path, flags=flags, **search))
    return Race(name, 1, typical(mine), typical(theirs))


def _write_network(bench: Bench, links: int, path: Path) -> None:
    """Planted groups, with weights from 1 to 5 on links and on nodes."""
    ends, random = (
        np.loadtxt(planted.network(bench, links).path, np.int64),
        np.random.default_rng(0),
    )
    with path.open("w") as file:
        file.write("*Vertices\n")
        file.writelines(f'{u} "{u}" {random.integers(1, 6)}\n' for u in np.unique(ends))
        file.write("*Links\n")
        np.savetxt(file, np.column_stack([ends, random.integers(1, 6, links)]), "%d")


def _write_metadata(network: Path, path: Path) -> None:
    """Five categories, which follow the modules for four nodes in five."""
    modules = eddies.find_modules(eddies.read(network), trials=1).membership(-1)
    random = np.random.default_rng(0)
    categories = {u: m if random.random() < 0.8 else random.integers(5) for u, m in modules.items()}
    path.write_text("".join(f"{node} {1 + it % 5}\n" for node, it in categories.items()))


def find_modules(
    clock: Clock, *, source: Input, metadata: Path | None = None, **options: Any
) -> Facts:
    data, categories = source.read(), None if metadata is None else eddies.read(metadata)
    with clock.running():
        flow = data.flow(**source.walk)
        found = eddies.find_modules(flow, metadata=categories, progress=False, **options)
    return {"codelength": found.codelength, "bytes": flow.nbytes, "expanded": flow.expanded_size}


def _memory(bench: Bench) -> Iterator[Row]:
    def giant(size: int) -> Input:
        data = eddies.DirectedHypergraph([(range(size // 2), range(size // 2, size))])
        return Input(bench.file(f"directed-{size}.net", data.save))

    def windows(size: int, limit: int) -> Input:
        return replace(planted.multilayer(bench, size, 1000), walk={"relax_limit": limit})

    cases = [
        *(
            (f"1,000 layers, relax limit {k}", n, windows(n, k))
            for n, k in ((25_000, 50), (100_000, 50))
        ),
        *(("one directed hyperedge", size, giant(size)) for size in (20_000, 200_000)),
    ]
    for name, size, source in cases:
        if bench.wants(name):
            taken = bench.ours(find_modules, source=source, trials=1, threads=1)
            yield {
                "Input": name,
                "Links or memberships": size,
                "Expanded links, at most": int(taken.facts["expanded"]),
                "s": taken.seconds,
                "Flow bytes each": taken.facts["bytes"] / size,
                "Peak MB": taken.megabytes,
            }


def _stability(bench: Bench) -> Iterator[Row]:
    sizes = (20_000, 100_000) if bench.quick else (20_000, 100_000, 300_000)
    paths = {f"{links:,} planted links": planted.network(bench, links).path for links in sizes}
    with suppress(MissingDataError):
        paths["Wiki-Vote"] = bench.data("networks/Wiki-Vote.txt")
    for name, path in paths.items():
        sources = [Input(path, {"kind": "network", "directed": it}) for it in (False, True)]
        both, one = (bench.ours(exact_stability, source=source, threads=1) for source in sources)
        yield {
            "Input": name,
            "Undirected, s": both.seconds,
            "Directed, s": one.seconds,
            "CPU ratio": one.cpu_seconds / both.cpu_seconds,
        }


def exact_stability(clock: Clock, *, source: Input, threads: int) -> Facts:
    data = source.read()
    with clock.running():
        found = eddies.find_stable_modules(data, trials=1, threads=threads, progress=False)
    return {"stability": found.stability}
