"""One module for each physical node, in the forms that other libraries take."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from eddies._arrays import NONE, Floats, Ids, sums
from eddies._errors import InputError, warn
from eddies._flow import States
from eddies._labels import encode, listed, positions
from eddies._libraries import library_of
from eddies._options import flag, show
from eddies._results.partition import measures
from eddies._results.partition.hierarchy import Level
from eddies._results.partition.node_arrays import in_data_order
from eddies._results.partition.solution import Solution


def plain_keys(states: States) -> Sequence[Hashable]:
    """The physical nodes by their labels, with their sides only if the sides share a label."""
    labels = states.labels[: states.num_nodes]
    is_clear = states.kind != "side" or len(set(labels)) == len(labels)
    return labels if is_clear else states.node_keys()


def find(states: States, keys: Sequence[Hashable]) -> Ids:
    """The physical node that each key stands for, with or without its side; or ``NONE``."""
    found = positions(keys, states.node_keys())
    if states.kind == "side" and (found == NONE).any():
        found = np.where(found == NONE, positions(keys, plain_keys(states)), found)
    return found


def heaviest_modules(owners: Ids, modules: Ids, amounts: Floats, count: int) -> Ids:
    """For each of ``count`` owners, the module with most of its amounts, or ``NONE``."""
    rows = measures.memberships(owners, modules)
    top = measures.heaviest(rows.nodes, sums(rows.row_of, amounts))
    found = np.full(count, NONE, np.uint32)
    found[rows.nodes[top]] = rows.modules[top]
    return found


def state_amounts(solution: Solution) -> Floats:
    """Each state's flow, or 1 where its node has none."""
    nodes, visits = solution.states.nodes, np.nan_to_num(solution.flows.visits)
    return np.where(np.bincount(nodes, visits)[nodes] > 0, visits, 1)


def own_modules(solution: Solution, level: Level) -> Ids:
    """For each physical node, the module at a level that has most of its flow."""
    states, modules = solution.states, solution.at_level(level)
    found = heaviest_modules(states.nodes, modules, state_amounts(solution), len(states.labels))
    return found[: states.num_nodes]


def _numbers(solution: Solution, level: Level) -> NDArray[np.int64]:
    return np.unique(own_modules(solution, level), return_inverse=True)[1].astype(np.int64)


def labels(solution: Solution, level: Level, nodes: Iterable[Hashable] | None) -> NDArray[np.int64]:
    states, numbers = solution.states, _numbers(solution, level)
    if nodes is None:
        return in_data_order(numbers, states)
    wanted = encode(listed(nodes, "nodes"), "node")
    found = find(states, wanted.labels)
    if (unknown := np.flatnonzero(found >= states.num_nodes)).size:
        raise InputError(
            f"nodes names {show(wanted.labels[unknown[0]])}, which is not a node of this "
            f"partition; its nodes look like {show(plain_keys(states)[0])}"
        )
    return numbers[found[wanted.ids]]


def sets(solution: Solution, level: Level) -> list[set[Hashable]]:
    numbers = _numbers(solution, level)
    groups: list[set[Hashable]] = [set() for _ in range(numbers.max() + 1)]
    for key, number in zip(plain_keys(solution.states), numbers.tolist(), strict=True):
        groups[number].add(key)
    return groups


def annotate(solution: Solution, target: Any, name: str, level: Level, text: bool | None) -> None:
    if not isinstance(name, str):
        raise InputError(f"name must be text, not {show(name)}")
    library, kind = library_of(target), str if text is not None and flag("text", text) else int

    def matched(*namings: Iterable[Hashable]) -> list[Any]:
        found = _matched(solution, level, [list(naming) for naming in namings])
        return [None if label is None else kind(label) for label in found]

    if library == "anndata":
        import pandas

        found = matched(target.obs_names, range(target.n_obs))
        if text is None:
            warn(
                f"obs[{name!r}] gets integer categories, with which scanpy's "
                "filter_rank_genes_groups keeps no gene; pass text=True for categories as text, "
                "or text=False to keep the integers"
            )
        target.obs[name] = pandas.Categorical(found, sorted(set(found) - {None}, key=int))
    elif library == "igraph":
        names = [target.vs["name"]] if "name" in target.vs.attributes() else []
        target.vs[name] = matched(*names, range(target.vcount()))
    elif library in ("networkx", "xgi"):
        for node, label in zip(list(target.nodes), matched(target.nodes), strict=True):
            if label is not None:
                target.nodes[node][name] = label
            else:
                target.nodes[node].pop(name, None)
    else:
        raise InputError(
            "annotate takes a networkx or igraph graph, an XGI hypergraph or an AnnData, not a "
            f"{type(target).__name__}; labels(nodes=...) gives the modules of any list of nodes"
        )


def _matched(solution: Solution, level: Level, namings: list[list[Hashable]]) -> list[int | None]:
    """The labels of a graph's nodes, under the first naming that is a part or a whole of ours.

    Where names fail, positions count only if there is one for each of our nodes.
    """
    states, numbers = solution.states, _numbers(solution, level).tolist()
    for at, keys in enumerate(namings):
        found = find(states, keys)
        common = np.count_nonzero(found < len(numbers))
        if common and common == (max if at else min)(len(keys), len(numbers)):
            return [numbers[node] if node < len(numbers) else None for node in found.tolist()]
    keys, own = namings[0], plain_keys(states)
    stray = [key for key, node in zip(keys, find(states, keys), strict=True) if node >= len(own)]
    raise InputError(
        f"the partition is of other nodes: it has {len(own):,}, such as {show(own[0])}, and "
        + (f"{show(stray[0])} is not among them" if stray else "the graph has none")
    )
