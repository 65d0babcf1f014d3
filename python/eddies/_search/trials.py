"""A search as a run of trials, which can be cut into pieces and joined again."""

from __future__ import annotations

import os
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from eddies import _core
from eddies._arrays import Floats, Ids, Tree
from eddies._flow import Flow
from eddies._objective import Objective
from eddies._options import flag, integer
from eddies._partition import Partition, Trials
from eddies._progress import Report

MAX_TRIALS = 10_000_000

# Trials are kept for consensus while they fit in this many entries, and at least this many.
_KEPT_ENTRIES = 1 << 21
_MIN_KEPT = 10


class Outcome(NamedTuple):
    """What a run of trials found."""

    tree: Tree
    scores: Floats
    leaves: list[Ids]


class Search(NamedTuple):
    """Trial ``i`` depends only on the seed and ``i``, so where it runs makes no difference."""

    objective: Objective
    seed: int
    trials: range
    two_level: bool
    keep: int
    initial: Tree | None = None

    @classmethod
    def checked(
        cls, flow: Flow, objective: Objective, trials: object, seed: object, two_level: object
    ) -> Search:
        return cls(
            objective,
            int.from_bytes(os.urandom(4)) if seed is None else integer("seed", seed, 0, 2**64 - 1),
            range(integer("trials", trials, 1, MAX_TRIALS)),
            flag("two_level", two_level) or objective.is_stability,
            max(_MIN_KEPT, _KEPT_ENTRIES // flow.num_states),
        )

    def run(self, flow: _core.Flow, threads: int | None, report: Report | None = None) -> Outcome:
        tree, scores, leaves = flow.search(
            self.objective,
            self.seed,
            self.trials.start,
            len(self.trials),
            self.two_level,
            self.initial,
            self.keep,
            _core.Job(threads, report),
        )
        return Outcome(Tree(*tree), scores, leaves)

    def split(self, pieces: int) -> list[Search]:
        """Searches that share out the trials evenly and in order."""
        cuts = [len(self.trials) * piece // pieces for piece in range(pieces + 1)]
        return [self._replace(trials=self.trials[start:stop]) for start, stop in pairwise(cuts)]

    def join(self, outcomes: Sequence[Outcome]) -> Outcome:
        """The outcome of the whole search, from those of its pieces in order."""
        best = min(outcomes, key=lambda outcome: self.objective.cost(self.best_score(outcome)))
        scores = np.concatenate([outcome.scores for outcome in outcomes])
        return Outcome(best.tree, scores, [kept for piece in outcomes for kept in piece.leaves])

    def best_score(self, outcome: Outcome) -> float:
        scores = outcome.scores
        return float(scores.max() if self.objective.is_stability else scores.min())

    def record(self, outcome: Outcome) -> Trials:
        settings = {"trials": len(self.trials), "seed": self.seed}
        if not self.objective.is_stability:
            settings["two_level"] = self.two_level
        settings["initial"] = self.initial is not None
        return Trials(settings, outcome.scores, outcome.leaves)

    def partition(self, flow: Flow, outcome: Outcome) -> Partition:
        score = self.best_score(outcome)
        return Partition(flow, outcome.tree, self.objective, score, self.record(outcome))
