"""Every flow under every objective scores random hierarchies as the reference does."""

from hypothesis import given, settings
from hypothesis import strategies as st

import eddies
from engine.cases import MODELS, close_to, every_model, hierarchies, markov_times
from reference.continuous import continuous_codelength, stability
from reference.map_equation import codelength


def draw_case(data, model):
    case = data.draw(MODELS[model]())
    return case, data.draw(hierarchies(case.flow.states)), data.draw(markov_times)


@every_model
@settings(max_examples=25)
@given(data=st.data())
def test_codelength(model, data):
    case, paths, time = draw_case(data, model)
    expected = codelength(case.expected, paths, markov_time=time)
    assert eddies.codelength(case.flow, paths, markov_time=time) == close_to(expected)


@every_model
@settings(max_examples=15)
@given(data=st.data())
def test_continuous_time_codelength_and_stability(model, data):
    case, paths, time = draw_case(data, model)
    expected = continuous_codelength(case.expected, paths, markov_time=time)
    found = eddies.codelength(case.flow, paths, markov_time=time, continuous=True)
    assert found == close_to(expected)
    for linearized in (False, True):
        options = {"markov_time": time, "linearized": linearized}
        expected = stability(case.expected, paths, **options)
        assert eddies.stability(case.flow, paths, **options) == close_to(expected)


@given(data=st.data(), information=st.sampled_from([1, 0.5, 0.01, 0.999]))
def test_two_codebook_codelength(data, information):
    case, paths, time = draw_case(data, "bipartite network")
    options = {"markov_time": time, "type_information": information}
    expected = codelength(case.expected, paths, **options)
    assert eddies.codelength(case.flow, paths, **options) == close_to(expected)


@given(case=MODELS["bipartite network"](), information=st.floats(0, 1))
def test_one_module_saves_exactly_the_type_information(case, information):
    together = dict.fromkeys(case.flow.states, 1)
    expected = eddies.codelength(case.flow, together) - information
    found = eddies.codelength(case.flow, together, type_information=information)
    assert found == close_to(expected)
