"""Rows of labels with an optional weight, held as columns."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from eddies._arrays import Floats
from eddies._data.labels import Column, encode, listed, show
from eddies._data.weights import RawWeights, checked_weights
from eddies._errors import InputError


class Rows(NamedTuple):
    """Columns of labels, and the rows' weights before they are checked."""

    columns: list[Column]
    weights: RawWeights = None

    def describe(self, what: str, row: int) -> str:
        """Name a row by its labels."""
        return f"{what} ({', '.join(column.show(row) for column in self.columns)})"

    def checked_weights(self, what: str) -> Floats:
        """The weights, or an error that calls the bad row a ``what``."""
        count = len(self.columns[0].ids)
        return checked_weights(self.weights, count, lambda row: self.describe(what, row))


def as_rows(items: Any, roles: tuple[str, ...], what: str) -> Rows:
    """Rows that hold a label for each of the ``roles``, then perhaps a weight."""
    if isinstance(items, Rows):
        return items
    width = len(roles)
    shape = f"({', '.join(roles)}[, weight])"
    if isinstance(items, Mapping):
        items = [(*key, w) if isinstance(key, tuple) else key for key, w in items.items()]
    rows = [
        row if isinstance(row, tuple) else tuple(listed(row, f"a {what} {shape}"))
        for row in listed(items, f"the {what}s")
    ]
    widths = set(map(len, rows))
    if not widths <= {width, width + 1}:
        row = next(row for row in rows if len(row) not in (width, width + 1))
        raise InputError(f"{what} {show(row)} is not of the form {shape}")
    columns = [encode([row[at] for row in rows], role) for at, role in enumerate(roles)]
    if width + 1 not in widths:
        return Rows(columns)
    return Rows(columns, [row[width] if len(row) > width else 1.0 for row in rows])
