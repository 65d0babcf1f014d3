"""Put labels in the order of time, and cut times into windows."""

import math
import re
from collections.abc import Hashable, Sequence
from datetime import date, datetime, timedelta
from fractions import Fraction
from itertools import pairwise
from numbers import Integral, Real
from typing import Any

import numpy as np

from eddies._arrays import Ids
from eddies._errors import InputError
from eddies._labels import Column, encode
from eddies._options import show

UNIX_TIMES = range(300_000_000, 2_200_000_000)
"""The seconds from 1979 to 2039."""

_UNITS = {"ms": 0.001, "s": 1, "min": 60, "m": 60, "h": 3600, "d": 86_400, "w": 604_800}
# To pandas, M and MS are months, which have no fixed length.
_DURATION = re.compile(rf"(\d{{1,8}}(?:\.\d*)?) ?({'|'.join(_UNITS)}|[SHDW])")
_DIGITS = re.compile(r"\d+")


def sorted_positions(labels: Sequence[Any], what: str) -> Ids:
    """Where each label stands once they are sorted."""
    try:
        order = sorted(range(len(labels)), key=labels.__getitem__)
    except TypeError:
        order = list(range(len(labels)))
    for a, b in pairwise(labels[at] for at in order):
        if not _is_ordered(a, b):
            raise InputError(
                f"the {what}s {show(a)} and {show(b)} cannot be ordered; "
                "give them all as numbers, as dates or as text"
            )
    if not all(labels[a] < labels[b] for a, b in pairwise(order) if labels[a] != labels[b]):
        raise InputError(f"the {what}s {show(list(labels))} cannot be ordered")
    return np.argsort(order).astype(np.uint32)


def _is_ordered(a: Any, b: Any) -> bool:
    try:
        return bool(a <= b or b <= a)
    except TypeError:
        return False


def out_of_numeric_order(labels: Sequence[Hashable]) -> tuple[str, str] | None:
    """Two neighbours in sorted text, such as day10 and day2, that their numbers would swap."""
    texts = sorted(label for label in labels if isinstance(label, str))
    padded = {text: _DIGITS.sub(lambda digits: digits[0].zfill(20), text) for text in texts}
    return next(((a, b) for a, b in pairwise(texts) if padded[a] > padded[b]), None)


def ranks(times: Column) -> Ids:
    """Each row's place among the different times."""
    return sorted_positions([*map(_time, times.labels)], "time")[times.ids]


def _time(value: Any) -> Any:
    """An exact number, or a date with or without its time."""
    if isinstance(value, np.datetime64):
        value = value.astype("M8[us]").item()
    if isinstance(value, str):
        for parse in (int, float, datetime.fromisoformat):
            try:
                return _time(parse(value))
            except ValueError:
                continue
    if isinstance(value, date) and value == value:
        return value
    if isinstance(value, Real) and not isinstance(value, bool):
        if isinstance(value, Integral):
            return int(value)
        if math.isfinite(value):
            # As it is written, so that 0.3 lies in the window that starts at three times 0.1.
            return Fraction(str(value))
    raise InputError(f"the time {show(value)} is not a number, a date, or a date in ISO 8601")


def _length(window: Any, of_dates: bool) -> Any:
    given = window
    if isinstance(window, np.timedelta64):
        window = window.astype("m8[us]").item()
    elif isinstance(window, str) and (match := _DURATION.fullmatch(window.strip())):
        window = timedelta(seconds=float(match[1]) * _UNITS[match[2].lower()])
    if of_dates:
        if isinstance(window, timedelta) and window > timedelta(0):
            return window
        wanted = "dates, so window must be a positive timedelta or a text such as '20min' or '1d'"
    else:
        if (
            isinstance(window, Real)
            and not isinstance(window, bool)
            and 0 < float(window) < math.inf
        ):
            return _time(window)
        wanted = "numbers, so window must be a number above 0 in their unit"
    raise InputError(f"the times are {wanted}, not {show(given)}")


def windows(times: Column, window: Any, start: Any) -> Column:
    """Each row's window, labelled by its start. The labels rise, and none is of an empty one."""
    moments = [*map(_time, times.labels), *([] if start is None else [_time(start)])]
    length = _length(window, isinstance(moments[0], date))
    has_hours = isinstance(length, timedelta) and length % timedelta(1)
    if has_hours or any(isinstance(moment, datetime) for moment in moments):
        moments = [datetime(*it.timetuple()[:3]) if type(it) is date else it for it in moments]
    for other in moments:
        if not _is_ordered(moments[0], other):
            raise InputError(f"the times {moments[0]} and {other} cannot be ordered")
    origin = min(moments) if start is None else moments.pop()
    numbers = encode([(moment - origin) // length for moment in moments], "window")
    used: list[Any] = sorted(numbers.labels)
    starts = [origin + number * length for number in used]
    labels = [float(it) if isinstance(it, Fraction) else it for it in starts]
    return Column(labels, sorted_positions(numbers.labels, "window")[numbers.ids][times.ids])
