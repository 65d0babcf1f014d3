"""A selection that a multilayer network's aggregate won, and what is done with it afterwards."""

import random

import pytest

import eddies


@pytest.fixture(scope="module")
def rows():
    """Four groups of 30, whose links are dealt into twelve layers at random."""
    draw = random.Random(0)
    pairs = [(a, b) for a in range(120) for b in range(a)]
    links = [(a, b) for a, b in pairs if draw.random() < (0.3 if a // 30 == b // 30 else 0.07)]
    return [(draw.randrange(12), *link) for link in links]


@pytest.fixture(scope="module")
def selected(rows):
    partition = eddies.select_modules(eddies.MultilayerNetwork(rows))
    assert partition.validation.coupling == "aggregate"
    return partition


def test_its_samples_are_searched_on_the_aggregate_too(selected):
    assert eddies.significance(selected, samples=9).p_value == 0.1


def test_an_update_keeps_each_node_in_one_module(rows, selected):
    changed = [*rows[10:], *((0, node, 119 - node) for node in range(10))]
    assert eddies.update(selected, eddies.MultilayerNetwork(changed)).modules_per_node == 1


def test_a_node_in_no_layer_changes_no_module(rows, selected):
    with_lone = eddies.select_modules(eddies.MultilayerNetwork(rows, nodes=[*range(120), "lone"]))
    assert with_lone.num_modules == selected.num_modules == 4
