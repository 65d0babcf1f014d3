"""Eriksson et al. 2021: eight walks on three hypergraphs."""

from collections.abc import Hashable, Iterator, Mapping
from typing import Any, Final, TypeAlias

import numpy as np
import polars as pl

import eddies
from benches import datasets
from benches.harness import Bench
from benches.papers.figures import panels
from benches.papers.periods import periods_of_genera
from benches.published import (
    EXPANDED_LINKS,
    EXPANDED_STATES,
    FOSSILS_BIPARTITE,
    HYPERGRAPHS,
    SHAPES,
    WALKS,
)
from benches.table import Row, Score, Table

Found: TypeAlias = dict[str, eddies.Partition]

PACES: Final = ("lazy", "non-lazy")
DEEPER: Final = (
    "The paper's figures are in brackets. Where our codelength is shorter, the search found "
    "another hierarchy: the top modules and the depth differ most."
)


def run(bench: Bench) -> Iterator[Table]:
    if bench.wants("schematic"):
        yield _schematic(bench)
    if bench.wants("collaboration"):
        yield _collaboration(bench)
    if bench.wants("fossils") and not bench.quick:
        yield _fossils(bench)


def _search(data: eddies.Hypergraph, **options: Any) -> Found:
    return {name: eddies.find_modules(data.flow(**walk), **options) for name, walk in WALKS.items()}


def _schematic(bench: Bench) -> Table:
    found = _search(datasets.hypergraph(bench.data, "hypergraphs/schematic.txt"), two_level=True)
    _draw_walks(bench, "schematic", found, {})
    rows: list[Row] = [
        {
            **_size("schematic", walk, partition.flow),
            "Modules": f"{partition.num_modules} ({HYPERGRAPHS[walk].schematic_modules})",
            "Overlap": f"{partition.overlap:.2f} ({HYPERGRAPHS[walk].schematic_overlap:.2f})",
            "Bits": Score(partition.codelength),
            "Paper's bits": f"{HYPERGRAPHS[walk].schematic:.2f}",
        }
        for walk, partition in found.items()
    ]
    note = "The paper's figures are in brackets."
    return Table("Eriksson et al. 2021, Table I and Fig. 3: schematic, 10 trials", rows, note)


def _collaboration(bench: Bench) -> Table:
    trials = 10 if bench.quick else 100
    found = _search(datasets.collaboration(bench.data), trials=trials)
    _draw_walks(bench, "collaboration", found, {})
    _draw_overlaps(bench, found)
    mapped = ("lazy bipartite", "lazy similarity")
    with panels(bench, "collaboration-maps", mapped, (7.5, 7)) as axes:
        for panel, walk in zip(axes, mapped, strict=True):
            eddies.plot.modules(found[walk], ax=panel)
    rows: list[Row] = [
        {
            **_size("collaboration", walk, partition.flow),
            **_shape("collaboration", walk, partition, str(partition.levels)),
            "Paper's bits": str(HYPERGRAPHS[walk].collaboration),
            "Infomap 2.16 bits": Score(HYPERGRAPHS[walk].collaboration_infomap),
        }
        for walk, partition in found.items()
    ]
    title = f"Eriksson et al. 2021, Table II and Figs. 4, 5 and 7: collaboration, {trials} trials"
    return Table(title, rows, DEEPER)


def _fossils(bench: Bench) -> Table:
    data = datasets.hypergraph(bench.data, "hypergraphs/fossils.txt")
    found = _search(data, trials=20)
    _draw_walks(bench, "fossils", found, {"period": periods_of_genera(bench.data, data)}, level=-1)
    rows: list[Row] = [
        {
            "Walk": walk,
            "States": partition.flow.num_states,
            **_shape("fossils", walk, partition, f"{mean_levels(partition):.2f}"),
            "Paper's bits": str(FOSSILS_BIPARTITE.get(walk, HYPERGRAPHS[walk].fossils)),
            "Infomap 2.16 bits": (
                Score(HYPERGRAPHS[walk].fossils) if walk in FOSSILS_BIPARTITE else None
            ),
        }
        for walk, partition in found.items()
    ]
    note = (
        f"{DEEPER} Levels are averaged by flow. We count every module, the paper only non-trivial "
        "ones. Its two bipartite rows follow another flow than its other tables, so compare those "
        "with Infomap 2.16's lazy partition on this flow. The picture shows leaf modules."
    )
    return Table("Eriksson et al. 2021, Table III and Fig. 6: fossils, 20 trials", rows, note)


def mean_levels(partition: eddies.Partition) -> float:
    """The depth of the hierarchy, with the nodes as a level, averaged by flow."""
    leaves = partition.module_table().filter(pl.col("leaf"))
    return 1 + float(np.average(leaves["level"].to_numpy(), weights=leaves["flow"].to_numpy()))


def _size(name: str, walk: str, flow: eddies.Flow) -> Row:
    return {
        "Walk": walk,
        "States": f"{flow.num_states:,} ({EXPANDED_STATES[name][walk]:,})",
        "Links": f"{len(flow.expand()):,} ({EXPANDED_LINKS[name][walk]:,})",
    }


def _shape(name: str, walk: str, partition: eddies.Partition, levels: str) -> Row:
    paper = SHAPES[name][walk]
    return {
        "Top modules": f"{partition.num_modules} ({paper.top})",
        "Leaf modules": f"{partition.num_leaf_modules} ({paper.leaves})",
        "Levels": f"{levels} ({paper.levels})",
        "Overlap": f"{partition.overlap:.3f} ({paper.overlap:.3f})" if paper.overlap else None,
        "Bits": Score(partition.codelength),
    }


def _draw_walks(
    bench: Bench,
    name: str,
    found: Found,
    first: Mapping[str, Mapping[Hashable, str]],
    level: int = 1,
) -> None:
    """Alluvial diagrams of the walks, after any ``first`` column, which gives the colours."""
    with panels(bench, f"{name}-walks", PACES, (10, 5.5), rows=2) as axes:
        for panel, pace in zip(axes, PACES, strict=True):
            walks = {w.split()[1]: found[w] for w in WALKS if w.split()[0] == pace}
            eddies.plot.alluvial({**first, **walks}, level=level, max_modules=20, ax=panel)


def _draw_overlaps(bench: Bench, found: Found) -> None:
    """The ten authors with the highest overlap, averaged over the four multilayer walks."""
    overlaps = {
        walk: dict(partition.node_table().select("name", "overlap").iter_rows())
        for walk, partition in found.items()
        if WALKS[walk]["representation"] == "multilayer"
    }
    authors = sorted(
        overlaps["lazy multilayer"], key=lambda a: sum(o[a] for o in overlaps.values())
    )
    authors = authors[-10:]
    with panels(bench, "collaboration-overlap", ["most overlapping authors"], (6.5, 5)) as (panel,):
        for (walk, overlap), marker in zip(overlaps.items(), "os^D", strict=True):
            panel.plot([overlap[a] for a in authors], authors, marker, mfc="none", label=walk)
        panel.set_xlabel("effective number of modules")
        panel.grid(axis="y", alpha=0.3)
