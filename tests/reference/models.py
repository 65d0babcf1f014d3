"""The further models, on explicit links: priors, variable Markov time, ordered layers, metadata."""

from dataclasses import replace
from math import log, log2

import numpy as np

from reference.flow import (
    Flow,
    both_ways,
    incoming,
    matrix,
    outgoing,
    recorded_links,
    scaled,
    shares,
    step,
    summed,
    transitions,
    unrecorded_links,
)
from reference.map_equation import plogp
from reference.networks import landing_by_node


def degrees_of(weights):
    """Each state's number of links out, and in."""
    ones = dict.fromkeys(weights, 1)
    return outgoing(ones), incoming(ones)


def link_ends(links, directed):
    """Twice the links less the self-links, where undirected ones stand both ways."""
    loops = sum(weight for (u, v), weight in links.items() if u == v)
    return 2 * sum(links.values()) - loops if directed else sum(links.values())


def regularised(nodes, weights, strength, *, self_links=True, degrees=None):
    """The flow along the data's links, and along the prior's."""
    degrees = degrees or degrees_of(weights)
    means = []
    for sums, counts in zip((outgoing(weights), incoming(weights)), degrees, strict=True):
        known = {state: sums[state] / counts[state] for state in sums}
        means.append({state: known.get(state, min(known.values())) for state in nodes})
    n = len(set(nodes.values()))
    density = strength * log(n) / (n**3 if n < len(nodes) else n - (not self_links))
    scale = density * sum(degrees[0].values()) / sum(weights.values())
    pairs = [(u, v) for u in nodes for v in nodes if self_links or u != v]
    prior = {(u, v): scale * means[0][u] * means[1][v] for u, v in pairs}
    both = summed([*weights.items(), *prior.items()])
    system = np.eye(len(nodes)) - matrix(nodes, transitions(both)).T + 1
    rates = dict(zip(nodes, np.linalg.solve(system, np.ones(len(nodes))), strict=True))
    sums = outgoing(both)
    per_weight = {state: rates[state] / sums[state] for state in nodes}
    return step(per_weight, weights), step(per_weight, prior)


def varied(links, visits, ends, damping, directed):
    """Link flows, each times its own Markov time."""

    def scale(visit):
        k, blend = max(1, visit * ends), damping * (2 - damping)
        if damping == 1:
            return max(1, log2(k))
        power = (1 - k ** (1 - damping)) / ((damping - 1) * log(2))
        return max(1, power * ((1 - blend) * log(2) + blend) + 1 - blend)

    def time(state):
        return scale(max(visits.values())) / scale(visits.get(state, 0))

    return {
        (u, v): flow * (time(u) if directed else min(time(u), time(v)))
        for (u, v), flow in links.items()
    }


def modelled(plain, weights, options, *, directed, degrees=None, ends=None):
    """The ``plain`` flow on these weights, with any raw flow, prior and variable Markov time."""
    links, jumps, flow = plain.links, {}, plain
    if options.get("raw"):
        links = shares(weights)
        flow = replace(plain, visits=incoming(links), links=links)
    if strength := options.get("regularization"):
        loops = options.get("self_links", True)
        links, jumps = regularised(
            plain.nodes, weights, strength, self_links=loops, degrees=degrees
        )
        both = summed([*links.items(), *jumps.items()])
        flow = Flow(plain.nodes, incoming(both), both, both)
    if options.get("variable_markov_time"):
        ends = ends or link_ends(dict.fromkeys(weights, 1), directed)
        links = varied(links, flow.visits, ends, options["damping"], directed)
        flow = replace(flow, links=summed([*links.items(), *jumps.items()]))
    return flow


def kept(links, options):
    """The links that the filters leave. Their ends and their weight stand last."""
    least, loops = options.get("weight_threshold", 0), options.get("self_links", True)
    return [link for link in links if link[-1] >= least and (loops or link[-3] != link[-2])]


def likeness(p, q):
    """One less the Jensen-Shannon divergence of two sets of weights."""
    p, q = shares(p), shares(q)
    return sum(plogp(p[v] + q[v]) - plogp(p[v]) - plogp(q[v]) for v in p.keys() & q.keys()) / 2


def ordered_layers_flow(intra, layers, options, *, directed):
    """A walker that relaxes within limits, perhaps by similarity. ``layers`` are in order."""
    within = summed((((u, a), (v, a)), weight) for a, u, v, weight in kept(intra, options))
    within = within if directed else both_ways(within)
    nodes = {state: state[0] for link in within for state in link}
    own = {state: {v: w for (u, (v, _)), w in within.items() if u == state} for state in nodes}
    (down, up), rate, steps = options["relax_limit"], options["relax_rate"], []
    for state in nodes:
        node, here = state[0], layers.index(state[1])
        window = [
            (node, b) for b in layers[max(here - down, 0) : here + up + 1] if own.get((node, b))
        ]
        if options["similarity"]:
            odds = {other: likeness(own[state], own[other]) for other in window if own[state]}
        else:
            odds = {other: sum(own[other].values()) for other in window}
        chances = scaled(shares(odds), rate if own[state] else 1) if odds else {}
        for other, chance in [*chances.items(), *[(state, 1 - rate)] * bool(own[state])]:
            steps += [((state, (v, other[1])), chance * p) for v, p in shares(own[other]).items()]
    weights, to = summed(steps), options["teleport_to"]
    landing = outgoing(within) if to == "links" else landing_by_node(nodes, to)
    arriving = incoming(step(landing, weights)) if to == "links" else landing
    flows = unrecorded_links(list(nodes), weights, 0.15, landing)
    plain = Flow(
        nodes, incoming(flows), flows, recorded_links(list(nodes), weights, 0.15, arriving)
    )
    return modelled(plain, weights, options, directed=True)


def directed_links(edges, weights):
    """The links that directed hyperedges stand for, each with its hyperedge's weight in front."""
    return [
        (weight, u, v, weight * share)
        for (tail, head), weight in zip(edges, weights, strict=True)
        for u in tail
        for v, share in shares(head).items()
    ]


def metadata_bits(flow, paths, categories):
    """The bits that name the category of each visit, given its leaf module."""
    modules = summed((paths[state], rate) for state, rate in flow.visits.items())
    parts = summed(
        ((paths[state], categories.get(flow.nodes[state])), rate)
        for state, rate in flow.visits.items()
    )
    return sum(map(plogp, modules.values())) - sum(map(plogp, parts.values()))


def correction_bits(flow, paths, states, observed):
    """The Miller-Madow term. A module that holds all flow or none has no words of its own."""
    moving = [paths[state] for state in flow.moving]
    sizes = summed((path[:depth], 1) for path in moving for depth in range(1, len(path) + 1))
    words = states - 1 + sum(size < len(moving) for size in sizes.values())
    return words / (2 * observed * log(2))
