"""What a suite is given: its settings, its folders, and a record of every measurement."""

import sys
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeAlias

from benches.measure import Measurement, Task, measure
from benches.table import Table


class MissingDataError(Exception):
    """A suite needs a public data set that is not there."""


@dataclass
class Bench:
    """One run of the benchmarks."""

    scratch: Path
    """A folder for generated inputs."""
    data_dir: Path | None = None
    quick: bool = False
    seeds: range = range(1, 2)
    only: tuple[str, ...] = ()
    """Parts of the names of the cases to run. Empty means every case."""
    slow_peers: bool = False
    baseline: Path | None = None
    """A folder that holds another build of the package ``eddies``."""
    figures: Path = Path("figures")
    """A folder for pictures."""
    earlier: dict[str, Measurement] = field(default_factory=dict)
    """Measurements from another run, which stand in for the peers'."""
    taken: dict[str, Measurement] = field(default_factory=dict)

    def wants(self, case: str) -> bool:
        return not self.only or any(part.lower() in case.lower() for part in self.only)

    def data(self, name: str) -> Path:
        """The path of a public data set."""
        if self.data_dir is None or not (self.data_dir / name).exists():
            raise MissingDataError(f"{name} is not in the folder that EDDIES_DATA names")
        return self.data_dir / name

    def file(self, name: str, write: Callable[[Path], object]) -> Path:
        """A generated input, which ``write`` makes unless it is there already."""
        path = self.scratch / name
        if not path.exists():
            unfinished = path.with_name(f"unfinished-{name}")
            write(unfinished)
            unfinished.rename(path)
        return path

    def ours(self, task: Task, /, **arguments: object) -> Measurement:
        """Measure ``task(clock, **arguments)`` in a fresh process.

        A repeat is measured anew, since the two sides of a ratio must be timed close together.
        """
        return self._measured(self._key(task, arguments), task, arguments)

    def other_build(self, task: Task, /, **arguments: object) -> Measurement:
        """Like `ours`, in a process that imports eddies from the `baseline`."""
        sys.path.insert(0, str(self.baseline))
        try:
            return self._measured(f"baseline {self._key(task, arguments)}", task, arguments)
        finally:
            del sys.path[0]

    def _measured(self, key: str, task: Task, arguments: dict[str, object]) -> Measurement:
        while key in self.taken:
            key += " again"
        print(f"  {key}", file=sys.stderr, flush=True)
        self.taken[key] = measure(task, **arguments)
        return self.taken[key]

    def peer(
        self, task: Task, prepare: Callable[[], object] | None = None, /, **arguments: object
    ) -> Measurement:
        """Like `ours`, but an earlier run's measurement will do. ``prepare`` writes the input."""
        key = self._key(task, arguments)
        if key in self.earlier:
            return self.taken.setdefault(key, self.earlier[key])
        if prepare:
            prepare()
        return self.ours(task, **arguments)

    def _key(self, task: Task, arguments: dict[str, object]) -> str:
        listed = ", ".join(f"{name}={value}" for name, value in sorted(arguments.items()))
        for folder in filter(None, (self.scratch, self.data_dir)):
            listed = listed.replace(f"{folder}/", "")
        return f"{task.__module__.removeprefix('benches.')}.{task.__name__}({listed})"


Suite: TypeAlias = Callable[[Bench], Iterable[Table]]
