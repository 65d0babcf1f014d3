"""An argument parser whose options turn into the keyword arguments of Python calls."""

import argparse
import os
import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NoReturn, TypeAlias

from eddies._cli import values
from eddies._cli.suggestions import advice_on, closest

Options: TypeAlias = argparse.Namespace
Commands: TypeAlias = "argparse._SubParsersAction[Parser]"

SWITCH = argparse.BooleanOptionalAction
"""The kind of a flag that also has a ``--no-`` form."""
_METAVARS = {int: "N", float: "X", values.level: "L", values.sizes: "LIST", values.bounds: "RANGE"}


class UsageError(Exception):
    """The command line is malformed."""


class Parser(argparse.ArgumentParser):
    """Its errors are one line, and it takes no abbreviations, which new options would break."""

    def __init__(self, **settings: Any) -> None:
        super().__init__(allow_abbrev=False, **settings)
        self._negative_number_matcher = re.compile(r"-\.?\d")  # Also lists, such as -1,0,1.

    def parse_known_args(self, args: Any = None, namespace: Any = None) -> Any:
        """Each command refuses unknown flags itself, and so can tell which one was meant."""
        known = self._option_string_actions
        try:
            options, others = super().parse_known_args(args, namespace)
        except UsageError as error:
            # A misspelt flag is the likely cause of a missing one.
            if self._subparsers or "required" not in str(error):
                raise
            others = [
                word for word in args or () if word[:2] == "--" and word.split("=")[0] not in known
            ]
            if not others:
                raise
        if others:
            advice = advice_on(others, known)
            message = f"unrecognized arguments: {' '.join(others)}"
            self.error(f"{message} ({advice})" if advice else message)
        return options, others

    def _check_value(self, action: argparse.Action, value: Any) -> None:
        choices = [*map(str, action.choices or ())]
        if choices and value not in choices and (meant := closest(str(value), choices)):
            raise argparse.ArgumentError(
                action, f"invalid choice: {value!r} (did you mean {meant}?)"
            )
        if action.nargs == argparse.PARSER and value not in choices and os.path.isfile(value):
            self.error(f"a command must come first, as in eddies modules {value}")
        super()._check_value(action, value)

    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message}; see {self.prog} --help")


class Option:
    """A keyword argument as a flag. One that is not given is left to its Python default."""

    def __init__(self, name: str, kind: Any, help: str, *aliases: str, **settings: Any) -> None:
        """``kind`` is ``bool``, ``SWITCH``, a tuple of choices, or a function that parses a value.

        For a value that stays text, it can be the word that the help shows, such as ``"FILE"``.
        """
        self.name, self.flags = name, [*aliases, flag_of(name)]
        self.settings: dict[str, Any] = {"dest": name, "help": help, "default": None}
        if kind in (bool, SWITCH):
            self.settings["action"] = "store_true" if kind is bool else SWITCH
        elif isinstance(kind, tuple):
            self.settings["choices"] = kind
        elif isinstance(kind, str):
            self.settings["metavar"] = kind
        else:
            self.settings |= {"type": kind, "metavar": _METAVARS.get(kind, "TEXT")}
        self.settings |= settings


def flag_of(name: str) -> str:
    return "--" + name.replace("_", "-")


def given(options: Options, wanted: Iterable[Option]) -> dict[str, Any]:
    """The keyword arguments for those of some options that the command line has."""
    found = {option.name: getattr(options, option.name) for option in wanted}
    return {name: value for name, value in found.items() if value is not None}


def add_command(
    commands: Commands,
    name: str,
    run: Callable[[Options], None],
    groups: Mapping[str, Iterable[Option]],
    files: Mapping[str, str],
    aliases: Iterable[str] = (),
) -> Parser:
    """A command that the first line of ``run``'s docstring describes, with help on ``files``."""
    summary = (run.__doc__ or "").partition("\n")[0]
    parser = commands.add_parser(name, aliases=list(aliases), help=summary, description=summary)
    parser.set_defaults(run=run)
    for title, options in groups.items():
        group = parser.add_argument_group(title)
        for option in options:
            group.add_argument(*option.flags, **option.settings)
    for file, help in files.items():
        parser.add_argument(file, metavar=file.upper(), help=help)
    return parser
