"""Networks whose links join two sides."""

from collections.abc import Hashable, Mapping
from typing import Any, Literal, NamedTuple, Self

from eddies._arrays import Floats, Ids
from eddies._data.base import Data, largest
from eddies._data.forms import ArrayReader, Stored, TableForm
from eddies._flow import Flow, States, Unlabelled
from eddies._input.request import Columns
from eddies._labels import Labels, select
from eddies._options import walks
from eddies._options.combinations import walk_method


class BipartiteArrays(NamedTuple):
    """Links between two sides, each numbered from 0."""

    num_left: int
    num_right: int
    left: Ids
    right: Ids
    weights: Floats


class BipartiteNetwork(Data[BipartiteArrays]):
    """An undirected network with two sides, each with labels of its own.

    Args:
        links: Rows of ``(left, right)`` or ``(left, right, weight)``; a frame or an array of them;
            a matrix whose rows are the left side; a networkx or igraph graph with marked sides.
        columns: Which columns are the ``left``, ``right`` and ``weight``, where their names do
            not tell.
        weight: The attribute or column that holds the weights, or ``None`` to leave them out.
        negative: ``"drop"`` leaves out what has a negative weight, which is otherwise an error.

    >>> BipartiteNetwork([(1, 1), (1, 2), ("bee", 2, 0.5)])
    <BipartiteNetwork: 2 left nodes, 2 right nodes, 3 links>
    """

    _KIND = "bipartite"
    _LABELS = ("left", "right")
    _WALK = walks.BIPARTITE

    left: Labels
    """The labels of the left side."""
    right: Labels
    """The labels of the right side."""
    _order: Ids | None = None

    def __init__(
        self,
        links: Any,
        *,
        columns: Columns | None = None,
        weight: Hashable = "weight",
        negative: Literal["error", "drop"] = "error",
    ) -> None:
        content = self._take(links, columns, weight, negative)
        rows = content.rows
        left, right = rows.columns
        weights = rows.checked_weights("link")
        arrays = BipartiteArrays(len(left.labels), len(right.labels), left.ids, right.ids, weights)
        self._set(arrays, left=left.labels, right=right.labels)
        self.names.update(content.names)
        self._order = content.order
        self._require_nodes()

    @property
    def num_nodes(self) -> int:
        """The number of nodes on both sides together."""
        return len(self.left) + len(self.right)

    @property
    def num_links(self) -> int:
        """The number of links as given: a repeated link counts each time."""
        return len(self._arrays.left)

    def _counts(self) -> dict[str, int]:
        return {"left node": len(self.left), "right node": len(self.right), "link": self.num_links}

    def _states(self, options: Mapping[str, Any], ids: Unlabelled) -> States:
        labels = self.left + self.right
        return States("side", *ids, labels, (), self.names, len(self.left), order=self._order)

    def _table(self) -> TableForm:
        num_left, _, left, right, weights = self._arrays
        labelled = {"left": (self.left, left), "right": (self.right, right)}
        return TableForm(labelled, {"weight": weights}, [left, right + num_left])

    @classmethod
    def _read_arrays(
        cls, reader: ArrayReader, stored: Stored, counts: Mapping[str, int]
    ) -> BipartiteArrays:
        left = reader.ids(stored["left"], counts["left"])
        right = reader.ids(stored["right"], counts["right"], len(left))
        weights = reader.weights(stored["weights"], len(left))
        return BipartiteArrays(counts["left"], counts["right"], left, right, weights)

    @walk_method(*_WALK)
    def flow(
        self,
        *,
        coded: Literal["both", "left"] = walks.CODED.default,
        regularization: float = walks.REGULARIZATION.default,
        variable_markov_time: bool = walks.VARIABLE_MARKOV_TIME.default,
        damping: float = walks.DAMPING.default,
        weight_threshold: float = walks.WEIGHT_THRESHOLD.default,
        threads: int | None = None,
    ) -> Flow:
        """The flow of a random walk between the sides."""
        return self._flow(locals())

    def largest_component(self) -> Self:
        """The largest part that links of positive weight connect.

        >>> BipartiteNetwork([("a", 1), ("b", 2), ("c", 2)]).largest_component().left
        ('b', 'c')
        """
        num_left, _, lefts, rights, weights = self._arrays
        live = weights > 0
        keep = largest(self.num_nodes, lefts[live], rights[live] + num_left)
        left, left_id = select(self.left, keep[:num_left])
        right, right_id = select(self.right, keep[num_left:])
        rows = keep[lefts] & keep[rights + num_left]
        arrays = BipartiteArrays(
            len(left), len(right), left_id[lefts[rows]], right_id[rights[rows]], weights[rows]
        )
        return self._part(arrays, left=left, right=right)
