"""Labels as polars columns that give back what was put in."""

from __future__ import annotations

import datetime
from collections.abc import Hashable, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from eddies._arrays import Ids
from eddies._lazy import pl


def label_column(name: str, labels: Sequence[Hashable], ids: Ids | None = None) -> pl.Series:
    """The labels, or the one at each of ``ids`` with null for ``NONE``.

    The column has a native type where one holds every label exactly, and ``Object`` otherwise.
    """
    if ids is None:
        return _typed(labels).alias(name)
    # Unlike `gather`, indexing runs no query, so it also works in a forked process.
    return _typed([*labels, None]).alias(name)[np.minimum(ids, len(labels))]


def _typed(labels: Sequence[Hashable]) -> pl.Series:
    values: list[Any] = list(labels)
    types = set(map(type, values))
    scalars = {kind for kind in types if issubclass(kind, np.number | np.str_)} - {np.timedelta64}
    if scalars:
        values = [value.item() if type(value) in scalars else value for value in values]
        types = set(map(type, values))
    types.discard(type(None))
    native: dict[type, list[type[pl.DataType]]] = {
        str: [pl.String],
        int: [pl.Int64, pl.Int128],
        float: [pl.Float64],
        bool: [pl.Boolean],
        datetime.date: [pl.Date],
    }
    shared_type = object if len(types) > 1 else next(iter(types), str)
    for dtype in native.get(shared_type, []):
        with suppress(OverflowError, TypeError, UnicodeError):
            return pl.Series(values, dtype=dtype)
    return pl.Series(values, dtype=pl.Object)
