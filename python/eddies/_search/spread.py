"""Share out the trials of searches among workers."""

from collections.abc import Mapping, Sequence
from functools import partial
from itertools import islice
from typing import NamedTuple

from eddies._flow import Model
from eddies._runtime.progress import Progress, Report, reporting, shifted
from eddies._runtime.workers import ExecutorLike, Workers
from eddies._search.trials import Outcome, Search


class Task(NamedTuple):
    """A search, on the flow with some of its options changed."""

    changes: Mapping[str, object]
    search: Search

    def run(self, model: Model, threads: int | None, report: Report | None = None) -> Outcome:
        return self.search.run(model.changed(self.changes).core(threads), threads, report)


def _run_task(threads: int, model: Model, task: Task) -> Outcome:
    return task.run(model, threads)


def run_tasks(
    model: Model,
    tasks: Sequence[Task],
    threads: int | None,
    executor: ExecutorLike | None,
    progress: Progress,
) -> list[Outcome]:
    """The outcomes of searches with equally many trials: the same with any executor, or none."""
    trials = len(tasks[0].search.trials)
    with reporting(progress, len(tasks) * trials, "trial") as report:
        if executor is None:
            return [
                task.run(model, threads, shifted(report, number * trials))
                for number, task in enumerate(tasks)
            ]
        workers = Workers(executor)
        cuts = min(tasks[0].search.most_pieces, -(-workers.capacity // len(tasks)))
        pieces = [Task(changes, part) for changes, search in tasks for part in search.split(cuts)]
        work = partial(_run_task, threads or 1)
        done = iter(workers.map(work, model, pieces, report, lambda task: len(task.search.trials)))
    return [task.search.join(list(islice(done, cuts))) for task in tasks]
