"""The command that scans scales or percolation settings."""

from itertools import chain
from typing import Any

from eddies._cli import values
from eddies._cli.flags import METADATA, NODE_WEIGHTS, PROGRESS, THREADS, TRIALS, TWO_LEVEL, flags
from eddies._cli.given import read_given, with_node_weights
from eddies._cli.output import check_outputs, output_options, report, save_outputs
from eddies._cli.parser import Commands, Option, Options, UsageError, add_command, given
from eddies._cli.reading import DATA_FILE, READING, read_data, read_hypergraph
from eddies._data.convert import as_flow
from eddies._options import objectives, thread_count, walks
from eddies._scan import PercolationScan, Scan, scan
from eddies._scan.grid import PARAMETERS
from eddies._scan.sweep import AXES

_EVEN = "as 0 0.5 1, or LOW:HIGH:COUNT in equal steps"
_WALK = flags(option for option in walks.ALL if not option.axis)
_RELAX_LIMITS = Option(
    "relax_limits", values.limits, "a relax limit each way, which is not scanned", metavar="DOWN,UP"
)
_AXES = [
    Option(name, parse, help, nargs="+", action="extend", metavar="VALUES")
    for name, parse, help in (
        ("markov_time", values.times, "as 0.5 1 2, or LOW:HIGH:COUNT in equal ratios"),
        *((name, values.numbers, _EVEN) for name in AXES if name != "markov_time"),
        ("min_size", values.sizes, "percolate large hyperedges: as 3 4 5, or 3:5"),
        ("shared", values.sizes, "with --min-size"),
        ("max_size", values.sizes, "percolate small hyperedges"),
        ("fraction", values.numbers, "with --max-size"),
    )
]
_SCAN = [
    *flags(option for option in (objectives.OBJECTIVE, *objectives.ALL) if not option.axis),
    METADATA,
    TWO_LEVEL,
    *TRIALS,
    THREADS,
    PROGRESS,
]


def register(commands: Commands) -> None:
    files = output_options(".csv, .tsv, .parquet, .json, .eddies, .png, .pdf, .svg")
    walk = [*_WALK, _RELAX_LIMITS, NODE_WEIGHTS]
    groups = {"what to scan (default: Markov times)": _AXES, "the walk": walk, "the search": _SCAN}
    add_command(commands, "scan", _scan, {"output": files, **groups, "reading": READING}, DATA_FILE)


def _scan(options: Options) -> None:
    """Search over a range of scales or percolation settings, and mark the robust scales."""
    axes = {name: list(chain(*lists)) for name, lists in given(options, _AXES).items()}
    percolates = not axes.keys().isdisjoint(chain(*PARAMETERS.values()))
    check_outputs(options, PercolationScan if percolates else Scan)
    data = read_hypergraph(options) if percolates else read_data(options)
    walk = with_node_weights(given(options, _WALK), data, options.node_weights)
    if options.relax_limits is not None:
        if "relax_limit" in axes:
            raise UsageError("--relax-limits fixes what --relax-limit scans; give one of them")
        walk["relax_limit"] = options.relax_limits
    if percolates and walk:
        raise UsageError(f"a scan of percolation settings takes no walk, so no --{min(walk)}")
    source = as_flow(data, thread_count(options.threads), **walk) if walk else data
    fixed = {name: listed[0] for name, listed in axes.items() if len(listed) == 1}
    settings: dict[str, Any] = {**given(options, _SCAN), **axes, **fixed}
    if "metadata" in settings:
        source = as_flow(source, thread_count(options.threads))
        settings["metadata"] = read_given(settings["metadata"], source)
    result = scan(source, **settings)
    save_outputs(options, result)
    report(options, data, result)
