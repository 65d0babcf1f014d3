"""Run eddies and its peers in turn, and report their time, memory and scores."""

import argparse
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benches.command import load_suites, parser_for, read_measurements, report
from benches.harness import Bench
from benches.ours import Input
from benches.published import WALKS
from benches.race import NOTE, race
from benches.table import Table

SUITES = (
    "networks",
    "efforts",
    "cores",
    "hypergraphs",
    "fossils",
    "layers",
    "bipartite",
    "models",
    "stability",
    "updates",
    "scaling",
    "largest",
    "percolation",
    "reading",
    "interrupts",
    "accuracy",
    "overlap",
)


def main() -> int:
    options = _parser().parse_args()
    suites = load_suites("benches", options.suites or (() if options.file else SUITES))
    if options.file:
        suites["files"] = partial(_own_files, options)
    seeds = range(1, 1 + (options.seeds or (1 if options.quick else 3)))
    peers = {"slow_peers": options.slow_peers, "earlier": options.reuse}
    return report(suites, options, seeds=seeds, baseline=options.baseline, **peers)


def _parser() -> argparse.ArgumentParser:
    parser = parser_for("benches", __doc__, SUITES)
    add = parser.add_argument
    add("--seeds", type=_count, metavar="N", help="seeds per case (default: 3, or 1 when quick)")
    add("--slow-peers", action="store_true", help="add Infomap on the fossil similarity walk")
    add("--baseline", type=_build, metavar="FOLDER", help="holds another build of eddies")
    add(
        "--reuse", type=read_measurements, default={}, metavar="JSON", help="peers' earlier results"
    )
    add = parser.add_argument_group("your own files, beside Infomap").add_argument
    add("--file", type=Path, action="append", help="any file that eddies.read takes")
    add("--kind", help="as in eddies.read")
    add("--directed", action=argparse.BooleanOptionalAction, help="as in eddies.read")
    add("--walk", choices=WALKS, metavar="WALK", help='for hypergraphs, e.g. "lazy similarity"')
    add("--trials", type=_count, default=10, metavar="N", help="default: 10")
    add("--threads", type=_count, default=1, metavar="N", help="default: 1")
    return parser


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number of 1 or more")
    return int(text)


def _build(text: str) -> Path:
    if not Path(text, "eddies", "__init__.py").exists():
        raise argparse.ArgumentTypeError(f"{text!r} holds no package named eddies")
    return Path(text).resolve()


def _own_files(options: argparse.Namespace, bench: Bench) -> Iterator[Table]:
    reading = {"kind": options.kind, "directed": options.directed}
    races = [
        race(
            bench,
            path.name,
            Input(path, reading, WALKS.get(options.walk, {})),
            trials=options.trials,
            threads=options.threads,
        )
        for path in options.file
    ]
    yield Table("Your files", [each.row() for each in races], NOTE)


if __name__ == "__main__":
    sys.exit(main())
