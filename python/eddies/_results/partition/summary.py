"""What a partition says about itself."""

from __future__ import annotations

import math
from typing import cast

import numpy as np

from eddies._arrays import Mask
from eddies._results.partition import history, measures
from eddies._results.partition.hierarchy import LEAVES
from eddies._results.partition.levels import Levels
from eddies._results.partition.solution import Solution
from eddies._results.summary import Summary, counted
from eddies._results.validation import Validation

_MODULES_SHOWN = 5
_NODES_SHOWN = 3


def summarise(solution: Solution, validation: Validation | None) -> Summary:
    states, hierarchy = solution.states, solution.hierarchy
    top = hierarchy.at_level(1)
    shown = np.unique(top[states.has_flow])[:_MODULES_SHOWN]
    notes = []
    if hidden := solution.count(1) - len(shown):
        notes.append(f"  and {counted(hidden, 'more module')}")
    if idle := states.num_nodes - measures.count_active_nodes(states):
        notes.append(f"{counted(idle, 'node')} without flow, each in a module of its own.")
    if least := solution.trials.settings.get("min_size"):
        is_short = solution.leaf_sizes < cast(int, least)
        if short := int(is_short[np.unique(solution.tree.module_of[states.has_flow])].sum()):
            notes.append(f"{counted(short, 'leaf module')} cannot reach min_size={least}.")
    levels = Levels(solution)
    return Summary(
        [_shape(solution), *_score(solution), *levels.lines()],
        ["module", "flow", "nodes", "top nodes"],
        [_module_row(solution, module, top == module) for module in shown],
        [*notes, *(levels.hints() if validation is None else validation._verdict())],
    )


def _shape(solution: Solution) -> str:
    text = f"Partition of {counted(solution.states.num_nodes, 'node')}"
    if (levels := solution.hierarchy.depth + 1) > 2:
        text += f" into {counted(solution.count(1), 'top module')} and"
        text += f" {counted(solution.count(LEAVES), 'leaf module')}, {levels} levels"
    else:
        text += f" into {counted(solution.count(1), 'module')}"
    overlap = solution.overlap
    return f"{text}, overlap {overlap:.3f}" if overlap > 1 else text


def _score(solution: Solution) -> list[str]:
    objective = solution.objective
    if math.isnan(solution.score):
        return []
    text = objective.describe(solution.score)
    is_divided = solution.count(LEAVES) > 1
    if is_divided and objective.BASELINE and (whole := solution.one_level) > 0:
        saved = round(1 - solution.score / whole, 3)
        text += f", {abs(saved):.1%} {'below' if saved >= 0 else 'above'} one module"
    if solution.changes is not None:
        statuses = history.statuses(solution, solution.changes)
        counts = (f"{np.sum(statuses == it):,} {it}" for it in history.STATUSES)
        return [text, f"Modules after the update: {', '.join(counts)}"]
    if trials := len(solution.trials.scores):
        text += f" ({counted(trials, 'trial')})"
    return [text]


def _module_row(solution: Solution, module: int, is_inside: Mask) -> list[str]:
    states, flows = solution.states, solution.flows
    members = is_inside & (states.nodes < states.num_nodes)
    nodes, node_of = np.unique(states.nodes[members], return_inverse=True)
    by_flow = nodes[np.argsort(-np.bincount(node_of, flows.visits[members]), kind="stable")]
    name = f" ({solution.names[module]})" if module in solution.names else ""
    return [
        f"{solution.hierarchy.numbers[module]}{name}",
        "" if math.isnan(flows.flow[module]) else f"{flows.flow[module]:.3f}",
        f"{len(nodes):,}",
        ", ".join(map(states.name, by_flow[:_NODES_SHOWN])),
    ]
