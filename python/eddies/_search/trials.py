"""A search and its options, as the extension runs it."""

from __future__ import annotations

from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np

from eddies._arrays import NONE, Floats, Ids, Tree
from eddies._errors import InputError
from eddies._flow import Flow, States, states_of
from eddies._options import resolved, show
from eddies._options.objectives import Objective
from eddies._options.search import EFFORT, LIMITS, SEED, TRIALS, TWO_LEVEL
from eddies._results.partition import Partition, Solution, Trials, measures, solution_of

_OPTIONS = (SEED, TRIALS, TWO_LEVEL, *LIMITS, EFFORT)

_Placed: TypeAlias = tuple[Ids, Tree] | None


class Outcome(NamedTuple):
    """What a run of trials found."""

    tree: Tree
    scores: Floats
    leaves: list[Ids]
    parents: list[Ids]


class Search(NamedTuple):
    """An independent trial depends only on the seed and its number, so it may run anywhere."""

    objective: Objective
    seed: int
    trials: int
    two_level: bool
    initial: Tree | None = None
    """Like ``fixed``, it has ``NONE`` for the states that it leaves out."""
    num_modules: int | None = None
    max_size: int | None = None
    fixed: Tree | None = None
    effort: str = EFFORT.default
    min_size: int | None = None
    kept: Literal["independent", "cheap", "all"] = "independent"
    """Which trials are kept: the independent ones, all unless the flow is large, or all."""

    @classmethod
    def checked(
        cls, flow: Flow | States, objective: Objective, fixed: Tree | None = None, **given: object
    ) -> Search:
        states, options = states_of(flow), resolved(_OPTIONS, given)
        options["two_level"] |= not objective.NESTED
        if fixed is not None and options["max_size"] is not None:
            _check_sizes(fixed, states, options["max_size"])
        return cls(objective, fixed=fixed, **options)

    @classmethod
    def of(cls, partition: Partition) -> Search:
        """The search behind a partition, without its ``initial``. It runs on any flow with the
        same states. For a partition that was not searched for, the options are the defaults.
        """
        solution = solution_of(partition)
        settings = solution.trials.settings
        given = {it.name: settings[it.name] for it in _OPTIONS if it.name in settings}
        return cls.checked(solution.states, solution.objective, solution.trials.fixed, **given)

    def arguments(self) -> tuple[dict[str, Any], dict[str, Any], int, _Placed, _Placed]:
        """The search as the extension takes it."""
        options = {"trials": self.trials, "two_level": self.two_level, **self._changed()}
        trees = _placed(self.initial), _placed(self.fixed)
        return self.objective.settings(), options | {"kept": self.kept}, self.seed, *trees

    def _changed(self) -> dict[str, Any]:
        """The options that ``settings`` lists only where they differ from their defaults."""
        values = ((option, getattr(self, option.name)) for option in (EFFORT, *LIMITS))
        return {option.name: value for option, value in values if value != option.default}

    def best_score(self, outcome: Outcome) -> float:
        return float(outcome.scores[self.objective.best(outcome.scores.tolist())])

    def record(self, outcome: Outcome) -> Trials:
        settings = {"trials": self.trials, "seed": self.seed}
        if self.objective.NESTED:
            settings["two_level"] = self.two_level
        settings["initial"] = self.initial is not None
        settings |= self._changed() | ({} if self.fixed is None else {"fixed": True})
        return Trials(settings, outcome.scores, outcome.leaves, outcome.parents, self.fixed)

    def partition(self, flow: Flow, outcome: Outcome) -> Partition:
        score = self.best_score(outcome)
        return Partition(Solution(flow, outcome.tree, self.objective, score, self.record(outcome)))


def _placed(tree: Tree | None) -> _Placed:
    if tree is None:
        return None
    states = np.flatnonzero(tree.module_of != NONE).astype(np.uint32)
    return states, Tree(tree.module_of[states], tree.parents)


def _check_sizes(fixed: Tree, states: States, max_size: int) -> None:
    """The crate refuses the same, but cannot name the state by its label."""
    counted = (fixed.module_of != NONE) & (states.nodes < states.num_nodes)
    rows = measures.memberships(states.nodes[counted], fixed.module_of[counted])
    sizes = np.bincount(rows.modules, minlength=1)
    if sizes.max() > max_size:
        state = states.keys()[np.argmax(fixed.module_of == sizes.argmax())]
        raise InputError(
            f"max_size is {max_size:,}, but fixed puts {sizes.max():,} nodes in the module of "
            f"{show(state)}"
        )
