"""Named columns, of a frame or of a file."""

import re
from abc import ABC, abstractmethod
from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from eddies._arrays import NONE, Floats, Ids
from eddies._errors import InputError
from eddies._input.forms.members import from_members
from eddies._input.forms.weights import RawWeights
from eddies._input.request import Request
from eddies._input.source import Source
from eddies._input.spelling import plain
from eddies._labels import INTEGER, Column
from eddies._options import show

Sample: TypeAlias = list[list[str]]

MEMBER_MARKS = (";", "|", "\n")
_NUMBERS = re.compile(r"[\d ,]+")
_SAMPLE = 200


class Index(NamedTuple):
    """The labels that a frame has for its rows, apart from its columns."""

    labels: Any
    is_numbered: bool
    names_columns: bool
    """Whether the columns have a name as a whole, as those of a pivoted frame do."""


class Table(ABC):
    """Named columns. An empty cell has the id ``NONE``."""

    names: Sequence[Hashable]
    request: Request
    index: Index | None = None

    @property
    def source(self) -> Source:
        return self.request.source

    @abstractmethod
    def head(self, count: int) -> Sample:
        """The cells of the first rows, as a file would have them."""

    @abstractmethod
    def texts(self, column: int) -> list[str]:
        """A column's cells as text, empty where they are missing."""

    @abstractmethod
    def __len__(self) -> int:
        """The number of rows."""

    @abstractmethod
    def labels(self, columns: list[int]) -> list[Column]:
        """Columns that share a label space."""

    @abstractmethod
    def weights(self, column: int) -> RawWeights:
        """A column of weights."""

    @abstractmethod
    def is_numeric(self, column: int) -> bool:
        """Whether a column seems to hold numbers."""

    @abstractmethod
    def place(self, row: int) -> str:
        """Where a row stands, for a message."""

    def lists(self, column: int, edge: list[int]) -> tuple[Ids, Column] | None:
        """If a column's cells list members, as under a plural name: each one, with its row.

        ``edge`` holds the column of hyperedges, if there is one.
        """
        name = self.names[column]
        if not self.request.member_separator and not plain(name).endswith("s"):
            return None
        (cells,) = self.labels([column])
        edges_repeat = bool(edge) and len(self.labels(edge)[0].labels) <= 0.75 * len(self)
        separator = self.request.member_separator or _member_separator(name, cells, edges_repeat)
        return None if separator is None else _split_cells(cells, separator)

    def full(self, columns: list[int]) -> list[Column]:
        """Columns that share a label space and have no empty cell."""
        found = self.labels(columns)
        for at, column in zip(columns, found, strict=True):
            if (column.ids == NONE).any():
                place = self.place(int(column.ids.argmax()))
                raise InputError(
                    f"{place}: column {show(self.names[at])} is empty; fill or remove such rows, "
                    "or choose another column with columns="
                )
        return found

    def numbers(self, columns: range) -> Floats | None:
        """The values of some columns, with 0 for a gap, if their types are those of numbers."""
        return None


def _member_separator(name: Hashable, cells: Column, edges_repeat: bool) -> str | None:
    """What separates the members in a column's cells, if anything does.

    Where hyperedges take several rows each, blanks, commas and "and" are parts of names.
    """
    sample = [cell for cell in cells.labels[:_SAMPLE] if isinstance(cell, str)]
    doubtful = (",", " ") if all(map(_NUMBERS.fullmatch, sample)) else (" and ",)
    marks = MEMBER_MARKS if edges_repeat else (*MEMBER_MARKS, *doubtful)
    found = next((mark for mark in marks if any(mark in cell for cell in sample)), None)
    if found in (None, " and ") and not edges_repeat and any("," in cell for cell in sample):
        raise InputError(
            f"the commas in column {show(name)} could separate members or be part of names; pass "
            "member_separator=',' or member_separator=';' to read, or give a frame's cells as lists"
        )
    return found


def _split_cells(cells: Column, separator: str) -> tuple[Ids, Column]:
    """The row of each member, and the members."""
    parts = (map(str.strip, str(cell).split(separator)) for cell in cells.labels)
    groups: list[list[Any]] = [list(filter(None, names)) for names in parts]
    if all(INTEGER.fullmatch(name) for group in groups for name in group):
        groups = [list(map(int, group)) for group in groups]
    groups.append([])
    rows = from_members([groups[at] for at in np.minimum(cells.ids, len(cells.labels)).tolist()])
    return rows.edges.ids, rows.nodes
