"""The efforts of a search."""

from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import pytest

import eddies
from engine.cases import close_to
from engine.samples import grouped_edges, grouped_links
from engine.test_threads import assert_same_at_any_thread_count

EFFORTS = ["fast", "standard", "thorough"]


@pytest.fixture(scope="module")
def noise():
    """Trials differ on it, which leaves room for recombination."""
    return eddies.Network(np.random.default_rng(0).integers(600, size=(2400, 2))).flow()


@pytest.mark.parametrize("effort", EFFORTS)
def test_every_effort_finds_clear_groups_and_scores_them_exactly(effort):
    data, planted = eddies.generate.multilayer_benchmark(1, 2)
    found = eddies.find_modules(data, effort=effort, trials=3)
    assert min(found.trial_scores) == close_to(eddies.codelength(data, found.assignments))
    assert found.codelength <= eddies.codelength(data, planted) + 1e-9


def test_thorough_beats_standard_and_improves_with_more_trials(noise):
    def mean(search, **options):
        return np.mean([search(noise, seed=seed, **options).score for seed in range(8)])

    few, many = (mean(eddies.find_modules, effort="thorough", trials=n) for n in (2, 8))
    assert many < few
    assert many < mean(eddies.find_modules, trials=8)
    stable = partial(mean, eddies.find_stable_modules, linearized=True)
    assert stable(effort="thorough") > stable()


def test_faint_groups_are_recovered_and_selected():
    """Four groups, and three in five links end anywhere."""
    random, groups = np.random.default_rng(0), np.arange(2000) % 4
    sources = random.integers(2000, size=20_000)
    inside = groups[sources] + 4 * random.integers(500, size=20_000)
    targets = np.where(random.random(20_000) < 0.62, random.integers(2000, size=20_000), inside)
    data, planted = eddies.Network(np.column_stack([sources, targets])), dict(enumerate(groups))
    thorough = eddies.find_stable_modules(data, linearized=True, effort="thorough")
    assert thorough.stability >= eddies.stability(data, planted, linearized=True)
    # So near the limit of detection, about one selection in five finds nothing.
    selected = (eddies.select_modules(data, seed=seed) for seed in range(5))
    assert sum(eddies.compare.nmi(it, planted) > 0.75 for it in selected) >= 3


def test_refinement_goes_on_where_its_gains_fade_slowly():
    """Each V-cycle gains little on a random graph, but together they gain several percent."""
    flow = eddies.Network(np.random.default_rng(1).integers(5000, size=(50_000, 2))).flow()
    found = eddies.find_stable_modules(flow, linearized=True)
    further = eddies.find_stable_modules(
        flow, linearized=True, initial=found, effort="thorough", trials=1
    )
    assert found.stability > 0.995 * further.stability


@pytest.mark.parametrize("seed", range(3))
def test_the_default_search_goes_on_where_quick_trials_miss_faint_groups(seed):
    random, groups = np.random.default_rng(seed), np.arange(4000) % 8
    sources = random.integers(4000, size=40_000)
    inside = groups[sources] + 8 * random.integers(500, size=40_000)
    targets = np.where(random.random(40_000) < 0.62, random.integers(4000, size=40_000), inside)
    data, planted = eddies.Network(np.column_stack([sources, targets])), dict(enumerate(groups))
    found = [eddies.find_stable_modules(data, linearized=True, seed=n).stability for n in range(5)]
    assert np.median(found) >= eddies.stability(data, planted, linearized=True)


def test_many_faint_groups_of_different_sizes_are_recovered():
    """Greedy moves from singletons reach 0.83 of the planted modularity."""
    random, sizes = np.random.default_rng(0), np.geomspace(20, 800, 60).astype(int)
    groups, firsts = np.repeat(np.arange(60), sizes), sizes.cumsum() - sizes
    sources = random.integers(len(groups), size=10 * len(groups))
    inside = firsts[groups[sources]] + random.integers(sizes[groups[sources]])
    strays = random.random(len(sources)) < 0.7
    targets = np.where(strays, random.integers(len(groups), size=len(sources)), inside)
    data, planted = eddies.Network(np.column_stack([sources, targets])), dict(enumerate(groups))
    found = [eddies.find_stable_modules(data, linearized=True, seed=n).stability for n in range(5)]
    assert np.median(found) > 0.92 * eddies.stability(data, planted, linearized=True)


@pytest.mark.parametrize("spread", [0, 0.5])
def test_groups_near_the_limit_of_detection_are_recovered_on_any_threads(spread):
    """Greedy moves alone find no more modularity here than in noise."""
    random, groups = np.random.default_rng(0), np.arange(10_000) % 10
    sources = random.integers(10_000, size=100_000)
    inside = groups[sources] + 10 * random.integers(1000, size=100_000)
    targets = np.where(random.random(100_000) < 0.7, random.integers(10_000, size=100_000), inside)
    links = np.column_stack([sources, targets, random.lognormal(0, spread, 100_000)])
    data, planted = eddies.Network(links), dict(enumerate(groups))
    one, two = (eddies.find_stable_modules(data, linearized=True, threads=n) for n in (1, 2))
    assert one.stability >= eddies.stability(data, planted, linearized=True)
    assert one.assignments == two.assignments
    lone = eddies.find_stable_modules(data, linearized=True, trials=1)
    assert lone.stability >= eddies.stability(data, planted, linearized=True)


def test_no_seed_leaves_large_modules_merged(data_file):
    """One pair of quick trials in five merges them, for a code that is 0.3 to 0.7% longer."""
    flow = eddies.read(data_file("networks/Wiki-Vote.txt"), directed=False).flow()
    bits = [eddies.find_modules(flow, two_level=True, seed=n).codelength for n in range(20)]
    assert max(bits) < 1.0025 * min(bits)


def test_recombination_keeps_the_constraints(noise):
    found = eddies.find_modules(noise, effort="thorough", trials=3, num_modules=7, max_size=100)
    assert found.num_modules == 7
    assert max(len(nodes) for nodes in found.members(-1).values()) <= 100


@pytest.mark.parametrize("effort", ["fast", "thorough"])
@pytest.mark.parametrize("search", [eddies.find_modules, eddies.find_stable_modules])
def test_one_seed_gives_one_answer(effort, search):
    flow = eddies.Hypergraph(grouped_edges(0)).flow()
    assert_same_at_any_thread_count(search, flow, effort=effort, trials=5)


def test_an_executor_does_not_change_a_thorough_search(noise):
    with ThreadPoolExecutor(2) as pool:
        shared = eddies.find_modules(noise, effort="thorough", trials=4, executor=pool)
    assert shared.assignments == eddies.find_modules(noise, effort="thorough", trials=4).assignments


def test_the_effort_is_saved_and_reaches_scans(tmp_path):
    data = eddies.Network(grouped_links(0))
    result = eddies.scan(data, markov_time=[0.5, 1], effort="fast", trials=2)
    result.partitions[0].save(tmp_path / "a.eddies")
    assert eddies.load(tmp_path / "a.eddies").settings["effort"] == "fast"


def test_an_unknown_effort_is_refused_with_the_known_ones():
    with pytest.raises(eddies.InputError, match="thorough"):
        eddies.find_modules(eddies.Network([(0, 1)]), effort="hard")


@pytest.mark.parametrize("seed", range(8))
def test_a_level_above_a_few_modules_is_found_though_moves_would_pile_them_up(seed, data_file):
    """The three biology classes of a school are best coded as one module with three submodules."""
    path = "hypergraphs/{}-contact-high-school-classes.txt".format
    data = eddies.read(data_file(path("hyperedges")))
    labels = map(int, data_file(path("node-labels")).read_text("utf-8").split())
    classes = dict(zip(sorted(data.nodes, key=int), labels, strict=True))
    nested = {node: (0, label) if label <= 3 else (label,) for node, label in classes.items()}
    assert eddies.codelength(data, nested) < eddies.codelength(data, classes) - 0.03
    assert eddies.find_modules(data, seed=seed).codelength == close_to(
        eddies.codelength(data, nested)
    )
