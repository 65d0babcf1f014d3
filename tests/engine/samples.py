"""Seeded inputs with groups, large enough for a hierarchy."""

import random


def grouped_links(seed, nodes=64, count=200):
    """Weighted links, mostly within groups of 4 and else mostly within groups of 16."""
    draw = random.Random(seed)
    links = []
    for _ in range(count):
        (span,) = draw.choices([4, 16, nodes], [85, 13, 2])
        u = draw.randrange(nodes)
        links.append((u, u - u % span + draw.randrange(span), draw.uniform(0.1, 3)))
    return links


def layered_links(seed, layers=3):
    return [(a, *link) for a in range(layers) for link in grouped_links(f"{seed} {a}", 32, 60)]


def grouped_edges(seed, nodes=256, count=200):
    """Hyperedges with member weights. One in twenty is large, and spans several groups."""
    draw = random.Random(seed)
    edges = []
    for i in range(count):
        span, size = (8, draw.randint(2, 5)) if i % 20 else (64, 40)
        first = draw.randrange(0, nodes, span)
        edges.append({first + u: draw.uniform(1, 3) for u in draw.sample(range(span), size)})
    return edges
