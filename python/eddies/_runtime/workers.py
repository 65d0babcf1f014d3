"""Run work on a ``concurrent.futures`` executor or a Dask cluster."""

import os
import sys
import uuid
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from queue import Empty, SimpleQueue
from typing import Any, Protocol, TypeVar

from eddies._errors import InputError
from eddies._options import show, thread_count
from eddies._runtime.progress import Progress, Report, reporting

_Shared = TypeVar("_Shared")
_Item = TypeVar("_Item")
_Done = TypeVar("_Done")

_POLL_SECONDS = 0.1
_DASK_BATCHES_PER_THREAD = 4


class ExecutorLike(Protocol):
    """A ``concurrent.futures.Executor`` or a ``distributed.Client``."""

    @property
    def submit(self) -> Callable[..., Any]: ...


def _run_batch(work: Callable[[Any, Any], _Done], items: Sequence[Any], shared: Any) -> list[_Done]:
    return [work(shared, item) for item in items]


def _identity(value: _Shared) -> _Shared:
    return value


class Workers:
    """Deals items into batches so that what they share is sent once for each worker.

    A plain executor cannot be told to keep anything, so it gets as many batches as it has
    workers, each with its own copy. Dask workers keep their copy, and get smaller batches.
    """

    def __init__(self, executor: Any) -> None:
        if not callable(getattr(executor, "submit", None)) or isinstance(executor, type):
            raise InputError(
                "executor must be a concurrent.futures executor or a Dask Client, "
                f"not {show(executor)}"
            )
        self._executor = executor
        self._held: tuple[object, Any] | None = None
        self._is_dask = isinstance(executor, getattr(sys.modules.get("distributed"), "Client", ()))
        if self._is_dask:
            threads = sum(self._executor.nthreads().values()) or os.cpu_count() or 1
            self.capacity: int = _DASK_BATCHES_PER_THREAD * threads
        else:
            self.capacity = getattr(executor, "_max_workers", None) or os.cpu_count() or 1

    def map(
        self,
        work: Callable[[_Shared, _Item], _Done],
        shared: _Shared,
        items: Sequence[_Item],
        report: Report | None,
        steps: Callable[[_Item], int] = lambda _: 1,
    ) -> list[_Done]:
        """``work(shared, item)`` for each item. An error or an interrupt cancels what is left."""
        count = min(self.capacity, len(items))
        batches = [partial(_run_batch, work, items[first::count]) for first in range(count)]
        futures: list[Any] = []
        finished: SimpleQueue[int] = SimpleQueue()
        results: list[Any] = [None] * len(items)
        try:
            for number, future in enumerate(self._submit(batches, shared)):
                futures.append(future)
                future.add_done_callback(lambda _, number=number: finished.put(number))
            left, done = count, 0
            while left:
                with suppress(Empty):
                    number = finished.get(timeout=_POLL_SECONDS)
                    results[number::count] = futures[number].result()
                    left, done = left - 1, done + sum(map(steps, items[number::count]))
                if report:
                    report(done)
        except BaseException:
            for future in futures:
                future.cancel()
            raise
        return results

    def _submit(self, batches: Sequence[Callable[[Any], Any]], shared: object) -> Iterator[Any]:
        submit = self._executor.submit
        if not self._is_dask:
            yield from (submit(batch, shared) for batch in batches)
            return
        # Unlike scattered data, the result of a task comes back when the workers that hold it die.
        name = uuid.uuid4().hex
        if self._held is None or self._held[0] is not shared:
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", "Sending large graph")
                self._held = shared, submit(partial(_identity, shared), key=f"eddies-data-{name}")
        for number, batch in enumerate(batches):
            yield submit(batch, self._held[1], key=(f"eddies-work-{name}", number))


def run_each(
    work: Callable[[int | None, _Shared, _Item], _Done],
    shared: _Shared,
    items: Sequence[_Item],
    unit: str,
    threads: int | None,
    executor: ExecutorLike | None,
    progress: Progress,
) -> list[_Done]:
    """``work(threads, shared, item)`` for each item, on an executor or here."""
    threads = thread_count(threads)
    with reporting(progress, len(items), unit) as report:
        if executor is not None:
            return Workers(executor).map(partial(work, threads or 1), shared, items, report)
        done = []
        for item in items:
            done.append(work(threads, shared, item))
            if report:
                report(len(done))
        return done
