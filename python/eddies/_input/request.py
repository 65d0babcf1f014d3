"""What the user asked of ``read`` or of a constructor."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal, TypeAlias, get_args

from eddies._errors import InputError
from eddies._input.source import Source
from eddies._options import choice, flag, show

Kind: TypeAlias = Literal[
    "hypergraph", "network", "bipartite", "multilayer", "states", "directed_hypergraph"
]

Negative: TypeAlias = Literal["error", "drop"]

Columns: TypeAlias = Mapping[str, Hashable | list[Hashable]]
"""The user's choice: a name or position for a role, ``None`` for no column, a list for members."""


@dataclass(frozen=True)
class Request:
    """The options of one call, and its record."""

    source: Source = field(default_factory=Source)
    kind: str | None = None
    directed: bool | None = None
    columns: Columns | None = None
    header: bool | None = None
    separator: str | None = None
    member_separator: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | int | None = None
    negative: str = "error"
    sequences: Literal["paths", "events"] | None = None
    """What the rows are, if they are not yet links."""
    name: str = ""
    """A file's name, in lower case and without ``.gz``."""

    def __post_init__(self) -> None:
        for name in ("directed", "header"):
            if getattr(self, name) is not None:
                object.__setattr__(self, name, flag(name, getattr(self, name)))
        for name, choices in (("kind", get_args(Kind)), ("decimal", (".", ","))):
            if getattr(self, name) is not None:
                choice(name, getattr(self, name), choices)
        choice("negative", self.negative, get_args(Negative))
        check_columns(self.columns)
        for name in ("separator", "member_separator", "encoding"):
            if not isinstance(value := getattr(self, name), str | None):
                raise InputError(f"{name} must be text, not {show(value)}")
        if self.separator is not None and len(self.separator) != 1:
            raise InputError(f"separator must be one character, not {show(self.separator)}")
        if self.member_separator == "":
            raise InputError("member_separator must not be empty")

    @property
    def unweighted(self) -> bool:
        """Whether the weights are to be left out."""
        return "weight" in (self.columns or {}) and "weight" not in picked(self.columns)

    @property
    def skips_weights(self) -> bool:
        """Whether not even their signs are needed."""
        return self.unweighted and self.negative != "drop"

    @property
    def is_file(self) -> bool:
        return self.source.path is not None

    @property
    def path(self) -> Path:
        return Path(self.source.path or "").expanduser()

    def chosen_among(self, names: list[str], what: str) -> str | None:
        """The name that ``sheet`` gives or counts to, if it was passed."""
        if isinstance(self.sheet, int) and 0 <= self.sheet < len(names):
            return names[self.sheet]
        if not names or self.sheet not in (None, *names):
            raise InputError(f"there is no {what} {show(self.sheet)} among {show(names)}")
        return None if self.sheet is None else str(self.sheet)

    def kind_among(self, *kinds: str) -> str:
        """The kind asked for, which the input must be able to hold; else the first of ``kinds``."""
        if self.kind is not None and self.kind not in kinds:
            choices = " or ".join(map(repr, kinds))
            what = "file" if self.is_file else "object"
            raise InputError(f"the {what} holds data of kind {choices}, not {self.kind!r}")
        return self.kind or kinds[0]


def check_columns(columns: object) -> None:
    """Refuse a choice of columns that does not say their roles."""
    if columns is not None and not isinstance(columns, Mapping):
        raise InputError(
            f"columns must map roles to columns, as in {{'source': 'caller'}}, not {show(columns)}"
        )


def with_weight(columns: Columns | None, weight: Hashable) -> Columns | None:
    """The choice of columns, with a constructor's ``weight`` unless that is the default."""
    check_columns(columns)
    if isinstance(weight, str) and weight == "weight":
        return columns
    if not isinstance(weight, str | int | tuple | None) or isinstance(weight, bool):
        raise InputError(
            f"weight must name an attribute or a column, or be None, not {show(weight)}"
        )
    if (columns or {}).get("weight", weight) != weight:
        raise InputError("weight and columns name different weights; pass one of them")
    return {**(columns or {}), "weight": weight}


def picked(chosen: Columns | None) -> set[str]:
    """The roles that the user gave a column, and did not switch off."""
    return {role for role, choice in (chosen or {}).items() if chosen_columns(choice)}


def chosen_columns(choice: Hashable | list[Hashable]) -> list[Hashable]:
    """The names or positions that the user gave one role."""
    return choice if isinstance(choice, list) else [] if choice is None else [choice]


def refuse_columns(chosen: Columns | None, what: str) -> None:
    """Refuse a column that was chosen where there are none."""
    for role in sorted(picked(chosen)):
        column = show((chosen or {})[role])
        raise InputError(f"there is no column {column} for the {role} in {what}; leave it out")


def refuse_names(chosen: Columns | None) -> None:
    """Refuse a column that was chosen by name where columns have only positions."""
    for given in (chosen or {}).values():
        for name in chosen_columns(given):
            if isinstance(name, str) and not name.isdigit():
                raise InputError(
                    f"there is no column {show(name)}: no row of names was found; give positions "
                    "from 0, or pass header=True"
                )
