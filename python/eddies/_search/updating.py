"""Search on from an old result when the data has changed."""

from collections.abc import Hashable
from typing import Any

import numpy as np

from eddies import _core
from eddies._arrays import NONE, Ids, Tree
from eddies._data.base import Data
from eddies._data.convert import as_data, as_flow, weighted
from eddies._errors import InputError, warn
from eddies._flow import Flow, FlowLike, States, walk_of
from eddies._labels import renumbered
from eddies._libraries import library_of
from eddies._options import documented, show, thread_count
from eddies._options.search import EFFORT, SEED, THREADS, Effort
from eddies._results.partition import Partition, Solution, solution_of
from eddies._results.partition.solution import Changes
from eddies._runtime.progress import Progress, reporting
from eddies._search.aggregate import on_aggregate
from eddies._search.matching import places_in
from eddies._search.metadata import Metadata, with_metadata
from eddies._search.trials import Outcome, Search


@documented(SEED, THREADS)
def update(
    old: Partition,
    data: FlowLike,
    *,
    seed: int | None = SEED.default,
    effort: Effort | None = None,
    metadata: Metadata | None = None,
    threads: int | None = None,
    progress: Progress = None,
    weight: Hashable = "weight",
) -> Partition:
    """Search on from an old result, with its settings, on data that has changed.

    Only the nodes whose links have changed are visited, and one moves only for a real gain.
    Modules keep their ``module_ids`` and names, and ``changes()`` tells what became of each.

    Args:
        old: A result of a search, of ``evaluate`` or of an earlier update.
        data: All of the data as it is now, of the same kind. A flow keeps its own options.
        effort: How hard to search; by default as hard as for ``old``.
        metadata: The nodes' categories. By default they keep their old ones, and new nodes
            share another.
        progress: Whether to show a bar, or a function of the steps done and their total.
        weight: The attribute that holds the weights of another library's graph.

    >>> import eddies
    >>> old = eddies.find_modules(eddies.Network([("a", "b", 2), ("c", "d", 1)]))
    >>> new = eddies.update(old, eddies.Network([("a", "b", 2), ("c", "d", 1), ("d", "e", 3)]))
    >>> new.changes().select("id", "path", "status", "added").rows()
    [(1, '1', 'changed', 1), (0, '2', 'same', 0)]
    """
    if not isinstance(old, Partition):
        raise InputError(f"update takes the old Partition first, not {show(old)}")
    before, threads = solution_of(old), thread_count(threads)
    search = Search.of(old)._replace(seed=SEED.check(seed))
    search = search if effort is None else search._replace(effort=EFFORT.check(effort))
    if old.validation is not None and not old.validation.significant and old.num_modules == 1:
        warn("the old data had no modules, and an update keeps it so; select_modules tests again")
        search = search._replace(num_modules=1)

    flow = flow_like(before, data, weight, threads)
    walk = walk_of(flow)
    search.objective.check_walk(flow.options)
    places = places_in(before, walk)
    search = _carried(search, before.states, walk.states, *places)
    if metadata is not None:
        search = search._replace(objective=with_metadata(search.objective, metadata, walk.states))

    # The links tell what has changed only if nothing else has.
    is_alike = before.has_links and before.flow.options == flow.options and metadata is None
    if is_alike and flow.options.get("teleport_to") == "nodes":
        is_alike = _node_weights(before.flow.data, flow.data) == flow.data.node_weights
    bound = search
    if is_alike and (start := on_aggregate(old, threads)) is not None:
        # The aggregate is updated, and each state is then held in its node's module.
        aggregate = flow.data.aggregate()
        moved = update(
            start, aggregate, seed=search.seed, effort=effort, threads=threads, progress=False
        )
        modules, parents = solution_of(moved).tree
        modules = np.where(walk.states.has_flow, modules[walk.states.nodes], NONE)
        bound = search._replace(fixed=Tree(modules, parents))
    core, states = before.walk.core if is_alike else None, before.states
    known = core, states.nodes, states.num_nodes, before.tree, before.ids, before.next_id
    with reporting(progress, 1, "update") as report:
        job = _core.Job(threads, report)
        tree, score, next_id, was, (ids, added, removed) = _core.update.run(
            known, search.objective.on(walk.core), bound.arguments(), places, job
        )

    outcome, count = Outcome(Tree(*tree), np.array([score]), [], []), len(tree[1])
    new = solution_of(search.partition(flow, outcome))
    levels = before.hierarchy.depths[was[count:]]
    leaves = np.isin(was[count:], before.tree.module_of).astype(np.uint8)
    changes = Changes(before.next_id, added, removed, ids[count:], levels, leaves)
    names = dict(enumerate(map(before.names.get, was[:count].tolist()))) if before.names else {}
    return Partition(new.tracked(ids[:count], next_id, changes).renamed(names))


def flow_like(old: Solution, source: Any, weight: Hashable, threads: int | None) -> Flow:
    """The flow of the old walk on the new data."""
    if not old.has_links:
        return as_flow(weighted(source, weight), threads)
    was, options = old.flow.data, old.flow.options
    is_graph = library_of(source) in ("networkx", "igraph", "scipy")
    if is_graph and old.walk.model.structure.kind in ("bipartite", "hypergraph"):
        source = type(was)(source, weight=weight)
    else:
        source = weighted(source, weight)
    data = source.data if isinstance(source, Flow) else as_data(source)
    if _kind_of(data) != _kind_of(was):
        raise InputError(f"the old result is of {_kind_of(was)}, but the data is {_kind_of(data)}")
    if isinstance(source, Flow):
        return source
    if options.get("teleport_to") == "nodes" and data.node_weights is None:
        options["teleport_to"] = _node_weights(was, data) or "nodes"
    return as_flow(data, threads, **options)


def _kind_of(data: Data[Any]) -> str:
    return f"a {'directed ' * bool(getattr(data, 'directed', False))}{type(data).__name__}"


def _node_weights(old: Any, new: Any) -> dict[Hashable, float] | None:
    """The old weights on the new nodes. Those that had none get the mean."""
    if (weights := old.node_weights) is None:
        return None
    mean = sum(weights.values()) / len(weights)
    return {node: weights.get(node, mean) for node in new.nodes}


def _carried(search: Search, before: States, after: States, nodes: Ids, states: Ids) -> Search:
    """The search with its ``fixed`` and its metadata on the new states."""
    if search.fixed is not None:
        modules = renumbered(states, search.fixed.module_of)
        modules[~after.has_flow] = NONE
        fixed = Tree(modules, search.fixed.parents)
        search = search._replace(fixed=fixed if (modules != NONE).any() else None)
    if (categories := search.objective.metadata) is not None:
        by_node = np.full(len(before.labels), NONE, np.uint32)
        by_node[before.nodes] = categories
        of_node = renumbered(nodes[after.nodes], by_node)
        carried = np.where(states == NONE, of_node, renumbered(states, categories))
        numbers = np.unique(carried, return_inverse=True)[1].astype(np.uint32)
        search = search._replace(objective=search.objective.coding(numbers))
    return search
