"""What a flow holds. This is its interface for the rest of the package."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from eddies import _core
from eddies._arrays import Tree
from eddies._errors import ConvergenceWarning, InputError, warn
from eddies._flow.model import Model
from eddies._flow.states import States
from eddies._options.objectives import Objective

if TYPE_CHECKING:
    from eddies._data.base import Data


class Walk:
    """A walk's data, model and states. Its links are built when something needs them."""

    def __init__(self, data: Data[Any], options: Mapping[str, object], states: States) -> None:
        self.data, self.model, self.states = data, Model(data._structure, options), states
        self._verified: _core.Flow | None = None

    @classmethod
    def built(cls, data: Data[Any], options: Mapping[str, object], threads: int | None) -> Walk:
        """A new walk, whose states follow from its links."""
        model = Model(data._structure, options)
        core = model.core(threads)
        states = data._states(model.options, (core.nodes(), core.tags(), core.has_flow()))
        walk = cls(data, options, states)
        walk.model, walk._verified = model, core
        if core.is_at_rest:
            warn("the data has no links, so a walker stays where it is and each node is a module")
        if not core.converged:
            cure = "regularization" if "regularization" in model.options else "teleportation"
            warn(
                f"the visit rates had not settled after {core.iterations:,} iterations (the last "
                f"changed them by {core.residual:.1e}); a larger {cure} settles sooner",
                ConvergenceWarning,
            )
        return walk

    def __reduce__(self) -> tuple[object, ...]:
        return Walk, (self.data, self.model.options, self.states)

    @property
    def core(self) -> _core.Flow:
        """The flow in the extension."""
        if self._verified is None:
            core = self.model.core()
            if not (
                np.array_equal(core.nodes(), self.states.nodes)
                and np.array_equal(core.tags(), self.states.tags)
            ):
                raise InputError("the saved states do not match the flow of the saved data")
            self._verified = core
        return self._verified

    def score(self, objective: Objective, tree: Tree, threads: int | None = None) -> float:
        return objective.on(self.core).score(objective.settings(), [tree], _core.Job(threads))[0]

    def canonical(self, tree: Tree) -> Tree:
        """The tree without empty modules, in depth-first order, with siblings by falling flow."""
        return Tree(*self.core.canonical(tree))

    def release(self) -> None:
        """Free the links until they are next needed."""
        self._verified = None
        self.model.release()
