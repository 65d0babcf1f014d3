"""From link weights to visit rates and link flows."""

from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np


@dataclass
class Flow:
    """A flow on explicit links. States that are missing from ``visits`` have rate 0."""

    nodes: dict
    """Each state's physical node."""
    visits: dict
    links: dict
    """``{(source, target): flow}``"""
    chain: dict = field(default_factory=dict)
    """The stationary link flows of the walk that stability and continuous time follow."""
    uncoded: frozenset = frozenset()
    """States whose visits take no code word."""

    @cached_property
    def moving(self):
        """The states that flow passes through."""
        return {state for link in self.links for state in link}


def summed(pairs):
    """Add up the values of equal keys, and leave out the zeros."""
    totals = defaultdict(float)
    for key, value in pairs:
        if value:
            totals[key] += value
    return dict(totals)


def scaled(values, factor):
    return {key: factor * value for key, value in values.items()}


def shares(values):
    return scaled(values, 1 / sum(values.values()))


def outgoing(links):
    return summed((source, weight) for (source, _), weight in links.items())


def incoming(links):
    return summed((target, weight) for (_, target), weight in links.items())


def both_ways(links):
    """Undirected links as directed ones. A self-link counts once."""
    back = [((v, u), weight) for (u, v), weight in links.items() if u != v]
    return summed([*links.items(), *back])


def transitions(weights):
    strength = outgoing(weights)
    return {(u, v): weight / strength[u] for (u, v), weight in weights.items()}


def step(rates, steps):
    """The link flows of one step from ``rates``."""
    return summed(((u, v), rates.get(u, 0) * p) for (u, v), p in steps.items())


def matrix(states, links):
    index = {state: i for i, state in enumerate(states)}
    dense = np.zeros((len(states), len(states)))
    for (u, v), value in links.items():
        dense[index[u], index[v]] = value
    return dense


def pagerank(states, steps, teleportation, landing):
    """Solve ``p = (1 - teleportation) p T + (the remaining mass) landing``."""
    system = np.eye(len(states)) - (1 - teleportation) * matrix(states, steps)
    rates = np.linalg.solve(system.T, [landing.get(state, 0) for state in states])
    return shares(dict(zip(states, rates.clip(0), strict=True)))


def undirected_links(weights):
    return shares(both_ways(weights))


def unrecorded_links(states, weights, teleportation, landing):
    """One step without teleportation from the rates that teleportation gives."""
    steps = transitions(weights)
    return shares(step(pagerank(states, steps, teleportation, landing), steps))


def recorded_links(states, weights, teleportation, landing):
    """The stationary link flows of the walk whose jumps are links like any other."""
    steps, strength, landing = transitions(weights), outgoing(weights), shares(landing)
    rates = pagerank(states, steps, teleportation, landing)
    jumps = [
        ((u, v), rates[u] * (teleportation if u in strength else 1) * share)
        for u in states
        for v, share in landing.items()
    ]
    return summed([*scaled(step(rates, steps), 1 - teleportation).items(), *jumps])
