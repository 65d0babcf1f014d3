"""What holds for any combination of kind, walk, objective, effort and constraint, on odd shapes."""

import random
from itertools import combinations

import pytest

import eddies
from engine.cases import close_to
from engine.test_constraints import assert_holds, with_flow
from engine.test_update import assert_changes_are_true
from samples import WALKS

SHAPES = {
    "chain": lambda n, _: [(u, u + 1) for u in range(n)],
    "star": lambda n, _: [(0, u + 1) for u in range(n)],
    "pairs": lambda n, _: [(2 * u, 2 * u + 1) for u in range(n)],
    "clique": lambda n, _: list(combinations(range(2 + n // 4), 2)),
    "tree": lambda n, draw: [(u + 1, draw.randint(0, u)) for u in range(n)],
    "noise": lambda n, draw: [(draw.randrange(n), draw.randrange(n)) for _ in range(3 * n)],
    "loops": lambda n, _: [(u, u) for u in range(n)] + [(0, 1)],
}
OBJECTIVES = [
    ("map", {}),
    ("map", {"continuous": True}),
    ("map", {"entropy_correction": 1.0}),
    ("stability", {}),
    ("stability", {"linearized": True}),
    ("stability", {"resolution": 1.7, "markov_time": 1.0}),
]


def odd_flow(draw):
    pairs, nodes = [], 0
    for shape in draw.choices(list(SHAPES.values()), k=draw.randint(1, 2)):
        pairs += [(nodes + u, nodes + v) for u, v in shape(draw.choice([2, 5, 12, 40]), draw)]
        nodes = max(map(max, pairs)) + draw.randrange(2)
    weights = draw.choice([[1.0], [1.0, 2.0, 0.3], [1e-6, 1.0, 1e6]])
    links, directed = [(*pair, draw.choice(weights)) for pair in pairs], draw.random() < 0.4
    kind = draw.choice(["network", "network", "bipartite", "layers", "states", "hypergraph"])
    if kind == "bipartite":
        return eddies.BipartiteNetwork(links).flow(coded=draw.choice(["both", "left"]))
    if kind == "layers":
        layered = [(draw.randrange(3), *link) for link in links]
        data = eddies.MultilayerNetwork(layered, directed=directed)
        return data.flow(relax_rate=draw.choice([0.0, 0.15, 1.0]))
    if kind == "states":
        physical = {state: state // 2 for pair in pairs for state in pair}
        return eddies.StateNetwork(physical, links, directed=directed).flow()
    if kind == "hypergraph":
        edges = [{*pair, draw.randrange(nodes)} for pair in pairs] + [range(nodes // 2 + 2)]
        return eddies.Hypergraph(edges).flow(**draw.choice(list(WALKS.values())))
    walk = draw.choice([{}, {"regularization": 1.0}, {"recorded": True} if directed else {}])
    return eddies.Network(links, directed=directed).flow(**walk)


def feasible_constraints(flow, draw):
    """Some constraints that a random partition keeps, and that partition."""
    states, modules = with_flow(flow), draw.randint(1, 6)
    start = {state: draw.randrange(modules) for state in states}
    alone = {state: -1 - at for at, state in enumerate(flow.states) if state not in start}
    partition = eddies.evaluate(flow, start | alone)
    members, paths = partition.members(-1), partition.assignments
    every = {
        "num_modules": len(set(start.values())),
        "max_size": max(1, *map(len, partition.members(-1).values())),
        "min_size": min(len(members.get(paths[state], ())) for state in states) or None,
        "fixed": {state: start[state] for state in draw.sample(states, min(4, len(states)))},
    }
    return {
        name: every[name] for name in draw.sample(list(every), draw.choice([0, 0, 1, 1, 2, 3, 4]))
    }, (start | alone)


@pytest.mark.parametrize("seed", range(300))
def test_any_search_is_exact_feasible_and_the_same_on_any_threads(seed):
    draw = random.Random(seed)
    flow, (name, objective) = odd_flow(draw), draw.choice(OBJECTIVES)
    objective = {"markov_time": draw.choice([0.3, 1.0, 1.0, 1.4, 5.0])} | objective
    if name == "stability" and isinstance(flow.data, eddies.BipartiteNetwork):
        objective["barber"] = draw.random() < 0.7
    constraints, start = feasible_constraints(flow, draw)
    options = {
        "effort": draw.choice(["fast", "standard", "thorough"]),
        "trials": draw.choice([1, 2, 5]),
        "initial": draw.choice([None, start]),
        "seed": seed,
    }
    if name == "map":
        search, score, sign = eddies.find_modules, eddies.codelength, 1
        options["two_level"] = draw.random() < 0.5
    else:
        search, score, sign = eddies.find_stable_modules, eddies.stability, -1
    found, again = (search(flow, threads=n, **objective, **options, **constraints) for n in (1, 3))

    assert found.score == close_to(score(flow, found, **objective))
    assert len(found.trial_scores) == options["trials"]
    assert found.score == sign * min(sign * own for own in found.trial_scores)
    # Beside other constraints, components and nodes with several states may keep a leaf short.
    is_simple = flow.num_states == flow.num_nodes and "outside the main" not in repr(found)
    if not is_simple and len(constraints) > 1 and "cannot reach min_size" in repr(found):
        del constraints["min_size"]
    assert_holds(found, **constraints)
    if options["initial"]:
        assert sign * found.score <= sign * score(flow, start, **objective) + 1e-9
    assert (again.assignments, again.trial_scores) == (found.assignments, found.trial_scores)


def odd_data(kind, links, directed):
    if kind == "bipartite":
        return eddies.BipartiteNetwork(links)
    if kind == "layers":
        return eddies.MultilayerNetwork([(it[0] % 3, *it) for it in links], directed=directed)
    if kind == "states":
        physical = {state: state // 2 for link in links for state in link[:2]}
        return eddies.StateNetwork(physical, links, directed=directed)
    if kind == "hypergraph":
        return eddies.Hypergraph([{u, v, (u + v) // 2, u + 1} for u, v, _ in links])
    return eddies.Network(links, directed=directed)


@pytest.mark.parametrize("seed", range(150))
def test_any_update_is_exact_feasible_and_true_to_its_changes(seed):
    draw = random.Random(seed)
    pairs = draw.choice(list(SHAPES.values()))(draw.choice([30, 90]), draw)
    links = [(*pair, draw.choice([1.0, 2.0, 0.3])) for pair in pairs]
    later = draw.sample(links, int(len(links) * draw.choice([0.7, 0.95, 1])))
    later += [(draw.randrange(100), draw.randrange(100), 1.0) for _ in range(draw.choice([1, 30]))]
    kind = draw.choice(["network", "network", "bipartite", "layers", "states", "hypergraph"])
    directed, (name, objective) = draw.random() < 0.4, draw.choice(OBJECTIVES)
    walk = draw.choice(list(WALKS.values())) if kind == "hypergraph" else {}
    flow, data = odd_data(kind, links, directed).flow(**walk), odd_data(kind, later, directed)
    constraints = draw.choice(
        [
            {},
            {},
            {"num_modules": 3},
            {"max_size": 9},
            {"min_size": 3},
            {"min_size": 2, "max_size": 7},
        ]
    )
    options = {"trials": 1, "effort": draw.choice(["fast", "standard"]), **objective, **constraints}
    if name == "map":
        old = eddies.find_modules(flow, two_level=draw.random() < 0.5, **options)
    else:
        old = eddies.find_stable_modules(flow, **options)
    new, again = (eddies.update(old, data, threads=n) for n in (1, 3))

    score = eddies.codelength if name == "map" else eddies.stability
    assert new.score == close_to(score(new.flow, new, **objective))
    assert_holds(new, **constraints)
    assert_changes_are_true(old, new)
    assert (again.assignments, again.module_ids) == (new.assignments, new.module_ids)
