"""What the search promises on any input."""

import pytest
from hypothesis import HealthCheck, assume, given, settings
from hypothesis import strategies as st

import eddies
from engine.cases import MODELS, close_to, every_model, hierarchies, markov_times
from reference.continuous import continuous_codelength, stability
from reference.map_equation import codelength

MOST_STATES = 6
# Most drawn inputs have too many states to enumerate.
filtered = settings(suppress_health_check=list(HealthCheck))


def set_partitions(items):
    """Every way to group ``items``, as ``{item: (group,)}``."""
    if not items:
        yield {}
        return
    for rest in set_partitions(items[1:]):
        for group in range(len(set(rest.values())) + 1):
            yield rest | {items[0]: (group,)}


def every_partition(case):
    """All two-level partitions of the states that a walker reaches."""
    moving = [state for state in case.expected.nodes if state in case.expected.moving]
    assume(len(moving) <= MOST_STATES)
    return set_partitions(moving)


@every_model
@settings(max_examples=8)
@given(data=st.data(), time=markov_times, two_level=st.booleans())
def test_the_codelength_is_that_of_the_partition(model, data, time, two_level):
    case = data.draw(MODELS[model]())
    found = eddies.find_modules(case.flow, trials=2, markov_time=time, two_level=two_level)
    assert set(found.assignments) == set(case.flow.states)
    assert found.codelength == close_to(
        codelength(case.expected, found.assignments, markov_time=time)
    )
    together = dict.fromkeys(case.flow.states, (1,))
    assert found.one_level_codelength == close_to(codelength(case.expected, together))
    assert found.codelength <= found.one_level_codelength + 1e-12
    assert not two_level or all(len(path) == 1 for path in found.assignments.values())


@every_model
@settings(max_examples=6)
@given(data=st.data())
def test_the_result_is_no_worse_than_the_start(model, data):
    flow = data.draw(MODELS[model]()).flow
    start = data.draw(hierarchies(flow.states))
    found = eddies.find_modules(flow, trials=1, initial=start, markov_time=0.5)
    assert found.codelength <= eddies.codelength(flow, start, markov_time=0.5) + 1e-9


@every_model
@settings(filtered, max_examples=6)
@given(data=st.data(), time=st.sampled_from([0.5, 1.0, 0.2]))
def test_tiny_inputs_reach_the_shortest_codelength(model, data, time):
    case = data.draw(MODELS[model](size=5))
    best = min(codelength(case.expected, p, markov_time=time) for p in every_partition(case))
    found = eddies.find_modules(case.flow, trials=20, two_level=True, markov_time=time)
    assert found.codelength == close_to(best)


@settings(filtered, max_examples=25)
@given(case=MODELS["bipartite network"](size=5), information=st.sampled_from([0.5, 1]))
def test_tiny_inputs_reach_the_shortest_two_codebook_codelength(case, information):
    options = {"type_information": information}
    best = min(codelength(case.expected, p, **options) for p in every_partition(case))
    found = eddies.find_modules(case.flow, trials=20, two_level=True, **options)
    assert found.codelength == close_to(best)


tiny_cases = st.one_of([model(size=5) for model in MODELS.values()])


@settings(filtered, max_examples=25)
@given(case=tiny_cases, time=markov_times)
def test_tiny_inputs_reach_the_shortest_continuous_time_codelength(case, time):
    best = min(
        continuous_codelength(case.expected, p, markov_time=time) for p in every_partition(case)
    )
    found = eddies.find_modules(
        case.flow, trials=20, two_level=True, markov_time=time, continuous=True
    )
    assert found.codelength == close_to(best)


@pytest.mark.parametrize("linearized", [False, True])
@settings(filtered, max_examples=20)
@given(case=tiny_cases, time=markov_times)
def test_tiny_inputs_reach_the_highest_stability(linearized, case, time):
    options = {"markov_time": time, "linearized": linearized}
    best = max(stability(case.expected, p, **options) for p in every_partition(case))
    found = eddies.find_stable_modules(case.flow, trials=20, **options)
    assert found.stability == close_to(best)
    assert stability(case.expected, found.assignments, **options) == close_to(best)


@pytest.mark.parametrize(("modes", "layers"), [(3, 1), (5, 2), (3, 3)])
def test_planted_modes_are_not_lost_in_one_module(modes, layers):
    data, planted = eddies.generate.multilayer_benchmark(modes, layers)
    assert eddies.find_modules(data).codelength <= eddies.codelength(data, planted) + 1e-9


@pytest.mark.parametrize("time", [0.8, 0.9])
def test_large_modules_form_where_no_small_one_pays(time):
    groups = [range(start, start + 100) for start in range(0, 400, 100)]
    links = [(u, v) for group in groups for u in group for v in group if u < v]
    data = eddies.Network([*links, (0, 100), (101, 200), (201, 300)])
    planted = {node: node // 100 for node in range(400)}
    found = eddies.find_modules(data, markov_time=time, two_level=True, trials=1)
    assert found.codelength <= eddies.codelength(data, planted, markov_time=time) + 1e-9


def test_the_exact_search_takes_a_starting_module_apart():
    cliques = [range(start, start + 10) for start in range(0, 100, 10)]
    ring = [(start, (start + 15) % 100) for start in range(0, 100, 10)]
    data = eddies.Hypergraph(cliques + ring)
    found = eddies.find_stable_modules(data, initial=dict.fromkeys(range(100), 1), trials=2)
    planted = {node: node // 10 for node in range(100)}
    assert found.stability >= eddies.stability(data, planted) - 1e-9
