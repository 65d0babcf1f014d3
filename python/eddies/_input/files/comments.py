"""The header comments through which our own files give back labels that are not whole numbers."""

import json
import re
from collections.abc import Hashable, Iterable
from typing import Any

from eddies._errors import InputError
from eddies._input.files.text import Text

_HEADER = re.compile(rb"(?:\s*[#%].*)*+")


def comment(text: Text, pattern: str) -> str | None:
    """The first group of ``pattern`` in a comment above the data."""
    header = _HEADER.match(text.data)
    found = re.compile(f"^[#%] {pattern}".encode(), re.MULTILINE | re.IGNORECASE)
    match = found.search(text.data, 0, header.end() if header else 0)
    return match[1].decode() if match else None


def is_ours(text: Text) -> bool:
    """Whether eddies wrote the file."""
    return comment(text, r"eddies (\d)") is not None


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
