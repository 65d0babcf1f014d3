"""The memory network of paths, such as clickstreams or itineraries."""

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

from eddies import _core
from eddies._arrays import Ids, LinkArrays
from eddies._errors import InputError
from eddies._input.forms.members import Paths
from eddies._input.forms.weights import checked_weights
from eddies._labels import Labels, listed


def memory_network(paths: Paths, order: int, weights: Any) -> tuple[LinkArrays, Ids, Labels]:
    """The links between the states, and each state's node and label."""
    count, labels = len(paths.sizes), paths.nodes.labels
    if weights is not None and paths.weights is not None:
        raise InputError("the paths have weights of their own, so weights cannot be given too")
    if isinstance(weights, Mapping):
        raise InputError(
            "weights must list a number for each path; or give {path: weight} as paths"
        )
    weights = paths.weights if weights is None else listed(weights, "weights")
    if weights is not None and len(weights) != count:
        raise InputError(f"there are {len(weights):,} weights for {count:,} paths")
    checked = checked_weights(weights, count, lambda at: f"path {at}")
    sizes = np.asarray(paths.sizes, np.uint32)
    memories, sources, targets, counts = _core.memory_network(
        sizes, paths.nodes.ids, checked, order
    )
    nodes = np.array([memory[-1] for memory in memories], np.uint32)
    states: list[Hashable] = [tuple(map(labels.__getitem__, memory)) for memory in memories]
    return LinkArrays(len(states), sources, targets, counts, True), nodes, tuple(states)
