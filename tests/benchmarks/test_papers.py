"""The parts of `python -m benches.papers` that decide what its tables and pictures say."""

import pytest

import eddies
from benches import datasets
from benches.harness import Bench
from benches.papers import periods, planted_layers, stability
from benches.papers.hypergraphs import mean_levels


def test_the_zoo_modules_that_match_the_classes_are_the_papers(data_dir, tmp_path):
    pytest.importorskip("alluvial")
    (table,) = stability.run(Bench(tmp_path, data_dir, quick=True, only=("zoo",), figures=tmp_path))
    ranked = sorted(table.rows, key=lambda row: -row["NMI with the classes"])
    best = {(row["Method"], row["Size bias"]) for row in ranked[:2]}
    assert best == {("stability", -2), ("map equation", -4)}
    assert {path.name for path in tmp_path.iterdir()} == {"zoo-scales.png", "zoo-alluvial.png"}


def test_every_genus_has_a_period(data_dir):
    fossils = datasets.hypergraph(data_dir.joinpath, "hypergraphs/fossils.txt")
    found = periods.periods_of_genera(data_dir.joinpath, fossils)
    assert set(found) == set(fossils.nodes)
    by_name = {fossils.names[genus]: period for genus, period in found.items()}
    assert (by_name["Olenellus"], by_name["Inoceramus"]) == ("Cambrian", "Cretaceous")


def test_faunas_get_distinct_names_and_small_ones_are_pooled():
    ages = ["Jurassic"] * 4 + ["Triassic"] * 4 + ["Permian"] * 13
    modules = [1] * 8 + [2] * 6 + [3] * 5 + [4, 5]
    names = periods.faunas(dict(enumerate(modules)), dict(enumerate(ages)))
    expected = ["Triassic-Jurassic", "Permian", "Permian 2", "under 5 genera", "under 5 genera"]
    assert [names[genus] for genus in (0, 8, 14, 19, 20)] == expected


def test_only_the_multilayer_walk_joins_the_layers():
    methods = planted_layers.METHODS
    found = {name: planted_layers.mean_nmi(method, 1, 2, 1) for name, method in methods.items()}
    assert found == pytest.approx({"multilayer": 1, "expanded": 2 / 3, "single": 2 / 3}, abs=0.03)


def test_levels_are_averaged_by_flow():
    ring = eddies.Network([(1, 2), (2, 3), (3, 4), (4, 1)])
    partition = eddies.evaluate(ring, {1: (1, 1), 2: (1, 2), 3: (2,), 4: (2,)})
    assert mean_levels(partition) == pytest.approx(2.5)
