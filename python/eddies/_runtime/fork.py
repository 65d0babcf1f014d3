"""Refuse the polars queries that would hang in a forked process.

polars starts its threads once. A child of ``fork`` has none of them, and waits for them forever.
"""

import os
import re
import sys
from contextlib import suppress
from pathlib import Path

_had_threads = _lost_threads = False


def check_polars(task: str) -> None:
    """Call this before a task that needs polars' query engine."""
    if _lost_threads:
        raise RuntimeError(
            f"{task} needs polars, which hangs in a process that was forked after polars had run; "
            "do it in the parent, or start processes with multiprocessing.get_context('spawn')"
        )


def _before_fork() -> None:
    global _had_threads
    if "polars" in sys.modules and not _had_threads:
        for name in Path("/proc/self/task").glob("*/comm"):
            with suppress(OSError):
                _had_threads |= bool(re.match(rb"polars-\d", name.read_bytes()))


def _in_child() -> None:
    global _lost_threads
    _lost_threads = _had_threads


if sys.platform == "linux":
    os.register_at_fork(before=_before_fork, after_in_child=_in_child)
