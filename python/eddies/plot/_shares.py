"""How any kind of result shares out each node among groups."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any, NamedTuple, Self, TypeAlias

import numpy as np

from eddies._arrays import NONE, Floats, Ids
from eddies._errors import InputError
from eddies._labels import encode, positions
from eddies._options import show
from eddies._results.cover import Cover
from eddies._results.partition import Partition, Solution, measures, solution_of
from eddies._results.partition.hierarchy import Level
from eddies._results.partition.nodes import plain_keys
from eddies.plot._identity import Identity, given_title
from eddies.plot._names import shortened
from eddies.plot._style import colour_of

Grouping: TypeAlias = Partition | Cover | Mapping[Any, Hashable]

_LEAST = 1e-100
"""Added to every flow, so that a node without any is shared out equally."""


class Shares(NamedTuple):
    """A row for each group that a node is in, sorted by node. Groups are numbered from 0."""

    labels: Sequence[Hashable]
    nodes: Ids
    groups: Ids
    amounts: Floats
    """The node's flow in the group where that is known, and else an equal part of 1."""
    colours: Sequence[str] = ()
    titles: Callable[[Ids], list[str]] = shortened
    """What to call some of the groups."""
    is_by_flow: bool = False

    @classmethod
    def of(cls, result: Grouping | None, level: Level) -> Self:
        if isinstance(result, Partition):
            return cls._of_partition(solution_of(result), level)
        if isinstance(result, Mapping):
            names, groups = encode(list(result.values()), "module")
            ranks = np.argsort(np.argsort(-np.bincount(groups), kind="stable"))
            colours = [*map(colour_of, ranks.tolist())]
            nodes, ones = np.arange(len(groups), dtype=np.uint32), np.ones(len(groups))
            titles = np.array([*map(given_title, names)], object)
            return cls([*result], nodes, groups, ones, colours, lambda at: shortened(titles[at]))
        cover = Cover([]) if result is None else result
        if not isinstance(cover, Cover):
            raise InputError(
                f"expected a Partition, a Cover or {{node: module}}, not {show(cover)}"
            )
        nodes, groups = cover._members.pairs()
        colours = [*map(colour_of, range(len(cover)))]
        rows = cover.nodes, nodes, groups, 1 / np.bincount(nodes)[nodes], colours
        return cls(*rows, lambda at: [f"Community {it + 1}" for it in at]).among(cover.nodes)

    @classmethod
    def _of_partition(cls, solution: Solution, level: Level) -> Self:
        states, labels, identity = solution.states, plain_keys(solution.states), Identity(solution)
        rows = measures.memberships(states.nodes, solution.at_level(level))
        kept = (rows.nodes < len(labels)) & (np.bincount(rows.row_of, states.has_flow) > 0)
        flows = np.bincount(rows.row_of, identity.amounts)[kept] + _LEAST
        modules, groups = np.unique(rows.modules[kept], return_inverse=True)
        return cls(
            labels,
            rows.nodes[kept],
            groups.astype(np.uint32),
            flows.astype(np.float64),
            [identity.colours[module] for module in modules.tolist()],
            lambda at: identity.titles(modules[at].tolist()),
            identity.is_by_flow,
        )

    def by_nodes(self) -> Self:
        """The shares with an amount of 1 for each node."""
        totals = np.bincount(self.nodes, self.amounts)
        return self._replace(amounts=self.amounts / totals[self.nodes])

    def among(self, labels: Sequence[Hashable]) -> Self:
        """The same shares, with nodes numbered by their place in ``labels``."""
        places = positions(self.labels, labels)[self.nodes]
        if (places == NONE).any():
            stray = show(self.labels[self.nodes[places.argmax()]])
            raise InputError(f"the result has the node {stray}, which the picture's data lacks")
        order = np.argsort(places, kind="stable")
        groups, amounts = self.groups[order], self.amounts[order]
        return self._replace(labels=labels, nodes=places[order], groups=groups, amounts=amounts)

    def counts(self) -> np.ndarray:
        """The number of groups that each node is in."""
        return np.bincount(self.nodes, minlength=len(self.labels))
