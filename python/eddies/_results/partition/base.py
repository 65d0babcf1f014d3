"""A hierarchy of modules with its score, without its tables and files."""

from __future__ import annotations

import math
from collections.abc import Hashable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import numpy as np

from eddies import _core
from eddies._arrays import NONE, Floats, Ids, Tree
from eddies._errors import InputError
from eddies._flow import Flow, FlowLike, States, as_flow
from eddies._options.objectives import MapEquation, Objective, Stability
from eddies._results.lent import lent, unlent
from eddies._results.partition import main_level, measures
from eddies._results.partition.hierarchy import (
    LEAVES,
    MAIN,
    Hierarchy,
    Level,
    ModuleFlows,
    Path,
    check_level,
)

_NO_LAYERS: dict[str, Any] = {"relax_rate": 1.0, "relax_limit": None, "similarity": False}


@dataclass(frozen=True, eq=False)
class Trials:
    """The search behind a partition."""

    settings: Mapping[str, object] = field(default_factory=dict)
    scores: Floats = field(default_factory=lambda: np.empty(0))
    leaves: Sequence[Ids] = ()
    """Each state's leaf module in each of the first trials."""
    parents: Sequence[Ids] = ()
    """The modules' parents in each of those trials. Older saved files do not have them."""


class PartitionBase:
    """What a partition holds, and the measures that its tables and summary build on."""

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
        """Not for users. The last two are worked out when needed, if ``source`` is a flow."""
        self._flow = source if isinstance(source, Flow) else None
        self._states = source._states if isinstance(source, Flow) else source
        self._tree = tree
        self._hierarchy = Hierarchy(tree)
        self._objective = objective
        self._score = float(score)
        self._trials = trials or Trials()
        self._known_flows = flows
        self._known_one_level = one_level
        self._known_agreement: float | None = None
        self._known_main: Ids | None = None
        self._validation: Any = None
        self._names: Mapping[int, Hashable] = {}

    def __getstate__(self) -> dict[str, Any]:
        return unlent(self)

    def _modules_at(self, level: Level) -> Ids:
        """Each state's module at a level, by its number in the hierarchy."""
        if (level := check_level(level)) != MAIN:
            return self._hierarchy.at_level(level)
        if self._known_main is None:
            self._known_main = self._main_of(self._hierarchy)
        return self._known_main

    def _main_of(self, hierarchy: Hierarchy) -> Ids:
        if hierarchy.depth == 1:
            return hierarchy.module_of
        if self._flow is None:
            return main_level.by_size(hierarchy, self._flows.visits)
        return main_level.by_modularity(self._flow._core, hierarchy)

    def _trials_at(self, level: Level, count: int | None = None) -> Sequence[Ids] | None:
        """Each state's module at a level in the first kept trials, if that is known."""
        leaves, parents = self._trials.leaves[:count], self._trials.parents[:count]
        is_nested = self._objective.NESTED and not self._trials.settings.get("two_level")
        if (level := check_level(level)) == LEAVES or not is_nested:
            return leaves
        if len(parents) != len(leaves):
            return None
        hierarchies = map(Hierarchy, map(Tree, leaves, parents))
        return [self._main_of(it) if level == MAIN else it.at_level(level) for it in hierarchies]

    @property
    def _flows(self) -> ModuleFlows:
        if self._known_flows is None:
            found = self._objective.on(self.flow._core).module_flows(
                self._objective.settings(), self._tree, _core.Job()
            )
            self._known_flows = ModuleFlows(*found)
        return self._known_flows

    def _detach(self) -> None:
        """Work out what tables and summaries need of the flow, then free its links."""
        _ = self._flows, self.one_level_codelength, self._modules_at(MAIN)
        self.flow._release()

    # What was asked, and what came of it.

    @property
    def flow(self) -> Flow:
        """The flow that was partitioned."""
        if self._flow is None:
            raise InputError(
                "this partition was read without its network; "
                "attach one with eddies.evaluate(flow, partition)"
            )
        return self._flow

    @property
    def settings(self) -> dict[str, Any]:
        """The options of the flow, the objective and the search."""
        if self._flow is None:
            return {}
        found = {**self._flow.options, **self._objective.record(), **self._trials.settings}
        return {name: copy(value) for name, value in found.items()}

    @property
    def score(self) -> float:
        """The value of the objective that was optimised: ``codelength`` or ``stability``."""
        return self._score

    @property
    def trial_scores(self) -> list[float]:
        """Every trial's score, in the order of the trials."""
        return list(self._trials.scores.tolist())

    @property
    def agreement(self) -> float:
        """The mean NMI between the leaf modules of two trials; NaN with fewer than two."""
        if self._known_agreement is None:
            self._known_agreement = measures.agreement(self._states, self._trials.leaves)
        return self._known_agreement

    @property
    def codelength(self) -> float:
        """The map equation in bits. After a stability search, at that search's Markov time."""
        return self._score_under(self._map_objective)

    @property
    def _map_objective(self) -> Objective:
        return MapEquation.like(self._objective)

    def _score_under(self, objective: Objective) -> float:
        is_own = objective is self._objective
        return self._score if is_own else self.flow._score(objective, self._tree)

    @property
    def stability(self) -> float:
        """The Markov stability. After a map equation search, at that search's Markov time."""
        return self._score_under(Stability.like(self._objective))

    @property
    def one_level_codelength(self) -> float:
        """The codelength with every state in one module."""
        if self._known_one_level is None:
            whole = Tree(np.zeros(len(self._states), np.uint32), np.array([NONE], np.uint32))
            self._known_one_level = self.flow._score(self._map_objective, whole)
        return self._known_one_level

    @property
    def extra_compression(self) -> float:
        """The bits that the modules save: ``one_level_codelength`` less ``codelength``."""
        return self.one_level_codelength - self.codelength

    # Who is where.

    @lent
    def assignments(self) -> dict[Hashable, Path]:
        """Each state's path. It is built once, and changing it does not change the partition."""
        paths = map(cache(self._hierarchy.path), self._tree.module_of.tolist())
        return dict(zip(self._states.keys(), paths, strict=True))

    def membership(self, level: Level = 1) -> dict[Hashable, int]:
        """Each state's module at one level, as a single number from 1."""
        _, numbers = np.unique(self._modules_at(level), return_inverse=True)
        return dict(zip(self._states.keys(), (numbers + 1).tolist(), strict=True))

    def members(self, level: Level = 1) -> dict[Path, frozenset[Hashable]]:
        """The physical nodes of each module at one level. The sets can overlap."""
        states = self._states
        keys = states.labels if states.right_is_edges else states.node_keys()
        is_node = states.nodes < states.num_nodes
        module_of = self._modules_at(level)
        return self._hierarchy.groups(module_of[is_node], states.nodes[is_node], keys)

    @property
    def module_names(self) -> dict[Path, Hashable]:
        """The names that modules were given, by path. See ``with_names`` and ``evaluate``."""
        return {self._hierarchy.path(module): self._names[module] for module in sorted(self._names)}

    # Measures.

    @property
    def levels(self) -> int:
        """The number of levels, counting the states as one: 2 when no module is nested."""
        return self._hierarchy.depth + 1

    @property
    def num_modules(self) -> int:
        """The number of top modules, leaving out the lone nodes without flow."""
        return measures.count_active(self._states, self._hierarchy.at_level(1))

    @property
    def num_leaf_modules(self) -> int:
        """The number of finest modules, leaving out the lone nodes without flow."""
        return measures.count_active(self._states, self._tree.module_of)

    @property
    def effective_num_modules(self) -> float:
        """The perplexity of the leaf modules' sizes, counted in nodes with flow."""
        return measures.perplexity(measures.active_sizes(self._states, self._tree.module_of))

    @property
    def effective_module_size(self) -> float:
        """The nodes with flow, over the effective number of leaf modules.

        For a ``MultilayerNetwork``, whose modules share nodes, that number is the perplexity of
        the modules' flows. For other data it is ``effective_num_modules``.
        """
        nodes = measures.count_active_nodes(self._states)
        if not self._is_multilayer_network():
            return nodes / self.effective_num_modules
        flows = np.bincount(self._tree.module_of, self._flows.visits).astype(np.float64)
        return nodes / measures.perplexity(flows)

    @property
    def overlap(self) -> float:
        """The mean over nodes of the perplexity of how their states spread over leaf modules."""
        return float(measures.node_overlaps(self._states, self._tree.module_of).mean())

    @property
    def modules_per_node(self) -> float:
        """The mean number of leaf modules that a node is in."""
        return measures.modules_per_node(self._states, self._tree.module_of)

    def persistence_gain(self, baseline: FlowLike | None = None) -> float:
        """How much more flow stays in its leaf module than under ``baseline``: 0.25 is 25%.

        For a ``MultilayerNetwork``. The default baseline ignores the layers: ``relax_rate=1``.
        """
        other = measures.persistence(self._baseline(baseline), self._tree)
        own = measures.persistence(self.flow, self._tree)
        return own / other - 1 if other > 0 else math.nan

    def compression_gain(self, baseline: FlowLike | None = None) -> float:
        """How much shorter the codelength is than under ``baseline``: 0.25 is 25%.

        For a ``MultilayerNetwork``. The default baseline ignores the layers: ``relax_rate=1``.
        """
        other = self._baseline(baseline)._score(self._map_objective, self._tree)
        return 1 - self.codelength / other if other else 0.0

    def _is_multilayer_network(self) -> bool:
        return self._flow is not None and self._flow.data._HAS_LAYERS

    def _baseline(self, baseline: FlowLike | None) -> Flow:
        if not self._is_multilayer_network():
            raise InputError("the gains compare two flows on a MultilayerNetwork")
        if baseline is None and self.flow.options["relax_rate"] is None:
            raise InputError("a network with inter-layer links has no default baseline; pass one")
        other = as_flow(self.flow, **_NO_LAYERS) if baseline is None else as_flow(baseline)
        if not other._states.same_as(self._states):
            raise InputError("baseline must have the same states as the partition's flow")
        return other
