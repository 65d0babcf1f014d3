"""Soft and overlapping membership, and roles, from where each node's steps lead."""

from __future__ import annotations

import numpy as np

from eddies import _core
from eddies._arrays import Tree
from eddies._errors import InputError
from eddies._lazy import pl
from eddies._options import fraction
from eddies._results.cover import Cover
from eddies._results.members import Members
from eddies._results.partition import measures
from eddies._results.partition.hierarchy import Level, check_level
from eddies._results.partition.solution import Solution
from eddies._results.partition.tables import path_column

THRESHOLD = 0.2
"""A node of up to four modules, with a fifth of its steps astray, still has this much in each."""


def _flow_and_cut(solution: Solution, level: Level) -> tuple[_core.Flow, Tree]:
    return solution.walk.core, Tree(solution.at_level(level), solution.tree.parents)


def table(solution: Solution, level: Level, min_share: float) -> pl.DataFrame:
    min_share, states = fraction("min_share", min_share), solution.states
    nodes, modules, shares, _ = _core.membership.affiliations(
        *_flow_and_cut(solution, level), min_share, _core.Job()
    )
    end = np.searchsorted(nodes, states.num_nodes)
    columns = [*states.node_columns(nodes[:end]), path_column(solution, modules[:end])]
    return pl.DataFrame([*columns, pl.Series("share", shares[:end])])


def cover(solution: Solution, threshold: float, level: Level) -> Cover:
    threshold, states = fraction("threshold", threshold), solution.states
    if threshold == 0:
        raise InputError("threshold must be above 0; affiliations() lists every share")
    nodes, modules, _, own = _core.membership.affiliations(
        *_flow_and_cut(solution, level), threshold, _core.Job()
    )
    nodes = np.concatenate([nodes, np.arange(len(own), dtype=np.uint32)])
    kept = (nodes < states.num_nodes) & (np.bincount(states.nodes, states.has_flow) > 0)[nodes]
    modules, nodes, *_ = measures.memberships(np.concatenate([modules, own])[kept], nodes[kept])
    sizes = np.bincount(modules)
    by_size = np.argsort(-sizes[modules], kind="stable")
    members = Members.plain(sorted(sizes[sizes > 0].tolist(), reverse=True), nodes[by_size])
    keys = tuple(states.member_keys())
    labelled = zip(keys, states.labels, strict=False)
    names = {key: states.names[label] for key, label in labelled if label in states.names}
    settings = {"method": "affiliations", "threshold": threshold, "level": check_level(level)}
    return Cover._from_members(members, keys, names, settings)


def roles(solution: Solution, level: Level) -> pl.DataFrame:
    states = solution.states
    count = states.num_nodes
    own, *values = _core.membership.roles(*_flow_and_cut(solution, level), _core.Job())
    named = zip(("participation", "z_score", "centrality"), values, strict=True)
    return pl.DataFrame(
        [
            *states.node_columns(np.arange(count, dtype=np.uint32)),
            path_column(solution, own[:count]),
            *(pl.Series(name, column[:count]) for name, column in named),
        ]
    )
