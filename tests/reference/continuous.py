"""The continuous-time walk, as dense matrices: its codelength, and Markov stability."""

from dataclasses import replace

import numpy as np
from scipy.linalg import expm

from reference.flow import matrix, outgoing, shares, transitions
from reference.map_equation import codelength


def propagated(flow, markov_time, linearized=False):
    """The stationary rates, and the flow between each pair of states over ``markov_time``."""
    rates = outgoing(flow.chain)
    states = list(rates)
    steps = {link: p for link, p in transitions(flow.chain).items() if link[1] in rates}
    identity = np.eye(len(states))
    generator = markov_time * (matrix(states, steps) - identity)
    spread = identity + generator if linearized else expm(generator)
    return rates, {
        (u, v): rates[u] * spread[i, j] for i, u in enumerate(states) for j, v in enumerate(states)
    }


def with_idle_states_alone(flow, paths):
    """Uniform jumps reach states without flow. Wherever they are placed, they count as alone."""
    return {
        state: paths[state] if state in flow.moving else (("alone", state),) for state in flow.nodes
    }


def continuous_codelength(flow, paths, *, markov_time=1.0):
    rates, links = propagated(flow, markov_time)
    coded = shares({state: rate for state, rate in rates.items() if state not in flow.uncoded})
    return codelength(replace(flow, visits=coded, links=links), with_idle_states_alone(flow, paths))


def stability(flow, paths, *, markov_time=1.0, linearized=False):
    """The stability of the leaf modules."""
    rates, links = propagated(flow, markov_time, linearized)
    paths = with_idle_states_alone(flow, paths)
    return sum(f - rates[u] * rates[v] for (u, v), f in links.items() if paths[u] == paths[v])
