"""Long names, times and column names can be read in pictures."""

from datetime import UTC, datetime, timedelta
from itertools import pairwise, product

import networkx as nx
import numpy as np
import polars as pl
import pytest

import eddies
from eddies import plot
from eddies.plot._names import layer_names, shortened

pytest.importorskip("matplotlib").use("agg")
pytestmark = pytest.mark.filterwarnings("error")

PARTS = ["parser", "printer", "planner", "storage"]
FILES = [[f"product/source/components/{part}/{name}.py" for name in "abc"] for part in PARTS]


def texts(ax):
    ax.figure.draw_without_rendering()
    return [text.get_text().replace("\n", "") for text in ax.texts]


def test_shortened_names_keep_what_tells_them_apart():
    assert shortened([FILES[0][0], FILES[1][0], "short"]) == [
        "…parser/a.py",
        "…printer/a.py",
        "short",
    ]
    filler = "x" * 40
    hidden = [f"{a}/{filler}/{b}/{filler}/{c}/{filler}" for a, b, c in product("12", repeat=3)]
    assert len(set(shortened(hidden))) == len(hidden)
    assert ["/1/" in it for it in shortened([hidden[0], hidden[2], hidden[7]])[:2]] == [True, False]
    assert shortened([filler, filler, "a\nb"], 9, "pqr") == [
        "xxx…xxxxx (p)",
        "xxx…xxxxx (q)",
        "a b",
    ]


@pytest.mark.parametrize("draw", [plot.modules, lambda found: plot.alluvial([found, found])])
def test_modules_are_told_apart(draw):
    found = eddies.find_modules(eddies.Hypergraph(FILES))
    assert {f"…{part}/a.py" for part in PARTS} <= set(texts(draw(found)))
    alike = found.with_names({1: "Core", 3: "Core"})
    assert {"Core (1)", "Core (3)"} <= set(texts(draw(alike)))


@pytest.mark.parametrize(
    ("layers", "names"),
    [
        ([1_353_303_380, 1_353_389_780], ["2012-11-19", "2012-11-20"]),
        ([1_353_303_380_000, 1_353_306_980_000], ["2012-11-19 05:36", "2012-11-19 06:36"]),
        ([*np.array(["2020-01-01", "2020-01-08"], "M8[ns]")], ["2020-01-01", "2020-01-08"]),
        ([2019, 2020], [2019, 2020]),
    ],
)
def test_layers_that_are_times(layers, names):
    assert layer_names(layers)[0] == names


def test_a_timeline_shows_dates_and_every_module_in_its_legend():
    times = [datetime(2024, 3, 1, tzinfo=UTC) + timedelta(hours=12 * at) for at in range(3)]
    events = [(time, *pair) for time in times for pair in ("ab", "cd")]
    found = eddies.find_modules(eddies.MultilayerNetwork.from_events(events, window="12h"))
    ax = plot.timeline(found.with_names({1: "Same", 2: "Same"}))
    assert {"2024-03-01", "2024-03-02", "00:00", "12:00"} <= set(texts(ax))
    assert [it.get_text() for it in ax.get_legend().get_texts()] == ["Same (1)", "Same (2)"]


def test_a_matrix_has_room_for_its_names_and_takes_its_titles_from_the_columns():
    rows = [(f"plant {at}", f"insect {at + step}") for at in range(68) for step in (0, 1)]
    frame = pl.DataFrame(rows, ["plant", "pollinator"], orient="row")
    ax = plot.matrix(eddies.BipartiteNetwork(frame))
    assert (ax.get_ylabel(), ax.get_xlabel()) == ("plant (68)", "pollinator (69)")
    ax.figure.draw_without_rendering()
    for labels in (ax.get_xticklabels(), ax.get_yticklabels()):
        assert labels[0].get_fontsize() > 6.5
        assert not any(a.overlaps(b) for a, b in pairwise(it.get_window_extent() for it in labels))
    ax = plot.matrix(eddies.Network([(1, 2), (2, 1)], directed=True))
    assert (ax.get_ylabel(), ax.get_xlabel()) == ("Source nodes (2)", "Target nodes (2)")


def test_a_scan_is_drawn_with_the_modules_that_it_counts():
    alluvial = pytest.importorskip("alluvial")
    scan = eddies.scan(nx.ring_of_cliques(40, 6), markov_time=[1], trials=1)
    [found] = scan.partitions
    assert found.num_modules < found.num_leaf_modules
    for level, count in (({}, found.num_leaf_modules), ({"level": 1}, found.num_modules)):
        [column] = alluvial.get_artists(
            plot.alluvial(scan, max_modules=50, **level)
        ).geometry.networks
        assert len(column.modules) == count
