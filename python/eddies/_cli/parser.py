"""An argument parser whose options turn into the keyword arguments of Python calls."""

import argparse
import os
import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NoReturn, TypeAlias

from eddies._cli.suggestions import closest, for_flag, for_folder

Options: TypeAlias = argparse.Namespace
Commands: TypeAlias = "argparse._SubParsersAction[Parser]"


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
            advice = next(filter(None, (for_flag(word, known) for word in others)), None)
            advice = advice or for_folder(others, known)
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
        """``kind`` is ``bool``, a tuple of choices, or a function that parses the value."""
        self.name = name
        self._flags = [*aliases, flag_of(name)]
        if kind is bool:
            settings.setdefault("action", "store_true")
        elif isinstance(kind, tuple):
            settings["choices"] = kind
        else:
            settings = {
                "type": kind,
                "metavar": {int: "N", float: "X"}.get(kind, "TEXT"),
            } | settings
        self._settings = {"dest": name, "help": help, "default": None, **settings}

    def add_to(self, group: Any) -> None:
        group.add_argument(*self._flags, **self._settings)


def flag_of(name: str) -> str:
    return "--" + name.replace("_", "-")


def given(options: Options, wanted: Iterable[Option]) -> dict[str, Any]:
    """The keyword arguments for those of some options that the command line has."""
    values = {option.name: getattr(options, option.name) for option in wanted}
    return {name: value for name, value in values.items() if value is not None}


def add_command(
    commands: Commands,
    name: str,
    run: Callable[[Options], None],
    groups: Mapping[str, Iterable[Option]],
    aliases: Iterable[str] = (),
) -> Parser:
    """A command that the first line of ``run``'s docstring describes."""
    summary = (run.__doc__ or "").partition("\n")[0]
    parser = commands.add_parser(name, aliases=list(aliases), help=summary, description=summary)
    parser.set_defaults(run=run)
    for title, options in groups.items():
        group = parser.add_argument_group(title)
        for option in options:
            option.add_to(group)
    return parser
