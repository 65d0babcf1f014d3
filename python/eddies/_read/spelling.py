"""Keep one label one label, however a file's parts and its writers spell it."""

import unicodedata
from collections.abc import Hashable, Sequence

from eddies._data.labels import Column, encode, renumbered
from eddies._data.source import Source


def alike(*columns: Column) -> list[Column]:
    """Columns of one label space from different sections: integers only if all of them are."""
    if not any(is_text(column.labels) for column in columns):
        return list(columns)
    return [c if is_text(c.labels) else Column(list(map(str, c.labels)), c.ids) for c in columns]


def is_text(labels: Sequence[Hashable]) -> bool:
    """Whether a file's labels, which are all of one type, are strings."""
    return bool(labels) and isinstance(labels[0], str)


def merge_lookalikes(columns: list[Column], source: Source) -> list[Column]:
    """Join labels that differ only in how accents or blanks are encoded, under one as given."""
    labels = columns[0].labels
    if not is_text(labels) or all(map(str.isascii, map(str, labels))):
        return columns
    keys = [unicodedata.normalize("NFC", str(label)).replace("\xa0", " ") for label in labels]
    merged, new_id = encode(keys, "label")
    if len(merged) == len(labels):
        return columns
    source.drop("second spellings of a label", len(labels) - len(merged))
    given, first = set(labels), dict(zip(reversed(keys), reversed(labels), strict=True))
    spelled = [key if key in given else first[str(key)] for key in merged]
    return [Column(spelled, renumbered(column.ids, new_id)) for column in columns]
