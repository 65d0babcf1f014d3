import datetime as dt
import enum
from collections import namedtuple
from decimal import Decimal
from fractions import Fraction
from pathlib import Path, PurePosixPath, PureWindowsPath
from uuid import UUID

import numpy as np
import pandas as pd
import pytest

import eddies
from eddies._saved import write_saved
from results import samples

VERSION_1 = Path(__file__).parent / "saved" / "v1"

LABELS = [
    *["007", "7", 7, "", 'a"\n\0', "\udc80", "湖", 10**40, -1.5, float("inf"), True, None, 2j],
    *[(), (1, ("a", None)), frozenset({1, "a"}), b"\xff", Decimal("1.10"), Fraction(1, 3)],
    *[UUID(int=5), dt.date(2020, 1, 2), dt.datetime(2020, 1, 2, 3, tzinfo=dt.UTC), dt.time(4, 5)],
    *[dt.timedelta(1, 2, 3), np.datetime64(1, "ns"), np.timedelta64(90, "m")],
    *[Path("a/b"), PurePosixPath("/c"), PureWindowsPath("C:/d")],
]


@pytest.fixture
def reloaded(tmp_path):
    def reload(result):
        write_saved(result, tmp_path / "result.eddies")
        return eddies.load(tmp_path / "result.eddies")

    return reload


@pytest.mark.parametrize("search", [eddies.find_modules, eddies.find_stable_modules])
def test_a_partition_comes_back_whole(reloaded, flow, search):
    found = search(flow, trials=3, markov_time=0.8, seed=2**64 - 1)
    loaded = reloaded(found)
    samples.assert_same(loaded, found)
    assert (loaded.codelength, loaded.stability) == (found.codelength, found.stability)
    assert loaded.flow.visit_rates == flow.visit_rates
    assert repr(loaded.flow.data) == repr(flow.data)
    assert eddies.consensus(loaded).firmness == eddies.consensus(found).firmness


@pytest.mark.parametrize(
    "make",
    [
        lambda: eddies.scan(samples.triangles(), markov_time=[0.9, 1, 9]),
        lambda: eddies.scan(samples.hypergraph(), size_bias=[0, 1], objective="stability"),
        lambda: eddies.scan(samples.hypergraph(), min_size=[2, 3]),
        lambda: eddies.percolate_small(samples.hypergraph(), 3, 0.9),
        lambda: eddies.Cover([], nodes=["a"]),
        lambda: eddies.consensus(samples.random_network(0, 4), threshold=0.7),
        lambda: eddies.evaluate(samples.triangles(), samples.HALVES),
    ],
)
def test_every_other_result_comes_back(reloaded, make):
    result = make()
    loaded = reloaded(result)
    assert type(loaded) is type(result)
    assert loaded.to_polars().equals(result.to_polars())
    assert repr(loaded) == repr(result)


def test_a_partition_without_its_network_comes_back(reloaded, tmp_path):
    (tmp_path / "given.tree").write_text('1:1 0.5 "Ann" 7\n1:2 0.3 "Bo" 8\n2:1:1 0.2 "Cy" 9\n')
    given = eddies.read(tmp_path / "given.tree")
    samples.assert_same(reloaded(given), given)


def spelled(label):
    """A label's text, which shows its types. A set's own text depends on the hash seed."""
    return (type(label), sorted(map(repr, label))) if isinstance(label, frozenset) else repr(label)


def test_labels_come_back_as_given(reloaded):
    loaded = reloaded(eddies.find_modules(eddies.Hypergraph([LABELS])))
    assert list(map(spelled, loaded.assignments)) == list(map(spelled, LABELS))


def test_subclasses_come_back_as_equal_labels(reloaded):
    labels = [
        namedtuple("Point", "x y")(1, 2),
        enum.IntEnum("Level", "LOW").LOW,
        np.float32(0.5),
        np.str_("a"),
        (np.int64(3),),
        pd.Timestamp("2020-01-02"),
    ]
    assert list(reloaded(eddies.find_modules(eddies.Hypergraph([labels]))).assignments) == labels


@pytest.mark.parametrize(
    "label", [object(), (1, print), pd.Timestamp(1), np.longdouble(1) / 3, 10**5000], ids=type
)
def test_a_label_that_cannot_be_kept_is_refused_and_no_file_is_left(reloaded, tmp_path, label):
    with pytest.raises(eddies.InputError, match="cannot be saved"):
        reloaded(eddies.find_modules(eddies.Hypergraph([[label, "b"]])))
    assert list(tmp_path.iterdir()) == []


def test_equal_results_give_equal_files(tmp_path):
    for name in "ab":
        write_saved(eddies.find_modules(samples.hypergraph()), tmp_path / name)
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes()


@pytest.mark.parametrize("kind", samples.FLOWS)
def test_a_version_1_partition_still_scores_as_it_was_saved(kind):
    loaded = eddies.load(VERSION_1 / f"{kind}.eddies")
    fresh = samples.FLOWS[kind]()
    assert loaded.flow.visit_rates == pytest.approx(fresh.visit_rates)
    rescored = eddies.codelength(fresh, loaded.assignments, markov_time=0.8)
    assert rescored == pytest.approx(loaded.codelength)
    assert len(loaded.trial_scores) == 2


def test_the_other_version_1_files_still_load():
    def load(name):
        return eddies.load(VERSION_1 / f"{name}.eddies")

    assert list(load("labels").assignments) == LABELS
    assert load("listed").assignments == {7: (1,), 8: (1,), 9: (2, 1)}
    assert load("scan").robust_scales[0][:2] == (0.9, 1.0)
    assert set(load("consensus").cores.values()) == {frozenset({1, 2, 3}), frozenset({4, 5, 6})}
    assert load("cover").communities == [set("abc"), set("cde")]
    assert load("percolation-scan").to_polars()["communities"].to_list() == [1, 2]
