"""num_modules, max_size and fixed hold on every flow, and cost little more than they must."""

import random
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import combinations

import numpy as np
import pytest

import eddies
import samples
from eddies import _core
from eddies._arrays import NONE, Tree
from eddies._flow import walk_of
from eddies._results.partition import solution_of
from eddies._search.spread import Task, run_tasks
from eddies._search.trials import Search

SEARCHES = {
    "nested": eddies.find_modules,
    "two-level": partial(eddies.find_modules, two_level=True),
    "continuous": partial(eddies.find_modules, continuous=True),
    "stability": eddies.find_stable_modules,
    "linearized": partial(eddies.find_stable_modules, linearized=True),
}
each_search = pytest.mark.parametrize("search", SEARCHES.values(), ids=SEARCHES)


def with_flow(flow):
    return [
        state for state, has in zip(flow.states, walk_of(flow).states.has_flow, strict=True) if has
    ]


def shared_levels(first, second):
    """The length of the common start of two paths."""
    pairs = zip(first, second, strict=False)
    return next((at for at, (a, b) in enumerate(pairs) if a != b), min(len(first), len(second)))


def short_leaves(found, min_size):
    """The leaves with too few nodes that are not alone in their components."""
    solution, members = solution_of(found), found.members(-1)
    components = _core.membership.components(solution.walk.core, _core.Job())
    placed = zip(found.assignments.values(), components, solution.states.has_flow, strict=True)
    pairs = {(path, component) for path, component, has_flow in placed if has_flow}
    leaves = Counter(component for _, component in pairs)
    return {path for path, it in pairs if leaves[it] > 1 and len(members.get(path, ())) < min_size}


def assert_holds(found, num_modules=None, max_size=None, fixed=None, min_size=None):
    assert min_size is None or not short_leaves(found, min_size)
    assert num_modules in (None, found.num_modules)
    assert max_size is None or max(map(len, found.members(-1).values())) <= max_size
    paths = found.assignments
    for (a, first), (b, second) in combinations((fixed or {}).items(), 2):
        assert (paths[a] == paths[b]) == (first == second)
        assert (paths[a][0] == paths[b][0]) == (first == second)


def planted(groups, size, seed=0, degree=10, mixing=0.2):
    draw, nodes = random.Random(seed), groups * size
    ends = [draw.randrange(nodes) for _ in range(nodes * degree // 2)]
    near = [u - u % size + draw.randrange(size) for u in ends]
    others = [draw.randrange(nodes) if draw.random() < mixing else v for v in near]
    return eddies.Network(list(zip(ends, others, strict=True)))


def groups_of(found, level=1):
    return sorted(map(sorted, found.members(level).values()))


def blocks(groups, size):
    return [list(range(at * size, (at + 1) * size)) for at in range(groups)]


@each_search
@pytest.mark.parametrize("case", range(len(samples.FLOWS)))
def test_constraints_hold_on_every_flow(search, case):
    make, walk = samples.FLOWS[case]
    flow, draw = make(int).flow(**walk), random.Random(case)
    size = draw.randint(3, 12)
    options = {
        "num_modules": max(3, -(-(flow.data.num_nodes + 6) // size)) + draw.randrange(4),
        "max_size": size,
        "fixed": {state: at % 3 for at, state in enumerate(draw.sample(with_flow(flow), 6))},
    }
    for names in (*combinations(options, 1), draw.sample(list(options), 2), options):
        chosen = {name: options[name] for name in names}
        some = {state: draw.randrange(3) for state in draw.sample(flow.states, 20)}
        initial = some if draw.random() < 0.3 else None
        assert_holds(search(flow, trials=2, seed=case, initial=initial, **chosen), **chosen)


def test_constraints_hold_with_two_codebooks():
    options = {"num_modules": 4, "max_size": 5, "fixed": {(0, "left"): 1, (1, "right"): 2}}
    assert_holds(eddies.find_modules(samples.bipartite(), type_information=1, **options), **options)


def partitions(nodes):
    if nodes == 0:
        return [()]
    return [(*p, new) for p in partitions(nodes - 1) for new in range(max(p, default=-1) + 2)]


def gaps_to_exhaustive(search, seeds, nodes=8):
    """How much worse than the best feasible two-level partition each search ends."""
    every = np.array(partitions(nodes), np.uint32)
    counts = every.max(axis=1) + 1
    sizes = np.array([np.bincount(labels).max() for labels in every])
    trees = [Tree(p, np.full(k, NONE, np.uint32)) for p, k in zip(every, counts, strict=True)]
    for seed in seeds:
        draw = random.Random(seed)
        pairs = [(u, draw.choice([v for v in range(nodes) if v != u])) for u in [*range(nodes)] * 2]
        links = [(*pair, draw.uniform(0.1, 3)) for pair in pairs]
        flow = eddies.Network(links, directed=seed % 2, nodes=range(nodes)).flow()
        objective = solution_of(search(flow, trials=1)).objective
        sign = 1 if objective.NAME == "map" else -1
        costs = sign * np.array(
            walk_of(flow).core.score(objective.settings(), trees, eddies._core.Job())
        )
        count, size, (a, b, c) = draw.randint(2, 5), draw.randint(2, 4), flow.states[:3]
        tight, apart = (
            -(-nodes // size),
            (every[:, 0] == every[:, 1]) & (every[:, 1] != every[:, 2]),
        )
        fixed = {a: "x", b: "x", c: "y"}
        for options, feasible in (
            ({"num_modules": count}, counts == count),
            ({"max_size": size}, sizes <= size),
            ({"fixed": fixed}, apart),
            ({"num_modules": tight, "max_size": size}, (counts == tight) & (sizes <= size)),
            ({"num_modules": count, "fixed": fixed}, (counts == count) & apart),
        ):
            yield sign * search(flow, **options).score - costs[feasible].min()


@pytest.mark.parametrize("name", ["two-level", "stability", "linearized"])
def test_tiny_inputs_end_close_to_exhaustive_search(name):
    gaps = np.array([*gaps_to_exhaustive(SEARCHES[name], range(8))])
    assert gaps.min() > -1e-9
    assert (gaps < 1e-9).mean() >= 0.9


@each_search
@pytest.mark.parametrize(
    "options",
    [
        {"num_modules": 8},
        {"max_size": 25},
        {"num_modules": 8, "max_size": 25},
        {"fixed": {25 * group + at: group for group in range(8) for at in (0, 1)}},
        {"initial": {node: node // 25 for node in range(0, 150, 2)}},
    ],
    ids=" ".join,
)
def test_planted_groups_are_recovered(search, options):
    found = search(planted(8, 25, degree=14), trials=4, **options)
    if found.settings.get("continuous") and groups_of(found) != blocks(8, 25):
        # The planted groups are not this objective's optimum.
        assert found.score < eddies.codelength(found.flow, blocks(8, 25), continuous=True)
    else:
        assert groups_of(found) == blocks(8, 25)


def test_a_number_of_modules_overcomes_the_resolution_limit():
    links = [pair for clique in blocks(30, 4) for pair in combinations(clique, 2)]
    ring = eddies.Network(links + [(node, (node + 1) % 120) for node in range(3, 120, 4)])
    assert SEARCHES["linearized"](ring).num_modules < 30
    assert groups_of(SEARCHES["linearized"](ring, num_modules=30)) == blocks(30, 4)


def test_few_top_modules_keep_their_submodules():
    found = eddies.find_modules(planted(8, 25, degree=14), num_modules=2)
    assert (found.num_modules, groups_of(found, -1)) == (2, blocks(8, 25))


@each_search
def test_fixed_modules_stay_apart_where_one_module_is_best(search):
    clique = eddies.Network(list(combinations(range(8), 2)))
    options = {"num_modules": 3, "fixed": {0: "a", 1: "b", 2: "c"}}
    assert_holds(search(clique, **options), **options)


@each_search
def test_components_merge_if_they_must(search):
    pairs = eddies.Network(blocks(150, 2))
    assert_holds(search(pairs, num_modules=3, trials=2), 3)
    assert_holds(search(pairs, num_modules=100, max_size=3, trials=2), 100, 3)
    assert_holds(search(pairs, num_modules=1, trials=2), 1)


@each_search
def test_a_large_hyperedge_is_divided(search):
    data = eddies.Hypergraph([range(200), range(190, 300)])
    assert_holds(search(data, max_size=25, num_modules=12, trials=2), 12, 25)


def test_size_counts_nodes_and_neither_states_nor_hyperedges():
    triangles = [[0, 1, 2]] * 3 + [[3, 4, 5]] * 3 + [[2, 3]]
    for representation in ("multilayer", "bipartite"):
        flow = eddies.Hypergraph(triangles).flow(representation=representation)
        found = eddies.find_modules(flow, max_size=3, num_modules=2, two_level=True)
        assert groups_of(found) == blocks(2, 3)


@pytest.mark.parametrize("continuous", [False, True])
@pytest.mark.parametrize("num_modules", [None, 3, 5])
def test_new_nodes_join_a_fixed_hierarchy(continuous, num_modules):
    old = {node: (node // 12, node // 4) for node in range(36) if node % 4}
    options = {"continuous": continuous, "num_modules": num_modules}
    found = eddies.find_modules(samples.network(), fixed=old, **options)
    paths = found.assignments
    assert num_modules in (None, found.num_modules)
    for a, b in combinations(old, 2):
        assert (paths[a] == paths[b]) == (old[a] == old[b])
        assert (shared_levels(paths[a], paths[b]) > 0) == (old[a][0] == old[b][0])
    if num_modules != 5:
        assert all(paths[node] == paths[node + 1] for node in range(0, 36, 4))


@pytest.mark.parametrize("option", ["initial", "fixed"])
def test_an_old_result_takes_new_nodes(option):
    links = [pair for clique in blocks(3, 5) for pair in combinations(clique, 2)] + [
        (0, 5),
        (6, 10),
    ]
    old = eddies.find_modules(eddies.Network(links, nodes=[20]))
    grown = eddies.Network([*links, (20, 1), (20, 2), (21, 11), (21, 12)])
    paths = eddies.find_modules(grown, **{option: old}).assignments
    assert (paths[20], paths[21]) == (paths[1], paths[11])
    with pytest.raises(eddies.InputError, match="missing the state 21"):
        eddies.codelength(grown, old)


@each_search
def test_a_feasible_start_is_not_made_worse(search):
    data, options = planted(6, 20, mixing=0.5), {"num_modules": 9, "max_size": 16}
    start = search(data, trials=6, **options)
    again = search(data, trials=1, seed=1, initial=start, **options)
    assert solution_of(start).objective.best(
        [again.score, start.score]
    ) == 0 or again.score == pytest.approx(start.score)


@each_search
def test_too_few_states_give_the_nearest_number_and_a_warning(search):
    path = eddies.Network([(1, 2), (2, 3), (3, 4)], nodes=[5])
    with pytest.warns(eddies.EddiesWarning, match="num_modules is 9, but the result has 4"):
        assert search(path, num_modules=9).num_modules == 4
    with pytest.warns(eddies.EddiesWarning, match="has 3"):
        search(path, num_modules=4, fixed=[{1, 4}])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"num_modules": 0}, "num_modules must be a whole number"),
        ({"max_size": 2.5}, "max_size must be a whole number"),
        ({"fixed": {"z": 1}}, "fixed names 'z', which is not a state"),
        ({"fixed": {"a": None}}, "fixed gives 'a' no module"),
        ({"fixed": [{"a"}, {"b"}, {"c"}], "num_modules": 2}, "fixed keeps 3 modules apart"),
        ({"fixed": [{"b", "c", "d"}], "max_size": 2}, "puts 3 nodes in the module of 'b'"),
        ({"num_modules": 2, "max_size": 2, "two_level": True}, "the nodes need 3 modules"),
        ({"fixed": {"a": (1,) * 40}}, "can be 32 deep at most"),
    ],
)
def test_bad_and_conflicting_constraints_are_explained(options, message):
    with pytest.raises(eddies.InputError, match=message):
        eddies.find_modules(eddies.Network(list(map(tuple, ["ab", "bc", "cd", "de"]))), **options)


@each_search
def test_one_seed_gives_one_answer(search):
    data = planted(6, 30)
    options = {"num_modules": 8, "max_size": 25, "fixed": {0: 1, 1: 2, 40: 2}, "trials": 4}
    with ThreadPoolExecutor(2) as pool:
        places = {"threads": 1}, {"threads": 3}, {"executor": pool}
        first, *others = (search(data, **options, **place) for place in places)
    for other in others:
        assert (other.assignments, other.trial_scores) == (first.assignments, first.trial_scores)


@each_search
def test_a_saved_search_can_be_repeated(search, tmp_path):
    options = {"num_modules": 7, "max_size": 8, "fixed": {0: "a", 1: "b", 20: "b"}}
    found = search(samples.network(), trials=3, seed=2**64 - 1, **options)
    assert found.settings.items() >= (options | {"fixed": True}).items()
    assert search(samples.network(), trials=1).settings.keys().isdisjoint(options)
    found.save(tmp_path / "found.eddies")
    loaded = eddies.load(tmp_path / "found.eddies")
    assert loaded.settings == found.settings
    again = Search.of(loaded)
    [outcome] = run_tasks(solution_of(loaded).walk.model, [Task({}, again)], 1, None, False)
    repeated = again.partition(loaded.flow, outcome)
    assert (repeated.assignments, repeated.settings) == (found.assignments, found.settings)
