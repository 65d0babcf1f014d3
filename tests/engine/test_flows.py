"""Every flow has the reference's visit rates and link flows."""

from hypothesis import given, settings
from hypothesis import strategies as st

import eddies
from engine.cases import MODELS, close_to, every_model, hierarchies
from reference.flow import summed
from reference.map_equation import words


def assert_same_values(found, expected):
    """A missing key stands for 0."""
    keys = found.keys() | expected.keys()
    assert {k: found.get(k, 0) for k in keys} == close_to({k: expected.get(k, 0) for k in keys})


@every_model
@settings(max_examples=12)
@given(data=st.data())
def test_visit_rates_and_link_flows(model, data):
    case = data.draw(MODELS[model]())
    assert_same_values(case.flow.visit_rates, case.expected.visits)
    links = summed(((u, v), flow) for u, v, flow in case.flow.expand().iter_rows())
    assert_same_values(links, case.expected.links)


@every_model
@settings(max_examples=5)
@given(data=st.data())
def test_each_module_s_flow_enter_and_exit(model, data):
    case = data.draw(MODELS[model]())
    partition = eddies.evaluate(case.flow, data.draw(hierarchies(case.flow.states)))
    uses = list(words(case.expected, partition.assignments, markov_time=1))
    rows = partition.module_table().select("path", "flow", "enter", "exit").iter_rows()
    for text, flow, enter, leave in rows:
        path = tuple(map(int, text.split(":")))
        inside = [s for s, own in partition.assignments.items() if own[: len(path)] == path]
        entry = path[:-1], ("enter", path[-1])
        assert flow == close_to(sum(case.expected.visits.get(state, 0) for state in inside))
        assert enter == close_to(sum(rate for *word, _, rate in uses if tuple(word) == entry))
        assert leave == close_to(sum(rate for *word, _, rate in uses if word == [path, "exit"]))
