"""Ordinary networks."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any, Literal, Self

from eddies._arrays import LinkArrays
from eddies._data.forms import ArrayReader, Stored, TableForm
from eddies._data.linked import Unlayered, link_arrays, read_links
from eddies._input.request import Columns
from eddies._labels import distinct, select, unify


class Network(Unlayered[LinkArrays]):
    """A weighted network, directed or not. Repeated links add up.

    Args:
        links: Rows of ``(u, v)`` or ``(u, v, weight)``, with any hashable labels; a frame or
            an array of them; an adjacency matrix; a networkx or igraph graph; an AnnData.
        directed: Whether links are one-way. They are not, unless a graph or a matrix says so.
        nodes: Labels to put first, which need not have links.
        columns: Which columns are the ``source``, ``target`` and ``weight``, where their names do
            not tell.
        weight: The attribute or column that holds the weights, or ``None`` to leave them out.
            For an AnnData, a key of ``obsp``.
        negative: ``"drop"`` leaves out what has a negative weight, which is otherwise an error.

    >>> Network([("a", "b"), ("b", "c", 2.5)], nodes=["z"])
    <Network: 4 nodes, 2 links>
    """

    _KIND = "network"
    _LABELS = ("nodes",)

    def __init__(
        self,
        links: Any,
        *,
        directed: bool | None = None,
        nodes: Iterable[Hashable] | None = None,
        columns: Columns | None = None,
        weight: Hashable = "weight",
        negative: Literal["error", "drop"] = "error",
    ) -> None:
        content = self._take(links, columns, weight, negative, directed=directed)
        rows = content.rows
        labels, ends = unify(*rows.columns, first=distinct(nodes, "node"))
        self._set(link_arrays(len(labels), ends, rows), nodes=labels)
        self.names.update(content.names)
        self._require_nodes()

    @property
    def _links(self) -> LinkArrays:
        return self._arrays

    def _counts(self) -> dict[str, int]:
        return {"node": self.num_nodes, "link": self.num_links}

    def _table(self) -> TableForm:
        return self._link_table()

    @classmethod
    def _read_arrays(
        cls, reader: ArrayReader, stored: Stored, counts: Mapping[str, int]
    ) -> LinkArrays:
        return read_links(reader, stored, counts["nodes"])

    def largest_component(self) -> Self:
        """The largest part that links of positive weight connect, whatever their direction.

        >>> Network([(1, 2), (3, 4), (4, 5)]).largest_component().nodes
        (3, 4, 5)
        """
        keep, _, links = self._largest()
        return self._part(links, nodes=select(self.nodes, keep)[0])
