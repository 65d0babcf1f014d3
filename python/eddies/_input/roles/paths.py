"""Which columns of clickstreams or itineraries hold the path, the node and the time."""

from collections.abc import Sequence

import numpy as np

from eddies._errors import InputError
from eddies._input.forms.members import Paths, edges_of_sizes
from eddies._input.forms.table import Table
from eddies._input.forms.weights import checked_weights
from eddies._input.roles.columns import named_columns
from eddies._input.roles.times import ranks
from eddies._input.spelling import plain
from eddies._labels import Column

_NAMES = {
    "path": "paths pathid session sessionid trip tripid itinerary itinid trajectory sequence user "
    "userid id",
    "node": "nodes nodeid page url stop airport station location place item state",
    "time": "timestamp datetime date step position order seq seqnum",
    "weight": "weights count frequency passengers",
}


def names_paths(row: Sequence[str]) -> bool:
    """Whether a file's first row is a header, with a name for the paths and one for the nodes."""
    names = set(map(plain, row))
    is_named = all(names & {role, *_NAMES[role].split()} for role in ("path", "node"))
    return is_named or "path" in names or "paths" in names


def table_paths(table: Table) -> Paths:
    """From a row for each visit, or from a row for each path with its nodes in a list."""
    forms = [("path", "node"), ("path",), ("node",)]
    found = named_columns(table, _NAMES, table.request.columns, *forms)
    weights = table.weights(found["weight"]) if "weight" in found else None
    if listing := table.lists(found.get("node", found.get("path", 0)), []):
        return Paths(listing[1], np.bincount(listing[0], minlength=len(table)), weights)
    if not found.keys() >= {"path", "node"}:
        raise InputError(
            "a frame of paths needs a column of lists, or a row for each visit with its path and "
            "its node; name them with columns={'path': ..., 'node': ...}"
        )
    (paths,), (nodes,) = table.full([found["path"]]), table.full([found["node"]])
    times = [ranks(table.full([found["time"]])[0])] if "time" in found else []
    order, sizes = np.lexsort([*times, paths.ids]), np.bincount(paths.ids)
    if weights is not None:
        by_row = checked_weights(weights, len(table), lambda row: f"path {paths.show(row)}")[order]
        weights = by_row[np.cumsum(sizes) - 1]
        if (differs := weights[edges_of_sizes(sizes).ids] != by_row).any():
            row = int(order[differs.argmax()])
            raise InputError(f"{table.place(row)}: path {paths.show(row)} has two weights")
    return Paths(Column(nodes.labels, nodes.ids[order]), sizes, weights)
