"""The continuous-time walk, as dense matrices: its flow, and Markov stability."""

from dataclasses import replace

import numpy as np
from scipy.linalg import expm

from reference.flow import matrix, outgoing, shares, transitions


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


def continuous_flow(flow, markov_time):
    """The flow that the map equation codes in continuous time."""
    rates, links = propagated(flow, markov_time)
    coded = {state: rate for state, rate in rates.items() if state not in flow.uncoded}
    return replace(flow, visits=shares(coded), links=links)


def stability(flow, paths, *, markov_time=1.0, linearized=False):
    """The stability of the leaf modules."""
    rates, links = propagated(flow, markov_time, linearized)
    return sum(f - rates[u] * rates[v] for (u, v), f in links.items() if paths[u] == paths[v])
