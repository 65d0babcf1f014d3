"""What holds for any combination of kind, walk, objective, effort and constraint, on odd shapes."""

import random
from itertools import combinations

import pytest

import eddies
from engine.cases import close_to
from engine.test_constraints import assert_holds, with_flow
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
    every = {
        "num_modules": len(set(start.values())),
        "max_size": max(1, *map(len, partition.members(-1).values())),
        "fixed": {state: start[state] for state in draw.sample(states, min(4, len(states)))},
    }
    return {name: every[name] for name in draw.sample(list(every), draw.choice([0, 0, 1, 2, 3]))}, (
        start | alone
    )


@pytest.mark.parametrize("seed", range(300))
def test_any_search_is_exact_feasible_and_the_same_on_any_threads(seed):
    draw = random.Random(seed)
    flow, (name, objective) = odd_flow(draw), draw.choice(OBJECTIVES)
    objective = objective | {"markov_time": draw.choice([0.3, 1.0, 1.0, 1.4, 5.0])}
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
    assert_holds(found, **constraints)
    if options["initial"]:
        assert sign * found.score <= sign * score(flow, start, **objective) + 1e-9
    assert (again.assignments, again.trial_scores) == (found.assignments, found.trial_scores)
