"""Cut timed contacts into windows."""

import math
import re
from collections.abc import Hashable, Sequence
from datetime import date, datetime, timedelta
from fractions import Fraction
from itertools import pairwise
from numbers import Real
from typing import Any

import numpy as np

from eddies._errors import InputError
from eddies._input.forms.rows import Rows
from eddies._input.roles.times import parse_times
from eddies._input.source import Source
from eddies._labels import Column, encode, is_ordered, sorted_positions, unify
from eddies._options import show

__all__ = ["layered", "out_of_numeric_order", "sorted_positions", "windows"]

_UNITS = {"ms": 0.001, "s": 1, "min": 60, "m": 60, "h": 3600, "d": 86_400, "w": 604_800}

# To pandas, M and MS are months, which have no fixed length.
_DURATION = re.compile(rf"(\d{{1,8}}(?:\.\d*)?) ?({'|'.join(_UNITS)}|[SHDW])")
_DIGITS = re.compile(r"\d+")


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
            return Fraction(str(window))
        wanted = "numbers, so window must be a number above 0 in their unit"
    raise InputError(f"the times are {wanted}, not {show(given)}")


def windows(
    times: Column, window: Any, start: Any, dayfirst: bool | None, source: Source
) -> Column:
    """Each row's window, labelled by its start. The labels rise, and none is of an empty one."""
    if not len(times.ids):
        raise InputError("there are no events")
    moments = parse_times(
        [*times.labels, *[start] * (start is not None)],
        dayfirst,
        "pass dayfirst=True or dayfirst=False, or ",
    )
    moments = [Fraction(str(it)) if isinstance(it, float) else it for it in moments]
    length = _length(window, isinstance(moments[0], date))
    has_hours = isinstance(length, timedelta) and length % timedelta(1)
    if has_hours or any(isinstance(moment, datetime) for moment in moments):
        moments = [datetime(*it.timetuple()[:3]) if type(it) is date else it for it in moments]
    for other in moments:
        if not is_ordered(moments[0], other):
            raise InputError(f"the times {moments[0]} and {other} cannot be ordered")
    origin = min(moments) if start is None else moments.pop()
    numbers = encode([(moment - origin) // length for moment in moments], "window")
    used: list[Any] = sorted(numbers.labels)
    starts = [origin + number * length for number in used]
    labels = [float(it) if isinstance(it, Fraction) else it for it in starts]
    return Column(labels, sorted_positions(numbers.labels, "window")[numbers.ids][times.ids])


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
