"""Turn the assignments that users write into a tree over the states of a flow."""

from collections.abc import Hashable, Iterable, Mapping
from collections.abc import Set as AbstractSet
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from eddies._arrays import NONE, Ids, Tree
from eddies._data.labels import distinct, positions
from eddies._errors import InputError
from eddies._flow import States
from eddies._options import show
from eddies._results.partition.base import Trials
from eddies._results.partition.hierarchy import number_paths
from eddies._results.partition.partition import Partition

Assignments: TypeAlias = Partition | Mapping[Any, Any] | Iterable[AbstractSet[Any] | list[Any]]


@dataclass(frozen=True, eq=False, kw_only=True)
class FixedTrials(Trials):
    """A search in which some states were fixed."""

    fixed: Tree
    """As ``fixed_tree_of`` gives it."""


def tree_of(assignments: Assignments, states: States, option: str = "assignments") -> Tree:
    """The tree that ``assignments`` describes. ``option`` names it in a message."""
    module_of, parents = partial_tree_of(assignments, states, option)
    unplaced = module_of == NONE
    if (missing := np.flatnonzero(unplaced & states.has_flow)).size:
        others = f" and {missing.size - 1:,} more" if missing.size > 1 else ""
        raise InputError(
            f"{option} is missing the state {show(states.keys()[missing[0]])}{others}; "
            "every state with flow needs a module"
        )
    return Tree(module_of, parents)


def partial_tree_of(assignments: Assignments, states: States, option: str) -> Tree:
    """The same, with ``NONE`` for the states with flow that are left out.

    A key is a state or else a physical node, which stands for its states that have no key.
    """
    if isinstance(assignments, Partition):
        if assignments._states.same_as(states):
            return assignments._tree
        keys, tree = assignments._states.keys(), assignments._tree
    else:
        keys, tree = _parse(_as_mapping(assignments, option), option)
    module_of = _place(keys, tree.module_of, states, option)
    # Where a state without flow goes changes no score.
    module_of[(module_of == NONE) & ~states.has_flow] = tree.module_of[0]
    return Tree(module_of, tree.parents)


def fixed_tree_of(fixed: Assignments, states: States) -> Tree:
    """The same for ``fixed``. No state is fixed that has no flow, here or in a given partition."""
    module_of, parents = partial_tree_of(fixed, states, "fixed")
    is_fixed = states.has_flow
    if isinstance(fixed, Partition):
        is_fixed = is_fixed & np.isin(module_of, fixed._tree.module_of[fixed._states.has_flow])
    return Tree(np.where(is_fixed, module_of, NONE).astype(np.uint32), parents)


def _as_mapping(assignments: Any, option: str) -> Mapping[Hashable, Any]:
    if isinstance(assignments, Mapping):
        return assignments
    if hasattr(assignments, "items") and getattr(assignments, "ndim", None) == 1:
        return dict(assignments.items())  # A pandas Series.
    groups: list[Any] = list(assignments) if isinstance(assignments, Iterable) else [None]
    if not all(isinstance(group, AbstractSet | list) for group in groups):
        raise InputError(
            f"{option} must be a Partition, a mapping from states to modules, "
            f"or a list of sets or lists of states, not {show(assignments)}"
        )
    modules: dict[Hashable, int] = {}
    for module, group in enumerate(groups):
        for state in distinct(group, "state"):
            if modules.setdefault(state, module) != module:
                raise InputError(f"{option} has {show(state)} in more than one set")
    return modules


def _parse(assignments: Mapping[Hashable, Any], option: str) -> tuple[list[Hashable], Tree]:
    """The keys, and the tree over them."""
    if not assignments:
        raise InputError(f"{option} is empty")
    keys, values = list(assignments), list(assignments.values())
    if not {list, np.ndarray}.isdisjoint(map(type, values)):
        values = [tuple(v) if isinstance(v, list | np.ndarray) else v for v in values]
    try:
        modules = list(dict.fromkeys(values))
    except TypeError as error:
        raise InputError(f"a module in {option} is neither a label nor a path: {error}") from None
    paths = [value if isinstance(value, tuple) else (value,) for value in modules]
    for value, path in zip(modules, paths, strict=True):
        if not path or any(map(_is_blank, path)):
            key = next(key for key, given in zip(keys, values, strict=True) if given is value)
            raise InputError(f"{option} gives {show(key)} no module: {show(value)}")
    ends, parents = number_paths(paths)
    return keys, Tree(ends[positions(values, modules)], parents)


def _is_blank(label: object) -> bool:
    return label is None or (isinstance(label, float | np.floating) and label != label)


def _place(keys: list[Hashable], modules: Ids, states: States, option: str) -> Ids:
    """Each state's module, or ``NONE`` where neither it nor its node is among the keys."""
    known = states.keys()
    found = positions(keys, known)
    is_state = found != NONE
    module_of = np.full(len(states), NONE, np.uint32)
    if not is_state.all():
        others = np.flatnonzero(~is_state)
        nodes = positions([keys[other] for other in others.tolist()], states.node_keys())
        if (unknown := others[nodes == NONE]).size:
            raise InputError(
                f"{option} names {show(keys[unknown[0]])}, which is not a state or a node of this "
                f"flow; its states look like {show(known[0])}"
            )
        by_node = np.full(len(states.labels), NONE, np.uint32)
        by_node[nodes] = modules[others]
        module_of = by_node[states.nodes]
    module_of[found[is_state]] = modules[is_state]
    return module_of
