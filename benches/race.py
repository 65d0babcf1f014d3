"""eddies beside Infomap on one input."""

import zlib
from dataclasses import dataclass
from pathlib import Path

from benches import ours, peers
from benches.harness import Bench
from benches.measure import Measurement, typical
from benches.ours import Input
from benches.table import Row, Score

NOTE = (
    "Seconds cover flow and search, and megabytes the whole process. Each is the median over the "
    "seeds. Speed-up is Infomap's time over ours; memory is our peak over Infomap's."
)


@dataclass(frozen=True)
class Race:
    """Both programs' measurements on the same flow, with equal trials and threads."""

    name: str
    trials: int
    eddies: Measurement
    infomap: Measurement

    @property
    def speed_up(self) -> float:
        return self.infomap.seconds / self.eddies.seconds

    def row(self) -> Row:
        return {
            "Input": self.name,
            "Trials": self.trials,
            "Bits": Score(self.eddies.facts["codelength"]),
            "Infomap bits": Score(self.infomap.facts["codelength"]),
            "s": self.eddies.seconds,
            "Infomap s": self.infomap.seconds,
            "Speed-up": self.speed_up,
            "CPU speed-up": self.infomap.cpu_seconds / self.eddies.cpu_seconds,
            "MB": self.eddies.megabytes,
            "Infomap MB": self.infomap.megabytes,
            "Memory": self.eddies.peak_bytes / self.infomap.peak_bytes,
        }


def race(bench: Bench, name: str, source: Input, *, trials: int, threads: int = 1) -> Race:
    """Run the two in turn for each seed."""
    mine, theirs = [], []
    for seed in bench.seeds:
        search = {"trials": trials, "seed": seed, "threads": threads}
        mine.append(bench.ours(ours.find_modules, source=source, **search))
        theirs.append(infomap_on(bench, source, **search))
    return Race(name, trials, typical(mine), typical(theirs))


def infomap_on(bench: Bench, source: Input, **search: int) -> Measurement:
    """Infomap gets the walk as an expanded network."""
    expanded = f"{source.path.stem}-{_fingerprint(source)}.net"

    def expand(path: Path) -> None:
        source.read().flow(**source.walk).save(path)

    path = bench.scratch / expanded
    return bench.peer(peers.infomap, lambda: bench.file(expanded, expand), path=path, **search)


def alone(bench: Bench, source: Input, **options: object) -> Measurement:
    """Our median over the seeds, without a peer."""
    (runs,) = in_turns(bench, [{"source": source}], **options)
    return typical(runs)


def in_turns(
    bench: Bench, cases: list[dict[str, object]], **shared: object
) -> list[tuple[Measurement, ...]]:
    """Our runs of each case, by seed. Cases take turns, so that a slow spell meets them all."""
    rounds = [
        [bench.ours(ours.find_modules, **case, **shared, seed=seed) for case in cases]
        for seed in bench.seeds
    ]
    return list(zip(*rounds, strict=True))


def _fingerprint(source: Input) -> str:
    """Tells apart the expansions of different files and walks."""
    options = str(source).removeprefix(str(source.path))
    return f"{zlib.crc32(source.path.read_bytes() + options.encode()):08x}"
