"""The eight hypergraph walks, expanded into links.

A hypergraph is ``edges = {edge: {node: weight}}`` with ``weights = {edge: weight}``.
"""

from math import inf, log, log1p

from reference.flow import (
    Flow,
    incoming,
    outgoing,
    pagerank,
    recorded_links,
    scaled,
    shares,
    step,
    summed,
    transitions,
    unrecorded_links,
)


class Walker:
    """The walker's choices: a hyperedge of its node, then a member of that hyperedge."""

    def __init__(self, edges, weights, lazy, size_bias=None):
        self.lazy = lazy
        self.edges = {e: members for e, members in edges.items() if len(members) > 1 and weights[e]}
        exponent = 0 if size_bias is None else size_bias + 1
        self.weights = {
            e: weights[e] * float(len(members) - 1) ** exponent for e, members in self.edges.items()
        }
        self.positions = {e: at for at, e in enumerate(edges)}
        self.edges_of = {}
        for e, members in self.edges.items():
            for u in members:
                self.edges_of.setdefault(u, []).append(e)

    def strength(self, u):
        return sum(self.weights[e] * self.edges[e][u] for e in self.edges_of[u])

    def near(self, a, limits):
        """Whether a hyperedge lies within the limits down and up from ``a``."""
        down, up = limits or (inf, inf)
        return lambda b: -down <= self.positions[b] - self.positions[a] <= up

    def pick_edge(self, u, like=None, allowed=lambda e: True):
        """The chance of each hyperedge of ``u``, favouring those similar to ``like``."""
        odds = {
            e: self.weights[e] * (1 if like is None else self.similarity(like, e))
            for e in filter(allowed, self.edges_of[u])
        }
        return shares(odds) if any(odds.values()) else {}

    def pick_member(self, u, e):
        odds = {v: g for v, g in self.edges[e].items() if g and (self.lazy or v != u)}
        return shares(odds) if odds else {}

    def similarity(self, a, b):
        """One less the Jensen-Shannon divergence of two hyperedges' member weights."""
        if not (any(self.edges[a].values()) and any(self.edges[b].values())):
            return 0.0
        p, q = shares(self.edges[a]), shares(self.edges[b])
        # plogp(x + y) - plogp(x) - plogp(y), in a form that keeps its digits when x << y.
        shared = [(x, q[u]) for u, x in p.items() if x and q.get(u)]
        return sum(x * log1p(y / x) + y * log1p(x / y) for x, y in shared) / log(4)

    def unipartite(self):
        return summed(
            ((u, v), self.strength(u) * chance * share)
            for u in self.edges_of
            for e, chance in self.pick_edge(u).items()
            for v, share in self.pick_member(u, e).items()
        )

    def multilayer(self, similarity, limits=None):
        return summed(
            (((u, a), (v, b)), self.weights[a] * g * chance * share)
            for a, members in self.edges.items()
            for u, g in members.items()
            for b, chance in self.pick_edge(
                u, a if similarity else None, self.near(a, limits)
            ).items()
            for v, share in self.pick_member(u, b).items()
        )

    def bipartite(self):
        """The links into hyperedge states, and the links out of them."""
        there, back = {}, {}
        for u in self.edges_of:
            for e, chance in self.pick_edge(u).items():
                if members := self.pick_member(u, e):
                    state = (e, "right") if self.lazy else (e, "right", u)
                    there[(u, "left"), state] = self.strength(u) * chance
                    back.update({(state, (v, "left")): share for v, share in members.items()})
        return summed(there.items()), back


def hypergraph_flow(
    edges,
    weights,
    *,
    representation="unipartite",
    lazy=False,
    similarity=False,
    relax_limit=None,
    size_bias=None,
    teleportation=0.15,
):
    walker = Walker(edges, weights, lazy, size_bias)
    member_weights = {g for members in walker.edges.values() for g in members.values()}
    if representation == "bipartite":
        return _bipartite_flow(walker, teleportation, plain=lazy and len(member_weights) == 1)
    if representation == "unipartite":
        links = walker.unipartite()
        nodes = {u: u for u in walker.edges_of}
    else:
        links = walker.multilayer(similarity, relax_limit)
        nodes = {(u, e): u for u, layers in walker.edges_of.items() for e in layers}
    flows = unrecorded_links(list(nodes), links, teleportation, outgoing(links))
    if representation == "unipartite" and len(member_weights) == 1:
        chain = shares(links)
    else:
        chain = recorded_links(list(nodes), links, teleportation, incoming(links))
    return Flow(nodes, incoming(flows), flows, chain)


def _bipartite_flow(walker, teleportation, plain):
    there, back = walker.bipartite()
    left = [(u, "left") for u in walker.edges_of]
    right = list(outgoing(back))
    steps = transitions(there)
    onward = {}
    for (state, v), share in back.items():
        onward.setdefault(state, []).append((v, share))
    round_trips = summed(
        ((u, v), chance * share)
        for (u, state), chance in steps.items()
        for v, share in onward[state]
    )
    first = shares(step(pagerank(left, round_trips, teleportation, outgoing(there)), steps))
    second = step(incoming(first), back)

    links = there | step(incoming(there), back)
    if plain:
        chain = shares(links)
    else:
        chain = recorded_links(left + right, links, teleportation, incoming(links))
    nodes = {state: state[:2] for state in left + right}
    return Flow(nodes, incoming(second), scaled(first | second, 2), chain, frozenset(right))
