"""How much better a multilayer network's modules fit its flow than a flow that ignores layers."""

import math
from typing import Any

from eddies import _core
from eddies._data.convert import as_flow
from eddies._errors import InputError
from eddies._flow import FlowLike, Walk, walk_of
from eddies._options.objectives import MapEquation
from eddies._results.partition.solution import Solution

_NO_LAYERS: dict[str, Any] = {"relax_rate": 1.0, "relax_limit": None, "similarity": False}


def persistence(solution: Solution, baseline: FlowLike | None) -> float:
    walks = _walk(solution, baseline), solution.walk
    other, own = (_core.measure.persistence(it.core, solution.tree, _core.Job()) for it in walks)
    return own / other - 1 if other > 0 else math.nan


def compression(solution: Solution, baseline: FlowLike | None) -> float:
    objective = MapEquation.like(solution.objective)
    other = _walk(solution, baseline).score(objective, solution.tree)
    return 1 - solution.score_under(objective) / other if other else 0.0


def _walk(solution: Solution, baseline: FlowLike | None) -> Walk:
    if not solution.is_multilayer_network:
        raise InputError("the gains compare two flows on a MultilayerNetwork")
    if baseline is None and solution.flow.options["relax_rate"] is None:
        raise InputError("a network with inter-layer links has no default baseline; pass one")
    other = walk_of(as_flow(solution.flow, **_NO_LAYERS) if baseline is None else as_flow(baseline))
    if not other.states.same_as(solution.states):
        raise InputError("baseline must have the same states as the partition's flow")
    return other
