"""Search at each value of one parameter, then score every winner at every value."""

from collections.abc import Mapping, Sequence
from functools import partial
from itertools import repeat
from typing import Any

import numpy as np

from eddies import _core
from eddies._arrays import Ids, Tree
from eddies._data.convert import as_flow
from eddies._errors import InputError
from eddies._flow import Flow, FlowLike, Walk, states_of, walk_of
from eddies._options import finite, objectives, walks
from eddies._results.partition import Partition, Solution, solution_of
from eddies._runtime.progress import Progress
from eddies._runtime.workers import ExecutorLike
from eddies._scan.result import Scan
from eddies._search.metadata import Metadata, with_metadata
from eddies._search.spread import Task, run_tasks
from eddies._search.trials import Outcome, Search

AXES = {option.name: option for option in (*objectives.ALL, *walks.ALL) if option.axis}
"""The options that can be scanned."""

_FLOW_PARAMETERS = [name for name, option in AXES.items() if option in walks.ALL]


class Sweep:
    """One flow and one objective for each value. Only one flow is held in memory at a time."""

    def __init__(
        self,
        source: FlowLike,
        parameter: str,
        values: Sequence[object],
        fixed: Mapping[str, Any],
        metadata: Metadata | None,
        threads: int | None,
    ) -> None:
        self.parameter = parameter
        self.values = [finite(parameter, value) for value in values]
        self.threads = threads
        if len(set(self.values)) < len(self.values):
            raise InputError(f"{parameter} lists a value more than once")

        points = [{**fixed, parameter: value} for value in self.values]
        of_flow = [{k: point.pop(k) for k in _FLOW_PARAMETERS if k in point} for point in points]
        plain = [objectives.named(**point) for point in points]
        # At a value of 0 other options may have no effect, which is no fault within a scan.
        self.first = as_flow(source, threads, **of_flow[int(np.argmax(self.values))])
        self.walk = walk_of(self.first)
        plain[0].check_walk(self.first.options)
        coded = with_metadata(plain[0], metadata, self.walk.states).metadata
        if coded is None and "metadata_rate" in points[0]:
            raise InputError("metadata_rate has no effect without metadata")
        self.objectives = [objective.coding(coded) for objective in plain]
        self.changes = of_flow if parameter in _FLOW_PARAMETERS else [{}] * len(points)
        for changes in self.changes:
            self.walk.model.changed(changes)  # Refuses a bad value before any search.
        if parameter == "weight_threshold" and not self.walk.states.same_as(
            states_of(self._flow_at(int(np.argmin(self.values))))
        ):
            raise InputError(
                "a scan compares partitions of the same states, but weight_threshold removes "
                "some states of this flow; search at each threshold instead"
            )

    def _flow_at(self, point: int) -> Flow:
        if not (changes := self.changes[point]):
            return self.first
        return Flow(Walk.built(self.first.data, self.first.options | changes, self.threads))

    def run(self, executor: ExecutorLike | None, progress: Progress, **options: Any) -> Scan:
        search = Search.checked(self.first, self.objectives[0], **options)._replace(kept="cheap")
        searches = [search._replace(objective=objective) for objective in self.objectives]
        if self.parameter in _FLOW_PARAMETERS:
            self.walk.release()
        tasks = list(map(Task, self.changes, searches))
        outcomes = run_tasks(self.walk.model, tasks, self.threads, executor, progress)

        # Equal winners are scored once, under the first value that found them.
        firsts: dict[bytes, int] = {}
        for point, outcome in enumerate(outcomes):
            firsts.setdefault(b"".join(map(np.ndarray.tobytes, outcome.tree)), point)
        winners = {point: outcomes[point].tree for point in firsts.values()}
        best = map(self._best_at, range(len(tasks)), searches, outcomes, repeat(winners))
        partitions, origins = zip(*best, strict=True)
        # Searches between the values come after the count of trials is full.
        between = partial(self._search_at, search, executor)
        plateaus = _core.scan.plateaus(
            self.walk.states,
            search.objective.settings(),
            self.values,
            lambda point: _winner(partitions[point]),
            (lambda time: _winner(between(time))) if self.parameter == "markov_time" else None,
        )
        return Scan(self.parameter, self.values, partitions, origins, plateaus)

    def _search_at(self, search: Search, executor: ExecutorLike | None, time: float) -> Partition:
        settings = search.objective.settings() | {"markov_time": time}
        search = search._replace(
            objective=objectives.named(**settings).coding(search.objective.metadata)
        )
        [outcome] = run_tasks(self.walk.model, [Task({}, search)], self.threads, executor, False)
        return search.partition(self.first, outcome)

    def _best_at(
        self, point: int, search: Search, outcome: Outcome, winners: Mapping[int, Tree]
    ) -> tuple[Partition, int]:
        """The best of all the winners at one value, and the value whose search found it."""
        flow, objective = self._flow_at(point), search.objective
        tree, score, origin = outcome.tree, search.best_score(outcome), point
        core, job = objective.on(walk_of(flow).core), _core.Job(self.threads)
        if better := _core.scan.better(core, objective.settings(), score, [*winners.values()], job):
            origin, score, tree = [*winners][better[0]], better[1], Tree(*better[2])
        partition = Partition(Solution(flow, tree, objective, score, search.record(outcome)))
        if flow is not self.first:
            solution_of(partition).detach()
        return partition, origin


def _winner(partition: Partition) -> tuple[Ids, float, float]:
    return solution_of(partition).tree.module_of, partition.score, partition.agreement
