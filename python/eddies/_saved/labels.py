"""Labels as JSON. A type that JSON lacks is written as ``{"type": value}``."""

import math
from collections.abc import Callable, Hashable, Iterable, Mapping
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from fractions import Fraction
from pathlib import Path, PurePath, PurePosixPath, PureWindowsPath
from typing import Any, NamedTuple
from uuid import UUID

import numpy as np

from eddies._errors import InputError
from eddies._options import show
from eddies._saved.archive import require, typed

_PLAIN = {str, int, bool, type(None)}


class _Codec(NamedTuple):
    kind: Any
    stored_as: type
    encode: Callable[[Any], Any]
    decode: Callable[[Any], Hashable]


def _numpy_time(kind: Any) -> _Codec:
    return _Codec(
        kind,
        list,
        lambda label: [int(label.astype(np.int64)), *np.datetime_data(label.dtype)],
        lambda parts: kind(int(parts[0]), (parts[1], parts[2])),
    )


# A label takes the first codec that it is an instance of.
_CODECS = {
    "tuple": _Codec(tuple, list, lambda x: encode_labels(x), lambda x: tuple(map(decode, x))),
    "frozenset": _Codec(
        frozenset,
        list,
        lambda x: sorted(encode_labels(x), key=repr),
        lambda x: frozenset(map(decode, x)),
    ),
    "float": _Codec(float, str, float.__repr__, float),
    "complex": _Codec(complex, str, complex.__repr__, complex),
    "decimal": _Codec(Decimal, str, str, Decimal),
    "fraction": _Codec(Fraction, list, lambda x: [*x.as_integer_ratio()], lambda x: _ratio(*x)),
    "bytes": _Codec(bytes, str, bytes.hex, bytes.fromhex),
    "uuid": _Codec(UUID, str, str, UUID),
    "datetime": _Codec(datetime, str, datetime.isoformat, datetime.fromisoformat),
    "date": _Codec(date, str, date.isoformat, date.fromisoformat),
    "time": _Codec(time, str, time.isoformat, time.fromisoformat),
    "timedelta": _Codec(
        timedelta, list, lambda x: [x.days, x.seconds, x.microseconds], lambda x: timedelta(*x)
    ),
    "datetime64": _numpy_time(np.datetime64),
    "timedelta64": _numpy_time(np.timedelta64),
    "path": _Codec(Path, str, PurePath.as_posix, Path),
    "posix_path": _Codec(PurePosixPath, str, str, PurePosixPath),
    "windows_path": _Codec(PureWindowsPath, str, str, PureWindowsPath),
}


def _ratio(numerator: int, denominator: int) -> Fraction:
    """Always with two arguments: ``Fraction`` would work out a lone ``"1e999999999"``."""
    return Fraction(numerator, typed(denominator, int, "a denominator"))


def encode(label: Any) -> Any:
    """A subclass, such as a named tuple or a NumPy integer, is written as its equal plain type."""
    if type(label) in _PLAIN or (type(label) is float and math.isfinite(label)):
        return label
    if isinstance(label, np.generic) and not isinstance(label, np.datetime64 | np.timedelta64):
        label = label.item()
    if isinstance(label, str | int) or (isinstance(label, float) and math.isfinite(label)):
        return label
    for name, codec in _CODECS.items():
        if isinstance(label, codec.kind):
            stored = codec.encode(label)
            if name in ("tuple", "float") or codec.decode(stored) == label:
                return {name: stored}
    raise InputError(
        f"the label {show(label)}, of type {type(label).__name__}, cannot be saved exactly; "
        "use text, numbers, dates or tuples of them as labels, or pickle the result"
    )


def decode(stored: Any) -> Hashable:
    if not isinstance(stored, dict | list):
        plain: Hashable = stored
        return plain
    require(isinstance(stored, dict) and len(stored) == 1, "a label is malformed")
    [(name, value)] = dict(stored).items()
    require(name in _CODECS, f"a label has the unknown type {show(name)}")
    return _CODECS[name].decode(typed(value, _CODECS[name].stored_as, f"a {name} label"))


def encode_labels(labels: Iterable[Hashable]) -> list[Any]:
    labels = list(labels)
    return labels if set(map(type, labels)) <= _PLAIN else list(map(encode, labels))


def decode_labels(stored: object, *, distinct: bool = True) -> tuple[Hashable, ...]:
    values = typed(stored, list, "a list of labels")
    labels = tuple(values if set(map(type, values)) <= _PLAIN else map(decode, values))
    require(len(set(labels)) == len(labels) or not distinct, "a label is listed twice")
    return labels


def encode_names(names: Mapping[Hashable, str]) -> dict[str, Any]:
    return {"labels": encode_labels(names), "names": list(map(str, names.values()))}


def decode_names(stored: Mapping[str, Any]) -> dict[Hashable, str]:
    names = typed(stored["names"], list, "the names")
    require(set(map(type, names)) <= {str}, "a name is not text")
    return dict(zip(decode_labels(stored["labels"]), names, strict=True))


def encode_settings(settings: Mapping[str, Any]) -> dict[str, Any]:
    return {str(name): encode(value) for name, value in settings.items()}


def decode_settings(stored: object) -> dict[str, Any]:
    return {name: decode(value) for name, value in typed(stored, dict, "the settings").items()}
