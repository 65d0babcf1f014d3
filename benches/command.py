"""What the two commands share: options, running the suites, and the report."""

import argparse
import json
import os
import platform
import sys
import tempfile
import time
import traceback
from collections.abc import Mapping
from dataclasses import asdict
from importlib import import_module, metadata
from pathlib import Path
from typing import Any

from benches.harness import Bench, MissingDataError, Suite
from benches.measure import Measurement
from benches.table import Table


def parser_for(module: str, description: str, suites: tuple[str, ...]) -> argparse.ArgumentParser:
    def suite(name: str) -> str:
        if name not in suites:
            raise argparse.ArgumentTypeError(f"{name!r} is not one of {', '.join(suites)}")
        return name

    parser = argparse.ArgumentParser(prog=f"python -m {module}", description=description)
    add = parser.add_argument
    add("suites", nargs="*", type=suite, help=f"any of {', '.join(suites)} (default: all)")
    add("--quick", action="store_true", help="small inputs, few trials and one seed")
    add("--only", action="append", default=[], metavar="TEXT", help="cases named like this")
    add("--data", type=Path, default=os.environ.get("EDDIES_DATA"), help="default: $EDDIES_DATA")
    add("--json", type=Path, metavar="FILE", help="also write every table and measurement here")
    add("--scratch", type=Path, metavar="FOLDER", help="keep generated inputs here between runs")
    return parser


def load_suites(package: str, names: list[str] | tuple[str, ...]) -> dict[str, Suite]:
    """The ``run`` function of each named module."""
    return {name: import_module(f"{package}.{name}").run for name in names}


def read_measurements(path: str) -> dict[str, Measurement]:
    """The measurements in an earlier run's JSON."""
    saved = json.loads(Path(path).read_text(encoding="utf-8"))["measurements"]
    return {key: Measurement(**fields) for key, fields in saved.items()}


def report(suites: Mapping[str, Suite], options: argparse.Namespace, **settings: Any) -> int:
    """Print each suite's tables as they come. The exit status is 1 if any suite could not run."""
    with tempfile.TemporaryDirectory(prefix="eddies-bench-") as temporary:
        scratch = options.scratch or Path(temporary)
        scratch.mkdir(parents=True, exist_ok=True)
        bench = Bench(
            scratch, data_dir=options.data, quick=options.quick, only=options.only, **settings
        )
        machine = _machine()
        print("; ".join(f"{name}: {value}" for name, value in machine.items()), end="\n\n")
        tables: list[Table] = []
        unfinished = []
        for name, suite in suites.items():
            start = time.perf_counter()
            try:
                for table in filter(lambda table: table.rows, suite(bench)):
                    print(table.markdown(), flush=True)
                    tables.append(table)
            except MissingDataError as error:
                print(f"{name}: {error}", file=sys.stderr)
                unfinished.append(name)
            except Exception:  # A long run goes on after one suite fails.
                traceback.print_exc()
                unfinished.append(name)
            print(f"{name} took {time.perf_counter() - start:.0f} s", file=sys.stderr)
            if options.json:
                _write_json(options.json, machine, tables, bench)
    if unfinished:
        print(f"Not finished: {', '.join(unfinished)}", file=sys.stderr)
    return 1 if unfinished else 0


def _machine() -> dict[str, str]:
    import eddies

    cpuinfo = Path("/proc/cpuinfo")
    lines = cpuinfo.read_text().splitlines() if cpuinfo.exists() else []
    models = (line.split(":")[1].strip() for line in lines if line.startswith("model name"))
    peers = [
        found
        for name in ("infomap", "pygenstability", "networkx", "igraph", "hypernetx", "networkit")
        for found in metadata.distributions(name=name)
    ]
    return {
        "processor": f"{os.cpu_count()} x {next(models, platform.machine())}",
        "system": platform.system(),
        "Python": platform.python_version(),
        "eddies": eddies.__version__,
        **{peer.name: peer.version for peer in peers},
    }


def _write_json(path: Path, machine: dict[str, str], tables: list[Table], bench: Bench) -> None:
    everything = {
        "command": sys.argv[1:],
        "machine": machine,
        "tables": [asdict(table) for table in tables],
        "measurements": {key: asdict(taken) for key, taken in bench.taken.items()},
    }
    path.write_text(json.dumps(everything, indent=1), encoding="utf-8")
