"""Memory networks from paths, and layers from timed events."""

import random
from datetime import date, datetime, timedelta
from itertools import cycle

import numpy as np
import polars as pl
import pytest

import eddies
from contents import as_pandas
from eddies import InputError, MultilayerNetwork, StateNetwork

PATHS = [["a", "b", "c", "b"], ["a", "b"], ["d", "b", "c"], ["e"]]
MEMORY = {
    (("a",), ("a", "b")): 2,
    (("a", "b"), ("b", "c")): 1,
    (("b", "c"), ("c", "b")): 1,
    (("d",), ("d", "b")): 1,
    (("d", "b"), ("b", "c")): 1,
}


def links(data):
    """The weight of each link within a layer, or between states."""
    flow = data.flow(relax_rate=0) if hasattr(data, "layers") else data.flow()
    return {(u, v): round(weight, 9) for u, v, weight in flow.expand(weights=True).iter_rows()}


def test_a_state_is_the_last_nodes_of_a_path():
    data = StateNetwork.from_paths(PATHS)
    assert links(data) == MEMORY
    assert data.flow().to_polars().select("state", "node").row(2) == (("b", "c"), "c")
    assert ("e",) in data.states
    assert links(StateNetwork.from_paths(PATHS, 1))[("b",), ("c",)] == 2
    assert links(StateNetwork.from_paths(PATHS, 9))[("a", "b", "c"), ("a", "b", "c", "b")] == 1


def test_paths_in_every_form(tmp_path):
    visits = [(at, step, node) for at, path in enumerate(PATHS) for step, node in enumerate(path)]
    long = pl.DataFrame(visits[::-1], ["session", "step", "page"], orient="row")
    (tmp_path / "a.txt").write_text("# clicks\n" + "".join(" ".join(p) + "\n" for p in PATHS))
    (tmp_path / "a.csv").write_text("".join(",".join(p) + "\n" for p in PATHS))
    long.write_csv(tmp_path / "b.csv")
    long.write_parquet(tmp_path / "b.parquet")
    lists = pl.DataFrame({"path": PATHS})
    forms = [long, as_pandas(long), lists, as_pandas(lists), lists["path"], iter(PATHS)]
    for form in [*forms, dict(enumerate(PATHS)), *tmp_path.iterdir()]:
        assert links(StateNetwork.from_paths(form)) == MEMORY


def test_weights_of_paths():
    expected = {(("a",), ("b",)): 5, (("b",), ("c",)): 2}
    paths = [("a", "b", "c"), ("a", "b")]
    assert links(StateNetwork.from_paths(paths, 1, [2, 3])) == expected
    assert links(StateNetwork.from_paths(dict(zip(paths, [2, 3], strict=True)), 1)) == expected
    frame = pl.DataFrame({"path": [*map(list, paths)], "count": [2, 3]})
    assert links(StateNetwork.from_paths(frame, 1)) == expected


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((["abc"],), "path 0 must be a collection"),
        (([[1, 2], {1, 2}],), "path 1 must be a sequence"),
        (([[1, 2], [1, None]],), "path 1 has a missing node"),
        (([[1], []],), "no path has two nodes"),
        (([],), "no path has two nodes"),
        ((PATHS, 0), "order must be"),
        ((PATHS, 2, [1]), "1 weights for 4 paths"),
        ((PATHS, 2, [1, 1, -1, 1]), "path 2 has weight -1"),
    ],
)
def test_bad_paths(arguments, message):
    with pytest.raises(InputError, match=message):
        StateNetwork.from_paths(*arguments)


def test_memory_recovers_overlapping_groups_that_links_hide():
    draw = random.Random(0)

    def recovered(order):
        found = eddies.find_modules(StateNetwork.from_paths(paths, order), two_level=True, trials=1)
        return sum(group in map(set, found.members().values()) for group in groups)

    hubs = {"x", "y", "z"}
    groups = [hubs | {f"{at}.{own}" for own in range(3)} for at in range(4)]
    paths = []
    for group in groups:
        for _ in range(100):
            own = sorted(group - hubs)
            paths.append([draw.choice(own if at % 2 else sorted(hubs)) for at in range(1, 20)])
    assert (recovered(1), recovered(2)) == (0, 4)


EVENTS = [(3, "a", "b"), (12, "b", "a", 2), (13, "b", "c"), (47, "c", "a")]


def test_events_add_up_in_windows():
    data = MultilayerNetwork.from_events(EVENTS, window=10)
    assert (data.layers, data.num_links) == ((3, 13, 43), 3)
    assert links(data)[("a", 3), ("b", 3)] == 3
    assert MultilayerNetwork.from_events(EVENTS[::-1], 10, start=0).layers == (0, 10, 40)
    assert MultilayerNetwork.from_events(EVENTS, 10, directed=True).num_links == 4
    tenths = MultilayerNetwork.from_events([(at / 10, 1, 2) for at in range(8)], 0.1)
    assert tenths.layers == tuple(at / 10 for at in range(8))


def test_times_in_every_form(tmp_path):
    start = datetime(2024, 2, 28, 23)
    rows = [(start + timedelta(hours=time), u, v) for time, u, v, *_ in EVENTS]
    frame = pl.DataFrame(rows, ["time", "caller", "callee"], orient="row")
    frame.write_csv(tmp_path / "a.csv")
    frame.write_parquet(tmp_path / "a.parquet")
    texts, stamps = ([(kind(t), u, v) for t, u, v in rows] for kind in (str, np.datetime64))
    nanoseconds = as_pandas(frame).astype({"time": "datetime64[ns]"})
    forms = [rows, texts, stamps, frame, nanoseconds, *tmp_path.iterdir()]
    for form, window in zip(forms, cycle(["10h", timedelta(hours=10), np.timedelta64(10, "h")])):
        layers = MultilayerNetwork.from_events(form, window).layers
        assert layers == tuple(start + timedelta(hours=hours) for hours in (3, 13, 43))
    days = MultilayerNetwork.from_events([(date(2024, 1, d), 1, 2) for d in (1, 7, 8)], "1w")
    assert days.layers == (date(2024, 1, 1), date(2024, 1, 8))


@pytest.mark.parametrize(
    ("events", "window", "message"),
    [
        (EVENTS, 0, "window must be a number above 0"),
        (EVENTS, "1h", "times are numbers"),
        ([(date(2024, 1, 1), 1, 2)], 5, "times are dates"),
        ([(date(2024, 1, 1), 1, 2)], "1M", "not '1M'"),
        ([(date(2024, 1, 1), 1, 2)], "999999999w", "not '999999999w'"),
        ([(1, 1, 2), (date(2024, 1, 1), 1, 2)], 5, "1 and 2024-01-01 cannot be ordered"),
        ([("noon", 1, 2)], 5, "the time 'noon'"),
        ([(1, 1, 2, -1)], 5, r"event \(1, 1, 2\) has weight -1"),
        ([], 5, "no events"),
    ],
)
def test_bad_events(events, window, message):
    with pytest.raises(InputError, match=message):
        MultilayerNetwork.from_events(events, window)


def test_contacts_in_a_school(data_file):
    data = MultilayerNetwork.from_events(data_file("formats/thiers_2012.csv"), window=86_400)
    assert (data.num_nodes, data._links.weights.sum()) == (180, 45_047)
    assert data.layers[0] == 1353303380


def test_similarity_recovers_groups_that_come_and_go():
    draw, events, planted = random.Random(0), [], {}
    orders = [draw.sample(range(64), 64) for _ in range(3)]
    modes = [[order[at::8] for at in range(8)] for order in orders]
    for time in range(18):
        for number, group in enumerate(modes[time % 3]):
            events += [(time, u, v) for u in group for v in group if u < v and draw.random() < 0.8]
            planted |= {(node, time): (time % 3, number) for node in group}
    data = MultilayerNetwork.from_events(events, window=1)

    def agreement(**walk):
        found = eddies.find_modules(data.flow(relax_rate=0.6, **walk), two_level=True, trials=2)
        return eddies.compare.nmi(found.membership(), {key: str(m) for key, m in planted.items()})

    assert agreement(similarity=True) > 0.95
    assert agreement() < 0.75


def test_limits_count_positions_in_the_sorted_layers():
    data = MultilayerNetwork([(year, "a", "b") for year in (2020, 1990, 2005)])
    steps = data.flow(relax_limit=(0, 1)).expand().select("source", "target").iter_rows()
    assert {(u[1], v[1]) for u, v in steps if u[1] != v[1]} == {(1990, 2005), (2005, 2020)}
    with pytest.raises(InputError, match="layers 1 and 'b' cannot be ordered"):
        MultilayerNetwork([(1, 1, 2), ("b", 1, 2)]).flow(relax_limit=1)
    with pytest.warns(eddies.EddiesWarning, match="'day10' comes before 'day2'"):
        MultilayerNetwork([("day2", 1, 2), ("day10", 1, 2)]).flow(relax_limit=1)


def test_a_wide_window_takes_memory_linear_in_the_links():
    data = MultilayerNetwork([(a, u, (u + a) % 11) for a in range(1000) for u in range(10)])
    assert data.flow(relax_limit=50).nbytes < 4 * data.flow().nbytes


def moving_node():
    """Node c leaves a and b for d and e, in layers that are given out of order."""
    data = MultilayerNetwork([(t, u, v) for t in (2, 1) for u, v in ("ab", "bc", "de")])
    modules = {(u, t): 1 if u in "ab" or (u, t) == ("c", 1) else 2 for u in "abcde" for t in (1, 2)}
    return eddies.evaluate(data, modules)


def test_module_sizes_by_layer():
    table = moving_node().layer_table(1)
    assert table.select("layer", "path", "size").rows() == [
        (1, "1", 3),
        (1, "2", 2),
        (2, "1", 2),
        (2, "2", 3),
    ]
    assert table["flow"].to_list() == pytest.approx([4 / 12, 2 / 12, 3 / 12, 3 / 12])
    with pytest.raises(InputError, match="has no layers"):
        eddies.find_modules(eddies.Network([(1, 2)])).layer_table()


def test_a_module_keeps_its_colour_over_time():
    alluvial = pytest.importorskip("alluvial")
    pytest.importorskip("matplotlib").use("agg")
    ax = eddies.plot.timeline(moving_node(), level=1)
    first, second = (patch.get_facecolor()[:3] for patch in ax.get_legend().get_patches())
    bars = alluvial.get_artists(ax).modules
    bars = sorted(bars, key=lambda bar: (bar.get_x(), abs(bar.get_height())))
    assert [bar.get_facecolor()[:3] for bar in bars] == [second, first, first, second]
    with pytest.raises(InputError, match="layers names 3"):
        eddies.plot.timeline(moving_node(), layers=[1, 3])
