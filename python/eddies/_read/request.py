"""One call of ``read``: its options, and its record."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, NamedTuple, TypeAlias, get_args

from eddies._data import Data
from eddies._data.roles import Columns, check_columns, is_unweighted
from eddies._data.source import Source
from eddies._errors import InputError
from eddies._options import choice, flag, show

Kind: TypeAlias = Literal[
    "hypergraph", "network", "bipartite", "multilayer", "states", "directed_hypergraph"
]


class Sequences(NamedTuple):
    """That a file holds ``"paths"`` or ``"events"``, and what makes data of them."""

    what: str
    build: Callable[[Any], Data[Any]]


@dataclass(frozen=True)
class Request:
    """The arguments of ``read``. ``name`` is the file's, in lower case and without ``.gz``."""

    path: Path
    name: str
    source: Source
    kind: str | None = None
    directed: bool | None = None
    columns: Columns | None = None
    header: bool | None = None
    separator: str | None = None
    member_separator: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | int | None = None
    sequences: Sequences | None = None

    def __post_init__(self) -> None:
        for name in ("directed", "header"):
            if getattr(self, name) is not None:
                object.__setattr__(self, name, flag(name, getattr(self, name)))
        for name, choices in (("kind", get_args(Kind)), ("decimal", (".", ","))):
            if getattr(self, name) is not None:
                choice(name, getattr(self, name), choices)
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
        return is_unweighted(self.columns)

    def chosen_among(self, names: list[str], what: str) -> str | None:
        """The name that ``sheet`` gives or counts to, if it was passed."""
        if isinstance(self.sheet, int) and 0 <= self.sheet < len(names):
            return names[self.sheet]
        if not names or self.sheet not in (None, *names):
            raise InputError(f"there is no {what} {show(self.sheet)} among {show(names)}")
        return None if self.sheet is None else str(self.sheet)

    def kind_among(self, *kinds: str) -> str:
        """The kind asked for, which the file must be able to hold; else the first of ``kinds``."""
        if self.kind is not None and self.kind not in kinds:
            choices = " or ".join(map(repr, kinds))
            raise InputError(f"the file holds data of kind {choices}, not {self.kind!r}")
        return self.kind or kinds[0]
