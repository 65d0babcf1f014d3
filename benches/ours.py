"""The tasks that eddies runs."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import eddies
from benches.measure import Clock, Facts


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
