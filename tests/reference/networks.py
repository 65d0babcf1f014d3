"""Flows on ordinary, state, bipartite and multilayer networks. Links are tuples, weight last."""

from reference.flow import (
    Flow,
    both_ways,
    incoming,
    outgoing,
    recorded_links,
    scaled,
    step,
    summed,
    transitions,
    undirected_links,
    unrecorded_links,
)


def state_flow(nodes, links, *, directed, teleportation=0.15, teleport_to="links", recorded=False):
    """``nodes`` gives each state's physical node."""
    weights = summed(((u, v), weight) for u, v, weight in links)
    if not directed:
        flows = undirected_links(weights)
        return Flow(nodes, incoming(flows), flows, flows)
    if isinstance(teleport_to, dict):
        by_source = by_target = landing_by_node(nodes, teleport_to)
    elif teleport_to == "nodes":
        by_source = by_target = dict.fromkeys(nodes, 1.0)
    else:
        by_source, by_target = outgoing(weights), incoming(weights)
    chain = recorded_links(list(nodes), weights, teleportation, by_target)
    flows = chain if recorded else unrecorded_links(list(nodes), weights, teleportation, by_source)
    return Flow(nodes, incoming(flows), flows, chain)


def landing_by_node(nodes, weights):
    """The states of a node share its weight."""
    counts = summed((node, 1) for node in nodes.values())
    return {state: weights.get(node, 0) / counts[node] for state, node in nodes.items()}


def network_flow(nodes, links, *, directed, **options):
    return state_flow({u: u for u in nodes}, links, directed=directed, **options)


def bipartite_flow(links, *, coded="both"):
    sided = [((u, "left"), (v, "right"), weight) for u, v, weight in links]
    flow = network_flow([state for link in sided for state in link[:2]], sided, directed=False)
    if coded == "both":
        return flow
    uncoded = frozenset(state for state in flow.nodes if state[1] != coded)
    visits = {state: 2 * rate for state, rate in flow.visits.items() if state not in uncoded}
    return Flow(flow.nodes, visits, scaled(flow.links, 2), flow.chain, uncoded)


def multilayer_flow(
    intra, inter=None, *, directed, relax_rate=0.15, teleportation=0.15, teleport_to="links"
):
    """States are ``(node, layer)``."""
    within = summed((((u, layer), (v, layer)), weight) for layer, u, v, weight in intra)
    if not directed:
        within = both_ways(within)
    nodes = {state: state[0] for link in within for state in link}
    if inter is None:
        weights = _relaxed(nodes, within, relax_rate)
        landing = outgoing(within)
        if teleport_to == "states":
            landing = {state: 1 if state in landing else relax_rate for state in outgoing(weights)}
    else:
        weights = _coupled(within, inter, directed)
        landing = outgoing(weights)
    flows = unrecorded_links(list(nodes), weights, teleportation, landing)
    arriving = incoming(step(landing, transitions(weights)))
    chain = recorded_links(list(nodes), weights, teleportation, arriving)
    return Flow(nodes, incoming(flows), flows, chain)


def _relaxed(states, within, rate):
    """A state without out-links in its own layer always relaxes."""
    strength = outgoing(within)
    total = summed((node, weight) for (node, _), weight in strength.items())
    stay = [((u, v), (1 - rate) * weight / strength[u]) for (u, v), weight in within.items()]
    relax = [
        ((state, v), (rate if state in strength else 1) * weight / total[u[0]])
        for (u, v), weight in within.items()
        for state in states
        if state[0] == u[0]
    ]
    return summed(stay + relax)


def _coupled(within, inter, directed):
    strength = outgoing(within)
    couplings = summed((((node, a), (node, b)), weight) for a, node, b, weight in inter)
    across = [
        ((source, v), coupling * weight / strength[u])
        for (source, twin), coupling in (couplings if directed else both_ways(couplings)).items()
        for (u, v), weight in within.items()
        if u == twin
    ]
    return summed([*within.items(), *across])
