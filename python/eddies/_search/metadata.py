"""The categories that the map equation codes beside the walk."""

from collections.abc import Iterable, Mapping
from collections.abc import Set as AbstractSet
from typing import Any, TypeAlias

import numpy as np

from eddies._errors import InputError
from eddies._flow import States
from eddies._labels import encode, is_unknown, listed
from eddies._options import show
from eddies._options.objectives import METADATA_RATE, MapEquation, Objective
from eddies._results.partition import Partition
from eddies._results.partition.assignments import partial_tree_of

Metadata: TypeAlias = Partition | Mapping[Any, Any] | Iterable[Any]


def with_metadata(objective: Objective, metadata: Metadata | None, states: States) -> Objective:
    """The objective that also codes each state's category. Those without one share one more."""
    if metadata is None:
        if METADATA_RATE.name in objective.options:
            raise InputError("metadata_rate has no effect without metadata")
        return objective
    if not isinstance(objective, MapEquation):
        raise InputError('metadata needs objective="map"')
    tree = partial_tree_of(_assignments(metadata, states), states, "metadata")
    return objective.coding(np.unique(tree.module_of, return_inverse=True)[1].astype(np.uint32))


def _assignments(metadata: Any, states: States) -> Any:
    if isinstance(metadata, Partition):
        return metadata
    if hasattr(metadata, "columns"):
        metadata = _from_frame(metadata)
    if not isinstance(metadata, Iterable):
        raise InputError(f"metadata must be {{node: category}}, not {show(metadata)}")
    if not hasattr(metadata, "items"):
        categories, nodes = listed(metadata, "metadata"), states.node_keys()[: states.num_nodes]
        if all(isinstance(group, AbstractSet | list) for group in categories):
            return categories
        if len(categories) != len(nodes):
            raise InputError(
                f"metadata lists {len(categories):,} categories for {len(nodes):,} nodes"
            )
        metadata = dict(zip(nodes, categories, strict=True))
    known = {key: value for key, value in metadata.items() if not is_unknown(value)}
    numbers = encode(list(known.values()), "category").ids.tolist()
    keys = _on_their_sides(list(known), states) if states.kind == "side" else known
    return dict(zip(keys, numbers, strict=True))


def _from_frame(frame: Any) -> dict[Any, Any]:
    names = list(frame.columns)
    if len(names) != 2 or "node" not in names:
        raise InputError(
            f"a frame of metadata needs the column 'node' and one more, not {show(names)}"
        )
    names.remove("node")
    categories: dict[Any, Any] = {}
    for node, category in zip(frame["node"], frame[names[0]], strict=True):
        if not is_unknown(category) and categories.setdefault(node, category) != category:
            raise InputError(f"metadata gives the node {show(node)} two categories")
    return categories


def _on_their_sides(keys: list[Any], states: States) -> list[Any]:
    """A bare label stands for the node of that name, if only one side has one."""
    left, right = set(states.labels[: states.num_left]), set(states.labels[states.num_left :])
    right = set() if states.right_is_edges else right
    sides = dict.fromkeys(left - right, "left") | dict.fromkeys(right - left, "right")
    return [(key, sides[key]) if key in sides else key for key in keys]
