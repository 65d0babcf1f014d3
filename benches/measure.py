"""Time and peak memory of one task, in a process of its own."""

import multiprocessing
import os
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from statistics import median
from typing import TypeAlias

Facts: TypeAlias = dict[str, float]
Task: TypeAlias = Callable[..., Facts]
"""A module-level function of a `Clock` and keyword arguments. It returns what it found."""


@dataclass
class Clock:
    """Adds up the parts of a task that run under ``with clock.running():``."""

    seconds: float = 0.0
    cpu_seconds: float = 0.0

    @contextmanager
    def running(self) -> Iterator[None]:
        wall, cpu = time.perf_counter(), _cpu_seconds()
        yield
        self.seconds += time.perf_counter() - wall
        self.cpu_seconds += _cpu_seconds() - cpu


@dataclass(frozen=True)
class Measurement:
    """Times cover the clocked part of a task; the peak covers its whole process."""

    seconds: float
    cpu_seconds: float
    peak_bytes: float
    facts: Facts = field(default_factory=dict)

    @property
    def megabytes(self) -> float:
        return self.peak_bytes / 1e6


def peak_bytes() -> int:
    """The most memory this process has held so far."""
    if sys.platform == "linux":
        # Unlike ru_maxrss, VmHWM does not start from the parent's peak.
        return 1024 * int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0])
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def measure(task: Task, /, **arguments: object) -> Measurement:
    """Run ``task(clock, **arguments)`` in a fresh interpreter.

    An argument named ``threads`` also confines the process to that many cores, on Linux.
    """
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_run, task, arguments).result()


def typical(runs: Sequence[Measurement]) -> Measurement:
    """The median of each figure over several runs."""
    return Measurement(
        median(run.seconds for run in runs),
        median(run.cpu_seconds for run in runs),
        median(run.peak_bytes for run in runs),
        {name: median(run.facts[name] for run in runs) for name in runs[0].facts},
    )


def _cpu_seconds() -> float:
    times = os.times()
    return time.process_time() + times.children_user + times.children_system


def _run(task: Task, arguments: dict[str, object]) -> Measurement:
    # A task's own worker processes start the platform's way, not the way this one did.
    multiprocessing.set_start_method(None, force=True)
    threads = arguments.get("threads")
    if sys.platform == "linux" and isinstance(threads, int):
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[-threads:])
    clock = Clock()
    facts = task(clock, **arguments)
    return Measurement(clock.seconds, clock.cpu_seconds, peak_bytes(), facts)
