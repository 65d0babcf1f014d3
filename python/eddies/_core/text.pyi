from typing import Self, final

from eddies._arrays import Floats, Ids, Offsets

@final
class Fields:
    """The rows of fields in ``data[start:end]``, without blank lines and comments.

    Without a ``separator``, blanks separate. With ``hashtags``, a row may open with ``#tag``.
    Labels are integers if all of them print as they were written, else strings.
    """

    def __new__(
        cls, data: bytes, start: int, end: int, separator: str | None, hashtags: bool
    ) -> Self: ...
    def rows(self, first: int, count: int) -> list[tuple[int, list[str]]]:
        """Some rows, each as its offset in the data and its fields."""
    def survey(self) -> tuple[Ids, int, int | None]:
        """Each row's width, the number of comments, and the offset of an unclosed quote."""
    def labels(self, columns: list[int]) -> tuple[list[int] | list[str], list[Ids]]:
        """The labels that some columns share, and each column's ids: ``NONE`` where empty."""
    def members(self, front: int, back: int) -> tuple[list[int] | list[str], Ids, Ids]:
        """The labels, ids and row sizes of all but each row's ``front`` and ``back`` fields."""
    def numbers(self, column: int) -> Floats | None:
        """A column's values, NaN where empty, if all are plain finite numbers."""

@final
class Integers:
    """Numbers the integers of an array, which arrives in parts, in order of first appearance."""

    def __new__(cls) -> Self: ...
    def ids(self, values: Offsets) -> Ids: ...
    def labels(self) -> list[int]:
        """The integers by id. This ends the numbering."""
