"""The comparison measures, on dense matrices."""

from collections import Counter
from collections.abc import Collection, Hashable, Mapping, Sequence
from math import exp, log2

import numpy as np
from numpy.typing import NDArray

Nodes = Collection[Hashable]
Matrix = NDArray[np.float64]


def _h(probability: float) -> float:
    return -probability * log2(probability) if probability > 0 else 0.0


def nmi(a: Mapping[Hashable, Hashable], b: Mapping[Hashable, Hashable]) -> float:
    """Mutual information over the larger entropy."""
    n, sizes_a, sizes_b = len(a), Counter(a.values()), Counter(b.values())
    joint = Counter((a[node], b[node]) for node in a)
    mutual = sum(k / n * log2(k * n / (sizes_a[x] * sizes_b[y])) for (x, y), k in joint.items())
    entropy = max(sum(_h(k / n) for k in sizes.values()) for sizes in (sizes_a, sizes_b))
    return mutual / entropy if entropy else 1.0


def completed(nodes: Nodes, communities: Sequence[Nodes]) -> list[set[Hashable]]:
    """The communities, and one more for each node that is in none."""
    alone = [node for node in nodes if not any(node in community for community in communities)]
    return [*map(set, communities), *({node} for node in alone)]


def overlapping_nmi(nodes: Nodes, a: Sequence[Nodes], b: Sequence[Nodes]) -> float:
    """McDaid, Greene and Hurley's NMI for covers, over the larger entropy."""
    n, first, second = len(nodes), completed(nodes, a), completed(nodes, b)

    def entropy(x: set[Hashable]) -> float:
        return _h(len(x) / n) + _h((n - len(x)) / n)

    def given(x: set[Hashable], y: set[Hashable]) -> float:
        agree = _h(len(x & y) / n) + _h((n - len(x | y)) / n)
        differ = _h(len(x - y) / n) + _h(len(y - x) / n)
        return agree + differ - entropy(y) if agree >= differ else entropy(x)

    totals = sum(map(entropy, first)), sum(map(entropy, second))
    left = sum(min(given(x, y) for y in second) for x in first)
    right = sum(min(given(y, x) for x in first) for y in second)
    return (sum(totals) - left - right) / 2 / max(totals) if max(totals) else 1.0


def cover_matrix(nodes: Nodes, communities: Sequence[Nodes]) -> Matrix:
    columns = completed(nodes, communities)
    return np.array([[float(node in column) for column in columns] for node in nodes])


def hierarchy_matrix(nodes: Nodes, paths: Mapping[Hashable, tuple[int, ...]]) -> Matrix:
    """A node weighs ``exp(level)`` in each module on its path: 0 is the top, and 1 a leaf."""
    modules = sorted({path[: end + 1] for path in paths.values() for end in range(len(path))})

    def weight(node: Hashable, module: tuple[int, ...]) -> float:
        if paths[node][: len(module)] != module:
            return 0.0
        longest = max(len(path) for path in paths.values() if path[: len(module)] == module)
        return exp((len(module) - 1) / max(longest - 1, 1))

    return np.array([[weight(node, module) for module in modules] for node in nodes])


def element_scores(a: Matrix, b: Matrix, alpha: float = 0.9) -> list[float]:
    """Each node's element-centric similarity, from two node-by-community matrices."""

    def affinities(matrix: Matrix) -> Matrix:
        walk = (matrix / matrix.sum(1, keepdims=True)) @ (matrix / matrix.sum(0)).T
        return (1 - alpha) * np.linalg.inv(np.eye(len(walk)) - alpha * walk)

    return list(1 - np.abs(affinities(a) - affinities(b)).sum(1) / (2 * alpha))
