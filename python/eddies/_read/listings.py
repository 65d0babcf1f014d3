"""The header comments through which our own files give back labels that are not whole numbers."""

import json
import re
from collections.abc import Hashable, Iterable
from typing import Any

from eddies._data import Data
from eddies._errors import InputError
from eddies._read.text import Text

_HEADER = re.compile(rb"(?:\s*[#%].*)*+")
_LISTED_AS = {"layers": "layer", "states": "state", "edge_ids": "hyperedge"}


def comment(text: Text, pattern: str) -> str | None:
    """The first group of ``pattern`` in a comment above the data."""
    header = _HEADER.match(text.data)
    found = re.compile(f"^[#%] {pattern}".encode(), re.MULTILINE | re.IGNORECASE)
    match = found.search(text.data, 0, header.end() if header else 0)
    return match[1].decode() if match else None


def listed_labels(text: Text, what: str, ids: Iterable[Any]) -> tuple[Hashable, ...]:
    """The labels of ids from 1, if a comment lists them; else the ids."""
    listing = comment(text, rf"{what} labels (\[.*)")
    if listing is None:
        return tuple(ids)
    try:
        label_of = dict(enumerate(map(hashable, json.loads(listing)), 1))
        return tuple(label_of[id] for id in ids)
    except (ValueError, KeyError, RecursionError):
        raise InputError(f"the comment '# {what} labels' does not list every {what}") from None


def hashable(value: Any) -> Any:
    """A JSON value as a label: an array is a tuple, and an object is a ``ValueError``."""
    if isinstance(value, dict):
        raise ValueError(value)
    return tuple(map(hashable, value)) if isinstance(value, list) else value


def restore_labels(data: Data[Any], text: Text) -> None:
    """In our own files, put labels in place of ids, and drop the names that only repeat them."""
    if comment(text, r"eddies (\d)") is None:
        return
    for attribute, ids in data._labels().items():
        what = _LISTED_AS.get(attribute, "node")
        labels = listed_labels(text, what, ids)
        if len(set(labels)) < len(labels):
            raise InputError(f"the comment '# {what} labels' lists a label twice")
        setattr(data, attribute, labels)
    named = zip(listed_labels(text, "node", data.names), data.names.values(), strict=True)
    data.names = {label: name for label, name in named if name != str(label)}
