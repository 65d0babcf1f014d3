"""Which columns of clickstreams or itineraries hold the path, the node and the time."""

from collections.abc import Sequence

import numpy as np

from eddies._errors import InputError
from eddies._input.forms.members import Paths
from eddies._input.forms.table import Table
from eddies._input.roles.columns import group_weights, named_columns, weights_in
from eddies._input.roles.names import PATH_NAMES
from eddies._input.roles.times import ranks, times_in
from eddies._input.spelling import plain


def names_paths(row: Sequence[str]) -> bool:
    """Whether a file's first row is a header, with a name for the paths and one for the nodes."""
    names = set(map(plain, row))
    is_named = all(names & {role, *PATH_NAMES[role].split()} for role in ("path", "node"))
    return is_named or "path" in names or "paths" in names


def table_paths(table: Table) -> Paths:
    """From a row for each visit, or from a row for each path with its nodes in a list."""
    forms = [("path", "node"), ("path",), ("node",)]
    found = named_columns(table, PATH_NAMES, table.request.columns, *forms)
    weights = weights_in(table, found)
    (column,) = found.get("node") or found["path"]
    if listing := table.lists(column, []):
        return Paths(listing[1], np.bincount(listing[0], minlength=len(table)), weights)
    if not found.keys() >= {"path", "node"}:
        raise InputError(
            "a frame of paths needs a column of lists, or a row for each visit with its path and "
            "its node; name them with columns={'path': ..., 'node': ...}"
        )
    (paths,), (nodes,) = table.full(found["path"]), table.full(found["node"])
    times = [ranks(times_in(table, found))] if "time" in found else []
    order = np.lexsort([*times, paths.ids])
    weights = group_weights(table, paths, weights, "path", signed=False)
    return Paths(nodes.take(order), np.bincount(paths.ids), weights)
