"""Run searches on an executor or a Dask cluster."""

import os
import sys
import uuid
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial
from queue import Empty, SimpleQueue
from typing import Any, NamedTuple, Protocol, TypeAlias

from eddies._errors import InputError
from eddies._flow import Model
from eddies._options import show
from eddies._progress import Report
from eddies._search.trials import Outcome, Search

_POLL_SECONDS = 0.1
_DASK_TASKS_PER_THREAD = 4


class ExecutorLike(Protocol):
    """A ``concurrent.futures.Executor`` or a ``distributed.Client``."""

    @property
    def submit(self) -> Callable[..., Any]: ...


class Task(NamedTuple):
    """A search, on the flow with some options changed."""

    changes: Mapping[str, object]
    search: Search


_Batch: TypeAlias = dict[tuple[int, int], Task]
"""Tasks that travel together, by the number of the whole task and their first trial."""

_Done: TypeAlias = dict[tuple[int, int], Outcome]


def _run_batch(model: Model, batch: _Batch, threads: int) -> _Done:
    """What a worker does."""
    done = {}
    for key, (changes, search) in batch.items():
        variant = Model(model.arrays, model.options | dict(changes)) if changes else model
        done[key] = search.run(variant.core(threads), threads)
    return done


def _batches(tasks: Sequence[Task], count: int) -> list[_Batch]:
    """Deal the trials into at most ``count`` batches, cutting up tasks only if there are few."""
    pieces_each = -(-count // len(tasks))
    pieces = [
        ((number, piece.trials.start), Task(task.changes, piece))
        for number, task in enumerate(tasks)
        for piece in task.search.split(pieces_each)
    ]
    return [dict(pieces[first::count]) for first in range(min(count, len(pieces)))]


def spread(
    executor: ExecutorLike,
    model: Model,
    tasks: Sequence[Task],
    threads: int | None,
    report: Report | None,
) -> list[Outcome]:
    """Each task's outcome, exactly as if it had run here."""
    if isinstance(executor, getattr(sys.modules.get("distributed"), "Client", ())):
        submitted = _submit_to_dask(executor, model, tasks, threads or 1)
    elif callable(getattr(executor, "submit", None)):
        submitted = _submit_to_pool(executor, model, tasks, threads or 1)
    else:
        raise InputError(
            f"executor must be a concurrent.futures executor or a Dask Client, not {show(executor)}"
        )
    done = _gather(submitted, report)
    pieces: list[list[Outcome]] = [[] for _ in tasks]
    for key in sorted(done):
        pieces[key[0]].append(done[key])
    return [task.search.join(outcomes) for task, outcomes in zip(tasks, pieces, strict=True)]


def _submit_to_pool(pool: Any, model: Model, tasks: Sequence[Task], threads: int) -> Iterator[Any]:
    """A pool cannot be told to keep anything, so each worker gets one batch, with the model."""
    workers = getattr(pool, "_max_workers", None) or os.cpu_count() or 1
    for batch in _batches(tasks, workers):
        yield pool.submit(_run_batch, model, batch, threads)


def _submit_to_dask(
    client: Any, model: Model, tasks: Sequence[Task], threads: int
) -> Iterator[Any]:
    """The model is a task of its own, which each worker fetches once for all its batches.

    Unlike scattered data, the scheduler can bring it back when the workers that hold it die.
    """
    slots = max(1, sum(client.nthreads().values()))
    name = uuid.uuid4().hex
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Sending large graph")
        shared = client.submit(
            partial(Model, model.arrays, model.options), key=f"eddies-flow-{name}"
        )
    for number, batch in enumerate(_batches(tasks, _DASK_TASKS_PER_THREAD * slots)):
        run = partial(_run_batch, batch=batch, threads=threads)
        yield client.submit(run, shared, key=(f"eddies-trials-{name}", number))


def _gather(submitted: Iterable[Any], report: Report | None) -> _Done:
    """Wait for every batch. An error or an interrupt cancels those that are left."""
    pending: list[Any] = []
    done: _Done = {}
    finished: SimpleQueue[Any] = SimpleQueue()
    try:
        for future in submitted:
            pending.append(future)
            future.add_done_callback(finished.put)
        left = len(pending)
        while left:
            with suppress(Empty):
                done |= finished.get(timeout=_POLL_SECONDS).result()
                left -= 1
            if report:
                report(sum(len(outcome.scores) for outcome in done.values()))
    except BaseException:
        for future in pending:
            future.cancel()
        raise
    return done
