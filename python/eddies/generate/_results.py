"""What the generators return."""

from collections.abc import Hashable
from typing import Generic, NamedTuple, TypeVar

from eddies._data import Hypergraph, MultilayerNetwork

_Data = TypeVar("_Data", bound=Hypergraph | MultilayerNetwork)


class Planted(NamedTuple, Generic[_Data]):
    """Data, and the modules it was built from. It unpacks as ``data, truth``."""

    data: _Data
    truth: dict[Hashable, int]
    """The module of each node, or of each ``(node, layer)`` that has a link, numbered from 1."""

    def __repr__(self) -> str:
        return f"<Planted: {len(set(self.truth.values())):,} modules in {self.data!r}>"


class Embedded(NamedTuple):
    """A hypergraph, and where its nodes lie. It unpacks as ``data, coordinates``."""

    data: Hypergraph
    coordinates: dict[Hashable, tuple[float, float]]
    """Each node's ``(radius, angle)`` on the hyperbolic plane of curvature -1."""

    def __repr__(self) -> str:
        return f"<Embedded: {self.data!r} on the hyperbolic plane>"
