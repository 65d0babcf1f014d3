"""Paths, such as clickstreams or itineraries, on their way to a memory network."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from eddies import _core
from eddies._arrays import Ids, LinkArrays
from eddies._data.incidences import edges_of_sizes
from eddies._data.inputs import _collected, _table
from eddies._data.named import named_columns
from eddies._data.roles import Columns, check_columns, plain
from eddies._data.source import Source
from eddies._data.tables import Table
from eddies._data.times import ranks
from eddies._data.weights import RawWeights, checked_weights
from eddies._errors import InputError
from eddies._labels import Column, Labels, encode, is_missing, listed
from eddies._options import show

_NAMES = {
    "path": "paths pathid session sessionid trip tripid itinerary itinid trajectory sequence user "
    "userid id",
    "node": "nodes nodeid page url stop airport station location place item state",
    "time": "timestamp datetime date step position order seq seqnum",
    "weight": "weights count frequency passengers",
}


class Paths(NamedTuple):
    """The nodes of one path after another, and the number in each."""

    nodes: Column
    sizes: Any
    weights: RawWeights = None


def as_paths(item: Any, source: Source, columns: Columns | None) -> Paths:
    check_columns(columns)
    if isinstance(item, Paths):
        return item
    if (table := _table(item := _collected(item), source, columns, False)) is not None:
        return table_paths(table, columns)
    if columns:
        raise InputError("columns applies to a frame, and these paths are not in one")
    weights = None
    if isinstance(item, Mapping):
        are_counted = all(isinstance(path, tuple) for path in item) and not any(
            hasattr(value, "__len__") for value in item.values()
        )
        item, weights = (list(item), list(item.values())) if are_counted else (item.values(), None)
    paths = []
    for at, path in enumerate(listed(item, "paths")):
        if isinstance(path, set | frozenset | Mapping):
            raise InputError(f"path {at} must be a sequence of nodes in order, not {show(path)}")
        paths.append(listed(path, f"path {at}"))
    nodes = encode([node for path in paths for node in path], "node")
    if any(map(is_missing, nodes.labels)):
        at = next(at for at, path in enumerate(paths) if any(map(is_missing, path)))
        raise InputError(f"path {at} has a missing node: {show(paths[at])}")
    return Paths(nodes, list(map(len, paths)), weights)


def names_paths(row: Sequence[str]) -> bool:
    """Whether a file's first row is a header, with a name for the paths and one for the nodes."""
    names = set(map(plain, row))
    is_named = all(names & {role, *_NAMES[role].split()} for role in ("path", "node"))
    return is_named or "path" in names or "paths" in names


def table_paths(table: Table, chosen: Columns | None) -> Paths:
    """From a row for each visit, or from a row for each path with its nodes in a list."""
    forms = [("path", "node"), ("path",), ("node",)]
    found = named_columns(table, _NAMES, chosen, *forms)
    weights = table.weights(found["weight"]) if "weight" in found else None
    if listing := table.lists(found.get("node", found.get("path", 0)), []):
        return Paths(listing[1], np.bincount(listing[0], minlength=len(table)), weights)
    if not found.keys() >= {"path", "node"}:
        raise InputError(
            "a frame of paths needs a column of lists, or a row for each visit with its path and "
            "its node; name them with columns={'path': ..., 'node': ...}"
        )
    (paths,), (nodes,) = table.full([found["path"]]), table.full([found["node"]])
    times = [ranks(table.full([found["time"]])[0])] if "time" in found else []
    order, sizes = np.lexsort([*times, paths.ids]), np.bincount(paths.ids)
    if weights is not None:
        by_row = checked_weights(weights, len(table), lambda row: f"path {paths.show(row)}")[order]
        weights = by_row[np.cumsum(sizes) - 1]
        if (differs := weights[edges_of_sizes(sizes).ids] != by_row).any():
            row = int(order[differs.argmax()])
            raise InputError(f"{table.place(row)}: path {paths.show(row)} has two weights")
    return Paths(Column(nodes.labels, nodes.ids[order]), sizes, weights)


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
