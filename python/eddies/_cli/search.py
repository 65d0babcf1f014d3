"""The commands that find modules or communities."""

from argparse import BooleanOptionalAction
from collections.abc import Callable
from itertools import chain
from typing import Any

from eddies._cli import values
from eddies._cli.output import check_output, output_options, report
from eddies._cli.parser import Commands, Option, Options, UsageError, add_command, given
from eddies._cli.reading import READING, add_file, read_any, read_data
from eddies._data import Hypergraph
from eddies._errors import InputError
from eddies._flow import Flow, as_flow
from eddies._options import thread_count
from eddies._partition import Partition
from eddies._percolation import Cover, percolate_large, percolate_small
from eddies._scan import PercolationScan, Scan, scan
from eddies._search import find_modules, find_stable_modules
from eddies._write import extension_of, is_picture, options_of, save, save_covered
from eddies.plot._hypergraph import check_size, hypergraph

_WALK = [
    Option(
        "representation",
        ("unipartite", "bipartite", "multilayer"),
        "a hypergraph's states; multilayer lets modules overlap",
    ),
    Option("lazy", bool, "let a hypergraph's walker pick the node it stands on"),
    Option("similarity", bool, "let a multilayer walker prefer hyperedges like its last one"),
    Option("teleportation", float, "how often the walker jumps (default 0.15)"),
    Option("teleport_to", ("links", "nodes", "states"), "where jumps land (default links)"),
    Option("recorded", bool, "count a network's jumps as flow"),
    Option("coded", ("both", "left"), "whose visits count in a bipartite network (default both)"),
]
_SCALE = [
    Option("size_bias", float, "favour large (above 0) or small hyperedges"),
    Option("relax_rate", float, "how often a multilayer walker ignores its layer (default 0.15)"),
]
_THREADS = Option("threads", int, "how many cores to use (default all)")
_PROGRESS = Option(
    "progress", bool, "whether to show a bar (default: in a terminal)", action=BooleanOptionalAction
)
_TRIALS = [
    Option("trials", int, "independent searches, of which the best is kept (default 10)", "-N"),
    Option("seed", int, "one seed gives one answer (default 0)", "-s"),
]
_TWO_LEVEL = Option("two_level", bool, "find modules without submodules")
_CONTINUOUS = Option("continuous", bool, "use the map equation of the continuous-time walk")
_LINEARIZED = Option("linearized", bool, "use first-order stability, which is modularity at time 1")
_SEARCH = [
    *_TRIALS,
    Option("markov_time", float, "above 1 gives larger modules, below 1 smaller (default 1)"),
    Option("initial", str, "a .tree, .clu or .eddies file to start from", metavar="FILE"),
    _THREADS,
    _PROGRESS,
]
_MAP = [
    *_SEARCH,
    _TWO_LEVEL,
    _CONTINUOUS,
    Option(
        "type_information", float, "what the code knows of a bipartite walker's side: 0 to 1 bit"
    ),
]
_STABILITY = [*_SEARCH, _LINEARIZED]
_PARTITION_FILES = [
    *output_options(
        ".tree, .ftree, .clu, .csv, .tsv, .parquet, .json, .hif, .eddies, .png, .pdf, .svg, "
        "or .net for the expanded network"
    ),
    Option("level", int, "the modules in a .clu file: 1 is the top (default), -1 the finest"),
    Option(
        "states",
        bool,
        "whether .tree, .ftree and .clu list states (default) or physical nodes",
        action=BooleanOptionalAction,
    ),
]
_PERCOLATION = [
    Option("min_size", int, "use hyperedges with this many members or more"),
    Option(
        "shared", int, "with --min-size: the nodes that adjacent ones share (default all but one)"
    ),
    Option("max_size", int, "use hyperedges with this many members or fewer"),
    Option("fraction", float, "with --max-size: the share inside at which one joins, from 0.5"),
    _THREADS,
]
_AXES = [
    Option(name, parse, help, nargs="+", action="extend", metavar="VALUES")
    for name, parse, help in (
        (
            "markov_time",
            values.times,
            "as 0.5 1 2, or LOW:HIGH:COUNT in equal ratios; the default scan",
        ),
        ("size_bias", values.numbers, "as -1 0 1, or LOW:HIGH:COUNT in equal steps"),
        ("relax_rate", values.numbers, "the same"),
        ("type_information", values.numbers, "the same"),
        ("min_size", values.sizes, "percolate large hyperedges: as 3 4 5, or 3:5"),
        ("shared", values.sizes, "with --min-size"),
        ("max_size", values.sizes, "percolate small hyperedges"),
        ("fraction", values.numbers, "with --max-size"),
    )
]
_SCAN = [
    Option("objective", ("map", "stability"), "what to optimise (default map)"),
    *(_CONTINUOUS, _LINEARIZED, _TWO_LEVEL, *_TRIALS, _THREADS, _PROGRESS),
]


def register(commands: Commands) -> None:
    tables = ".csv, .tsv, .parquet, .json, .eddies, .png, .pdf, .svg"
    walk = [*_WALK, *_SCALE]
    for name, run, groups, files in (
        ("modules", _modules, {"the walk": walk, "the search": _MAP}, _PARTITION_FILES),
        ("stability", _stability, {"the walk": walk, "the search": _STABILITY}, _PARTITION_FILES),
        ("percolate", _percolate, {"percolation": _PERCOLATION}, output_options(f"{tables}, .hif")),
        (
            "scan",
            _scan,
            {"what to scan": _AXES, "the walk": _WALK, "the search": _SCAN},
            output_options(tables),
        ),
    ):
        add_file(add_command(commands, name, run, {"output": files, **groups, "reading": READING}))


def _modules(options: Options) -> None:
    """Find nested, possibly overlapping modules with the map equation."""
    _search(options, find_modules, given(options, _MAP))


def _stability(options: Options) -> None:
    """Find the modules with the highest Markov stability."""
    _search(options, find_stable_modules, given(options, _STABILITY))


def _search(options: Options, find: Callable[..., Partition], settings: dict[str, Any]) -> None:
    paths = options.output or []
    networks = [path for path in paths if extension_of(path) == ".net"]
    for path in paths:
        check_output(path, Flow if path in networks else Partition, options.file)
    writing = given(options, _PARTITION_FILES[-2:])
    if unused := writing.keys() - set(chain.from_iterable(map(options_of, paths))):
        raise UsageError(f"--{min(unused)} applies to none of the files that -o names")
    if writing.get("level", 1) < 1 and writing["level"] != -1:
        raise UsageError("--level must be 1 or more, or -1 for the finest modules")
    data = read_data(options)
    if not isinstance(data, Hypergraph) and ".hif" in map(extension_of, paths):
        raise InputError(f"HIF holds hypergraphs, and {options.file} holds a {type(data).__name__}")
    if "initial" in settings:
        settings["initial"] = read_any(settings["initial"])
    flow = as_flow(data, thread_count(options.threads), **given(options, [*_WALK, *_SCALE]))
    for path in networks:
        save(flow, path)
    partition = find(flow, **settings)
    for path in paths:
        if path not in networks:
            save(
                partition,
                path,
                **{name: writing[name] for name in writing.keys() & options_of(path)},
            )
    report(options, data, partition)


def _percolate(options: Options) -> None:
    """Find overlapping communities of a hypergraph by hyperedge percolation."""
    settings = given(options, _PERCOLATION)
    if settings.keys() - {"threads"} not in (
        {"min_size"},
        {"min_size", "shared"},
        {"max_size", "fraction"},
    ):
        raise UsageError("give --min-size with or without --shared, or --max-size with --fraction")
    paths = options.output or []
    for path in paths:
        check_output(path, Hypergraph if is_picture(path) else Cover, options.file)
    data = _read_hypergraph(options)
    if any(map(is_picture, paths)):
        check_size(data)
    percolate: Callable[..., Cover] = percolate_large if "min_size" in settings else percolate_small
    cover = percolate(data, **settings)
    for path in paths:
        if is_picture(path):
            hypergraph(data, cover, path=path)
        elif extension_of(path) == ".hif":
            save_covered(data, cover, path)
        else:
            save(cover, path)
    report(options, data, cover)


def _read_hypergraph(options: Options) -> Any:
    """Only a hypergraph can be percolated, which settles what an ambiguous file holds."""
    options.kind = options.kind or "hypergraph"
    return read_data(options)


def _scan(options: Options) -> None:
    """Search over a range of scales or percolation settings, and mark the robust scales."""
    axes = {name: list(chain(*lists)) for name, lists in given(options, _AXES).items()}
    percolates = bool(axes.keys() & {option.name for option in _PERCOLATION})
    for path in options.output or ():
        check_output(path, PercolationScan if percolates else Scan, options.file)
    data = _read_hypergraph(options) if percolates else read_data(options)
    walk = given(options, _WALK)
    if percolates and walk:
        raise UsageError(f"a scan of percolation settings takes no walk, so no --{min(walk)}")
    source = as_flow(data, thread_count(options.threads), **walk) if walk else data
    fixed = {name: listed[0] for name, listed in axes.items() if len(listed) == 1}
    settings: dict[str, Any] = {**given(options, _SCAN), **axes, **fixed}
    result = scan(source, **settings)
    for path in options.output or ():
        result.save(path)
    report(options, data, result)
