"""The command that finds a cover."""

from collections.abc import Callable

from eddies._cli.flags import THREADS
from eddies._cli.output import check_output, output_options, report
from eddies._cli.parser import Commands, Option, Options, UsageError, add_command, given
from eddies._cli.reading import DATA_FILE, READING, read_hypergraph
from eddies._data import Hypergraph
from eddies._formats import extension_of, is_picture, opened, save
from eddies._output.hif import write_covered
from eddies._percolation import percolate_large, percolate_small
from eddies._results.cover import Cover
from eddies.plot._hypergraph import check_size, hypergraph

_PERCOLATION = [
    Option("min_size", int, "use hyperedges with this many members or more"),
    Option(
        "shared", int, "with --min-size: the nodes that adjacent ones share (default all but one)"
    ),
    Option("max_size", int, "use hyperedges with this many members or fewer"),
    Option("fraction", float, "with --max-size: the share inside at which one joins, from 0.5"),
    THREADS,
]
_FORMS = ({"min_size"}, {"min_size", "shared"}, {"max_size", "fraction"})


def register(commands: Commands) -> None:
    files = output_options(".csv, .tsv, .parquet, .json, .hif, .eddies, .png, .pdf, .svg")
    groups = {"output": files, "percolation": _PERCOLATION, "reading": READING}
    add_command(commands, "percolate", _percolate, groups, DATA_FILE)


def _percolate(options: Options) -> None:
    """Find overlapping communities of a hypergraph by hyperedge percolation."""
    settings = given(options, _PERCOLATION)
    if settings.keys() - {"threads"} not in _FORMS:
        raise UsageError("give --min-size with or without --shared, or --max-size with --fraction")
    for path in options.output:
        check_output(path, Hypergraph if is_picture(path) else Cover, options.file)
    data = read_hypergraph(options)
    if any(map(is_picture, options.output)):
        check_size(data)
    percolate: Callable[..., Cover] = percolate_large if "min_size" in settings else percolate_small
    cover = percolate(data, **settings)
    for path in options.output:
        if is_picture(path):
            hypergraph(data, cover, path=path)
        elif extension_of(path) == ".hif":
            with opened(path) as file:
                write_covered(data, file, cover)
        else:
            save(cover, path)
    report(options, data, cover)
