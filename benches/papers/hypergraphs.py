"""Eriksson et al. 2021: eight walks on three hypergraphs."""

from collections.abc import Callable, Iterator
from typing import Any

import eddies
from benches import datasets
from benches.harness import Bench
from benches.papers.figures import panels
from benches.published import HYPERGRAPHS, WALKS, WalkFigures
from benches.table import Row, Score, Table


def run(bench: Bench) -> Iterator[Table]:
    if bench.wants("schematic"):
        data = datasets.hypergraph(bench.data, "hypergraphs/schematic.txt")
        yield _table(bench, "schematic", data, _schematic, trials=10, two_level=True)
    if bench.wants("collaboration"):
        data = datasets.collaboration(bench.data)
        yield _table(
            bench, "collaboration", data, _collaboration, trials=10 if bench.quick else 100
        )
    if bench.wants("fossils") and not bench.quick:
        data = datasets.hypergraph(bench.data, "hypergraphs/fossils.txt")
        yield _table(bench, "fossils", data, _fossils, trials=20)


def _schematic(figures: WalkFigures) -> Row:
    return {
        "Published bits": Score(figures.schematic),
        "Published modules": figures.schematic_modules,
        "Published overlap": f"{figures.schematic_overlap:.3f}",
    }


def _collaboration(figures: WalkFigures) -> Row:
    return {
        "Published bits": Score(figures.collaboration),
        "Infomap 2.16 bits": Score(figures.collaboration_infomap),
    }


def _fossils(figures: WalkFigures) -> Row:
    return {"Published bits": Score(figures.fossils)}


def _table(
    bench: Bench,
    name: str,
    data: eddies.Hypergraph,
    theirs: Callable[[WalkFigures], Row],
    **search: Any,
) -> Table:
    found = {walk: eddies.find_modules(data.flow(**WALKS[walk]), **search) for walk in WALKS}
    paces = ("lazy", "non-lazy")
    with panels(bench, f"{name}-walks", paces, size=(8, 6)) as axes:
        for panel, pace in zip(axes, paces, strict=True):
            walks = {w.split()[1]: found[w] for w in WALKS if w.split()[0] == pace}
            eddies.plot.alluvial(walks, ax=panel)
    rows: list[Row] = [
        {
            "Walk": walk,
            "States": partition.flow.num_states,
            "Top modules": partition.num_modules,
            "Leaf modules": partition.num_leaf_modules,
            "Levels": partition.levels,
            "Overlap": f"{partition.overlap:.3f}",
            "Bits": Score(partition.codelength),
            **theirs(HYPERGRAPHS[walk]),
        }
        for walk, partition in found.items()
    ]
    return Table(f"Eriksson et al. 2021: {name}, {search['trials']} trials", rows)
