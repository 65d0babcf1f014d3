"""Keep one label one label, however a file's parts and its writers spell it."""

import re
import unicodedata
from collections.abc import Hashable, Sequence
from itertools import takewhile
from typing import Any

from eddies._formulas import FORMULA
from eddies._input.source import Source
from eddies._labels import INTEGER, Column, encode, renumbered
from eddies._options import show

DIGITS = re.compile(r"\+?[0-9]{1,18}")

_COMPARED = 100_000
_FORMULA = re.compile(FORMULA)
_WHOLE = re.compile(rf"(?:{INTEGER.pattern})(?:\.0)?")
_POWER = re.compile(r"([1-9])(?:[.,]([0-9]+))?e\+(0[5-9]|1[0-4])")
_SAVETXT = re.compile(r"\d\.\d{18}e\+(?:0\d|1[0-4])")


def alike(*columns: Column) -> list[Column]:
    """Columns of one label space from different sections: integers only if all of them are.

    Where sections write one id as ``7`` and as ``007``, as Pajek and Infomap allow, all are.
    """
    if not any(is_text(column.labels) for column in columns):
        return list(columns)
    if all(DIGITS.fullmatch(str(label)) for column in columns for label in column.labels):
        spellings = {str(label) for column in columns for label in column.labels}
        if len(set(map(int, spellings))) < len(spellings):
            return [_relabelled([c], [int(str(label)) for label in c.labels])[0] for c in columns]
    return [c if is_text(c.labels) else Column(list(map(str, c.labels)), c.ids) for c in columns]


def is_text(labels: Sequence[Hashable]) -> bool:
    """Whether a file's labels, which are all of one type, are strings."""
    return bool(labels) and isinstance(labels[0], str)


def merge_lookalikes(columns: list[Column], source: Source) -> list[Column]:
    """Join the labels of columns that share them, where a writer and not a user told them apart.

    That is ``7.0`` or R's ``1e+05`` among whole numbers, what ``numpy.savetxt`` makes of them, and
    another encoding of the same accent or blank.
    """
    if not is_text(columns[0].labels):
        return columns
    labels = list(map(str, columns[0].labels))
    digits = [*takewhile(bool, map(_digits, labels))]
    if len(digits) == len(labels):
        example = "1e+05" if any("e" in label for label in labels) else "7.0"
        source.notes.append(f"read labels such as {example} as whole numbers")
        return _relabelled(columns, [*map(int, digits)])
    if all(_SAVETXT.fullmatch(label) and float(label).is_integer() for label in labels):
        return _relabelled(columns, [int(float(label)) for label in labels])
    _warn_of_near_misses(labels, source)
    if all(map(str.isascii, labels)):
        return columns
    keys = list(map(_composed, labels))
    given, first = set(labels), dict(zip(reversed(keys), reversed(labels), strict=True))
    source.drop("second spellings of a label", len(labels) - len(first))
    return _relabelled(columns, [key if key in given else first[key] for key in keys])


def unguarded(columns: list[Column], source: Source) -> list[Column]:
    """Drop the apostrophe that keeps a label from being a formula, if every such label has one."""
    labels: Sequence[Any] = columns[0].labels
    guarded = set(filter(_FORMULA.match, labels)) if is_text(labels) else set()
    if not guarded or not all(label.startswith("'") for label in guarded):
        return columns
    source.notes.append(f"dropped the apostrophe of labels such as {show(min(guarded))}")
    return _relabelled(columns, [label[1:] if label in guarded else label for label in labels])


def _digits(label: str) -> str:
    """The digits of a whole number, or none. R writes a power of ten only where that is shorter."""
    if _WHOLE.fullmatch(label):
        return label.removesuffix(".0")
    power = _POWER.fullmatch(label)
    if not power or len(label) > int(power[3]):
        return ""
    return (power[1] + (power[2] or "")).ljust(int(power[3]) + 1, "0")


def _composed(label: str) -> str:
    return unicodedata.normalize("NFC", label).replace("\xa0", " ")


def _relabelled(columns: list[Column], labels: Sequence[Hashable]) -> list[Column]:
    merged, new_id = encode(labels, "label")
    return [Column(merged, renumbered(column.ids, new_id)) for column in columns]


def _warn_of_near_misses(labels: list[str], source: Source) -> None:
    """Labels that differ in case, width or a final period may be meant as one, or may not."""
    seen: dict[str, str] = {}
    for label in labels[:_COMPARED]:
        key = unicodedata.normalize("NFKC", label).casefold().removesuffix(".")
        other = seen.setdefault(key, label)
        if other is not label and len(key) > 2 and _composed(other) != _composed(label):
            source.warn(f"the labels {show(other)} and {show(label)} look alike; both were kept")
            return


def plain(name: object) -> str:
    """A column's name without case, blanks and punctuation."""
    return re.sub(r"[\W_]+", "", str(name)).casefold()
