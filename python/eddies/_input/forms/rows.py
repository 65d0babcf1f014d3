"""Rows of labels with an optional weight, held as columns."""

from collections.abc import Hashable, Mapping
from typing import NamedTuple

import numpy as np

from eddies._arrays import Floats, Mask
from eddies._input.forms.weights import DROP_ADVICE, RawWeights, checked_weights
from eddies._labels import Column, concatenated, unify

LINK = ("source", "target")
SIDES = ("left", "right")
INTRA = ("layer", "source", "target")
INTER = ("from_layer", "node", "to_layer")
LAYERED = ("from_layer", "source", "to_layer", "target")
EVENT = ("time", "source", "target")
ROLES = {"network": LINK, "bipartite": SIDES, "multilayer": INTRA}
"""The labels in a row of each kind of links."""


class Rows(NamedTuple):
    """Columns of labels, and the rows' weights before they are checked."""

    columns: list[Column]
    weights: RawWeights = None
    directed: bool | None = None
    """Whether the links are one-way, if their source says."""

    def describe(self, what: str, row: int) -> str:
        """Name a row by its labels."""
        return f"{what} ({', '.join(column.show(row) for column in self.columns)})"

    def checked_weights(self, what: str, signed: bool = False) -> Floats:
        """The weights, or an error that calls the bad row a ``what``."""
        count = len(self.columns[0].ids)
        return checked_weights(
            self.weights, count, lambda row: self.describe(what, row), signed, DROP_ADVICE
        )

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
        weights = self.checked_weights("link", signed=True)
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
    return Rows(
        columns, np.concatenate([part.checked_weights("link", signed=True) for part in parts])
    )


def stacked(layers: Mapping[Hashable, Rows]) -> Rows:
    """Each layer's links as rows of (layer, source, target): directed if any layer is."""
    directed = any(rows.directed for rows in layers.values())
    parts = [r.both_ways() if directed and r.directed is False else r for r in layers.values()]
    sizes = [len(rows.columns[0].ids) for rows in parts]
    layer = Column(list(layers), np.repeat(np.arange(len(parts), dtype=np.uint32), sizes))
    links = joined(parts)
    return Rows([layer, *links.columns], links.weights, directed)
