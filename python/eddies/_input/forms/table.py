"""Named columns, of a frame or of a file."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple, TypeAlias

from eddies._arrays import NONE, Floats, Ids
from eddies._errors import InputError
from eddies._input.forms.cells import member_separator, split_cells
from eddies._input.forms.weights import RawWeights
from eddies._input.request import Request
from eddies._input.source import Source
from eddies._input.spelling import plain
from eddies._labels import Column
from eddies._options import show

Sample: TypeAlias = list[list[str]]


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
        separator = self.request.member_separator or member_separator(name, cells, edges_repeat)
        return None if separator is None else split_cells(cells, separator)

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
