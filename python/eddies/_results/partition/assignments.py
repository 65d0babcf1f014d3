"""Turn the assignments that users write into a tree over the states of a flow."""

from collections.abc import Hashable, Iterable, Mapping
from collections.abc import Set as AbstractSet
from typing import Any, TypeAlias

import numpy as np

from eddies._arrays import NONE, Ids, Tree
from eddies._errors import InputError, warn
from eddies._flow import Flow, States, states_of, walk_of
from eddies._labels import distinct, positions
from eddies._options import show
from eddies._results.partition import node_arrays, nodes
from eddies._results.partition.hierarchy import number_paths
from eddies._results.partition.partition import Partition, solution_of

Assignments: TypeAlias = Partition | Mapping[Any, Any] | Iterable[Any]


def tree_of(assignments: Assignments, source: Flow | States, option: str = "assignments") -> Tree:
    """The tree that ``assignments`` describes. ``option`` names it in a message."""
    states = states_of(source)
    module_of, parents = partial_tree_of(as_given(assignments, source, option), states, option)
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

    A key is a state or else a physical node, which stands for its states that have no key. For
    ``initial`` and ``fixed``, a ``Partition`` may have states that have gone since.
    """
    assignments = as_given(assignments, states, option)
    if isinstance(assignments, Partition):
        given = solution_of(assignments)
        if given.states.same_as(states):
            return given.tree
        keys, tree = given.states.keys(), given.tree
    else:
        keys, tree = _parse(_as_mapping(assignments, option), option)[:2]
    skips = isinstance(assignments, Partition) and option in ("initial", "fixed")
    module_of = _place(keys, tree.module_of, states, option, skips)
    # Where a state without flow goes changes no score.
    module_of[(module_of == NONE) & ~states.has_flow] = tree.module_of[0]
    return Tree(module_of, tree.parents)


def fixed_tree_of(fixed: Assignments, states: States) -> Tree:
    """The same for ``fixed``. No state is fixed that has no flow, here or in a given partition."""
    module_of, parents = partial_tree_of(fixed, states, "fixed")
    is_fixed = states.has_flow
    if isinstance(fixed, Partition):
        given = solution_of(fixed)
        is_fixed = is_fixed & np.isin(module_of, given.tree.module_of[given.states.has_flow])
    return Tree(np.where(is_fixed, module_of, NONE).astype(np.uint32), parents)


def as_given(assignments: Assignments, source: Flow | States, option: str) -> Assignments:
    """The assignments, as a mapping if they are a flat array."""
    found = node_arrays.by_node(assignments, source)
    states = states_of(source)
    counts = {states.num_nodes, len(states) if states.kind == "state" else 0}
    if found is not None and len(found) not in counts and node_arrays.is_positional(assignments):
        raise InputError(
            f"{option} must be a Partition, a mapping, a list of sets or an array with a module "
            f"for each of the {states.num_nodes:,} nodes, not an array of {len(found):,}"
        )
    return assignments if found is None else found


def named_tree_of(assignments: Assignments, flow: Flow) -> tuple[Tree, dict[int, Hashable]]:
    """The tree with its modules numbered by falling flow, and the user's names for them."""
    assignments, states = as_given(assignments, flow, "assignments"), states_of(flow)
    given = tree_of(assignments, states)
    canonical = walk_of(flow).canonical(given)
    names: Mapping[int, Hashable] = {}
    if isinstance(assignments, Partition):
        names = solution_of(assignments).names
    elif hasattr(assignments, "items"):
        names = _parse(_as_mapping(assignments, ""), "")[2]
    found: dict[int, Hashable] = {}
    leaves = (tree.module_of[states.has_flow].tolist() for tree in (given, canonical))
    for old, new in set(zip(*leaves, strict=True)) if names else ():
        while new != NONE:
            if old in names:
                found[new] = names[old]
            old, new = given.parents.item(old), canonical.parents.item(new)
    return canonical, found


def _as_mapping(assignments: Any, option: str) -> Mapping[Hashable, Any]:
    if isinstance(assignments, Mapping):
        return assignments
    if hasattr(assignments, "items") and getattr(assignments, "ndim", None) == 1:
        return dict(assignments.items())  # A pandas Series.
    groups: list[Any] = list(assignments) if isinstance(assignments, Iterable) else [None]
    if not all(isinstance(group, AbstractSet | list) for group in groups):
        raise InputError(
            f"{option} must be a Partition, a mapping from states to modules, "
            f"an array of modules, or a list of sets or lists of states, not {show(assignments)}"
        )
    modules: dict[Hashable, int] = {}
    for module, group in enumerate(groups):
        for state in distinct(group, "state"):
            if modules.setdefault(state, module) != module:
                raise InputError(f"{option} has {show(state)} in more than one set")
    return modules


def _parse(
    assignments: Mapping[Hashable, Any], option: str
) -> tuple[list[Hashable], Tree, dict[int, Hashable]]:
    """The keys, the tree over them, and its modules' names. Paths of numbers give none."""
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
    names: dict[int, Hashable] = {}
    is_numbered = all(isinstance(step, int | np.integer) for path in paths for step in path)
    if not (is_numbered and isinstance(modules[0], tuple)):
        for path, module in zip(paths, ends.tolist(), strict=True):
            for step in reversed(path):
                names[module], module = step, parents.item(module)
    return keys, Tree(ends[positions(values, modules)], parents), names


def _is_blank(label: object) -> bool:
    return label is None or (isinstance(label, float | np.floating) and label != label)


def _place(keys: list[Hashable], modules: Ids, states: States, option: str, skips: bool) -> Ids:
    """Each state's module, or ``NONE`` where neither it nor its node is among the keys."""
    known = states.keys()
    found = positions(keys, known)
    is_state = found != NONE
    if states.kind == "state" and len(keys) < len(known) and set(keys) == set(states.labels):
        is_state[:] = False  # These are the nodes, even if some states have the same labels.
    module_of = np.full(len(states), NONE, np.uint32)
    if not is_state.all():
        others = np.flatnonzero(~is_state)
        physical = nodes.find(states, [keys[other] for other in others.tolist()])
        if (unknown := others[physical == NONE]).size:
            first = show(keys[unknown[0]])
            if not skips or unknown.size == len(keys):
                raise InputError(
                    f"{option} names {first}, which is not a state or a node of this flow; its "
                    f"states look like {show(known[0])}"
                )
            more = f" and {unknown.size - 1:,} more" if unknown.size > 1 else ""
            warn(f"the search skips what {option} has and the data lacks: {first}{more}")
        by_node = np.full(len(states.labels), NONE, np.uint32)
        by_node[physical[physical != NONE]] = modules[others[physical != NONE]]
        module_of = by_node[states.nodes]
    module_of[found[is_state]] = modules[is_state]
    return module_of
