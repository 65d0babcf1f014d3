"""Files of paths, one a line or as a table, and files of timed events."""

import re
from dataclasses import replace
from typing import Any

from eddies._data import Data
from eddies._data.events import table_events
from eddies._data.paths import Paths, names_paths, table_paths
from eddies._data.roles import picked
from eddies._data.tables import Table
from eddies._read.grid import Grid
from eddies._read.request import Request, Sequences

_TIME = re.compile(r"[-+]?\.?\d")


def from_sequence_table(table: Table, request: Request, wanted: Sequences) -> Data[Any]:
    table.member_separator = request.member_separator
    rows_of = table_paths if wanted.what == "paths" else table_events
    request.source.format = wanted.what
    return wanted.build(rows_of(table, request.columns))


def lists_paths(grid: Grid, wanted: Sequences) -> bool:
    """Whether each line is a path, and not a row of a table."""
    request = grid.request
    has_header = any(map(names_paths, grid.head(1))) if request.header is None else request.header
    return wanted.what == "paths" and not has_header and not picked(request.columns)


def with_header(grid: Grid) -> Grid:
    """Unless told otherwise, a first row without a number or a date is a header."""
    if grid.request.header is not None:
        return grid
    is_data = any(_TIME.match(field) for row in grid.head(1) for field in row)
    return replace(grid, request=replace(grid.request, header=not is_data))


def from_path_lines(grid: Grid, wanted: Sequences) -> Data[Any]:
    grid.request.source.format = wanted.what
    return wanted.build(Paths(*grid.members()))
