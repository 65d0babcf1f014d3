"""Hyperedge percolation, comparing every hyperedge with every other."""

from collections.abc import Hashable, Iterable
from fractions import Fraction
from math import floor

Nodes = frozenset[Hashable]


def large(edges: Iterable[Iterable[Hashable]], min_size: int, shared: int) -> set[Nodes]:
    """The maximal unions of the components of hyperedges that share ``shared`` nodes."""
    left = [edge for edge in map(frozenset, edges) if len(edge) >= min_size]
    found = set()
    while left:
        component = [left.pop()]
        for edge in component:
            component += [other for other in left if len(edge & other) >= shared]
            left = [other for other in left if len(edge & other) < shared]
        found.add(frozenset().union(*component))
    return maximal(found)


def small(edges: Iterable[Iterable[Hashable]], max_size: int, fraction: float) -> set[Nodes]:
    """The maximal sets that grow from one hyperedge. Seeds inside a finished one are skipped."""
    allowed = [edge for edge in map(frozenset, edges) if 2 <= len(edge) <= max_size]
    needed = {size: floor(Fraction(str(fraction)) * size) for size in set(map(len, allowed))}
    found: set[Nodes] = set()
    for seed in allowed:
        if any(seed <= community for community in found):
            continue
        community, before = seed, frozenset[Hashable]()
        while community != before:
            before = community
            for edge in allowed:
                if len(edge & community) >= needed[len(edge)]:
                    community |= edge
        found.add(community)
    return maximal(found)


def maximal(sets: set[Nodes]) -> set[Nodes]:
    return {nodes for nodes in sets if not any(nodes < other for other in sets)}
