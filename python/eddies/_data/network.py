"""Ordinary networks."""

from collections.abc import Hashable, Iterable
from typing import Any, Literal, Self

from eddies._arrays import LinkArrays
from eddies._data.components import largest_of_links, links_within
from eddies._data.inputs import LINK, as_rows
from eddies._data.labels import distinct, select, unify
from eddies._data.linked import Linked, link_arrays
from eddies._data.roles import Columns
from eddies._data.source import Source
from eddies._flow import Flow


class Network(Linked[LinkArrays]):
    """A weighted network, directed or not. Repeated links add up.

    Args:
        links: Rows of ``(u, v)`` or ``(u, v, weight)``, with any hashable labels; a frame or
            an array of them; an adjacency matrix; a networkx or igraph graph.
        directed: Whether links are one-way. They are not, unless a graph or a matrix says so.
        nodes: Labels to put first, which need not have links.
        columns: Which columns are the ``source``, ``target`` and ``weight``, where their names do
            not tell. For a graph, ``weight`` names the attribute.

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
    ) -> None:
        self.source = Source()
        rows = as_rows(links, LINK, self.source, columns, directed)
        labels, ends = unify(*rows.columns, first=distinct(nodes, "node"))
        self._set(link_arrays(len(labels), ends, rows, directed), nodes=labels)
        self._require_nodes()

    @property
    def _links(self) -> LinkArrays:
        return self._arrays

    def _counts(self) -> dict[str, int]:
        return {"node": self.num_nodes, "link": self.num_links}

    def flow(
        self,
        *,
        teleportation: float = 0.15,
        teleport_to: Literal["links", "nodes"] = "links",
        recorded: bool = False,
    ) -> Flow:
        """The flow of a random walk along the links.

        Args:
            teleportation: How often a walker on directed links jumps instead of stepping.
            teleport_to: Whether jumps land in proportion to link weight, or on all nodes alike.
            recorded: Whether jumps count as flow between nodes.
        """
        return self._flow(teleportation=teleportation, teleport_to=teleport_to, recorded=recorded)

    def largest_component(self) -> Self:
        """The largest part that links of positive weight connect, whatever their direction.

        >>> Network([(1, 2), (3, 4), (4, 5)]).largest_component().nodes
        (3, 4, 5)
        """
        keep = largest_of_links(self._arrays)
        nodes, new_id = select(self.nodes, keep)
        return self._part(links_within(self._arrays, keep, new_id)[0], nodes=nodes)
