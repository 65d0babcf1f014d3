"""Turn labels into dense ids, in order of first appearance."""

import reprlib
from collections.abc import Hashable, Iterable, Sequence
from itertools import chain, compress
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from eddies._arrays import NONE, Ids, Mask
from eddies._errors import InputError

Labels: TypeAlias = tuple[Hashable, ...]

_SHORT = reprlib.Repr()
_SHORT.maxstring = _SHORT.maxother = _SHORT.maxlong = 80


def show(value: object) -> str:
    """A value as a message quotes it: on one line, and short."""
    return _SHORT.repr(value.item() if isinstance(value, np.generic) else value)


class Column(NamedTuple):
    """A column of labels: row ``i`` holds ``labels[ids[i]]``. The labels are distinct."""

    labels: Sequence[Hashable]
    ids: Ids

    def show(self, row: int) -> str:
        """The label in a row, as a message quotes it."""
        return show(self.labels[self.ids[row]])


def listed(items: Any, what: str) -> list[Any]:
    """The items of a collection, in an order that does not depend on the hash seed."""
    if isinstance(items, list):
        return items
    if isinstance(items, set | frozenset):
        return sorted(items, key=_stable_key)
    if isinstance(items, str | bytes) or not isinstance(items, Iterable):
        raise InputError(f"{what} must be a collection such as a list, not {show(items)}")
    return list(items.tolist() if hasattr(items, "tolist") else items)


def _stable_key(label: object) -> tuple[str, Any]:
    if isinstance(label, int | float | np.integer | np.floating):
        return "", label
    if isinstance(label, tuple):
        return "tuple", [_stable_key(part) for part in label]
    if isinstance(label, frozenset):
        return "frozenset", sorted(map(_stable_key, label))
    return type(label).__name__, label if isinstance(label, str) else repr(label)


def encode(values: Sequence[Any], what: str) -> Column:
    """The column of some Python values. ``what`` names one of them in a message."""
    try:
        labels = list(dict.fromkeys(values))
    except TypeError:
        culprit = next(value for value in values if not _is_hashable(value))
        raise InputError(f"{what} {show(culprit)} cannot be a label: it is not hashable") from None
    if any(isinstance(label, float | np.floating) and label != label for label in labels):
        raise InputError(f"a {what} is NaN, which cannot be a label")
    return Column(labels, positions(values, labels))


def _is_hashable(value: object) -> bool:
    try:
        hash(value)
    except TypeError:
        return False
    return True


def distinct(labels: Iterable[Hashable] | None, what: str) -> Sequence[Hashable]:
    """Labels that the user declared, each once."""
    return () if labels is None else encode(listed(labels, f"{what}s"), what).labels


def positions(values: Sequence[Hashable], labels: Sequence[Hashable]) -> Ids:
    """Where each value stands among the distinct ``labels``, or ``NONE``."""
    index = dict(zip(labels, range(len(labels)), strict=True))
    return np.fromiter((index.get(value, NONE) for value in values), np.uint32, len(values))


def unify(*columns: Column, first: Sequence[Hashable] = ()) -> tuple[Labels, list[Ids]]:
    """Number columns of equal length in one label space: ``first``, then row by row."""
    shared = not first and all(column.labels is columns[0].labels for column in columns)
    if shared:
        return tuple(columns[0].labels), [column.ids for column in columns]
    labels = list(dict.fromkeys(chain(first, *(column.labels for column in columns))))
    lookups = [positions(column.labels, labels) for column in columns]
    seen_at = np.full(len(labels), np.iinfo(np.int64).max)
    for place, (column, lookup) in enumerate(zip(columns, lookups, strict=True)):
        np.minimum.at(seen_at, lookup, first_rows(column) * len(columns) + place)
    seen_at[: len(first)] = -1
    order = np.argsort(seen_at, kind="stable")
    rank = np.argsort(order).astype(np.uint32)
    ids = [rank[lookup][column.ids] for column, lookup in zip(columns, lookups, strict=True)]
    return tuple(map(labels.__getitem__, order.tolist())), ids


def first_rows(column: Column) -> np.ndarray[Any, np.dtype[np.int64]]:
    """The first row that holds each label; the number of rows for a label that none holds."""
    rows = np.full(len(column.labels), len(column.ids), np.int64)
    np.minimum.at(rows, column.ids, np.arange(len(column.ids)))
    return rows


def select(labels: Labels, keep: Mask) -> tuple[Labels, Ids]:
    """The kept labels, and each old id's new id, which means nothing where it is not kept."""
    return tuple(compress(labels, keep.tolist())), (np.cumsum(keep) - 1).astype(np.uint32)
