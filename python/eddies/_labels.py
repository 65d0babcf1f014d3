"""Turn labels into dense ids, in order of first appearance."""

import re
from collections.abc import Hashable, Iterable, Sequence
from itertools import accumulate, chain, compress, pairwise, repeat
from numbers import Number
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from eddies._arrays import NONE, Ids, Mask, Offsets
from eddies._core.text import Integers
from eddies._errors import InputError
from eddies._options import show

Labels: TypeAlias = tuple[Hashable, ...]

INTEGER = re.compile(r"0|-?[1-9][0-9]{0,17}")
"""An integer that prints as it is written, and fits 64 bits."""
UNIX_TIMES = range(300_000_000, 2_200_000_000)
"""The numbers that may be seconds since 1970: those from 1979 to 2039."""

_ROWS_AT_ONCE = 1 << 16


class Column(NamedTuple):
    """A column of labels: row ``i`` holds ``labels[ids[i]]``. The labels are distinct."""

    labels: Sequence[Hashable]
    ids: Ids

    def show(self, row: int) -> str:
        """The label in a row, as a message quotes it."""
        return show(self.labels[self.ids[row]])

    def take(self, rows: Mask | Ids | Offsets) -> "Column":
        """Some rows, with all the labels."""
        return Column(self.labels, self.ids[rows])

    def keeping(self, keep: Mask) -> "Column":
        """Some labels, with all the rows. Those of the other labels become empty."""
        labels, new_id = select(self.labels, keep)
        return Column(labels, renumbered(self.ids, new_id))

    def among(self, labels: Sequence[Hashable]) -> "Column":
        """The rows as ids of other ``labels``, with ``NONE`` where those lack a row's label."""
        return Column(labels, positions(self.labels, labels)[self.ids])


def listed(items: Any, what: str) -> list[Any]:
    """The items of a collection, in an order that does not depend on the hash seed."""
    if isinstance(items, list):
        return items
    if isinstance(items, set | frozenset):
        return sorted(items, key=_stable_key)
    if isinstance(items, str | bytes) or not isinstance(items, Iterable):
        raise InputError(f"{what} must be a collection such as a list, not {show(items)}")
    return list(items.tolist() if hasattr(items, "tolist") else items)


def label_order(labels: Labels) -> Ids:
    """The positions of the labels in sorted order, even if their types differ."""
    are_plain = set(map(type, labels)) in ({int}, {str})
    keys: Sequence[Any] = labels if are_plain else [*map(_stable_key, labels)]
    return np.array(sorted(range(len(labels)), key=keys.__getitem__), np.uint32)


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
    has_floats = any(issubclass(kind, float | np.floating) for kind in set(map(type, labels)))
    if has_floats and any(label != label for label in labels):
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


def is_unknown(value: Any) -> bool:
    """Whether a value is ``None``, NaN or pandas' ``NA``. Empty text is a value."""
    if isinstance(value, Number | np.generic):
        return bool(value != value)
    return value is None or type(value).__name__ in ("NAType", "NaTType")


def is_missing(cell: object) -> bool:
    """Whether a cell is empty: without text, or of unknown value."""
    return not cell if isinstance(cell, str) else is_unknown(cell)


def without_missing(column: Column) -> Column:
    """The column with the id ``NONE`` for its empty cells."""
    if set(map(type, column.labels)) <= {int}:
        return column
    missing = np.fromiter(map(is_missing, column.labels), np.bool_, len(column.labels))
    return column.keeping(~missing) if missing.any() else column


def encode_cells(cells: Sequence[Any]) -> Column:
    """The column of some Python values, of which some may be empty."""
    if any(issubclass(kind, float | np.floating) for kind in set(map(type, cells))):
        cells = [None if is_missing(cell) else cell for cell in cells]
    return without_missing(encode(cells, "label"))


def encode_integers(columns: Sequence[np.ndarray[Any, Any]]) -> list[Column] | None:
    """Arrays in one label space, numbered row by row, if all hold only whole numbers.

    The rows pass in parts that stay in the cache, so that no array is copied whole.
    """
    if any(column.dtype.kind not in "iuf" for column in columns):
        return None
    numbering, count = Integers(), len(columns[0])
    found = [np.empty(count, np.uint32) for _ in columns]
    for start in range(0, count, _ROWS_AT_ONCE):
        parts = [column[start : start + _ROWS_AT_ONCE] for column in columns]
        if not all(map(_fits_int64, parts)):
            return None
        ids = numbering.ids(np.stack(parts, axis=1, dtype=np.int64, casting="unsafe").ravel())
        for at, column in enumerate(found):
            column[start : start + _ROWS_AT_ONCE] = ids[at :: len(found)]
    labels = tuple(numbering.labels())
    return [Column(labels, ids) for ids in found]


def _fits_int64(values: np.ndarray[Any, Any]) -> bool:
    if values.dtype.kind == "f":
        return bool(float(np.abs(values).max()) <= 2.0**53 and (values == np.round(values)).all())
    return bool(values.dtype != np.uint64 or int(values.max()) < 2**63)


def encode_array(values: np.ndarray[Any, Any]) -> Column:
    """The column of an array. Whole floats become integers, and an empty cell gets ``NONE``."""
    if values.dtype.kind == "O":
        return encode_cells(values.tolist())
    if values.dtype.kind == "f" and not (filled := ~np.isnan(values)).all():
        labels, some = encode_array(values[filled])
        ids = np.full(len(values), NONE, np.uint32)
        ids[filled] = some
        return Column(labels, ids)
    if whole := encode_integers([values]):
        return whole[0]
    found, rows, inverse = np.unique(values, return_index=True, return_inverse=True)
    order = np.argsort(rows)
    return without_missing(Column(found[order].tolist(), _inverse(order)[inverse]))


def positions(values: Sequence[Hashable], labels: Sequence[Hashable]) -> Ids:
    """Where each value stands among the distinct ``labels``, or ``NONE``."""
    index = dict(zip(labels, range(len(labels)), strict=True))
    return np.fromiter(map(index.get, values, repeat(NONE)), np.uint32, len(values))


def renumbered(ids: Ids, new_id: Ids) -> Ids:
    """Each id's new id. An empty cell stays empty."""
    return np.append(new_id, np.uint32(NONE)).take(ids, mode="clip")


def unify(*columns: Column, first: Sequence[Hashable] = ()) -> tuple[Labels, list[Ids]]:
    """Number columns of equal length in one label space: ``first``, then row by row."""
    shared = all(column.labels is columns[0].labels for column in columns)
    if shared and not first:
        return tuple(columns[0].labels), [column.ids for column in columns]
    labels = list(dict.fromkeys(chain(first, *(column.labels for column in columns))))
    lookups = [positions(column.labels, labels) for column in columns]
    if not shared:
        seen_at = np.full(len(labels), np.iinfo(np.int64).max)
        for place, (column, lookup) in enumerate(zip(columns, lookups, strict=True)):
            rows = _first_rows(len(lookup), column.ids)
            np.minimum.at(seen_at, lookup, rows * len(columns) + place)
        seen_at[: len(first)] = -1
        order = np.argsort(seen_at, kind="stable")
        labels = list(map(labels.__getitem__, order.tolist()))
        lookups = [_inverse(order)[lookup] for lookup in lookups]
    return tuple(labels), [renumbered(c.ids, ids) for c, ids in zip(columns, lookups, strict=True)]


def concatenated(columns: Sequence[Column]) -> Column:
    """Some columns, one below the other."""
    if all(column.labels is columns[0].labels for column in columns):
        return Column(columns[0].labels, np.concatenate([column.ids for column in columns]))
    labels = list(dict.fromkeys(chain.from_iterable(column.labels for column in columns)))
    new_id = positions(list(chain.from_iterable(column.labels for column in columns)), labels)
    starts = accumulate((len(column.labels) for column in columns), initial=0)
    parts = [new_id[start:][column.ids] for start, column in zip(starts, columns, strict=False)]
    return Column(labels, np.concatenate(parts))


def _first_rows(count: int, ids: Ids) -> Offsets:
    """The first row that holds each of ``count`` ids; the number of rows where none does."""
    rows = np.full(count + 1, len(ids), np.int64)
    np.minimum.at(rows, np.minimum(ids, count), np.arange(len(ids)))
    return rows[:count]


def _inverse(order: Offsets) -> Ids:
    rank = np.empty(len(order), np.uint32)
    rank[order] = np.arange(len(order))
    return rank


def select(labels: Sequence[Hashable], keep: Mask) -> tuple[Labels, Ids]:
    """The kept labels, and each old id's new id."""
    return tuple(compress(labels, keep.tolist())), new_ids(keep)


def new_ids(keep: Mask) -> Ids:
    """Each id's place among the kept ones, or ``NONE``."""
    return np.where(keep, np.cumsum(keep) - 1, NONE).astype(np.uint32)


def used(count: int, *ids: Ids) -> Mask:
    """Which of ``count`` ids occur."""
    mask = np.zeros(count, np.bool_)
    for some in ids:
        mask[some] = True
    return mask


def sorted_positions(labels: Sequence[Any], what: str) -> Ids:
    """Where each label stands once they are sorted."""
    try:
        order = sorted(range(len(labels)), key=labels.__getitem__)
    except TypeError:
        order = list(range(len(labels)))
    for a, b in pairwise(labels[at] for at in order):
        if not is_ordered(a, b):
            raise InputError(
                f"the {what}s {show(a)} and {show(b)} cannot be ordered; "
                "give them all as numbers, as dates or as text"
            )
    if not all(labels[a] < labels[b] for a, b in pairwise(order) if labels[a] != labels[b]):
        raise InputError(f"the {what}s {show(list(labels))} cannot be ordered")
    return np.argsort(order).astype(np.uint32)


def is_ordered(a: Any, b: Any) -> bool:
    """Whether two labels can be compared."""
    try:
        return bool(a <= b or b <= a)
    except TypeError:
        return False
