"""Which values are times, which time each one is, and which column of events holds them."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import date, datetime, timedelta
from itertools import islice, takewhile
from numbers import Integral, Real
from typing import Any

import numpy as np

from eddies._arrays import Ids
from eddies._errors import InputError
from eddies._input.forms.rows import EVENT, Rows
from eddies._input.forms.table import Table
from eddies._input.roles.columns import free_columns, named_columns, weights_in
from eddies._input.roles.names import EVENT_NAMES, Roles, hinted, listing, role_of
from eddies._input.spelling import plain
from eddies._labels import INTEGER, UNIX_TIMES, Column, encode, sorted_positions
from eddies._options import show

_DATE = re.compile(
    r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +)?"
    r"(\d{1,4}|[a-z]{3,9})[-/. ]{1,2}(\d\d?|[a-z]{3,9})[-/., ]{1,2}(\d{1,4})"
    r"(?:(?:,? +|T)(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d{1,9})?))?\s?(?:([ap])\.?m\.?)?)?",
    re.IGNORECASE | re.ASCII,
)
_ORDERS = ("dmy", "mdy", "ymd")
_MONTHS = "january february march april may june july august september october november december"
_MONTH = {name[:n]: at for at, name in enumerate(_MONTHS.split(), 1) for n in (3, 4, 9)}
_STARTS_AS_DATE = re.compile(r"\d{4}-\d\d-\d\d|\d\d?[/.]\d\d?[/.]\d{4}\b")
_CLOCK = re.compile(r"(?:1899-12-3[01][ T])?(\d\d?:\d\d[\d:.,]*\s?(?i:[ap]\.?m\.?)?)")
"""A time of day, which a workbook puts on the day before its calendar begins."""
_ISO = "write dates with the year first, in four digits"


def are_unix_times(cells: Iterable[object]) -> bool:
    """Whether the first cells could all be seconds since 1970."""
    wholes = (str(cell).partition(".")[0] for cell in islice(cells, 200))
    return all(INTEGER.fullmatch(whole) and int(whole) in UNIX_TIMES for whole in wholes)


def is_date(cell: str) -> bool:
    """Whether a field is a date, in ISO 8601 or as a spreadsheet writes it."""
    return bool(_STARTS_AS_DATE.match(cell)) or any(_spreadsheet_date(cell, it) for it in _ORDERS)


def ranks(times: Column) -> Ids:
    """Each row's place among the different times."""
    return sorted_positions(parse_times(times.labels), "time")[times.ids]


def parse_times(
    values: Sequence[Any], dayfirst: bool | None = None, offers_dayfirst: bool = False
) -> list[Any]:
    """Numbers, dates and datetimes. Those outside ISO 8601 must fit one order of their parts."""
    times = [*map(_time, values)]
    texts = [time for time in times if isinstance(time, str)]
    if not texts:
        return times
    readings = []
    for order in _ORDERS:
        dates = [*takewhile(bool, (_spreadsheet_date(text, order, dayfirst) for text in texts))]
        readings.append(dates)
    first, *others = sorted(readings, key=len, reverse=True)
    if len(first) < len(texts):
        text, like = texts[len(first)], f" like {show(texts[0])}" if first else ""
        fits = [order for order in _ORDERS if _spreadsheet_date(text, order)]
        if fits and not any(_spreadsheet_date(text, order, dayfirst) for order in fits):
            raise InputError(f"the date {show(text)} goes against {dayfirst=}; fix that, or {_ISO}")
        if _CLOCK.fullmatch(text):
            raise InputError(f"the time {show(text)} has no date; put one before it")
        raise InputError(f"the time {show(text)} is not a number or a date{like}")
    for other in (other for other in others if len(other) == len(texts) and other != first):
        at = next(at for at in range(len(texts)) if first[at] != other[at])
        fitting = [dates[at] if len(dates) == len(texts) else None for dates in readings]
        days = " or ".join(dict.fromkeys(f"{it:%Y-%m-%d}" for it in fitting if it))
        ways = [
            f"pass dayfirst={flag} for {it:%Y-%m-%d}, or "
            for flag, it in zip((True, False), fitting, strict=False)
            if it and offers_dayfirst
        ]
        raise InputError(f"the date {show(texts[at])} could be {days}; {''.join(ways)}{_ISO}")
    parsed = iter(first)
    return [next(parsed) if isinstance(time, str) else time for time in times]


def _time(value: Any) -> Any:
    """A number, a date with or without its time, or text that is none of them in ISO 8601."""
    if isinstance(value, np.datetime64):
        value = value.astype("M8[us]").item()
    if isinstance(value, str):
        for parse in (int, float, datetime.fromisoformat):
            with suppress(ValueError):
                return _time(parse(value))
        return value
    if isinstance(value, date) and value == value:
        return value
    if isinstance(value, Real) and not isinstance(value, bool):
        if isinstance(value, Integral):
            return int(value)
        if math.isfinite(value):
            return float(str(value) if isinstance(value, np.floating) else value)
    raise InputError(f"the time {show(value)} is not a number or a date")


def _spreadsheet_date(text: str, order: str, dayfirst: bool | None = None) -> Any:
    """The datetime that a text is if its parts stand in this order, or else ``None``."""
    if not (match := _DATE.fullmatch(text.replace("\u202f", " ").strip())):
        return None
    year, month, day = (match[order.index(part) + 1].lower() for part in "ymd")
    is_open = dayfirst is not None and len(match[1]) < 3 and match[2].isdigit()
    if is_open and order != ("dmy" if dayfirst else "mdy"):
        return None
    if (
        len(day) > 2
        or len(year) not in (2, 4)
        or (order == "ymd" and len(year) == 2 and not month.isdigit())
    ):
        return None
    hour, minute, second = (float(part.replace(",", ".")) for part in match.groups("0")[3:6])
    if hour > (12 if match[7] else 23) or max(minute, second) >= 60:
        return None
    hour = hour % 12 + 12 * (match[7].lower() == "p") if match[7] else hour
    try:
        century = 0 if len(year) == 4 else 2000 if int(year) < 69 else 1900  # As in POSIX.
        midnight = datetime(century + int(year), _MONTH.get(month) or int(month), int(day))
    except ValueError:
        return None
    return midnight + timedelta(hours=hour, minutes=minute, seconds=second)


def table_events(table: Table) -> Rows:
    """Columns whose names say nothing stand in the order time, source, target and weight."""
    names, pair, chosen = table.names, hinted(table.names), table.request.columns
    if not chosen and len(names) >= len(EVENT) and not any(map(role_of, names)) and not pair:
        has_weights = len(names) == len(EVENT) + 1 and table.is_numeric(len(EVENT))
        roles = [*EVENT, *["weight"] * has_weights]
        if len(names) == len(roles) and _ends_with_times(table):
            roles = [*roles[1:], "time"]
            table.source.warn(
                "took the last column for the times; give each role's position with columns="
            )
        chosen = dict(zip(roles, names, strict=False))
    elif not chosen and pair.keys() == {"source", "target"}:
        chosen = {role: names[at] for role, at in pair.items()}
        clocks = [name for name in names if "time" in plain(name)]
        chosen |= {"time": clocks[0]} if len(clocks) == 1 else {}
    found = named_columns(table, EVENT_NAMES, chosen, EVENT)
    weights, ends = weights_in(table, found), table.full(found["source"] + found["target"])
    return Rows([times_in(table, found), *ends], weights)


def times_in(table: Table, found: Roles) -> Column:
    """The column of times. Times of day are joined to the column of their dates."""
    (times,) = table.full(found["time"])
    clocks = [*takewhile(bool, (_CLOCK.fullmatch(str(label)) for label in times.labels))]
    free = free_columns(table.names, found) if len(clocks) == len(times.labels) else []
    dated = [at for at in free if any(is_date(str(it)) for it in table.labels([at])[0].labels[:1])]
    if not dated:
        return times
    named = [at for at in dated if plain(table.names[at]) in ("date", "day")]
    if len(named) != 1:
        raise InputError(
            f"column {show(table.names[found['time'][0]])} holds times of day; if one of "
            f"{listing([table.names[at] for at in dated])} holds their dates, name it 'date', "
            "and else remove them"
        )
    (dates,) = table.full(named)
    table.source.notes.append(f"dates from the column {show(table.names[named[0]])}")
    table.source.dropped -= Counter(["unused columns"])
    days = [re.sub(r"[ T]0?0:00(?::00)?$", "", str(label)) for label in dates.labels]
    hours = [clock[1] for clock in clocks if clock]
    pairs = zip(dates.ids.tolist(), times.ids.tolist(), strict=True)
    return encode([f"{days[day]} {hours[hour]}" for day, hour in pairs], "time")


def _ends_with_times(table: Table) -> bool:
    """Whether the first two columns are the nodes, as in SNAP's and KONECT's timed links."""
    first, second, third = ({*table.labels([at])[0].labels} for at in range(3))
    if are_unix_times(first):
        return False
    last = table.labels([len(table.names) - 1])[0].labels
    shares = [len(second & other) / max(len(second | other), 1) for other in (first, third)]
    return are_unix_times(last) or (len(table) >= 20 and shares[0] > max(0.5, 3 * shares[1]))
