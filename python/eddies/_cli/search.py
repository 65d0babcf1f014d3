"""The commands that find a partition."""

from collections.abc import Callable
from functools import partial
from itertools import chain
from typing import Any

from eddies._cli import values
from eddies._cli.flags import (
    LIMITS,
    METADATA,
    NODE_WEIGHTS,
    PROGRESS,
    THREADS,
    TRIALS,
    TWO_LEVEL,
    WALK,
    flags,
)
from eddies._cli.given import read_given, with_node_weights
from eddies._cli.output import Table, check_not_input, check_output, output_options, report
from eddies._cli.parser import SWITCH, Commands, Option, Options, UsageError, add_command, given
from eddies._cli.reading import DATA_FILE, READING, read_any, read_data, read_partition
from eddies._data import DirectedHypergraph, Hypergraph, MultilayerNetwork
from eddies._data.convert import as_flow
from eddies._errors import InputError
from eddies._flow import Flow
from eddies._formats import extension_of, options_of, save
from eddies._options import thread_count
from eddies._options.objectives import ALL, MODULARITY, OBJECTIVE, MapEquation, Stability
from eddies._options.search import EFFORT, SEED
from eddies._options.validation import FINAL_TRIALS
from eddies._results.partition import Partition, contexts, solution_of
from eddies._results.validation import Validation
from eddies._search import evaluate, find_modules, find_stable_modules, update
from eddies._search.updating import flow_like
from eddies._validate import select_modules

_WALK = [*WALK, NODE_WEIGHTS]
_SEARCH = [
    *TRIALS,
    Option("initial", "FILE", "a .tree, .clu or .eddies file to start from"),
    *LIMITS,
    Option("fixed", "FILE", "such a file, of states to keep together and apart"),
    THREADS,
    PROGRESS,
]
_MAP = [*flags(MapEquation.OPTIONS), METADATA, TWO_LEVEL, *_SEARCH]
_STABILITY = [*flags(Stability.OPTIONS), *_SEARCH]
_SELECT = [*flags([FINAL_TRIALS, SEED], int), THREADS, PROGRESS]
_EVALUATE = [*flags([OBJECTIVE, *ALL, *MODULARITY]), METADATA]
_UPDATE = [
    *flags([SEED], int),
    Option("effort", EFFORT.allowed, "how hard to search (default: as for the old result)"),
    METADATA,
    THREADS,
    PROGRESS,
]
_CHANGES = Option("changes", "FILE", "write a table of what became of each module")
_CANDIDATES = Option("candidates", "FILE", "write the candidates as a table or a picture")
_NAME_BY = Option(
    "name_by",
    tuple(contexts.SOURCES),
    "name each module after its two main hyperedges or layers, or its typical members",
)
_WRITING = [
    Option(
        "level",
        values.level,
        "the modules in a table, a graph or a .clu file: 1 (default), -1 the finest, or main",
    ),
    Option(
        "states", SWITCH, "whether .tree, .ftree and .clu list states (default) or physical nodes"
    ),
]


def register(commands: Commands) -> None:
    files = output_options(
        ".tree, .ftree, .clu, .nwk, .csv, .tsv, .parquet, .json, .hif, .eddies, .png, .pdf, .svg, "
        ".html, .graphml, .gexf, or .net for the expanded network"
    )
    shared = {"output": [*files, *_WRITING, _NAME_BY], "the walk": _WALK}
    for name, run, search in (
        ("select", _select, [*_SELECT, _CANDIDATES]),
        ("modules", _modules, _MAP),
        ("stability", _stability, _STABILITY),
    ):
        groups = shared | {"the search": search, "reading": READING}
        add_command(commands, name, run, groups, DATA_FILE)

    groups = shared | {"the score": [*_EVALUATE, THREADS], "reading": READING}
    help = "a .tree, .ftree, .clu, .eddies or .json result, or a table of nodes and modules"
    add_command(commands, "evaluate", _evaluate, groups, DATA_FILE | {"partition": help}, ["score"])

    groups = {"output": [*files, *_WRITING, _CHANGES], "the search": _UPDATE, "reading": READING}
    inputs = {"old": "the old result, as an .eddies file", **DATA_FILE}
    add_command(commands, "update", _update, groups, inputs).set_defaults(name_by=None)


def _select(options: Options) -> None:
    """Find the modules that best predict held-out data, or tell that there are none."""
    if options.candidates is not None:
        check_output(options.candidates, Validation, options.file)

    def select(flow: Flow, **settings: Any) -> Partition:
        """Without a flag for the walk, the coupling of layers is chosen too."""
        is_free = isinstance(flow.data, MultilayerNetwork) and not given(options, _WALK)
        return select_modules(flow.data if is_free else flow, **settings)

    partition = _search(options, select, given(options, _SELECT))
    if options.candidates is not None:
        save(partition.validation, options.candidates)


def _modules(options: Options) -> None:
    """Find nested, possibly overlapping modules with the map equation."""
    _search(options, find_modules, given(options, _MAP))


def _stability(options: Options) -> None:
    """Find the modules with the highest Markov stability."""
    _search(options, find_stable_modules, given(options, _STABILITY))


def _evaluate(options: Options) -> None:
    """Score a given partition, and write its tables and pictures."""

    def score(flow: Flow, **settings: Any) -> Partition:
        return evaluate(flow, read_given(options.partition, flow), **settings)

    for path in options.output:
        check_not_input(path, options.partition)
    _search(options, score, given(options, _EVALUATE))


def _update(options: Options) -> None:
    """Search on from an old result on data that has changed, and keep the modules' ids."""
    if options.changes is not None:
        check_output(options.changes, Table, options.file)
    old = read_partition(options.old)
    if solution_of(old).has_links and options.order is None:
        options.kind = options.kind or solution_of(old).walk.model.structure.kind
        if options.directed is None and options.kind in ("network", "multilayer", "states"):
            options.directed = old.flow.data.directed
    walk = partial(flow_like, solution_of(old), weight="weight", threads=options.threads)
    new = _search(options, partial(update, old), given(options, _UPDATE), walk)
    if options.changes is not None:
        save(Table(new.changes()), options.changes)


def _flow(options: Options, data: Any) -> Flow:
    walk = with_node_weights(given(options, WALK), data, options.node_weights)
    return as_flow(data, thread_count(options.threads), **walk)


def _search(
    options: Options,
    find: Callable[..., Partition],
    settings: dict[str, Any],
    walk: Callable[[Any], Flow] | None = None,
) -> Partition:
    networks, files = _outputs(options)
    data = read_data(options)
    if not isinstance(data, Hypergraph | DirectedHypergraph) and ".hif" in map(extension_of, files):
        raise InputError(f"HIF holds hypergraphs, and {options.file} holds a {type(data).__name__}")
    for name in ("initial", "fixed"):
        if name in settings:
            settings[name] = read_any(settings[name])
    flow = _flow(options, data) if walk is None else walk(data)
    if options.name_by is not None:
        contexts.check(flow, contexts.SOURCES[options.name_by][0])
    if "metadata" in settings:
        settings["metadata"] = read_given(settings["metadata"], flow)
    for path in networks:
        save(flow, path)
    partition = find(flow, **settings)
    if options.name_by is not None:
        partition = partition.named_by(options.name_by)
    for path, writing in files.items():
        save(partition, path, **writing)
    report(options, data, partition)
    return partition


def _outputs(options: Options) -> tuple[list[str], dict[str, dict[str, Any]]]:
    """The checked files: those for the flow, and those for the partition with their options."""
    networks, files, writing = [], {}, given(options, _WRITING)
    for path in options.output:
        if extension_of(path) == ".net":
            check_output(path, Flow, options.file)
            networks.append(path)
        else:
            check_output(path, Partition, options.file)
            files[path] = {name: writing[name] for name in writing.keys() & options_of(path)}
    if unused := writing.keys() - set(chain(*files.values())):
        raise UsageError(f"--{min(unused)} applies to none of the files that -o names")
    return networks, files
