"""What a command prints and writes."""

import errno
import os
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from eddies._cli.parser import Option, Options
from eddies._cli.wording import with_commands
from eddies._errors import InputError
from eddies._formats import extension_of, format_for, is_picture, save
from eddies._output.documents import document, write_document
from eddies.plot._canvas import require

JSON = Option("json", bool, "print JSON in place of the summary")


class Table(NamedTuple):
    """A polars table in the form that the writers take."""

    rows: Any

    def to_polars(self) -> Any:
        return self.rows


def output_options(extensions: str) -> list[Option]:
    help = f"write a file, in the format of its extension: {extensions}; repeat it for more"
    return [Option("output", "FILE", help, "-o", action="append", default=[]), JSON]


def check_not_input(path: str, source: str) -> None:
    if Path(path).expanduser().resolve() == Path(source).expanduser().resolve():
        raise InputError(f"{path} is the input file; choose another name for the output")


def check_output(path: str, kind: type, source: str | None = None) -> None:
    """Refuse, before any long work, a file that could not be written after it."""
    format_for(kind, path)
    if is_picture(path):
        require()
    if extension_of(path) in (".html", ".htm"):
        require("plotly")
    if source is not None:
        check_not_input(path, source)
    target = Path(path).expanduser().resolve()
    if target.is_dir():
        raise OSError(errno.EISDIR, "this is a folder", path)
    if not target.parent.is_dir():
        raise OSError(errno.ENOENT, "its folder does not exist", path)
    if not os.access(target.parent, os.W_OK) and (target.is_file() or not target.exists()):
        raise OSError(errno.EACCES, "its folder cannot be written to", path)


def check_outputs(options: Options, kind: type) -> None:
    for path in options.output:
        check_output(path, kind, options.file)


def save_outputs(options: Options, subject: object) -> None:
    for path in options.output:
        save(subject, path)


def print_json(content: Mapping[str, Any]) -> None:
    write_document(content, sys.stdout.buffer)


def report(options: Options, data: object, result: object) -> None:
    """Print a result as JSON, or as its summary below that of its data."""
    if options.json:
        print_json(document(result))
    else:
        print(repr(data).strip("<>"), with_commands(repr(result)), sep="\n")
