"""Share out the trials of searches among workers."""

from collections.abc import Mapping, Sequence
from functools import partial
from itertools import chain, islice
from typing import NamedTuple

from eddies import _core
from eddies._arrays import Tree, Trial
from eddies._flow import Model
from eddies._runtime.progress import Progress, Report, reporting, shifted
from eddies._runtime.workers import ExecutorLike, Workers
from eddies._search.trials import Outcome, Search


class Task(NamedTuple):
    """A search, on the flow with some of its options changed."""

    changes: Mapping[str, object]
    search: Search
    shares: Sequence[Trial] | None = None
    """The independent trials, once they have run."""


class _Share(NamedTuple):
    """One of some shares of a task's independent trials."""

    task: Task
    number: int
    among: int

    def steps(self) -> int:
        """The last step of a search is its conclusion."""
        return len(range(self.number, self.task.search.trials - 1, self.among))


def _run_task(
    threads: int | None, model: Model, task: Task, report: Report | None = None
) -> Outcome:
    """The whole search, or the rest of it after the trials of its ``shares``."""
    search, flow = task.search, model.changed(task.changes).core(threads)
    job = _core.Job(threads, report)
    tree, scores, kept = search.objective.on(flow).search(search.arguments(), task.shares, job)
    return Outcome(Tree(*tree), scores, [it[0] for it in kept], [it[1] for it in kept])


def _run_share(threads: int, model: Model, share: _Share) -> list[Trial]:
    (changes, search, _), number, among = share
    flow = search.objective.on(model.changed(changes).core(threads))
    return flow.search_share(search.arguments(), number, among, _core.Job(threads))


def run_tasks(
    model: Model,
    tasks: Sequence[Task],
    threads: int | None,
    executor: ExecutorLike | None,
    progress: Progress,
) -> list[Outcome]:
    """The outcomes of searches with equally many trials: the same with any executor, or none."""
    trials = tasks[0].search.trials
    with reporting(progress, len(tasks) * trials, "trial") as report:
        if executor is None:
            return [
                _run_task(threads, model, task, shifted(report, number * trials))
                for number, task in enumerate(tasks)
            ]
        workers, work = Workers(executor), partial(_run_task, threads or 1)
        cuts = min(trials, -(-workers.capacity // len(tasks)))
        if cuts == 1:
            return workers.map(work, model, tasks, report, lambda _: trials)
        shares = [_Share(task, number, cuts) for task in tasks for number in range(cuts)]
        share_work = partial(_run_share, threads or 1)
        done = iter(workers.map(share_work, model, shares, report, _Share.steps))
        tasks = [task._replace(shares=list(chain(*islice(done, cuts)))) for task in tasks]
        if len(tasks) > 1:
            return workers.map(work, model, tasks, shifted(report, len(tasks) * (trials - 1)))
        return [_run_task(threads, model, tasks[0])]
