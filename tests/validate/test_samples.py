"""``significance`` and ``bootstrap``."""

from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import pytest

import eddies
from results import samples


def modularity(data, **options):
    return eddies.find_stable_modules(data, linearized=True, trials=1, **options)


def test_counts_keep_their_totals():
    visits = [(u, v, 1 + 9 * (u % 2 == v % 2)) for u in range(4) for v in range(4)]
    result = eddies.significance(modularity(eddies.BipartiteNetwork(visits)), samples=19)
    assert (result.settings["null_model"], result.p_value) == ("strengths", 0.05)


def test_data_that_cannot_be_rewired_is_not_significant():
    result = eddies.significance(modularity(eddies.Network([(0, 1), (0, 2), (0, 3)])), samples=5)
    assert (result.p_value, result.z_score) == (1, 0)


@pytest.mark.parametrize("name", samples.FLOWS)
def test_every_kind_of_flow_is_sampled_and_saved(name, tmp_path):
    partition = eddies.find_modules(samples.FLOWS[name](), trials=2)
    tested = eddies.significance(partition, samples=4)
    resampled = eddies.bootstrap(partition, samples=8, level="main")
    assert len(tested.null_scores) == 4
    assert list(resampled.support) == partition.flow.states
    assert max(resampled.support.values()) > 0.5
    for result in (tested, resampled):
        for extension in ("json", "csv", "eddies"):
            result.save(tmp_path / f"a.{extension}")
        loaded = eddies.load(tmp_path / "a.eddies")
        assert (repr(loaded), loaded.settings) == (repr(result), result.settings)
        assert loaded.to_polars().rows() == result.to_polars().rows()


def test_an_ant_that_splits_its_visits_has_little_support(data_file):
    data = eddies.read(data_file("bipartite/fonseca-ganade.net"))
    # A third level would give the ant a module of its own.
    partition = eddies.find_modules(data, two_level=True)
    [ant] = [s for s in partition.assignments if "auripunctata" in data.names.get(s[0], "")]
    result = eddies.bootstrap(partition)
    assert eddies.consensus(partition).firmness[ant] >= 0.9
    assert result.support[ant] < 0.8
    assert all(ant not in core for core in result.cores.values())


def test_a_core_stays_together_as_a_whole():
    """Each x strays in a few samples, but in different ones."""
    heavy = [(u, v, 200) for u, v in ("ab", "bc", "ca", "de", "ef", "fd")]
    torn = [(x, *end) for x in range(12) for end in (("a", 12), ("d", 2))]
    result = eddies.bootstrap(eddies.find_modules(eddies.Network(heavy + torn)), confidence=0.9)
    firm = {x for x in range(12) if result.support[x] >= 0.9}
    assert set("abc") < result.cores[(1,)] < {*"abc", *firm}
    assert result.cores[(2,)] == set("def")
    assert result.module_table()["distinct"].to_list() == [1, 1]


def test_modules_that_samples_merge_are_not_distinct():
    clique = eddies.Network([(u, v, 50) for u in range(6) for v in range(u)])
    result = eddies.bootstrap(eddies.evaluate(clique, [{0, 1, 2, 3}, {4, 5}]), samples=10)
    assert result.module_table()["distinct"].to_list() == [1, 0]


def test_samples_keep_the_constraints_of_the_search():
    partition = eddies.find_modules(samples.multilayer(), fixed={"a": 0, "d": 0})
    support = eddies.bootstrap(partition, samples=20).support
    assert support[("a", "work")] > 0.8 and support[("d", "home")] > 0.8


def test_an_executor_changes_nothing():
    partition, heard = modularity(samples.two_scales(0)), []
    with ProcessPoolExecutor(2, get_context("spawn")) as pool:
        for call in (eddies.significance, eddies.bootstrap):
            here = call(partition, samples=3, progress=lambda *step: heard.append(step))
            assert here.to_polars().equals(call(partition, samples=3, executor=pool).to_polars())
            assert not here.to_polars().equals(call(partition, samples=3, seed=1).to_polars())
    assert heard == [(1, 3), (2, 3), (3, 3)] * 2


@pytest.mark.parametrize("call", [eddies.significance, eddies.bootstrap])
def test_bad_input(call):
    with pytest.raises(eddies.InputError, match="takes a Partition"):
        call(samples.triangles())
    with pytest.raises(eddies.InputError, match="samples must be a whole number"):
        call(modularity(samples.triangles()), samples=0)
