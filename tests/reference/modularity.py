"""Newman's and Barber's modularity, from the weights of undirected links."""

from reference.flow import summed


def modularity(links, paths, resolution=1.0):
    """For links without self-links."""
    total = sum(weight for *_, weight in links)
    inside = sum(weight for u, v, weight in links if paths[u] == paths[v])
    degrees = summed((paths[end], weight) for *ends, weight in links for end in ends)
    return inside / total - resolution * sum((k / total / 2) ** 2 for k in degrees.values())


def barber(links, paths, resolution=1.0):
    """The sum of ``(A - resolution k d / m) / m`` over the left-right pairs within modules."""
    weights = summed((((u, "left"), (v, "right")), weight) for u, v, weight in links)
    left, right = (summed((pair[side], w) for pair, w in weights.items()) for side in (0, 1))
    total = sum(weights.values())
    return sum(
        (weights.get((u, v), 0) - resolution * left[u] * right[v] / total) / total
        for u in left
        for v in right
        if paths[u] == paths[v]
    )
