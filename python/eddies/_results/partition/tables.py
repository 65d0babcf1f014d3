"""A partition as polars tables."""

from __future__ import annotations

from collections.abc import Hashable

import numpy as np

from eddies import _core
from eddies._arrays import NONE, Floats, Ids, Tree, sums
from eddies._columns import label_column
from eddies._errors import InputError, TooLargeError
from eddies._lazy import pl
from eddies._results.partition import measures
from eddies._results.partition.hierarchy import LEAVES, Level
from eddies._results.partition.solution import Solution

MAX_LAYERS = 5_000
"""The most layers whose every pair is listed."""


def _whole(name: str, values: Ids | Floats) -> pl.Series:
    return pl.Series(name, values.astype(np.int64))


def _flows(name: str, values: Floats) -> pl.Series:
    return pl.Series(name, values, nan_to_null=True)


def path_column(solution: Solution, modules: Ids) -> pl.Series:
    """The path of each of some modules; null for ``NONE``."""
    distinct, places = np.unique(modules, return_inverse=True)
    text = solution.hierarchy.path_text
    paths = [None if module == NONE else text(module) for module in distinct.tolist()]
    return pl.Series("path", paths, pl.String)[places]


def placing(solution: Solution, modules: Ids, level: Level | None) -> list[pl.Series]:
    """The ``module`` and ``path`` of some modules, which lie at the level if one is given."""
    hierarchy = solution.hierarchy
    if level is None:
        numbers = hierarchy.numbers[hierarchy.ancestors(1)[modules]]
    else:
        at_level = np.unique(solution.at_level(level))
        numbers = np.searchsorted(at_level, modules).astype(np.uint32) + 1
    return [_whole("module", numbers), path_column(solution, modules)]


def id_column(solution: Solution, modules: Ids) -> list[pl.Series]:
    """The ids of some modules, if an update gave them; null for ``NONE``."""
    if solution.changes is None:
        return []
    return [label_column("module_id", solution.ids.tolist(), modules)]


def naming(solution: Solution, modules: Ids) -> list[pl.Series]:
    """Any ids, and the last name on each path. Mere numbers would be mistaken for ``module``."""
    if all(isinstance(name, int | np.integer) for name in solution.names.values()):
        return id_column(solution, modules)
    names: list[Hashable] = []
    for module, parent in enumerate(solution.hierarchy.parents.tolist()):
        names.append(solution.names.get(module, None if parent == NONE else names[parent]))
    return [*id_column(solution, modules), label_column("module_name", names, modules)]


def states_table(solution: Solution, level: Level | None) -> pl.DataFrame:
    modules = solution.at_level(LEAVES if level is None else level)
    return pl.DataFrame(
        [
            *solution.states.columns(),
            *placing(solution, modules, level),
            _flows("flow", solution.flows.visits),
            *naming(solution, modules),
        ]
    )


def module_table(solution: Solution, modules: Ids | None) -> pl.DataFrame:
    """The rows of some modules, or of all."""
    hierarchy, states, flows = solution.hierarchy, solution.states, solution.flows
    sizes, top_nodes = measures.sizes_and_top_nodes(states, hierarchy, flows.visits)
    every = np.arange(len(hierarchy), dtype=np.uint32)
    is_parent = np.isin(every, hierarchy.parents)
    columns = [
        path_column(solution, every),
        _whole("level", hierarchy.depths),
        pl.Series("leaf", ~is_parent),
        _flows("flow", flows.flow),
        _flows("enter", flows.enter),
        _flows("exit", flows.exit),
        _whole("size", sizes),
        _whole("states", hierarchy.totals(np.ones(len(states)))),
        *(column.alias(f"top_{column.name}") for column in states.node_columns(top_nodes)),
        *id_column(solution, every),
    ]
    if names := solution.names:
        columns.append(label_column("module_name", [*map(names.get, range(len(hierarchy)))]))
    return pl.DataFrame(columns if modules is None else [column[modules] for column in columns])


def links_between(solution: Solution, groups: Ids, count: int) -> tuple[Ids, Ids, Floats]:
    """The flow from each group of states to each other. Groups are numbered below ``count``."""
    return solution.walk.core.module_links(Tree.flat(groups, count), False, _core.Job())


def module_links(solution: Solution, level: Level) -> pl.DataFrame:
    modules = solution.at_level(level)
    sources, targets, flows = links_between(solution, modules, len(solution.hierarchy))
    order = np.lexsort((targets, sources, -flows))[: np.count_nonzero(flows > 0)]
    paths = [path_column(solution, end[order]) for end in (sources, targets)]
    return pl.DataFrame({"source": paths[0], "target": paths[1], "flow": flows[order]})


def node_table(solution: Solution, level: Level | None) -> pl.DataFrame:
    states, module_of = solution.states, solution.at_level(LEAVES if level is None else level)
    count = states.num_nodes
    rows = measures.memberships(states.nodes, module_of)
    flows = sums(rows.row_of, solution.flows.visits)
    main = rows.modules[measures.heaviest(rows.nodes, flows)[:count]]
    return pl.DataFrame(
        [
            *states.node_columns(np.arange(count, dtype=np.uint32)),
            *placing(solution, main, level),
            _flows("flow", sums(rows.nodes, flows)[:count]),
            pl.Series("modules", np.bincount(rows.nodes)[:count]),
            pl.Series("overlap", measures.node_overlaps(states, module_of)),
            *naming(solution, main),
        ]
    )


def flow_shares(solution: Solution, level: Level) -> pl.DataFrame:
    states = solution.states
    rows = measures.memberships(states.nodes, solution.at_level(level))
    flows = sums(rows.row_of, solution.flows.visits)
    # A node that is never visited is shared out by the number of its states.
    amounts = np.where(np.bincount(rows.nodes, flows)[rows.nodes] > 0, flows, rows.num_states)
    columns = [
        *states.node_columns(rows.nodes),
        path_column(solution, rows.modules),
        _flows("flow", flows),
        pl.Series("share", amounts / np.bincount(rows.nodes, amounts)[rows.nodes]),
    ]
    kept = np.flatnonzero(rows.nodes < states.num_nodes)
    return pl.DataFrame([column[kept] for column in columns])


def layer_similarity(solution: Solution, level: Level) -> pl.DataFrame:
    from scipy.sparse import csr_array

    states = solution.states
    if states.kind != "layer":
        raise InputError("layer similarity needs a partition of a multilayer flow")
    count = len(states.tag_labels)
    if count > MAX_LAYERS:
        raise TooLargeError(
            f"{count:,} layers make {count**2:,} pairs, and the limit is {MAX_LAYERS:,} layers; "
            "filter to_polars() to the layers of interest and compare those"
        )
    layered = states.tags != NONE

    def shared(groups: np.ndarray[tuple[int, ...], np.dtype[np.intp]]) -> Floats:
        """For each pair of layers, the number of groups with a state in both."""
        entries = np.ones(layered.sum()), (groups[layered], states.tags[layered])
        incidence = csr_array(entries, shape=(len(states) + len(states.labels), count))
        return np.ravel((incidence.T @ incidence).toarray())

    nodes = shared(states.nodes.astype(np.intp))
    together = shared(measures.memberships(states.nodes, solution.at_level(level)).row_of)
    layers = np.arange(count, dtype=np.uint32)
    return pl.DataFrame(
        [
            label_column("layer_a", states.tag_labels, np.repeat(layers, count)),
            label_column("layer_b", states.tag_labels, np.tile(layers, count)),
            _whole("shared_nodes", nodes),
            _flows("similarity", together / np.where(nodes > 0, nodes, np.nan)),
        ]
    )
