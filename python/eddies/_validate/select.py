"""Choose the objective and the scale by held-out prediction."""

from collections.abc import Hashable, Sequence
from functools import partial

import numpy as np

from eddies import _core
from eddies._arrays import NONE, Tree
from eddies._data.convert import as_flow, weighted
from eddies._flow import Flow, FlowLike, Model, walk_of
from eddies._options import documented, thread_count
from eddies._options.objectives import MapEquation, Objective
from eddies._options.search import SEED, THREADS
from eddies._options.validation import FINAL_TRIALS
from eddies._results.partition import Partition, Solution, Trials, solution_of
from eddies._results.validation import FAMILIES, Candidate, Validation
from eddies._runtime.progress import Progress, Report, reporting
from eddies._runtime.workers import ExecutorLike, Workers
from eddies._search.spread import Task, run_tasks
from eddies._search.trials import Search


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
    flow = as_flow(weighted(flow, weight), threads)
    families, steps = range(len(FAMILIES)), _core.validate.STEPS
    before = len(families) * steps
    with reporting(progress, before + trials, "step") as report:
        if executor is None:
            candidates = _candidates(drawn, threads, walk_of(flow).model, families, report)
        else:
            work, parts = partial(_candidates, drawn, threads or 1), [[one] for one in families]
            found = Workers(executor).map(work, walk_of(flow).model, parts, report, lambda _: steps)
            candidates = [candidate for part in found for candidate in part]
        heard = (lambda done, _: report(before + done)) if report else False
        while (
            row := (validation := validation_of(flow, candidates, trials, drawn)).chosen
        ) is not None:
            partition = validation.partition(
                row, threads=threads, executor=executor, progress=heard
            )
            if partition.num_modules > 1:
                break
            # On all the data it is one module, which gains nothing.
            candidates[row], heard = Candidate(*candidates[row][:2], 0.0, 0.0, 1.0, 0.0), False
        else:
            partition = _one_module(flow, trials, drawn)
        if report:
            report(before + trials)
    return Partition(solution_of(partition), validation)


def validation_of(
    flow: Flow, candidates: Sequence[Candidate], trials: int, seed: int
) -> Validation:
    return Validation(candidates, partial(_search, flow, trials, seed))


def _candidates(
    seed: int,
    threads: int | None,
    model: Model,
    families: Sequence[int],
    report: Report | None = None,
) -> list[Candidate]:
    (data, walk), flow, job = model.sampled, model.core(threads), _core.Job(threads, report)
    rows = _core.validate.candidates(data, walk, flow, list(families), seed, job)
    return [Candidate(family, *figures) for family, figures in rows]


def _search(
    flow: Flow,
    trials: int,
    seed: int,
    objective: Objective,
    *,
    threads: int | None = None,
    executor: ExecutorLike | None = None,
    progress: Progress = None,
) -> Partition:
    effort = "thorough" if walk_of(flow).core.is_selected_thoroughly else "standard"
    search = Search.checked(flow, objective, trials, seed, True, effort)
    [found] = run_tasks(
        walk_of(flow).model, [Task({}, search)], thread_count(threads), executor, progress
    )
    return search.partition(flow, found)


def _one_module(flow: Flow, trials: int, seed: int) -> Partition:
    whole = Tree(np.zeros(flow.num_states, np.uint32), np.array([NONE], np.uint32))
    tree, objective = Tree(*walk_of(flow).core.canonical(whole)), MapEquation()
    settings = {"trials": trials, "seed": seed, "two_level": True}
    return Partition(
        Solution(flow, tree, objective, walk_of(flow).score(objective, tree), Trials(settings))
    )
