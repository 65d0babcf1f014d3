"""Find the stretches of a scan over which one partition holds."""

from collections.abc import Sequence

import numpy as np

from eddies._arrays import Ids
from eddies._partition import Partition, measures

MIN_AGREEMENT = 0.9
"""How alike trials must be, and the winners across a plateau: 0 is chance and 1 is identical."""

MIN_MODULE_SIZE = 2.5
"""Below this effective size, the modules are singletons and pairs."""

MAX_MODULE_SHARE = 0.9
"""Above this share of the states, one module is all there is."""

MIN_STABILITY = 0.1
"""At long times the slowest mode of any network, random or not, splits it with a score near 0."""


def find_plateaus(values: Sequence[float], partitions: Sequence[Partition]) -> list[list[int]]:
    """The runs of two or more neighbouring values, by position, that share a firm partition."""
    runs: list[list[int]] = [[]]
    for point in np.argsort(values).tolist():
        partition = partitions[point]
        if not _is_firm(partition):
            runs.append([])
        elif runs[-1] and _are_alike(partitions[runs[-1][0]], partition):
            runs[-1].append(point)
        else:
            runs.append([point])
    return [run for run in runs if len(run) > 1]


def _is_firm(partition: Partition) -> bool:
    return not _is_trivial(partition) and _is_beyond_chance(partition.agreement, partition)


def _is_trivial(partition: Partition) -> bool:
    states = partition._states
    sizes = np.bincount(_leaves(partition))
    node_sizes = measures.active_sizes(states, partition._tree.module_of)
    return bool(
        sizes.max() > MAX_MODULE_SHARE * sizes.sum()
        or node_sizes.sum() < MIN_MODULE_SIZE * measures.perplexity(node_sizes)
        or (partition._objective.is_stability and partition.score < MIN_STABILITY)
    )


def _are_alike(first: Partition, second: Partition) -> bool:
    pair = [first._tree.module_of, second._tree.module_of]
    return _is_beyond_chance(measures.agreement(first._states, pair), first)


def _is_beyond_chance(nmi: float, partition: Partition) -> bool:
    """Two unrelated partitions into many small modules have a high NMI, so measure from there."""
    states, modules = partition._states, partition._tree.module_of
    shuffled = modules.copy()
    shuffled[states.has_flow] = np.random.default_rng(0).permutation(_leaves(partition))
    chance = measures.agreement(states, [modules, shuffled])
    return nmi >= chance + MIN_AGREEMENT * (1 - chance)


def _leaves(partition: Partition) -> Ids:
    return partition._tree.module_of[partition._states.has_flow]
