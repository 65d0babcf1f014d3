"""Share out the trials of searches among workers."""

from collections.abc import Mapping, Sequence
from functools import partial
from itertools import chain, islice
from typing import NamedTuple

from eddies._arrays import Trial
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

    def run(self, model: Model, threads: int | None, report: Report | None = None) -> Outcome:
        flow = model.changed(self.changes).core(threads)
        return self.search.run(flow, threads, report, self.shares)


class _Share(NamedTuple):
    """One of some shares of a task's independent trials."""

    task: Task
    number: int
    among: int

    def steps(self) -> int:
        """The last step of a search is its conclusion."""
        return len(range(self.number, self.task.search.trials - 1, self.among))


def _run_task(threads: int, model: Model, task: Task) -> Outcome:
    return task.run(model, threads)


def _run_share(threads: int, model: Model, share: _Share) -> list[Trial]:
    flow = model.changed(share.task.changes).core(threads)
    return share.task.search.run_share(flow, share.number, share.among, threads)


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
                task.run(model, threads, shifted(report, number * trials))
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
        return [tasks[0].run(model, threads)]
