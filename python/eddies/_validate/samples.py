"""Repeat a partition's search on samples of its data."""

from collections.abc import Callable
from functools import partial
from typing import TypeVar

from eddies import _core
from eddies._arrays import NONE, Tree
from eddies._errors import InputError
from eddies._flow import Model
from eddies._labels import renumbered
from eddies._options import show, thread_count
from eddies._results.partition import Partition
from eddies._runtime.progress import Progress, reporting
from eddies._runtime.workers import ExecutorLike, Workers
from eddies._search.trials import Outcome, Search

_Shared = TypeVar("_Shared")
_Done = TypeVar("_Done")


def expect_partition(partition: object, call: str) -> None:
    if not isinstance(partition, Partition):
        raise InputError(
            f"{call} takes a Partition, not {show(partition)}; search first, as in "
            f"eddies.{call}(eddies.find_modules(data))"
        )


def each_sample(
    work: Callable[[int | None, _Shared, int], _Done],
    shared: _Shared,
    samples: int,
    threads: int | None,
    executor: ExecutorLike | None,
    progress: Progress,
) -> list[_Done]:
    """``work(threads, shared, number)`` for each sample: the same with any executor, or none."""
    threads = thread_count(threads)
    with reporting(progress, samples, "sample") as report:
        if executor is not None:
            return Workers(executor).map(
                partial(work, threads or 1), shared, range(samples), report
            )
        done = []
        for number in range(samples):
            done.append(work(threads, shared, number))
            if report:
                report(len(done))
        return done


def search_sample(search: Search, model: Model, sample: _core.Flow, threads: int | None) -> Outcome:
    """The search on a sample's flow. ``fixed`` and metadata hold for the states that it has."""
    if (metadata := search.objective.metadata) is not None:
        places = _core.validate.places(sample, model.core(threads))
        search = search._replace(objective=search.objective.coding(renumbered(places, metadata)))
    if search.fixed is not None:
        places = _core.validate.places(sample, model.core(threads))
        modules = renumbered(places, search.fixed.module_of)
        fixed = Tree(modules, search.fixed.parents) if (modules != NONE).any() else None
        search = search._replace(fixed=fixed)
    return search._replace(keep=0).run(sample, threads)
