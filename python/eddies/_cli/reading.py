"""The input file of a command."""

from argparse import ArgumentTypeError
from collections.abc import Hashable
from typing import Any, get_args

from eddies._cli.layers import with_layer_names
from eddies._cli.parser import SWITCH, Option, Options, UsageError, given
from eddies._data import Data
from eddies._errors import InputError
from eddies._input.formats.registry import FORMATS
from eddies._input.request import Kind, Negative
from eddies._read import read, read_paths
from eddies._results.partition import Partition
from eddies._saved import load


def _name_or_position(text: str) -> str | int:
    return int(text) if text.isascii() and text.isdigit() else text


def _column(text: str) -> tuple[str, str | int | None]:
    role, equals, name = text.partition("=")
    if not equals:
        raise ArgumentTypeError(f"write a column as ROLE=NAME, such as node=author, not {text!r}")
    return role, _name_or_position(name) if name else None


def _separator(text: str) -> str:
    return "\t" if text in ("tab", "\\t") else text


def _window(text: str) -> float | str:
    try:
        return int(text) if text.isdigit() else float(text)
    except ValueError:
        return text


PASSED_ON = [
    Option("kind", get_args(Kind), "which kind of data the file holds"),
    Option("directed", SWITCH, "whether links are one-way", "-d"),
    Option("format", "NAME", f"one of {', '.join(FORMATS)}"),
    Option("header", SWITCH, "whether column names stand above the data"),
    Option("separator", _separator, "the character between fields, or tab"),
    Option("member_separator", str, "the text between the members in one cell"),
    Option("decimal", "MARK", "the decimal mark of weights"),
    Option("encoding", "NAME", "the encoding of a file without a byte-order mark"),
    Option("sheet", _name_or_position, "a sheet, or a Pajek project's network, by name or from 0"),
    Option("window", _window, "read timed events into layers of this length, such as 60 or 2h"),
    Option("start", _window, "a time at which a window starts, such as 2024-03-04"),
    Option("dayfirst", SWITCH, "whether 04/03/2024 has the day first"),
    Option("negative", get_args(Negative), "whether a negative weight is an error, or is left out"),
]
_COLUMN_HELP = "a table's column for a role, such as edge=doi; repeat it"
READING = [
    *PASSED_ON,
    Option("column", _column, _COLUMN_HELP, action="append", metavar="ROLE=NAME"),
    Option("weight", "NAME", "the column or attribute of weights, or '' for none"),
    Option("layer_names", "FILE", "an id and a name on each line, for layers or hyperedges"),
    Option("order", int, "read paths, one a line, into states that remember N nodes"),
    Option("largest_component", bool, "keep only the largest connected part"),
]
DATA_FILE = {"file": "the data, in any format that eddies reads"}


def read_any(path: str, **options: Any) -> Any:
    """Data or a result, from any file of ours."""
    return load(path) if path.lower().endswith(".eddies") else read(path, **options)


def read_partition(path: str) -> Partition:
    result = read_any(path)
    if not isinstance(result, Partition):
        raise InputError(f"{path} holds a {type(result).__name__}, not a partition")
    return result


def read_file(options: Options) -> Any:
    """The command's file, as its options say to read it."""
    chosen: dict[str, list[Hashable]] = {}
    weight = [] if options.weight is None else [_column(f"weight={options.weight}")]
    for role, name in [*(options.column or ()), *weight]:
        chosen.setdefault(role, []).extend([] if name is None else [name])
    reading = {"columns": chosen or None, **given(options, PASSED_ON)}
    is_plain = options.order is None
    content = read_any(options.file, **reading) if is_plain else _read_paths(options, reading)
    if options.layer_names is not None:
        content = with_layer_names(content, options.layer_names)
    if not options.largest_component or not isinstance(content, Data):
        return content
    part = content.largest_component()
    part.source = content.source
    part.source.drop("nodes outside the largest component", content.num_nodes - part.num_nodes)
    return part


def _read_paths(options: Options, reading: dict[str, Any]) -> Any:
    if reading.keys() & {"kind", "format", "window", "start", "dayfirst"}:
        raise UsageError(
            "--order and --window each say what the file holds, as --kind and --format do"
        )
    if reading.get("directed") is False:
        raise UsageError("paths are directed, so --order does not go with --no-directed")
    return read_paths(options.file, options.order, **reading)


def read_data(options: Options) -> Any:
    content = read_file(options)
    if not isinstance(content, Data):
        raise InputError(
            f"{options.file} holds a {type(content).__name__}, not a hypergraph or a network"
        )
    return content


def read_hypergraph(options: Options) -> Any:
    """Only a hypergraph can be percolated, which settles what an ambiguous file holds."""
    options.kind = options.kind or "hypergraph"
    return read_data(options)
