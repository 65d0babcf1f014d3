"""The multilevel map equation. A partition is ``{state: path}``, a path a tuple of modules."""

from collections import defaultdict
from math import log2


def plogp(x):
    return x * log2(x) if x > 0 else 0.0


def flipping_rate(information):
    """The rate in [0, 1/2] at which forgetting the node type leaves ``information`` bits."""
    low, high = 0.0, 0.5
    for _ in range(100):
        rate = (low + high) / 2
        if 1 + plogp(rate) + plogp(1 - rate) > information:
            low = rate
        else:
            high = rate
    return low


def words(flow, paths, markov_time):
    """Every use of a code word, as (codebook, word, the state landed on, rate)."""
    for state, rate in flow.visits.items():
        yield paths[state], ("visit", flow.nodes[state]), state, rate
    for (source, target), rate in flow.links.items():
        start, end = paths[source], paths[target]
        for depth in range(1, len(start) + 1):
            if start[:depth] != end[:depth]:
                yield start[:depth], "exit", target, markov_time * rate
        for depth in range(1, len(end) + 1):
            if start[:depth] != end[:depth]:
                yield end[: depth - 1], ("enter", end[depth - 1]), target, markov_time * rate


def codelength(flow, paths, *, markov_time=1.0, type_information=0.0):
    """With ``type_information``, states are ``(label, side)`` and each codebook has two copies."""
    alpha = flipping_rate(type_information)
    codebooks = defaultdict(lambda: defaultdict(float))
    for module, word, state, rate in words(flow, paths, markov_time):
        if type_information:
            for side in ("left", "right"):
                codebooks[module, side][word] += rate * (1 - alpha if state[1] == side else alpha)
        else:
            codebooks[module][word] += rate
    return sum(
        plogp(sum(book.values())) - sum(map(plogp, book.values())) for book in codebooks.values()
    )
