"""Choose the objective, the scale and the coupling of layers by held-out prediction."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from eddies import _core
from eddies._arrays import Ids, Row, Sweep, Tree
from eddies._data.convert import as_flow, weighted
from eddies._flow import Flow, FlowLike, Model, walk_of
from eddies._options import documented, thread_count
from eddies._options.objectives import MapEquation
from eddies._options.search import SEED, THREADS
from eddies._options.validation import FINAL_TRIALS
from eddies._results.partition import Partition, Solution, Trials, solution_of
from eddies._results.validation import FAMILIES, Candidate, Validation
from eddies._runtime.progress import Progress, Report, reporting
from eddies._runtime.workers import ExecutorLike, Workers
from eddies._search.spread import Task, run_tasks
from eddies._search.trials import Outcome, Search


@documented(FINAL_TRIALS, SEED, THREADS)
def select_modules(
    flow: FlowLike,
    *,
    trials: int = FINAL_TRIALS.default,
    seed: int | None = SEED.default,
    threads: int | None = None,
    executor: ExecutorLike | None = None,
    progress: Progress = None,
    weight: Hashable = "weight",
) -> Partition:
    """Find the modules that best predict data they have not seen, or tell that there are none.

    Some links or hyperedges are held out, and the rest is searched with both objectives over a
    range of scales. Of the candidates that predict about equally well, the simplest wins, and all
    the data is searched with it. The result's ``validation`` holds the evidence. If no candidate
    is significantly better than the degrees alone, the result is one module.

    Args:
        flow: A flow; or data or another library's graph, which stands for its default flow.
            For a ``MultilayerNetwork`` without inter-layer links, the relax rate is chosen too.
            The result's ``flow`` has it. At 1, all states of a node are in its module in the
            aggregate.
        weight: The attribute that holds such a graph's weights, or ``None`` to leave them out.
        executor: A ``concurrent.futures`` executor or a Dask ``Client`` to search on.
        progress: Whether to show a bar, or a function of the steps done and their total.

    >>> import eddies
    >>> planted = eddies.generate.modular_hypergraph(200, 4)
    >>> partition = eddies.select_modules(planted.data)
    >>> partition.num_modules, partition.validation.significant
    (4, True)
    """
    threads, trials, drawn = thread_count(threads), FINAL_TRIALS.check(trials), SEED.check(seed)
    source = weighted(flow, weight)
    selection = Selection(as_flow(source, threads), trials, drawn)
    return selection.run(threads, executor, progress, is_default_walk=selection.flow is not source)


class Selection(NamedTuple):
    """A selection's checked settings. The crate conducts it, and this says where its work runs."""

    flow: Flow
    trials: int
    seed: int
    effort: str | None = None
    """That of the last search, unless it is to follow from the size of the data."""
    families: Sequence[str] = FAMILIES

    def run(
        self,
        threads: int | None,
        executor: ExecutorLike | None = None,
        progress: Progress = None,
        is_default_walk: bool = False,
    ) -> Partition:
        model, steps = walk_of(self.flow).model, _core.validate.STEPS
        data, walk = model.sampled[0], {} if is_default_walk else model.sampled[1]
        workers = None if executor is None else Workers(executor)
        before, reached = len(FAMILIES) * steps, 0.0
        with reporting(progress, before + self.trials, "step") as report:

            def advance(done: float) -> None:
                """Later rounds and searches are rare, so the first ones take all the steps."""
                nonlocal reached
                reached = max(reached, done)
                if report:
                    report(reached)

            def explore(sweeps: list[Sweep]) -> list[Row]:
                sweeps = [sweep for sweep in sweeps if FAMILIES[sweep[0]] in self.families]

                def heard(done: float) -> None:
                    advance(done * len(FAMILIES) / len(sweeps))

                if workers is None:
                    return _candidates(walk, self.seed, threads, model, sweeps, heard)
                work = partial(_candidates, walk, self.seed, threads or 1)
                found = workers.map(work, model, [[it] for it in sweeps], heard, lambda _: steps)
                return [row for rows in found for row in rows]

            def search(row: Row) -> Partition | None:
                found = self.search(
                    Candidate.of(row),
                    threads=threads,
                    executor=executor,
                    progress=lambda done, _: advance(before + done),
                )
                return found if found.num_modules > 1 else None

            rows, winner = _core.validate.conduct(data, walk, explore, search)
            advance(before + self.trials)
        chosen, partition = winner or (None, self._one_module())
        validation = Validation(list(map(Candidate.of, rows)), chosen, self.search)
        return Partition(solution_of(partition), validation)

    def search(
        self,
        candidate: Candidate,
        *,
        threads: int | None = None,
        executor: ExecutorLike | None = None,
        progress: Progress = None,
    ) -> Partition:
        """Search all the data with a candidate."""
        flow = searched = self.flow
        data, threads = flow.data, thread_count(threads)
        if candidate.coupling == "aggregate":
            # The walk on the states that has the aggregate's scores. That one jumps if directed.
            jumps = {} if data.directed else {"teleportation": 0.0}
            flow = as_flow(data, threads, relax_rate=1.0, **jumps)
            searched = as_flow(data.aggregate(), threads)
        elif candidate.coupling and candidate.relax_rate != flow.options["relax_rate"]:
            flow = searched = as_flow(data, threads, relax_rate=candidate.relax_rate)
        walk = walk_of(searched)
        effort = self.effort or ("thorough" if walk.core.is_selected_thoroughly else "standard")
        search = Search.checked(flow, candidate.objective, **self._settings(), effort=effort)
        [found] = run_tasks(walk.model, [Task({}, search)], threads, executor, progress)
        return search.partition(flow, found if flow is searched else _on_states(found, flow))

    def _settings(self) -> dict[str, Any]:
        return {"trials": self.trials, "seed": self.seed, "two_level": True}

    def _one_module(self) -> Partition:
        walk, objective = walk_of(self.flow), MapEquation()
        tree = walk.canonical(Tree.flat(np.zeros(len(walk.states), np.uint32), 1))
        score = walk.score(objective, tree)
        return Partition(Solution(self.flow, tree, objective, score, Trials(self._settings())))


def _candidates(
    walk: dict[str, Any],
    seed: int,
    threads: int | None,
    model: Model,
    sweeps: Sequence[Sweep],
    report: Report | None = None,
) -> list[Row]:
    flow, job = model.core(threads), _core.Job(threads, report)
    return _core.validate.candidates(model.sampled[0], walk, flow, sweeps, seed, job)


def _on_states(found: Outcome, flow: Flow) -> Outcome:
    """What was found on the aggregate, with each state in its node's module."""
    walk = walk_of(flow)

    def spread(module_of: Ids, parents: Ids) -> Tree:
        return walk.canonical(Tree(module_of[walk.states.nodes], parents))

    kept = list(map(spread, found.leaves, found.parents))
    leaves, parents = [it.module_of for it in kept], [it.parents for it in kept]
    return found._replace(tree=spread(*found.tree), leaves=leaves, parents=parents)
