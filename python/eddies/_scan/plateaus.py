"""Find the stretches of a scan over which one partition holds."""

from collections.abc import Sequence

import numpy as np

from eddies._arrays import Ids
from eddies._results.partition import Partition, measures

MIN_AGREEMENT = 0.9
"""How alike trials must be, and the winners across a plateau: 0 is chance and 1 is identical."""

MIN_PAIR_AGREEMENT = 0.98
"""How alike trials must be on a plateau of only two values, which luck makes easily."""

MIN_MODULE_SIZE = 2.5
"""Below this effective size, the modules are singletons and pairs."""

MAX_MODULE_SHARE = 0.9
"""Above this share of the states, one module is all there is."""


def find_plateaus(values: Sequence[float], partitions: Sequence[Partition]) -> list[list[int]]:
    """The runs of neighbouring values, by position, that share a partition the trials agree on."""
    firmness = [
        0.0 if _is_trivial(partition) else _beyond_chance(partition.agreement, partition)
        for partition in partitions
    ]
    runs: list[list[int]] = [[]]
    for point in np.argsort(values).tolist():
        if runs[-1] and _are_alike(partitions[runs[-1][0]], partitions[point]):
            runs[-1].append(point)
        else:
            runs.append([point] if firmness[point] >= MIN_AGREEMENT else [])

    plateaus = []
    for run in runs:
        # Unlucky trials inside a run do not cut it in two, but it must end where they agree.
        firm = [point for point in run if firmness[point] >= MIN_AGREEMENT]
        if len(firm) > 2 or sum(firmness[point] >= MIN_PAIR_AGREEMENT for point in firm) == 2:
            plateaus.append(run[: run.index(firm[-1]) + 1])
    return plateaus


def _is_trivial(partition: Partition) -> bool:
    states = partition._states
    sizes = np.bincount(_leaves(partition))
    node_sizes = measures.active_sizes(states, partition._tree.module_of)
    return bool(
        sizes.max() > MAX_MODULE_SHARE * sizes.sum()
        or node_sizes.sum() < MIN_MODULE_SIZE * measures.perplexity(node_sizes)
        or partition.score < partition._objective.LEAST_ROBUST_SCORE
    )


def _are_alike(first: Partition, second: Partition) -> bool:
    pair = [first._tree.module_of, second._tree.module_of]
    return _beyond_chance(measures.agreement(first._states, pair), first) >= MIN_AGREEMENT


def _beyond_chance(nmi: float, partition: Partition) -> float:
    """Two unrelated partitions into many small modules have a high NMI, so measure from there."""
    states, modules = partition._states, partition._tree.module_of
    shuffled = modules.copy()
    shuffled[states.has_flow] = np.random.default_rng(0).permutation(_leaves(partition))
    chance = measures.agreement(states, [modules, shuffled])
    return (nmi - chance) / (1 - chance) if chance < 1 else 0.0


def _leaves(partition: Partition) -> Ids:
    return partition._tree.module_of[partition._states.has_flow]
