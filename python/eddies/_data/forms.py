"""The forms in which each kind of data describes itself to files."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any, NamedTuple, Protocol, TypeAlias

from eddies._arrays import Floats, Ids, Offsets

Stored: TypeAlias = Mapping[str, Any]
"""The name of each array in a saved file, and the values that are no arrays."""


class ArrayReader(Protocol):
    """Hands out the arrays of a saved file, checked."""

    def ids(self, name: object, bound: int, length: int | None = None) -> Ids: ...
    def weights(self, name: object, length: int) -> Floats: ...
    def offsets(self, name: object, total: int, rows: int | None = None) -> Offsets: ...


class TableForm(NamedTuple):
    """A row for each link or membership, under the column names that ``read`` knows."""

    labelled: Mapping[str, tuple[Sequence[Hashable], Ids]]
    """For each column of labels: the labels, and each row's place among them."""
    values: Mapping[str, Any]
    """For each other column: an array, or the text in every row."""
    nodes: list[Ids]
    """The nodes that have a row."""
