"""``select_modules`` finds planted groups, and nothing in noise."""

import json
import math
import pickle
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations

import pytest

import eddies
from results import samples


def cliques(count, size):
    groups = [range(start, start + size) for start in range(0, count * size, size)]
    return [pair for group in groups for pair in combinations(group, 2)]


def test_the_gain_of_separate_cliques_is_the_entropy_of_their_labels():
    validation = eddies.select_modules(eddies.Network(cliques(8, 12))).validation
    assert validation.gain == pytest.approx(math.log2(8), abs=0.01)
    assert validation.interval[0] <= validation.gain <= validation.interval[1]


def test_a_step_across_sides_is_compared_with_the_other_side_alone():
    blocks = [(u, v) for u in range(40) for v in range(8) if (u < 20) == (v < 4)]
    assert eddies.select_modules(eddies.BipartiteNetwork(blocks)).validation.gain == pytest.approx(
        1, abs=0.02
    )


@pytest.mark.parametrize(
    "data",
    [
        eddies.Network([(u, v)[:: (-1) ** (u + v)] for u, v in cliques(3, 9)], directed=True),
        eddies.StateNetwork(
            {state: state % 9 for state in range(27)}, cliques(3, 9), directed=False
        ),
        eddies.MultilayerNetwork(
            [*(("a", *pair) for pair in cliques(3, 9)), ("b", 0, 1)], [("a", 0, "b", 1)]
        ),
    ],
)
def test_other_kinds_of_data(data):
    assert eddies.select_modules(data).num_modules == 3


def test_links_that_are_listed_again_do_not_predict_each_other():
    rows = samples.random_network(0, 6).flow().expand().select("source", "target").rows()
    for data in (
        eddies.Network(rows * 2, directed=True),
        eddies.Hypergraph(rows),
        eddies.MultilayerNetwork({"a": rows, "b": rows}),
    ):
        assert not eddies.select_modules(data).validation.significant


def test_any_candidate_can_be_taken():
    partition = eddies.select_modules(samples.two_scales(0), seed=3)
    validation, table = partition.validation, partition.validation.to_polars()
    assert partition.num_modules == 16
    assert table["chosen"].arg_true().to_list() == [validation.chosen]
    assert set(table["objective"]) == {"map", "stability"}
    assert validation.partition(validation.chosen).assignments == partition.assignments
    coarse = validation.partition((table["modules"] - 4).abs().arg_min())
    assert (coarse.num_modules, coarse.validation) == (4, None)
    with pytest.raises(eddies.InputError, match="row must be"):
        validation.partition(len(table))


def test_threads_executors_and_progress_change_nothing():
    data, heard = samples.two_scales(1), []
    one = eddies.select_modules(data, threads=1, progress=lambda *step: heard.append(step))
    with ThreadPoolExecutor(2) as pool:
        others = [
            eddies.select_modules(data, threads=3),
            eddies.select_modules(data, executor=pool),
        ]
    for other in [*others, pickle.loads(pickle.dumps(one))]:
        samples.assert_same(one, other)
        assert one.validation.to_polars().equals(other.validation.to_polars())
    assert heard == sorted(heard) and heard[-1][0] == heard[-1][1]


@pytest.mark.parametrize("data", [samples.two_scales(0), samples.random_network(0, 6)])
def test_the_validation_is_saved_with_the_partition(data, tmp_path):
    partition = eddies.select_modules(data)
    partition.save(tmp_path / "a.eddies")
    loaded = eddies.load(tmp_path / "a.eddies")
    samples.assert_same(loaded, partition)
    assert repr(loaded.validation) == repr(partition.validation)
    samples.assert_same(loaded.validation.partition(0), partition.validation.partition(0))
    partition.save(tmp_path / "a.json")
    written = json.loads((tmp_path / "a.json").read_text())["validation"]
    assert written["gain"] == partition.validation.gain


def test_the_plot_shows_every_candidate(tmp_path):
    partition = eddies.select_modules(samples.two_scales(0))
    ax = eddies.plot.validation(partition, path=tmp_path / "a.png")
    drawn = [gain for curve in ax.containers for gain in curve[0].get_ydata()]
    assert drawn == partition.validation.to_polars()["gain"].to_list()
    with pytest.raises(eddies.InputError, match="only select_modules"):
        eddies.plot.validation(eddies.find_modules(samples.triangles()))


def test_too_little_data():
    with pytest.raises(eddies.InputError, match="too small to split: it has 7 different"):
        eddies.select_modules(eddies.Network(samples.TRIANGLES * 5))
