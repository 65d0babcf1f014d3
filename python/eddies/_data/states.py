"""Networks of states, several of which may belong to one physical node."""

from collections.abc import Hashable, Mapping
from typing import Any, Literal, NamedTuple, Self

import numpy as np

from eddies import _core
from eddies._arrays import NONE, Ids, LinkArrays
from eddies._data.forms import ArrayReader, Stored, TableForm
from eddies._data.linked import Unlayered, link_arrays, read_links
from eddies._errors import InputError
from eddies._flow import States, Unlabelled
from eddies._input import content_of, sequence_request
from eddies._input.forms.members import Paths
from eddies._input.forms.rows import Rows
from eddies._input.forms.weights import checked_weights
from eddies._input.objects.detect import object_rows
from eddies._input.request import Columns, Request
from eddies._labels import Labels, listed, select, used
from eddies._options import integer


class StateArrays(NamedTuple):
    """``links`` between states, and the physical node of each state."""

    links: LinkArrays
    num_nodes: int
    nodes: Ids


class StateNetwork(Unlayered[StateArrays]):
    """Links between states, as in a memory network. A node's states may join different modules.

    Args:
        states: ``{state: node}``, or rows of ``(state, node)``.
        links: Rows of ``(state, state)`` or ``(state, state, weight)``, in any form that
            ``Network`` takes.
        directed: Whether links are one-way.
        columns: Which columns of ``links`` are the ``source``, ``target`` and ``weight``.
        weight: The attribute or column that holds the weights, or ``None`` to leave them out.
        negative: ``"drop"`` leaves out what has a negative weight, which is otherwise an error.

    >>> StateNetwork({"ab": "b", "cb": "b", "ba": "a"}, [("ab", "ba"), ("ba", "ab")])
    <StateNetwork: 2 nodes, 3 states, 2 links, directed>
    """

    _KIND = "states"
    _LABELS = ("nodes", "states")

    states: Labels
    """The labels of the states."""

    def __init__(
        self,
        states: Any,
        links: Any,
        *,
        directed: bool = True,
        columns: Columns | None = None,
        weight: Hashable = "weight",
        negative: Literal["error", "drop"] = "error",
    ) -> None:
        rows = self._take(links, columns, weight, negative, directed=directed).rows
        if hasattr(states, "keys") and not hasattr(states, "columns"):
            states = list(states.items())
        if not isinstance(states, Rows):
            states = object_rows(states, ("state", "node"), Request(self.source))
        if states.weights is not None:
            raise InputError("states must be {state: node} or rows of (state, node)")
        state, node = states.columns
        node_of = node.ids[: len(state.labels)].copy()
        node_of[state.ids] = node.ids
        clashes = node_of[state.ids] != node.ids
        if clashes.any():
            raise InputError(f"state {state.show(int(clashes.argmax()))} belongs to two nodes")

        ends = [column.among(state.labels).ids for column in rows.columns]
        for column, ids in zip(rows.columns, ends, strict=True):
            if (ids == NONE).any():
                row = int(ids.argmax())
                raise InputError(
                    f"{rows.describe('link', row)} uses the undeclared state {column.show(row)}"
                )
        arrays = StateArrays(link_arrays(len(state.labels), ends, rows), len(node.labels), node_of)
        self._set(arrays, nodes=node.labels, states=state.labels)
        self._require_nodes()

    @classmethod
    def from_paths(
        cls, paths: Any, order: int = 2, weights: Any = None, *, columns: Columns | None = None
    ) -> Self:
        """The memory network of clickstreams, itineraries or other paths.

        A state is a tuple of the last ``order`` nodes of a path, or of fewer at its beginning, and
        belongs to the last of them. A link counts the paths that take its step.

        Args:
            paths: Sequences of nodes, or ``{path: weight}``. Or a file with one path a line; a
                frame with a column of lists; a frame with a row for each visit, under ``path``,
                ``node`` and perhaps ``time``.
            order: How many nodes a walker remembers, the current one included.
            weights: How often each path was taken.
            columns: Which columns are the ``path``, ``node``, ``time`` and ``weight``, where their
                names do not tell.

        >>> StateNetwork.from_paths([["home", "shop", "cart"], ["ad", "shop"]]).states
        (('home',), ('home', 'shop'), ('shop', 'cart'), ('ad',), ('ad', 'shop'))
        """
        order = integer("order", order, 1, 1000)
        request = sequence_request(paths, sequences="paths", columns=columns)
        with request.source.telling():
            content = content_of(paths, request)
            arrays, states = _memory_network(content.rows, order, weights)
        data = cls._from_arrays(arrays, nodes=content.rows.nodes.labels, states=states)
        data.source = content.source
        return data

    @property
    def _links(self) -> LinkArrays:
        return self._arrays.links

    @property
    def num_states(self) -> int:
        """The number of states."""
        return len(self.states)

    def _counts(self) -> dict[str, int]:
        return {"node": self.num_nodes, "state": self.num_states, "link": self.num_links}

    def _states(self, options: Mapping[str, Any], ids: Unlabelled) -> States:
        return States("state", *ids, self.nodes, self.states, self.names)

    def _table(self) -> TableForm:
        raise InputError("one table cannot hold states; write a .net file")

    @classmethod
    def _read_arrays(
        cls, reader: ArrayReader, stored: Stored, counts: Mapping[str, int]
    ) -> StateArrays:
        nodes, states = counts["nodes"], counts["states"]
        links = read_links(reader, stored["links"], states)
        return StateArrays(links, nodes, reader.ids(stored["nodes"], nodes, states))

    def largest_component(self) -> Self:
        """The most states that links of positive weight connect, with their nodes."""
        keep, _, links = self._largest()
        node_of = self._arrays.nodes[keep]
        nodes, node_id = select(self.nodes, used(self.num_nodes, node_of))
        arrays = StateArrays(links, len(nodes), node_id[node_of])
        return self._part(arrays, nodes=nodes, states=select(self.states, keep)[0])


def _memory_network(paths: Paths, order: int, weights: Any) -> tuple[StateArrays, Labels]:
    """The arrays of the states that the paths pass, and the states' labels."""
    count, (labels, visits) = len(paths.sizes), paths.nodes
    if weights is not None and paths.weights is not None:
        raise InputError("the paths have weights of their own, so weights cannot be given too")
    if isinstance(weights, Mapping):
        raise InputError(
            "weights must list a number for each path; or give {path: weight} as paths"
        )
    weights = paths.weights if weights is None else listed(weights, "weights")
    if weights is not None and len(weights) != count:
        raise InputError(f"there are {len(weights):,} weights for {count:,} paths")
    checked = checked_weights(weights, count, lambda at: f"path {at}")
    sizes = np.asarray(paths.sizes, np.uint32)
    memories, sources, targets, counts = _core.memory_network(sizes, visits, checked, order)
    nodes = np.array([memory[-1] for memory in memories], np.uint32)
    states = tuple(tuple(map(labels.__getitem__, memory)) for memory in memories)
    links = LinkArrays(len(states), sources, targets, counts, True)
    return StateArrays(links, len(labels), nodes), states
