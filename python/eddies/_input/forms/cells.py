"""Text cells that list several members."""

import re
from collections.abc import Hashable
from typing import Any

import numpy as np

from eddies._arrays import Ids
from eddies._errors import InputError
from eddies._input.forms.members import from_members
from eddies._labels import INTEGER, Column
from eddies._options import show

MEMBER_MARKS = (";", "|", "\n")
_NUMBERS = re.compile(r"[\d ,]+")
_SAMPLE = 200


def member_separator(name: Hashable, cells: Column, edges_repeat: bool) -> str | None:
    """What separates the members in a column's cells, if anything does.

    Where hyperedges take several rows each, blanks, commas and "and" are parts of names.
    """
    sample = [cell for cell in cells.labels[:_SAMPLE] if isinstance(cell, str)]
    doubtful = (",", " ") if all(map(_NUMBERS.fullmatch, sample)) else (" and ",)
    marks = MEMBER_MARKS if edges_repeat else (*MEMBER_MARKS, *doubtful)
    found = next((mark for mark in marks if any(mark in cell for cell in sample)), None)
    if found in (None, " and ") and not edges_repeat and any("," in cell for cell in sample):
        raise InputError(
            f"the commas in column {show(name)} could separate members or be part of names; pass "
            "member_separator=',' or member_separator=';' to read, or give a frame's cells as lists"
        )
    return found


def split_cells(cells: Column, separator: str) -> tuple[Ids, Column]:
    """The row of each member, and the members."""
    parts = (map(str.strip, str(cell).split(separator)) for cell in cells.labels)
    groups: list[list[Any]] = [list(filter(None, names)) for names in parts]
    if all(INTEGER.fullmatch(name) for group in groups for name in group):
        groups = [list(map(int, group)) for group in groups]
    groups.append([])
    rows = from_members([groups[at] for at in np.minimum(cells.ids, len(cells.labels)).tolist()])
    return rows.edges.ids, rows.nodes
