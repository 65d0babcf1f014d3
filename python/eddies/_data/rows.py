"""Rows of labels with an optional weight, held as columns."""

from collections.abc import Hashable, Mapping
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np

from eddies._arrays import Floats, Mask
from eddies._data.attributes import record_weights
from eddies._data.roles import Columns, refuse_columns
from eddies._data.source import Source
from eddies._data.weights import RawWeights, checked_weights
from eddies._errors import InputError
from eddies._labels import Column, concatenated, encode, listed, unify
from eddies._options import show


class Rows(NamedTuple):
    """Columns of labels, and the rows' weights before they are checked."""

    columns: list[Column]
    weights: RawWeights = None
    directed: bool | None = None
    """Whether the links are one-way, if their source says."""

    def describe(self, what: str, row: int) -> str:
        """Name a row by its labels."""
        return f"{what} ({', '.join(column.show(row) for column in self.columns)})"

    def checked_weights(self, what: str) -> Floats:
        """The weights, or an error that calls the bad row a ``what``."""
        count = len(self.columns[0].ids)
        return checked_weights(self.weights, count, lambda row: self.describe(what, row))

    def both_ways(self, which: Mask | None = None) -> "Rows":
        """Undirected links, or ``which`` of them, as directed ones. A self-link stays one link.

        The rows are ``(u, v)``, ``(layer, u, v)`` or ``(layer, u, layer, v)``.
        """
        mirror = {2: (1, 0), 3: (0, 2, 1), 4: (2, 3, 0, 1)}[len(self.columns)]
        columns, back = list(self.columns), np.zeros(len(self.columns[0].ids), np.bool_)
        for at, other in enumerate(mirror):
            if at < other:
                labels, (ids, others) = unify(columns[at], columns[other])
                columns[at], columns[other] = Column(labels, ids), Column(labels, others)
                back |= ids != others
        back &= True if which is None else which
        columns = [
            Column(labels, np.append(ids, columns[other].ids[back]))
            for (labels, ids), other in zip(columns, mirror, strict=True)
        ]
        weights = self.checked_weights("link")
        return Rows(columns, np.append(weights, weights[back]), True)

    def oriented(self, one_way: Mask, directed: bool | None) -> "Rows":
        """Links that each say whether they are one-way. Beside those, the others go both ways."""
        if not (one_way.any() if directed is None else directed):
            return self._replace(directed=False)
        return self._replace(directed=True) if one_way.all() else self.both_ways(~one_way)


def joined(parts: list[Rows]) -> Rows:
    """Some rows after others."""
    if len(parts) == 1:
        return parts[0]
    columns = [concatenated(same) for same in zip(*(p.columns for p in parts), strict=True)]
    return Rows(columns, np.concatenate([part.checked_weights("link") for part in parts]))


def stacked(layers: Mapping[Hashable, Rows]) -> Rows:
    """Each layer's links as rows of (layer, source, target): directed if any layer is."""
    directed = any(rows.directed for rows in layers.values())
    parts = [r.both_ways() if directed and r.directed is False else r for r in layers.values()]
    sizes = [len(rows.columns[0].ids) for rows in parts]
    layer = Column(list(layers), np.repeat(np.arange(len(parts), dtype=np.uint32), sizes))
    links = joined(parts)
    return Rows([layer, *links.columns], links.weights, directed)


def python_rows(items: Any, roles: tuple[str, ...], chosen: Columns | None, source: Source) -> Rows:
    """Rows from tuples, or from ``{tuple: weight}``. A weight may be ``{name: weight}``."""
    width = len(roles)
    shape = f"({', '.join(roles)}[, weight])"
    if isinstance(items, Mapping):
        items = [(*key, w) if isinstance(key, tuple) else key for key, w in items.items()]
    rows = [
        row if isinstance(row, tuple) else tuple(listed(row, f"a row {shape}"))
        for row in listed(items, f"rows of {shape}")
    ]
    widths = set(map(len, rows))
    if not widths <= {width, width + 1}:
        row = next(row for row in rows if len(row) not in (width, width + 1))
        raise InputError(f"the row {show(row)} is not of the form {shape}")
    columns = [encode(list(map(itemgetter(at), rows)), role) for at, role in enumerate(roles)]
    weights = (
        [row[width] if len(row) > width else 1.0 for row in rows] if width + 1 in widths else []
    )
    if dict not in set(map(type, weights)):
        refuse_columns(chosen, "rows without names")
        return Rows(columns, weights or None)
    records = [w if isinstance(w, dict) else {"weight": w} for w in weights]
    return Rows(columns, record_weights(records, chosen, source))
