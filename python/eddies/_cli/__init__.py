"""The ``eddies`` command."""

import io
import os
import sys
import warnings
from collections.abc import Sequence

from eddies import _core
from eddies._cli import compare, generate, info, percolate, roles, scan, search, validate
from eddies._cli.parser import Parser, UsageError
from eddies._cli.wording import one_line
from eddies._errors import InputError

_FAILED, _MISUSED, _INTERRUPTED, _PIPE_CLOSED = 1, 2, 130, 141


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command line, and return its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: _say("warning", message)
            _run(sys.argv[1:] if arguments is None else arguments)
        return 0
    except BrokenPipeError:
        # Python flushes again on exit, which must not fail either.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _PIPE_CLOSED
    except KeyboardInterrupt:
        print("eddies: interrupted", file=sys.stderr)
        return _INTERRUPTED
    except UsageError as error:
        _say("error", error)
        return _MISUSED
    except OSError as error:
        _say("error", f"{error.filename}: {error.strerror}" if error.filename else error)
    except MemoryError:
        _say("error", "out of memory; eddies info tells what each walk costs")
    except (InputError, ImportError) as error:
        _say("error", error)
    return _FAILED


def _run(arguments: Sequence[str]) -> None:
    parser = Parser(
        prog="eddies",
        description="Find modules in hypergraphs and in ordinary, bipartite, multilayer and "
        "state networks.",
        epilog="eddies COMMAND --help lists a command's options.",
    )
    parser.add_argument("--version", action="version", version=f"eddies {_core.__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for module in (search, validate, percolate, scan, roles, compare, generate, info):
        module.register(commands)
    try:
        options = parser.parse_args(arguments)
        options.run(options)
    finally:
        sys.stdout.flush()


def _say(kind: str, message: object) -> None:
    print(f"eddies: {kind}: {one_line(str(message))}", file=sys.stderr)
