"""Modularity at a resolution, and Barber's."""

import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import eddies
import samples
from engine.cases import MODELS, close_to, hierarchies
from engine.test_constraints import blocks, groups_of, partitions, planted
from reference.modularity import barber, modularity

resolutions = st.sampled_from([None, 0.3, 1.0, 2.5])


@pytest.mark.parametrize("model", ["bipartite network", "left side coded"])
@settings(max_examples=25)
@given(data=st.data(), resolution=resolutions)
def test_barbers_modularity_is_the_references(model, data, resolution):
    case = data.draw(MODELS[model]())
    paths = data.draw(hierarchies(case.flow.states))
    expected = barber(case.arguments[0], paths, resolution or 1)
    found = eddies.stability(case.flow, paths, barber=True, resolution=resolution)
    assert found == close_to(expected)


@pytest.mark.parametrize("resolution", [0.01, 0.5, 1.5, 40])
def test_a_resolution_gives_modularity(resolution):
    links = [link for link in samples.links(int) if link[0] != link[1]]
    found = eddies.find_stable_modules(eddies.Network(links), resolution=resolution)
    assert found.score == close_to(modularity(links, found.assignments, resolution))
    assert (found.settings["resolution"], found.settings["linearized"]) == (resolution, True)
    assert f"at resolution {resolution:g}" in repr(found)
    assert eddies.evaluate(found.flow, found, resolution=resolution).score == found.score
    timed = eddies.find_stable_modules(found.flow, markov_time=1 / resolution, linearized=True)
    assert found.score == close_to(modularity(links, timed.assignments, resolution))


def test_a_higher_resolution_finds_the_smaller_groups():
    data = planted(40, 8, mixing=0.03)
    assert eddies.find_stable_modules(data, resolution=0.2).num_modules < 40
    assert groups_of(eddies.find_stable_modules(data, resolution=4)) == blocks(40, 8)


@pytest.mark.parametrize("seed", range(5))
def test_the_search_reaches_barbers_optimum(seed):
    draw = random.Random(seed)
    links = [(draw.randrange(3), draw.randrange(4), draw.randint(1, 4)) for _ in range(9)]
    found = eddies.find_stable_modules(eddies.BipartiteNetwork(links), barber=True)
    states = found.flow.states
    every = (dict(zip(states, modules, strict=True)) for modules in partitions(len(states)))
    assert found.score == close_to(max(barber(links, paths) for paths in every))


def test_barbers_modularity_is_tested_against_its_own_null_scores():
    found = eddies.find_stable_modules(samples.bipartite(), barber=True, trials=2)
    tested = eddies.significance(found, samples=19, threads=1)
    assert tested.p_value == 0.05
    plain = eddies.find_stable_modules(samples.bipartite(), linearized=True, trials=2)
    assert sum(tested.null_scores) > sum(eddies.significance(plain, samples=19).null_scores)


@pytest.mark.parametrize(
    ("flow", "options", "message"),
    [
        (samples.network, {"barber": True}, "barber needs a bipartite network"),
        (lambda: samples.bipartite().flow(regularization=1), {"barber": True}, "changes sides"),
        (samples.network, {"resolution": 0}, "resolution must be a finite number above 0"),
        (samples.network, {"resolution": 2, "markov_time": 3}, "resolution=2 needs markov_time=1"),
    ],
)
def test_what_has_no_meaning_is_refused(flow, options, message):
    with pytest.raises(eddies.InputError, match=message):
        eddies.find_stable_modules(flow(), **options)
