"""The flow that users hold."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping
from typing import Any, Protocol, TypeAlias, TypeVar

import numpy as np

from eddies import _core as core
from eddies._arrays import Tree
from eddies._atomic import PathLike
from eddies._columns import label_column
from eddies._errors import ConvergenceWarning, InputError, warn
from eddies._flow.model import Model
from eddies._flow.states import States
from eddies._formats import save
from eddies._lazy import pl
from eddies._options import flag
from eddies._options.objectives import Objective


class Flow:
    """A random walk on some data: a visit rate for each state, and the flow between states.

    Make one with the data's ``flow`` method. Reuse it for any number of searches and scores.

    >>> import eddies
    >>> flow = eddies.Network([("a", "b"), ("b", "c")]).flow()
    >>> flow.visit_rates
    {'a': 0.25, 'b': 0.5, 'c': 0.25}
    """

    _data: Any
    _model: Model
    _states: States

    def __init__(self, data: Any, options: Mapping[str, object], threads: int | None) -> None:
        self._data = data
        self._model = Model(data._structure, options)
        built = self._model.core(threads)
        self._states = data._states(self.options, (built.nodes(), built.tags(), built.has_flow()))
        self._verified: core.Flow | None = built
        if built.is_at_rest:
            warn("the data has no links, so a walker stays where it is and each node is a module")
        if not built.converged:
            cure = "regularization" if "regularization" in self.options else "teleportation"
            warn(
                f"the visit rates had not settled after {built.iterations:,} iterations (the last "
                f"changed them by {built.residual:.1e}); a larger {cure} settles sooner",
                ConvergenceWarning,
            )

    @classmethod
    def _restored(cls, data: Any, options: Mapping[str, object], states: States) -> Flow:
        """A flow that was built once, and is built again only when something needs its links."""
        flow = cls.__new__(cls)
        flow._data, flow._model, flow._states = data, Model(data._structure, options), states
        flow._verified = None
        return flow

    def __reduce__(self) -> tuple[object, ...]:
        return Flow._restored, (self._data, self.options, self._states)

    @property
    def _core(self) -> core.Flow:
        """The flow in the extension."""
        if self._verified is None:
            built, states = self._model.core(), self._states
            if not (
                np.array_equal(built.nodes(), states.nodes)
                and np.array_equal(built.tags(), states.tags)
            ):
                raise InputError("the saved states do not match the flow of the saved data")
            self._verified = built
        return self._verified

    def _score(self, objective: Objective, tree: Tree, threads: int | None = None) -> float:
        return objective.on(self._core).score(objective.settings(), [tree], core.Job(threads))[0]

    def _release(self) -> None:
        """Free the links until they are next needed."""
        self._verified = None
        self._model.release()

    @property
    def data(self) -> Any:
        """The hypergraph or network that is walked on."""
        return self._data

    @property
    def options(self) -> dict[str, Any]:
        """The options of the walk, defaults included. Those of further models appear if set."""
        return dict(self._model.options)

    @property
    def states(self) -> list[Hashable]:
        """Every state, written as ``assignments`` takes it."""
        return self._states.keys()

    @property
    def visit_rates(self) -> dict[Hashable, float]:
        """Each state's visit rate."""
        return dict(zip(self.states, self._core.visits().tolist(), strict=True))

    @property
    def num_states(self) -> int:
        """The number of states, with or without flow."""
        return len(self._states)

    @property
    def num_nodes(self) -> int:
        """The number of physical nodes. Hyperedges do not count."""
        return self._states.num_nodes

    @property
    def nbytes(self) -> int:
        """The memory that the flow takes, in bytes."""
        return self._core.nbytes

    @property
    def expanded_size(self) -> int:
        """An upper bound on the rows that ``expand`` would return."""
        return self._core.expanded_size()

    @property
    def converged(self) -> bool:
        """Whether power iteration settled."""
        return self._core.converged

    def to_polars(self) -> pl.DataFrame:
        """A table of the states, with each one's visit rate as ``flow``."""
        return pl.DataFrame([*self._states.columns(), pl.Series("flow", self._core.visits())])

    def expand(self, *, weights: bool = False) -> pl.DataFrame:
        """Every directed link between two states, as ``source``, ``target`` and ``flow``.

        With ``weights=True`` the last column is ``weight``: the link's weight before power
        iteration. No search needs this table, which can be far larger than the flow.

        >>> import eddies
        >>> len(eddies.Hypergraph([["a", "b", "c"]]).flow().expand())
        6
        """
        sources, targets, values = self._core.expand(flag("weights", weights), core.Job())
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
        return f"<Flow on a {type(self._data).__name__}: {self.num_states:,} states; {options}>"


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

_as_data: Callable[[Any], Any]
_Converter = TypeVar("_Converter", bound=Callable[[Any], Any])


def converts_data(convert: _Converter) -> _Converter:
    """Register what turns an object into data. The kinds of data import this module."""
    global _as_data
    _as_data = convert
    return convert


def as_flow(source: FlowLike, threads: int | None = None, **options: object) -> Flow:
    """The flow that ``source`` stands for, with any ``options`` in place of its own."""
    if isinstance(source, Flow):
        return as_flow(source.data, threads, **(source.options | options)) if options else source
    data = _as_data(source)
    flow: Flow = data.flow(**options, **({} if threads is None else {"threads": threads}))
    return flow
