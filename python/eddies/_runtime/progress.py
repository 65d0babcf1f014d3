"""Progress bars for long work."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeAlias

from eddies._errors import InputError
from eddies._options import show

Progress: TypeAlias = bool | Callable[[int, int], object] | None
"""What users pass as ``progress``."""

Report: TypeAlias = Callable[[float], object]
"""Hears the number of steps done so far, with a share of those that are running."""

QUIET_SECONDS = 1.0
"""Work that ends sooner shows no bar, unless one was asked for."""


_BAR = "{l_bar}{bar}| {n:.0f}/{total_fmt} [{elapsed}<{remaining}, {rate_fmt}]"


@contextmanager
def reporting(progress: Progress, total: int, unit: str) -> Iterator[Report | None]:
    """The function to tell of ``total`` steps as they get done; ``None`` if nobody listens."""
    if callable(progress):
        yield lambda done: progress(min(int(done), total), total)
    elif progress is not None and not isinstance(progress, bool):
        raise InputError(f"progress must be True, False, None or a function, not {show(progress)}")
    elif sys.stderr is not None and (progress or (progress is None and _is_watched())):
        bar = _Bar(total, unit, asked_for=bool(progress))
        try:
            yield bar.report
        finally:
            bar.close()
    else:
        yield None


def shifted(report: Report | None, done_before: int) -> Report | None:
    """The report for a part of the work that counts its own steps from 0."""
    return None if report is None else lambda done: report(done_before + done)


def _is_watched() -> bool:
    return _in_notebook() or getattr(sys.stderr, "isatty", bool)()


def _in_notebook() -> bool:
    shell = getattr(sys.modules.get("IPython"), "get_ipython", lambda: None)()
    return hasattr(shell, "kernel")


class _Bar:
    """A tqdm bar that is neither imported nor drawn until the work proves long."""

    def __init__(self, total: int, unit: str, asked_for: bool) -> None:
        self._options: dict[str, Any] = {"total": total, "unit": unit, "leave": asked_for}
        self._options["bar_format"] = _BAR
        self._due = time.monotonic() + (0 if asked_for else QUIET_SECONDS)
        self._bar: Any = None

    def report(self, done: float) -> None:
        done = min(done, self._options["total"])
        if self._bar is not None:
            self._bar.update(max(0, done - self._bar.n))
        elif time.monotonic() >= self._due:
            from tqdm import tqdm

            # With miniters=0 the clock keeps running during a long step.
            self._bar = tqdm(initial=done, miniters=0, dynamic_ncols=True, **self._options)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
