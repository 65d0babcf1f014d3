"""Cut timed contacts into windows."""

import math
import re
from collections.abc import Hashable, Sequence
from datetime import date, datetime, time, timedelta
from fractions import Fraction
from itertools import pairwise
from numbers import Real
from typing import Any

import numpy as np

from eddies._arrays import Offsets
from eddies._core import measure
from eddies._errors import InputError
from eddies._input.forms.rows import Rows
from eddies._input.roles.times import parse_times
from eddies._input.source import Source
from eddies._labels import Column, is_ordered, unify
from eddies._options import show

_UNITS = {"ms": 0.001, "s": 1, "min": 60, "m": 60, "h": 3600, "d": 86_400, "w": 604_800}

# To pandas, M and MS are months, which have no fixed length.
_DURATION = re.compile(rf"(\d{{1,8}}(?:\.\d*)?) ?({'|'.join(_UNITS)}|[SHDW])")
_DIGITS = re.compile(r"\d+")
_ONE_ZONE = (
    ": only one has a time zone; give one to all times and to start, "
    "as in '2024-03-13T00:00+00:00', or to none"
)


def out_of_numeric_order(labels: Sequence[Hashable]) -> tuple[str, str] | None:
    """Two neighbours in sorted text, such as day10 and day2, that their numbers would swap."""
    texts = sorted(label for label in labels if isinstance(label, str))
    padded = {text: _DIGITS.sub(lambda digits: digits[0].zfill(20), text) for text in texts}
    return next(((a, b) for a, b in pairwise(texts) if padded[a] > padded[b]), None)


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
            return parse_times([window])[0]
        wanted = "numbers, so window must be a number above 0 in their unit"
    raise InputError(f"the times are {wanted}, not {show(given)}")


def windows(
    times: Column, window: Any, start: Any, dayfirst: bool | None, source: Source
) -> Column:
    """Each row's window, labelled by its start. The labels rise, and none is of an empty one."""
    if not len(times.ids):
        raise InputError("there are no events")
    given = [*times.labels, *[start] * (start is not None)]
    moments = parse_times(given, dayfirst, offers_dayfirst=True)
    try:
        length = _length(window, isinstance(moments[0], date))
        has_hours = isinstance(length, timedelta) and length % timedelta(1)
        if has_hours or any(isinstance(moment, datetime) for moment in moments):
            moments = [datetime(*it.timetuple()[:3]) if type(it) is date else it for it in moments]
        for other in moments:
            if not is_ordered(moments[0], other):
                zones = isinstance(other, datetime) and isinstance(moments[0], datetime)
                raise InputError(
                    f"the times {moments[0]} and {other} cannot be ordered" + _ONE_ZONE * zones
                )
        origin = min(moments) if start is None else moments.pop()
        numbers, ids = np.unique(_numbers(moments, length, origin), return_inverse=True)
        labels = [_start_of(number, length, origin) for number in numbers.tolist()]
    except OverflowError:
        raise InputError(f"windows of {show(window)} from these times lie out of range") from None
    if len(set(labels)) < len(labels):
        raise InputError(
            f"windows of {show(window)} are too short to tell apart at times as large as "
            f"{show(origin)}; count the times from a later start, or pass a whole window"
        )
    if start is None and isinstance(origin, datetime) and not has_hours and origin.time() != time():
        source.warn(
            f"each day starts at {origin:%H:%M:%S}, as the first event does; pass "
            f"start='{datetime.combine(origin, time(), origin.tzinfo)}' for days from midnight"
        )
    return Column(labels, ids.astype(np.uint32)[times.ids])


def _numbers(moments: list[Any], length: Any, origin: Any) -> Offsets:
    """The number of each moment's window. Dates are counted in their smallest unit."""
    if isinstance(length, timedelta):
        unit = type(length).resolution
        moments, length, origin = [(it - origin) // unit for it in moments], length // unit, 0
    if not any(isinstance(moment, float) for moment in moments):
        return measure.windows(np.array(moments, np.int64), length, origin)
    if any(isinstance(moment, int) and abs(moment) > 2**53 for moment in moments):
        raise InputError("whole times above 2**53 cannot stand beside times with fractions")
    return measure.windows(np.array(moments, np.float64), length, origin)


def _start_of(number: int, length: Any, origin: Any) -> Any:
    """A float stands for the decimal that it prints as, so three windows of 0.1 end at 0.3."""
    if isinstance(length, float) or isinstance(origin, float):
        return float(Fraction(str(origin)) + number * Fraction(str(length)))
    return origin + number * length


def layered(events: Rows, layers: Column, directed: bool) -> Rows:
    """Rows of (layer, source, target), by layer. A pair's events in one window add up."""
    weights = events.checked_weights("event")
    nodes, (u, v) = unify(*events.columns[1:])
    ids = np.array([layers.ids, *((u, v) if directed else (np.minimum(u, v), np.maximum(u, v)))])
    order = np.lexsort(ids[::-1])
    firsts = np.flatnonzero(np.diff(ids[:, order], prepend=-1).any(axis=0))
    layer, sources, targets = np.ascontiguousarray(ids[:, order[firsts]])
    columns = [Column(layers.labels, layer), Column(nodes, sources), Column(nodes, targets)]
    return Rows(columns, np.add.reduceat(weights[order], firsts), directed)
