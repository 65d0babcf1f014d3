"""Spread the samples of a partition's data over workers."""

from collections.abc import Callable
from typing import TypeAlias, TypeVar

from eddies import _core
from eddies._errors import InputError
from eddies._flow import Model
from eddies._options import show
from eddies._results.partition import Partition, solution_of
from eddies._runtime.progress import Progress
from eddies._runtime.workers import ExecutorLike, run_each
from eddies._search.trials import Search

_Done = TypeVar("_Done")
_Work: TypeAlias = Callable[[_core.checks.Sampling, int, _core.Job], _Done]


def expect_partition(partition: object, call: str) -> None:
    if not isinstance(partition, Partition):
        raise InputError(
            f"{call} takes a Partition, not {show(partition)}; search first, as in "
            f"eddies.{call}(eddies.find_modules(data))"
        )


def each_sample(
    work: _Work[_Done],
    partition: Partition,
    samples: int,
    seed: int,
    threads: int | None,
    executor: ExecutorLike | None,
    progress: Progress,
) -> list[_Done]:
    """``work(sampling, number, job)`` for each sample."""
    shared = work, solution_of(partition).walk.model, Search.of(partition), seed
    return run_each(_sample, shared, range(samples), "sample", threads, executor, progress)


def _sample(
    threads: int | None, shared: tuple[_Work[_Done], Model, Search, int], number: int
) -> _Done:
    work, model, search, seed = shared
    flow = search.objective.on(model.core(threads))
    sampling = _core.checks.Sampling(model.sampled, flow, search.arguments(), seed)
    return work(sampling, number, _core.Job(threads))
