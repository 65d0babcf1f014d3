"""The commands that tell how the nodes of a saved partition belong to its modules."""

from __future__ import annotations

from eddies._cli import values
from eddies._cli.output import (
    Table,
    check_outputs,
    output_options,
    print_json,
    report,
    save_outputs,
)
from eddies._cli.parser import Commands, Option, Options, add_command, given
from eddies._cli.reading import read_any
from eddies._errors import InputError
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


def register(commands: Commands) -> None:
    tables = ".csv, .tsv, .parquet"
    for name, run, options, extensions in (
        ("affiliations", _affiliations, _AFFILIATIONS, tables),
        ("cover", _cover, _COVER, f"{tables}, .json, .eddies"),
        ("roles", _roles, [_LEVEL], tables),
    ):
        groups = {"modules": options, "output": output_options(extensions)}
        add_command(commands, name, run, groups, {"file": "a partition saved as an .eddies file"})


def _affiliations(options: Options) -> None:
    """List the share of each node's steps that end in each module of a saved partition."""
    _tabulate(options, _read(options, Table).affiliations(**given(options, _AFFILIATIONS)))


def _roles(options: Options) -> None:
    """List each node's participation, z-score and modular centrality in a saved partition."""
    _tabulate(options, _read(options, Table).roles(**given(options, [_LEVEL])))


def _cover(options: Options) -> None:
    """Let the modules of a saved partition overlap where a node's steps lead into several."""
    partition = _read(options, Cover)
    cover = partition.to_cover(**given(options, _COVER))
    save_outputs(options, cover)
    report(options, partition.flow.data, cover)


def _read(options: Options, written: type) -> Partition:
    check_outputs(options, written)
    content = read_any(options.file)
    if not isinstance(content, Partition) or not solution_of(content).has_links:
        raise InputError(
            f"{options.file} holds no partition with its network; "
            "make one with eddies modules FILE -o result.eddies"
        )
    return content


def _tabulate(options: Options, table: pl.DataFrame) -> None:
    save_outputs(options, Table(table))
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
