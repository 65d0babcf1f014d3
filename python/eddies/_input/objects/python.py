"""Python's own lists, tuples, records and dictionaries."""

from collections.abc import Hashable, Mapping, Sequence
from itertools import chain
from numbers import Real
from operator import itemgetter
from typing import Any

import numpy as np

from eddies._errors import InputError
from eddies._input.forms.graph import Attributes
from eddies._input.forms.members import TAIL_AND_HEAD, Incidences, Paths, from_members
from eddies._input.forms.rows import LINK, Rows
from eddies._input.objects.arrays import ArrayTable
from eddies._input.request import Request, refuse_columns
from eddies._input.roles.is_matrix import array_is_matrix
from eddies._input.roles.names import kind_of, role_of
from eddies._input.roles.weights import attribute_weights, refuse_words
from eddies._input.source import Source
from eddies._labels import Column, encode, is_missing, listed
from eddies._libraries import is_graph, library_of
from eddies._options import show

_AS_MATRIX = "; pass a numpy array if the rows are a matrix"


class ListTable(ArrayTable):
    """Columns of Python values, by name."""

    def __init__(self, columns: Mapping[Hashable, Sequence[Any]], request: Request) -> None:
        height = len(next(iter(columns.values())))
        super().__init__(np.empty((height, len(columns)), object, order="F"), request)
        self.names = list(columns)
        for at, cells in enumerate(columns.values()):
            self.frame[:, at] = np.fromiter(cells, object, height)

    def is_numeric(self, column: int) -> bool:
        return all(issubclass(kind, Real) for kind in set(map(type, self._values(column))))


def named_lists(item: Any, is_chosen: bool, of_links: bool) -> Mapping[Hashable, Any] | None:
    """The columns of records, of a structured array, or of ``{name: values}``.

    Hyperedges take the same shapes, so there the names must be those of a table.
    """

    def is_header(names: list[Any]) -> bool:
        roles = set(map(role_of, names[:100]))
        is_known = kind_of(names[:100], None) if of_links else roles >= {"edge", "node"}
        return is_chosen or (bool(is_known) and all(isinstance(name, str) for name in names))

    if isinstance(item, np.ndarray) and item.dtype.names:
        fields = list(item.dtype.names)
        return {name: item[name].tolist() for name in fields} if is_header(fields) else None
    if isinstance(item, Mapping):
        if not is_header(list(item)) or not all(
            isinstance(v, list | np.ndarray) for v in item.values()
        ):
            return None
        is_flat = all(len(v) and np.isscalar(v[0]) for v in item.values())
        return item if is_flat and len(set(map(len, item.values()))) == 1 else None
    if not isinstance(item, list | tuple) or not item or library_of(item[0]) == "networkx":
        return None
    if isinstance(item[0], Mapping) and all(isinstance(row, Mapping) for row in item):
        names = list(dict.fromkeys(chain.from_iterable(item)))
        is_table = of_links or (is_header(names) and len(names) == len(item[0]))
        return {name: [row.get(name) for row in item] for name in names} if is_table else None
    fields = list(getattr(item[0], "_fields", ()))
    if (is_chosen or (fields and is_header(fields))) and all(
        isinstance(r, list | tuple) for r in item
    ):
        if len(set(map(len, item))) > 1:
            raise InputError("columns need rows that are all of one length")
        return dict(zip(fields or range(len(item[0])), zip(*item, strict=True), strict=True))
    return None


def python_rows(items: Any, roles: tuple[str, ...], request: Request) -> Rows:
    """Rows from tuples, or from ``{tuple: weight}``. A weight may be ``{name: weight}``."""
    width = len(roles)
    shape = f"({', '.join(roles)}[, weight])"
    if isinstance(items, Mapping):
        if roles == LINK and not any(isinstance(key, tuple | frozenset) for key in items) and items:
            raise InputError(
                "the keys are no links; for {node: neighbours}, pass networkx.Graph(links)"
            )
        items = [(*key, w) if isinstance(key, tuple) else key for key, w in items.items()]
    rows = [
        row if isinstance(row, tuple) else tuple(listed(row, f"a row {shape}"))
        for row in listed(items, f"rows of {shape}")
    ]
    widths = set(map(len, rows))
    is_square = roles == LINK and widths == {len(rows)}
    is_square = is_square and all(isinstance(cell, Real) for row in rows for cell in row)
    if not widths <= {width, width + 1}:
        row = next(row for row in rows if len(row) not in (width, width + 1))
        raise InputError(f"the row {show(row)} is not of the form {shape}{_AS_MATRIX * is_square}")
    if is_square and array_is_matrix(np.array(rows), "network"):
        request.source.warn(f"took each row of three numbers for a link{_AS_MATRIX}")
    columns = [encode(list(map(itemgetter(at), rows)), role) for at, role in enumerate(roles)]
    weights = (
        [row[width] if len(row) > width else 1.0 for row in rows] if width + 1 in widths else []
    )
    _warn_of_odd_labels(columns, request.source)
    if dict not in set(map(type, weights)):
        refuse_columns(request.columns, "rows without names")
        if roles == LINK and not request.unweighted:
            refuse_words(weights[:100], "the third item of the rows", request)
        return Rows(columns, weights or None)
    records = [w if isinstance(w, dict) else {"weight": w} for w in weights]
    return Rows(columns, attribute_weights(Attributes.of_records(records), request))


def python_members(item: Any, request: Request) -> Incidences:
    """The hyperedges of ``[members, ...]`` or ``{edge: members}``."""
    refuse_columns(request.columns, "lists of members")
    first = item[0] if isinstance(item, list | tuple) and item else None
    if isinstance(first, dict) and isinstance(first.get("authorships"), list):
        raise InputError("these are OpenAlex's works; save them with json.dump for eddies.read")
    if isinstance(first, Mapping) and any(isinstance(it, str | list) for it in first.values()):
        raise InputError(
            f"{show(first)} is a record, or has a weight that is no number; name the fields of "
            "records with columns={'edge': ..., 'node': ...}"
        )
    rows = from_members(item)
    _warn_of_odd_labels([rows.nodes], request.source)
    if len(rows.nodes.ids) > 2 * len(rows.edges.labels) and {*rows.nodes.labels[:3]} == {0, 1}:
        request.source.warn(f"the only members are 0 and 1{_AS_MATRIX}")
    return rows


def _warn_of_odd_labels(columns: list[Column], source: Source) -> None:
    """In plain lists any hashable is a label, but these more often are an empty cell or a layer."""
    for labels, _ in columns:
        examples = dict(zip(map(type, labels), labels, strict=True))
        for label in () if examples.keys() <= {int} else filter(is_missing, labels):
            source.warn(f"{show(label)} was taken for a label; remove it if it marks a gap")
        if any(map(is_graph, examples.values())):
            source.warn(
                "a whole graph was taken for a label; if it is a layer, "
                "pass {layer: graph} to eddies.MultilayerNetwork"
            )


def from_pairs(item: Any) -> Incidences:
    """The directed hyperedges of ``[(tail, head), ...]`` or ``{edge: (tail, head)}``."""
    edges = item if isinstance(item, Mapping) else dict(enumerate(listed(item, "edges")))
    sides = {}
    for edge, pair in edges.items():
        if not isinstance(pair, Sequence | np.ndarray) or isinstance(pair, str) or len(pair) != 2:
            raise InputError(f"hyperedge {show(edge)} must be (tail, head), not {show(pair)}")
        for side, members in zip(TAIL_AND_HEAD, pair, strict=True):
            what = f"the {side} of hyperedge {show(edge)}"
            sides[edge, side] = members if isinstance(members, Mapping) else listed(members, what)
    rows = from_members(sides)
    both = rows.edges.ids
    return rows._replace(edges=Column(list(edges), both // 2), in_head=both % 2 == 1)


def python_paths(item: Any) -> Paths:
    """The paths of ``[nodes, ...]``, ``{name: nodes}`` or ``{nodes: weight}``."""
    weights = None
    if isinstance(item, Mapping):
        are_counted = all(isinstance(path, tuple) for path in item) and not any(
            hasattr(value, "__len__") for value in item.values()
        )
        item, weights = (list(item), list(item.values())) if are_counted else (item.values(), None)
    paths = []
    for at, path in enumerate(listed(item, "paths")):
        if isinstance(path, set | frozenset | Mapping):
            raise InputError(f"path {at} must be a sequence of nodes in order, not {show(path)}")
        paths.append(listed(path, f"path {at}"))
    nodes = encode([node for path in paths for node in path], "node")
    if any(map(is_missing, nodes.labels)):
        at = next(at for at, path in enumerate(paths) if any(map(is_missing, path)))
        raise InputError(f"path {at} has a missing node: {show(paths[at])}")
    return Paths(nodes, list(map(len, paths)), weights)
