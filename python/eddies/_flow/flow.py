"""The flow that users hold."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any, Protocol, TypeAlias

from eddies import _core as core
from eddies._atomic import PathLike
from eddies._columns import label_column
from eddies._flow.states import States
from eddies._flow.walk import Walk
from eddies._formats import save
from eddies._lazy import pl
from eddies._options import flag


class Flow:
    """A random walk on some data: a visit rate for each state, and the flow between states.

    Make one with the data's ``flow`` method. Reuse it for any number of searches and scores.

    >>> import eddies
    >>> flow = eddies.Network([("a", "b"), ("b", "c")]).flow()
    >>> flow.visit_rates
    {'a': 0.25, 'b': 0.5, 'c': 0.25}
    """

    def __init__(self, walk: Walk) -> None:
        """Not for users."""
        self._walk = walk

    @property
    def data(self) -> Any:
        """The hypergraph or network that is walked on."""
        return self._walk.data

    @property
    def options(self) -> dict[str, Any]:
        """The options of the walk, defaults included. Those of further models appear if set."""
        return dict(self._walk.model.options)

    @property
    def states(self) -> list[Hashable]:
        """Every state, written as ``assignments`` takes it."""
        return self._walk.states.keys()

    @property
    def visit_rates(self) -> dict[Hashable, float]:
        """Each state's visit rate."""
        return dict(zip(self.states, self._walk.core.visits().tolist(), strict=True))

    @property
    def num_states(self) -> int:
        """The number of states, with or without flow."""
        return len(self._walk.states)

    @property
    def num_nodes(self) -> int:
        """The number of physical nodes. Hyperedges do not count."""
        return self._walk.states.num_nodes

    @property
    def nbytes(self) -> int:
        """The memory that the flow takes, in bytes."""
        return self._walk.core.nbytes

    @property
    def expanded_size(self) -> int:
        """An upper bound on the rows that ``expand`` would return."""
        return self._walk.core.expanded_size()

    @property
    def converged(self) -> bool:
        """Whether power iteration settled."""
        return self._walk.core.converged

    def to_polars(self) -> pl.DataFrame:
        """A table of the states, with each one's visit rate as ``flow``."""
        return pl.DataFrame(
            [*self._walk.states.columns(), pl.Series("flow", self._walk.core.visits())]
        )

    def expand(self, *, weights: bool = False) -> pl.DataFrame:
        """Every directed link between two states, as ``source``, ``target`` and ``flow``.

        With ``weights=True`` the last column is ``weight``: the link's weight before power
        iteration. No search needs this table, which can be far larger than the flow.

        >>> import eddies
        >>> len(eddies.Hypergraph([["a", "b", "c"]]).flow().expand())
        6
        """
        sources, targets, values = self._walk.core.expand(flag("weights", weights), core.Job())
        states = label_column("state", self.states)
        return pl.DataFrame(
            {
                "source": states.gather(sources),
                "target": states.gather(targets),
                "weight" if weights else "flow": values,
            }
        )

    def save(self, path: PathLike) -> None:
        """Write the expanded network: a ``.net`` file for Infomap, or a table."""
        save(self, path)

    def __repr__(self) -> str:
        options = ", ".join(f"{name}={value!r}" for name, value in self.options.items())
        return (
            f"<Flow on a {type(self._walk.data).__name__}: {self.num_states:,} states; {options}>"
        )


class _HasFlow(Protocol):
    def flow(self) -> Flow: ...


class _Graph(Protocol):
    def is_directed(self) -> Any: ...


class _Shaped(Protocol):
    @property
    def shape(self) -> Any: ...


class _HasEdges(Protocol):
    @property
    def edges(self) -> Any: ...


FlowLike: TypeAlias = Flow | _HasFlow | _Graph | _Shaped | _HasEdges
"""A flow; or data, or another library's graph, which stands for its default flow."""


def walk_of(flow: Flow) -> Walk:
    """What a flow holds, for the rest of the package."""
    return flow._walk


def states_of(source: Flow | States) -> States:
    return source._walk.states if isinstance(source, Flow) else source
