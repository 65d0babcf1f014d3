"""What the kinds of data made of one-way or two-way links share."""

from abc import abstractmethod

from eddies._arrays import Ids, LinkArrays
from eddies._data.base import Arrays, Data
from eddies._data.labels import Labels
from eddies._data.rows import Rows
from eddies._options import flag


class Linked(Data[Arrays]):
    """Data whose links may have a direction."""

    nodes: Labels
    """The labels of the physical nodes."""

    @property
    @abstractmethod
    def _links(self) -> LinkArrays:
        """The links between nodes, or between states."""

    @property
    def num_nodes(self) -> int:
        """The number of physical nodes."""
        return len(self.nodes)

    @property
    def num_links(self) -> int:
        """The number of links as given: a repeated link counts each time."""
        return len(self._links.sources)

    @property
    def directed(self) -> bool:
        """Whether links are one-way."""
        return self._links.directed


def link_arrays(count: int, ends: list[Ids], rows: Rows, directed: bool | None) -> LinkArrays:
    """The links of ``rows`` among ``count`` nodes, given the ids of their two ``ends``."""
    directed = rows.directed if directed is None else flag("directed", directed)
    return LinkArrays(count, ends[0], ends[1], rows.checked_weights("link"), bool(directed))
