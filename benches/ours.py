"""The tasks that eddies runs."""

from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any
from unittest.mock import patch

import eddies
from benches.measure import Clock, Facts
from eddies import _core


@dataclass(frozen=True)
class Input:
    """A file, the options that read it, and the options of its flow."""

    path: Path
    reading: dict[str, Any] = field(default_factory=dict)
    walk: dict[str, Any] = field(default_factory=dict)
    largest_component: bool = False

    def read(self) -> Any:
        data: Any = eddies.read(self.path, **self.reading)
        return data.largest_component() if self.largest_component else data

    def __str__(self) -> str:
        options = [f"{name}={value}" for name, value in (self.reading | self.walk).items()]
        return " ".join([str(self.path), *options, *["largest"] * self.largest_component])


def find_modules(clock: Clock, *, source: Input, **options: Any) -> Facts:
    """Flow and search."""
    data = source.read()
    with clock.running():
        flow = data.flow(**source.walk)
        partition = eddies.find_modules(flow, progress=False, **options)
    return {
        "codelength": partition.codelength,
        "flow bytes": flow.nbytes,
        "states": flow.num_states,
    }


def modularity(clock: Clock, *, source: Input, **options: Any) -> Facts:
    """Flow and search. On a simple graph, this stability is modularity."""
    data = source.read()
    with clock.running():
        partition = eddies.find_stable_modules(data, linearized=True, progress=False, **options)
    return {"modularity": partition.stability}


def phases(clock: Clock, *, source: Input, **options: Any) -> Facts:
    """The seconds of each phase of one trial, from the engine's private timers."""
    flow, timers = source.read().flow(**source.walk), dict[str, float]()
    with patch("eddies._core.Job", partial(_core.Job, timers=timers)), clock.running():
        eddies.find_modules(flow, trials=1, progress=False, **options)
    return timers | {"other": clock.seconds - sum(timers.values())}
