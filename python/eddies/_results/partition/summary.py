"""What a partition says about itself."""

from __future__ import annotations

import math

import numpy as np

from eddies._results.partition import measures
from eddies._results.partition.base import PartitionBase
from eddies._results.partition.levels import Levels
from eddies._results.summary import Summary, counted

_MODULES_SHOWN = 5
_NODES_SHOWN = 3


def summarise(partition: PartitionBase) -> Summary:
    states, hierarchy = partition._states, partition._hierarchy
    top = hierarchy.at_level(1)
    shown = np.unique(top[states.has_flow])[:_MODULES_SHOWN]
    notes = []
    if hidden := partition.num_modules - len(shown):
        notes.append(f"  and {counted(hidden, 'more module')}")
    if idle := states.num_nodes - measures.count_active_nodes(states):
        notes.append(f"{counted(idle, 'node')} without flow, each in a module of its own.")
    levels, validation = Levels(partition), partition._validation
    return Summary(
        [_shape(partition), *_score(partition), *levels.lines()],
        ["module", "flow", "nodes", "top nodes"],
        [_module_row(partition, module, np.flatnonzero(top == module)) for module in shown],
        [*notes, *(levels.hints() if validation is None else validation._verdict())],
    )


def _shape(partition: PartitionBase) -> str:
    text = f"Partition of {counted(partition._states.num_nodes, 'node')}"
    if partition.levels > 2:
        text += f" into {counted(partition.num_modules, 'top module')} and"
        text += f" {counted(partition.num_leaf_modules, 'leaf module')}, {partition.levels} levels"
    else:
        text += f" into {counted(partition.num_modules, 'module')}"
    overlap = partition.overlap
    return f"{text}, overlap {overlap:.3f}" if overlap > 1 else text


def _score(partition: PartitionBase) -> list[str]:
    objective = partition._objective
    if math.isnan(partition.score):
        return []
    text = objective.describe(partition.score)
    is_divided = partition.num_leaf_modules > 1
    if is_divided and objective.BASELINE and (whole := getattr(partition, objective.BASELINE)) > 0:
        saved = round(1 - partition.score / whole, 3)
        text += f", {abs(saved):.1%} {'below' if saved >= 0 else 'above'} one module"
    if trials := len(partition._trials.scores):
        text += f" ({counted(trials, 'trial')})"
    return [text]


def _module_row(
    partition: PartitionBase, module: int, members: np.ndarray[tuple[int, ...], np.dtype[np.intp]]
) -> list[str]:
    states, flows = partition._states, partition._flows
    members = members[states.nodes[members] < states.num_nodes]
    nodes, node_of = np.unique(states.nodes[members], return_inverse=True)
    by_flow = nodes[np.argsort(-np.bincount(node_of, flows.visits[members]), kind="stable")]
    name = f" ({partition._names[module]})" if module in partition._names else ""
    return [
        f"{partition._hierarchy.numbers[module]}{name}",
        "" if math.isnan(flows.flow[module]) else f"{flows.flow[module]:.3f}",
        f"{len(nodes):,}",
        ", ".join(map(states.name, by_flow[:_NODES_SHOWN])),
    ]
