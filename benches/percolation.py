"""Hyperedge percolation, its scaling, and the hyperbolic generator."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from benches.harness import Bench
from benches.measure import Clock, Facts, peak_bytes
from benches.published import MODULAR_COMMUNITIES, Setting
from benches.table import Row, Table

if TYPE_CHECKING:
    from eddies import Cover, Hypergraph

WALMART: tuple[Setting, ...] = (
    ("large", 3, 2),
    ("large", 5, 3),
    ("small", 5, 0.75),
    ("small", 25, 0.9),
)
SCALING: tuple[Setting, ...] = (("large", 4, 3), ("small", 5, 0.75))
SHAPES = ("hyperbolic", "a hub", "twigs on a giant")
REPEATS = 20
"""How often a call that takes about a millisecond is run, to be timed at all."""


def percolate(hypergraph: "Hypergraph", setting: Setting) -> "Cover":
    import eddies

    form, size, overlap = setting
    if form == "large":
        return eddies.percolate_large(hypergraph, size, int(overlap), threads=1)
    return eddies.percolate_small(hypergraph, size, overlap, threads=1)


def read_edges(path: Path) -> list[list[int]]:
    lines = path.read_text().replace(",", " ").splitlines()
    return [[int(node) for node in line.split()] for line in lines]


def with_eddies(clock: Clock, *, path: Path, setting: Setting, repeats: int = 1) -> Facts:
    import eddies

    hypergraph = eddies.Hypergraph(read_edges(path))
    with clock.running():
        covers = [percolate(hypergraph, setting) for _ in range(repeats)]
    return {"communities": len(covers[0]), "memberships": sum(covers[0].sizes)}


def build(shape: str, edges: int) -> "Hypergraph":
    """About this many hyperedges. The last two shapes are quadratic for a plain search."""
    import eddies

    if shape == "hyperbolic":
        return eddies.generate.hyperbolic_hypergraph(edges, mean_degree=5).data
    if shape == "a hub":
        return eddies.Hypergraph([(-1, *range(3 * i, 3 * i + 3)) for i in range(edges)])
    twigs = [(i, *range(-3 * i - 3, -3 * i)) for i in range(edges // 2)]
    return eddies.Hypergraph(twigs + [(i, i + 1) for i in range(edges // 2)])


def at_size(clock: Clock, *, shape: str, edges: int) -> Facts:
    import eddies  # noqa: F401  (so that the baseline includes it)

    baseline = peak_bytes()
    hypergraph = build(shape, edges)
    with clock.running():
        for setting in SCALING:
            percolate(hypergraph, setting)
    return {"added_bytes": peak_bytes() - baseline}


def generate(clock: Clock, *, nodes: int) -> Facts:
    import eddies

    with clock.running():
        hypergraph, _ = eddies.generate.hyperbolic_hypergraph(nodes, sizes=(2, 18))
    return {"hyperedges": hypergraph.num_edges, "memberships": hypergraph.num_memberships}


def label(setting: Setting) -> str:
    return ", ".join(map(str, setting))


def modular_table(bench: Bench) -> Table:
    table = Table("Percolation of the published hypergraphs", note="One thread.")
    for name, settings in list(MODULAR_COMMUNITIES.items())[: 1 if bench.quick else None]:
        path = bench.data(f"percolation/{name}.txt")
        for setting in list(settings)[:: 2 if bench.quick else 1]:
            ours = bench.ours(with_eddies, path=path, setting=setting, repeats=REPEATS)
            row: Row = {"File": path.stem, "Setting": label(setting)}
            row["Communities"] = int(ours.facts["communities"])
            table.rows.append(row | {"Milliseconds": 1e3 * ours.seconds / REPEATS})
    return table


def walmart_table(bench: Bench) -> Table:
    table = Table("Percolation of walmart-trips", note="One thread. Memory covers the process.")
    path = bench.data("hypergraphs/hyperedges-walmart-trips.txt")
    for setting in WALMART[::2] if bench.quick else WALMART:
        ours = bench.ours(with_eddies, path=path, setting=setting)
        counts = {name.capitalize(): int(count) for name, count in ours.facts.items()}
        table.rows.append(
            {"Setting": label(setting), **counts, "s": ours.seconds, "MB": ours.megabytes}
        )
    return table


def scaling_table(bench: Bench) -> Table:
    edges = 10_000 if bench.quick else 100_000
    table = Table(
        f"Percolation of {edges:,} hyperedges, and of ten times as many",
        note=f"Both forms in turn ({'; '.join(map(label, SCALING))}), on one thread. Memory is "
        "the rise of the process's peak, and includes building the hypergraph.",
    )
    for shape in SHAPES[:1] if bench.quick else SHAPES:
        few, many = (bench.ours(at_size, shape=shape, edges=n) for n in (edges, 10 * edges))
        added = many.facts["added_bytes"]
        table.rows.append(
            {
                "Hypergraph": shape,
                "Larger, s": many.seconds,
                "Times the time": many.seconds / few.seconds,
                "Larger, MB": added / 1e6,
                "Times the memory": added / max(few.facts["added_bytes"], 1),
            }
        )
    return table


def generator_table(bench: Bench) -> Table:
    nodes = 50_000 if bench.quick else 1_000_000
    ours = bench.ours(generate, nodes=nodes)
    counts = {name.capitalize(): int(count) for name, count in ours.facts.items()}
    row: Row = {
        "Nodes": nodes,
        **counts,
        "s": ours.seconds,
        "CPU s": ours.cpu_seconds,
        "MB": ours.megabytes,
    }
    note = "Mean degree 10, binomial sizes from 2 to 18, every core."
    return Table("Generating a hyperbolic hypergraph", [row], note)


def run(bench: Bench) -> Iterator[Table]:
    tables = {
        "percolation modular": modular_table,
        "percolation walmart-trips": walmart_table,
        "percolation scaling": scaling_table,
        "hyperbolic generator": generator_table,
    }
    return (table(bench) for case, table in tables.items() if bench.wants(case))
