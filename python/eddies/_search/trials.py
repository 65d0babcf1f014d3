"""A search as a run of trials, which can be cut into pieces and joined again."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from eddies import _core
from eddies._arrays import Floats, Ids, Tree
from eddies._flow import Flow
from eddies._options.objectives import Objective
from eddies._options.search import SEED, TRIALS, TWO_LEVEL
from eddies._results.partition import Partition, Trials
from eddies._runtime.progress import Report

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
            SEED.check(seed),
            range(TRIALS.check(trials)),
            TWO_LEVEL.check(two_level) or not objective.NESTED,
            max(_MIN_KEPT, _KEPT_ENTRIES // flow.num_states),
        )

    def run(self, flow: _core.Flow, threads: int | None, report: Report | None = None) -> Outcome:
        tree, scores, leaves = flow.search(
            self.objective.settings(),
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
        best = outcomes[self.objective.best([*map(self.best_score, outcomes)])]
        scores = np.concatenate([outcome.scores for outcome in outcomes])
        return Outcome(best.tree, scores, [kept for piece in outcomes for kept in piece.leaves])

    def best_score(self, outcome: Outcome) -> float:
        return float(outcome.scores[self.objective.best(outcome.scores.tolist())])

    def record(self, outcome: Outcome) -> Trials:
        settings = {"trials": len(self.trials), "seed": self.seed}
        if self.objective.NESTED:
            settings["two_level"] = self.two_level
        settings["initial"] = self.initial is not None
        return Trials(settings, outcome.scores, outcome.leaves)

    def partition(self, flow: Flow, outcome: Outcome) -> Partition:
        score = self.best_score(outcome)
        return Partition(flow, outcome.tree, self.objective, score, self.record(outcome))
