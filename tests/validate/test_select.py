"""``select_modules`` finds planted groups, and nothing in noise."""

import json
import math
import pickle
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import combinations

import numpy as np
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


def layers(regrouped, degree, directed=False):
    """Three layers of 120 nodes in 4 groups. In each, some nodes are in another group."""
    random, links, truth = np.random.default_rng(0), [], {}
    for layer in range(3):
        groups = np.where(
            random.random(120) < regrouped, random.integers(4, size=120), np.arange(120) % 4
        )
        chance = np.where(groups[:, None] == groups, degree / 30, degree / 900)
        links += [
            (layer, u, v)
            for u, v in np.argwhere(np.triu(random.random((120, 120)) < chance, 1)).tolist()
        ]
        truth |= {
            (node, layer): (group, layer * (regrouped == 1)) for node, group in enumerate(groups)
        }
    if directed:
        links = [(layer, *(u, v)[:: (-1) ** (u // 4 + v // 4)]) for layer, u, v in links]
    data = eddies.MultilayerNetwork(links, directed=directed)
    return data, {state: str(truth[state]) for state in data.flow().states}


def table(columns=14, noise=0.25):
    """Two classes of 60 rows. Each column tells the class, but for some noise."""
    random, classes = np.random.default_rng(0), np.arange(120) % 2
    cells = (classes ^ (random.random((columns, 120)) < noise)).astype(bool)
    return eddies.Hypergraph([np.flatnonzero(it) for row in cells for it in (row, ~row)]), classes


@pytest.mark.parametrize("directed", [False, True])
def test_sparse_layers_with_shared_groups_get_the_modules_of_the_aggregate(directed):
    data, truth = layers(0, 3, directed)
    partition = eddies.select_modules(data)
    validation, rows = partition.validation, partition.validation.to_polars()
    assert rows.row(validation.chosen)[-2:] == (validation.coupling, 1) == ("aggregate", 1)
    assert set(rows["coupling"]) == {"layers", "aggregate"}
    assert "The aggregate won" in repr(partition) and "aggregate 1" in repr(validation)
    assert partition.flow.states == data.flow().states
    assert partition.flow.options["relax_rate"] == 1
    found = partition.membership()
    rates = partition.flow.visit_rates
    found = {state: module for state, module in found.items() if rates[state] > 0}
    assert len({(node, it) for (node, _), it in found.items()}) == len({node for node, _ in found})
    assert eddies.compare.nmi(found, truth, intersect=True) > 0.9
    assert eddies.significance(partition, samples=4).p_value == 1 / 5
    assert np.mean(list(eddies.bootstrap(partition, samples=4).support.values())) > 0.7
    assert eddies.consensus(partition).to_polars().height == partition.flow.num_states
    for objective in ("map", "stability"):
        own = rows.with_row_index().filter(objective=objective, relax_rate=1, markov_time=1)
        other = validation.partition(own["index"][0])
        score = (
            eddies.codelength if objective == "map" else partial(eddies.stability, linearized=True)
        )
        assert other.score == pytest.approx(score(other.flow, other.assignments), abs=1e-9)


@pytest.mark.parametrize("regrouped", [0.1, 1])
def test_layers_with_groups_of_their_own_keep_them(regrouped):
    data, truth = layers(regrouped, 14)
    partition = eddies.select_modules(data)
    assert partition.validation.coupling == "layers" and "The layers won" in repr(partition)
    assert partition.flow.options["relax_rate"] == (0.15 if regrouped == 1 else 0.5)
    assert eddies.compare.nmi(partition.membership(), truth) > 0.97


def test_a_flow_is_taken_as_given():
    flow = layers(0, 3)[0].flow()
    partition = eddies.select_modules(flow)
    assert partition.flow is flow and partition.validation.coupling is None
    assert partition.validation.to_polars().columns[-1] == "chosen"


def test_memberships_are_held_out_only_where_no_hyperedge_predicts_another():
    data, classes = table(7, 0.1)
    partition = eddies.select_modules(data)
    assert partition.validation.held_out == "memberships" and "memberships" in repr(partition)
    assert eddies.compare.nmi(partition.membership(), dict(enumerate(classes))) > 0.9
    assert eddies.select_modules(table(30)[0]).validation.held_out == "records"
    assert not eddies.select_modules(table(7, 0.5)[0]).validation.significant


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


@pytest.mark.parametrize("data", [samples.two_scales(1), layers(0, 3)[0], table(7, 0.1)[0]])
def test_threads_executors_and_progress_change_nothing(data):
    heard = []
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


@pytest.mark.parametrize(
    "data",
    [
        samples.two_scales(0),
        samples.random_network(0, 6),
        table(7, 0.1)[0],
        layers(0, 3)[0],
        layers(0.1, 14)[0],
    ],
)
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
    partition = eddies.select_modules(layers(0.1, 14)[0])
    ax = eddies.plot.validation(partition, path=tmp_path / "a.png")
    drawn = [gain for curve in ax.containers for gain in curve[0].get_ydata()]
    assert drawn == partition.validation.to_polars()["gain"].to_list()
    with pytest.raises(eddies.InputError, match="only select_modules"):
        eddies.plot.validation(eddies.find_modules(samples.triangles()))


def test_too_little_data():
    with pytest.raises(eddies.InputError, match="too small to split: it has 7 different"):
        eddies.select_modules(eddies.Network(samples.TRIANGLES * 5))
