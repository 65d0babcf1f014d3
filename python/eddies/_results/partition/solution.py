"""What a partition holds. This is its interface for the rest of the package."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from eddies import _core
from eddies._arrays import Floats, Ids, Tree
from eddies._errors import InputError
from eddies._flow import Flow, States, Walk, states_of, walk_of
from eddies._options.objectives import MapEquation, Objective
from eddies._results.partition import measures
from eddies._results.partition.hierarchy import (
    LEAVES,
    MAIN,
    Hierarchy,
    Level,
    ModuleFlows,
    check_level,
)


@dataclass(frozen=True, eq=False)
class Trials:
    """The search behind a partition."""

    settings: Mapping[str, object] = field(default_factory=dict)
    scores: Floats = field(default_factory=lambda: np.empty(0))
    leaves: Sequence[Ids] = ()
    """Each state's leaf module in each of the first trials."""
    parents: Sequence[Ids] = ()
    """The modules' parents in each of those trials. Older saved files do not have them."""
    fixed: Tree | None = None
    """The modules that some states were fixed in, with ``NONE`` for the others."""


class Changes(NamedTuple):
    """What an update did to the modules."""

    first_new: int
    """The ids from this one on were not there before."""
    added: NDArray[np.uint64]
    """The nodes that each module gained. Here and in ``removed``, the gone modules come last."""
    removed: NDArray[np.uint64]
    gone: NDArray[np.uint64]
    """The ids of the modules that have gone. The next two have their levels, and 1 for a leaf."""
    gone_levels: Ids
    gone_leaves: NDArray[np.uint8]


class Solution:
    """A tree of modules over some states, with its score and the search behind it."""

    def __init__(
        self,
        source: Flow | States,
        tree: Tree,
        objective: Objective,
        score: float,
        trials: Trials | None = None,
        flows: ModuleFlows | None = None,
        one_level: float | None = None,
    ) -> None:
        """The last two are worked out when needed, if ``source`` is a flow."""
        self.source = source
        self.states = states_of(source)
        self.tree = tree
        self.hierarchy = Hierarchy(tree)
        self.objective = objective
        self.score = float(score)
        self.trials = trials or Trials()
        self.names: Mapping[int, Hashable] = {}
        self.ids, self.next_id = np.arange(len(tree.parents), dtype=np.uint64), len(tree.parents)
        self.changes: Changes | None = None
        if flows is not None:
            self.flows = flows
        if one_level is not None:
            self.one_level = one_level

    def renamed(self, names: Mapping[int, Hashable]) -> Solution:
        """A copy with these names for its modules. ``None`` is no name."""
        renamed = copy(self)
        renamed.names = {module: name for module, name in names.items() if name is not None}
        return renamed

    def tracked(self, ids: NDArray[np.uint64], next_id: int, changes: Changes | None) -> Solution:
        """A copy with these ids for its modules, and this one for the next that an update makes."""
        tracked = copy(self)
        tracked.ids, tracked.next_id, tracked.changes = ids, next_id, changes
        return tracked

    def with_trials(self, leaves: Sequence[Ids], parents: Sequence[Ids]) -> Solution:
        """A copy with these modules of its trials."""
        other = copy(self)
        other.trials = replace(self.trials, leaves=leaves, parents=parents)
        vars(other).pop("agreement", None)
        return other

    @property
    def has_links(self) -> bool:
        """Whether there is a flow. A partition that was read from a list has none."""
        return isinstance(self.source, Flow)

    @property
    def flow(self) -> Flow:
        if not isinstance(self.source, Flow):
            raise InputError(
                "this partition was read without its network; "
                "attach one with eddies.evaluate(flow, partition)"
            )
        return self.source

    @property
    def walk(self) -> Walk:
        return walk_of(self.flow)

    @property
    def is_multilayer_network(self) -> bool:
        return self.has_links and self.flow.data._HAS_LAYERS

    def at_level(self, level: Level) -> Ids:
        """Each state's module at a level, by its number in the hierarchy."""
        level = check_level(level)
        return self._main if level == MAIN else self.hierarchy.at_level(level)

    @cached_property
    def _main(self) -> Ids:
        return self._main_of(self.hierarchy)

    def _main_of(self, hierarchy: Hierarchy) -> Ids:
        if hierarchy.depth == 1 or "num_modules" in self.trials.settings:
            return hierarchy.at_level(1)
        if not self.has_links:
            return hierarchy.halved(self.flows.visits)
        return _core.membership.main_level(self.walk.core, hierarchy.tree, _core.Job())

    def trials_at(self, level: Level, count: int | None = None) -> Sequence[Ids] | None:
        """Each state's module at a level in the first kept trials, if that is known."""
        leaves, parents = self.trials.leaves[:count], self.trials.parents[:count]
        is_nested = self.objective.NESTED and not self.trials.settings.get("two_level")
        if (level := check_level(level)) == LEAVES or not is_nested:
            return leaves
        if len(parents) != len(leaves):
            return None
        hierarchies = map(Hierarchy, map(Tree, leaves, parents))
        return [self._main_of(it) if level == MAIN else it.at_level(level) for it in hierarchies]

    def count(self, level: Level) -> int:
        """The number of modules with flow at a level."""
        return measures.count_active(self.states, self.at_level(level))

    @property
    def leaf_sizes(self) -> Floats:
        """By module: how many nodes with flow lie directly in it."""
        return _core.measure.active_sizes(self.states, self.tree.module_of)

    @property
    def overlap(self) -> float:
        return float(_core.measure.node_overlaps(self.states, self.tree.module_of).mean())

    @cached_property
    def flows(self) -> ModuleFlows:
        core, settings = self.objective.on(self.walk.core), self.objective.settings()
        return ModuleFlows(*core.module_flows(settings, self.tree, _core.Job()))

    @cached_property
    def agreement(self) -> float:
        return measures.agreement(self.states, self.trials.leaves)

    @cached_property
    def one_level(self) -> float:
        """The codelength with every state in one module."""
        whole = Tree.flat(np.zeros(len(self.states), np.uint32), 1)
        return self.walk.score(MapEquation.like(self.objective), whole)

    def score_under(self, objective: Objective) -> float:
        return self.score if objective is self.objective else self.walk.score(objective, self.tree)

    def detach(self) -> None:
        """Work out what tables and summaries need of the flow, then free its links."""
        _ = self.flows, self.one_level, self._main
        self.walk.release()
