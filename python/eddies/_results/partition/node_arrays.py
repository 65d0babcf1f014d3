"""Which node each entry of a flat array of modules stands for."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from collections.abc import Set as AbstractSet
from typing import Any

import numpy as np
from numpy.typing import NDArray

from eddies._arrays import Ids, Tree
from eddies._errors import InputError, warn
from eddies._flow import Flow, States, Walk, states_of, walk_of
from eddies._labels import encode
from eddies._options import show
from eddies._options.objectives import Stability

_FAR_BETTER = 0.1
"""The lead in modularity at which the reading that was not taken earns a warning."""


class NodeArray(np.ndarray[Any, np.dtype[np.int64]]):
    """Labels that remember their nodes, whose integer ids differ from their positions.

    Without this, ``nmi(partition, partition.labels())`` would read the positions as ids.
    """

    nodes: Sequence[Hashable] | None = None

    def __array_wrap__(self, array: Any, *_: Any) -> Any:
        return np.asarray(array)[()]

    def __repr__(self) -> str:
        return repr(np.asarray(self))

    def copy(self, order: Any = "C") -> Any:
        copied = super().copy(order)
        copied.nodes = self.nodes
        return copied


def _ordered(states: States) -> tuple[Ids, list[Any]]:
    """The physical nodes in the data's own order, by number and by label."""
    order = np.arange(states.num_nodes, dtype=np.uint32) if states.order is None else states.order
    return order, [states.labels[node] for node in order.tolist()]


def _are_ids(labels: Sequence[Any]) -> bool:
    are_whole = all(issubclass(kind, int | np.integer) for kind in set(map(type, labels)))
    return are_whole and len(set(labels)) == len(labels)


def in_data_order(numbers: NDArray[np.int64], states: States) -> NDArray[np.int64]:
    order, labels = _ordered(states)
    if not _are_ids(labels) or labels == list(range(len(labels))):
        return numbers[order]
    array = numbers[order].view(NodeArray)
    array.nodes = [*map(states.member_keys().__getitem__, order.tolist())]
    return array


def _flat(given: Any) -> list[Any] | None:
    """The entries of a list or an array with a module for each node; ``None`` for other things."""
    if isinstance(given, str | bytes | AbstractSet) or hasattr(given, "items"):
        return None
    if not hasattr(given, "__len__") or not isinstance(given, Iterable):
        return None
    entries = given.tolist() if hasattr(given, "tolist") else list(given)
    if not isinstance(entries, list):
        return None
    kinds = set(map(type, entries))
    is_nested = any(issubclass(it, Iterable) and not issubclass(it, str | bytes) for it in kinds)
    return None if is_nested or not entries else entries


def is_positional(given: Any) -> bool:
    """Whether this is a flat array that does not know its nodes."""
    return not (isinstance(given, NodeArray) and given.nodes) and _flat(given) is not None


def by_node(given: Any, source: Flow | States | None) -> Mapping[Hashable, Any] | None:
    """A flat array as ``{node: module}``. Without a source, positions are the nodes."""
    if (entries := _flat(given)) is None:
        return None
    if isinstance(given, NodeArray) and given.nodes:
        return dict(zip(given.nodes, entries, strict=True))
    by_position = dict[Hashable, Any](enumerate(entries))
    states = None if source is None else states_of(source)
    if states is None or len(entries) != states.num_nodes:
        return by_position
    if states.kind == "state" and by_position.keys() == set(states.tag_labels):
        return by_position
    order, labels = _ordered(states)
    if _are_ids(labels) and labels != sorted(labels):
        if min(labels) != 0 or max(labels) != len(labels) - 1:
            raise InputError(
                f"an array does not say which node each entry is for, and the nodes are integers "
                f"from {show(min(labels))} in another order than their own; pass "
                "dict(zip(sorted(data.nodes), array)) if it follows the ids, or "
                "dict(zip(data.nodes, array)) if it follows data.nodes"
            )
        by_id = [entries[label] for label in labels]
        if isinstance(source, Flow):
            _check_reading(walk_of(source), order, by_id, entries)
        entries = by_id
    return dict(zip(map(states.member_keys().__getitem__, order.tolist()), entries, strict=True))


def _check_reading(walk: Walk, order: Ids, taken: list[Any], other: list[Any]) -> None:
    def modularity(entries: list[Any]) -> float:
        names, ids = encode(entries, "module")
        modules = np.zeros(len(walk.states.labels), np.uint32)
        modules[order] = ids
        tree = Tree.flat(modules[walk.states.nodes], len(names))
        return walk.score(Stability(linearized=True), tree)

    if all(entry == entry for entry in taken) and (
        modularity(other) > modularity(taken) + _FAR_BETTER
    ):
        warn(
            "entry i of the array was taken as the module of node i, but it fits the data far "
            "better in the order of data.nodes; for that, pass dict(zip(data.nodes, array))"
        )
