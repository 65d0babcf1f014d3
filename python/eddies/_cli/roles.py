"""The commands that tell how the nodes of a saved partition belong to its modules."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from eddies._cli import values
from eddies._cli.output import check_output, output_options, print_json, report
from eddies._cli.parser import Commands, Option, Options, add_command, given
from eddies._cli.reading import read_any
from eddies._errors import InputError
from eddies._formats import save
from eddies._lazy import pl
from eddies._results.cover import Cover
from eddies._results.partition import Partition, solution_of
from eddies._results.partition.affiliations import THRESHOLD
from eddies._results.summary import Summary, counted

_ROWS_SHOWN = 20
_LEVEL = Option(
    "level", values.level, "1 (the top), -1 (the finest) or main (default)", metavar="LEVEL"
)
_AFFILIATIONS = [_LEVEL, Option("min_share", float, "leave out smaller shares (default 0)")]
_COVER = [
    _LEVEL,
    Option("threshold", float, f"the share of its steps that joins a node (default {THRESHOLD})"),
]


class _Table(NamedTuple):
    """A table in the form that the writers take."""

    rows: pl.DataFrame

    def to_polars(self) -> pl.DataFrame:
        return self.rows


def register(commands: Commands) -> None:
    tables = ".csv, .tsv, .parquet"
    for name, run, options, extensions in (
        ("affiliations", _affiliations, _AFFILIATIONS, tables),
        ("cover", _cover, _COVER, f"{tables}, .json, .eddies"),
        ("roles", _roles, [_LEVEL], tables),
    ):
        groups = {"modules": options, "output": output_options(extensions)}
        parser = add_command(commands, name, run, groups)
        parser.add_argument("file", metavar="FILE", help="a partition saved as an .eddies file")


def _affiliations(options: Options) -> None:
    """List the share of each node's steps that end in each module of a saved partition."""
    _tabulate(options, lambda it: it.affiliations(**given(options, _AFFILIATIONS)))


def _roles(options: Options) -> None:
    """List each node's participation, z-score and modular centrality in a saved partition."""
    _tabulate(options, lambda it: it.roles(**given(options, [_LEVEL])))


def _cover(options: Options) -> None:
    """Let the modules of a saved partition overlap where a node's steps lead into several."""
    partition = _read(options, Cover)
    cover = partition.to_cover(**given(options, _COVER))
    for path in options.output or ():
        save(cover, path)
    report(options, partition.flow.data, cover)


def _read(options: Options, written: type) -> Partition:
    for path in options.output or ():
        check_output(path, written, options.file)
    content = read_any(options.file)
    if not isinstance(content, Partition) or not solution_of(content).has_links:
        raise InputError(
            f"{options.file} holds no partition with its network; "
            "make one with eddies modules FILE -o result.eddies"
        )
    return content


def _tabulate(options: Options, make: Callable[[Partition], pl.DataFrame]) -> None:
    table = make(_read(options, _Table))
    for path in options.output or ():
        save(_Table(table), path)
    if options.json:
        print_json({"rows": table})
        return
    rows = [
        [f"{cell:.4f}" if isinstance(cell, float) else str(cell) for cell in row]
        for row in table.head(_ROWS_SHOWN).rows()
    ]
    hidden = len(table) - len(rows)
    notes = [f"  and {counted(hidden, 'more row')}; -o writes them all"] if hidden else []
    print(Summary([], table.columns, rows, notes).text())
