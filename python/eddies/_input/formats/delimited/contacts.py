"""Rows of ``time i j`` without a header, as SocioPatterns publishes its contacts."""

from math import gcd

from eddies._input.files.grid import Grid
from eddies._input.forms.content import Content
from eddies._input.forms.rows import Rows
from eddies._input.numerals import is_number
from eddies._input.roles.times import are_unix_times, is_date
from eddies._labels import INTEGER

_LEAST_INTERVAL = 10


def shows_contacts(grid: Grid) -> bool:
    """Whether a first column of clock times stands before two columns of the same people."""
    rows = grid.sample
    if len(rows) < 3 or len({len(row) for row in rows}) > 1 or len(rows[0]) < 3:
        return False
    if len(rows[0]) == 4 and grid.request.kind == "multilayer":  # The fourth is a weight.
        return False
    firsts, seconds = ({row[at] for row in rows} for at in (1, 2))
    if all(is_date(row[0]) and not is_date(row[1]) for row in rows):
        return bool(firsts & seconds)
    wholes = [row[0].partition(".")[0] for row in rows]
    if not all(map(INTEGER.fullmatch, wholes)):
        return False
    times = [*map(int, wholes)]
    has_groups = len(rows[0]) == 5 and not any(all(map(is_number, row[3:])) for row in rows)
    ids = [int(id) for id in firsts | seconds if INTEGER.fullmatch(id)]
    is_unix = are_unix_times(times) and not any(are_unix_times([id]) for id in ids)
    interval = gcd(*(time - times[0] for time in times))
    ticks = (has_groups or len(set(times)) > 3) and not 0 < interval < _LEAST_INTERVAL
    is_apart = len(set(times).intersection(ids)) * 4 <= len(set(times))
    are_pairs = all(row[1] != row[2] and INTEGER.fullmatch(row[0]) for row in rows)
    is_regular = ticks and is_apart and are_pairs and times == sorted(times)
    is_clock = is_unix or (is_regular and len(rows[0]) in (3, 5))
    return is_clock and (has_groups or len(firsts & seconds) > (not are_pairs))


def contact_content(grid: Grid) -> Content[Rows]:
    """A link for each contact, so that a pair weighs as often as it met; or a layer a time."""
    request, source = grid.request, grid.request.source
    kind = request.kind_among("network", "multilayer")
    grid.require("'time i j'", 3)
    source.drop("fields after the contact", int((grid.widths > 3).sum()))
    if source.format != "contacts" and (kind == "network" or grid.widths.max() > 3):
        times_are = "left out" if kind == "network" else "a layer each"
        source.warn(
            f"took the rows for contacts, 'time i j', whose times are {times_are}; pass "
            "format='contacts' if so, window= for layers of that length, or else name the "
            "columns' positions with columns="
        )
    if (grid.widths == 4).all() and all(is_number(row[3]) for row in grid.sample):
        source.warn(
            "left out the fourth field; if it is a weight, pass window=, or "
            "columns={'source': 1, 'target': 2, 'weight': 3}"
        )
    source.drop("times", len(grid) * (kind == "network"))
    source.format = "contacts"
    times = grid.labels(0) if kind == "multilayer" else []
    return Content(kind, Rows([*times, *grid.labels(1, 2)]))
