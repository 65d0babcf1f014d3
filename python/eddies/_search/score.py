"""Score a partition that is given."""

from collections.abc import Hashable
from typing import Literal

from eddies._data.convert import as_flow, weighted
from eddies._flow import FlowLike, states_of, walk_of
from eddies._options import objectives
from eddies._options.objectives import (
    BARBER,
    CONTINUOUS,
    ENTROPY_CORRECTION,
    LINEARIZED,
    MARKOV_TIME,
    METADATA_RATE,
    OBJECTIVE,
    RESOLUTION,
    TYPE_INFORMATION,
    MapEquation,
    Stability,
)
from eddies._results.partition import Assignments, Partition, Solution, named_tree_of, tree_of
from eddies._search.metadata import Metadata, with_metadata


def codelength(
    flow: FlowLike,
    assignments: Assignments,
    *,
    markov_time: float = MARKOV_TIME.default,
    continuous: bool = CONTINUOUS.default,
    type_information: float = TYPE_INFORMATION.default,
    weight: Hashable = "weight",
    metadata: Metadata | None = None,
    metadata_rate: float = METADATA_RATE.default,
    entropy_correction: float = ENTROPY_CORRECTION.default,
) -> float:
    """The map equation of a partition or a hierarchy, in bits.

    ``assignments`` maps each state to a path (a tuple, top module first) or to a plain module
    label. A physical node stands for all its states, and states without flow may be left out.
    A ``Partition``, a list of groups or an array with a module for each node will do too. The
    options are those of ``find_modules``.

    >>> import eddies
    >>> pairs = eddies.Network([("a", "b"), ("c", "d")])
    >>> eddies.codelength(pairs, {"a": 1, "b": 1, "c": 2, "d": 2})
    1.0
    """
    objective = MapEquation(
        markov_time=markov_time,
        continuous=continuous,
        type_information=type_information,
        metadata_rate=metadata_rate,
        entropy_correction=entropy_correction,
    )
    flow = as_flow(weighted(flow, weight))
    objective.check_walk(flow.options)
    coding = with_metadata(objective, metadata, states_of(flow))
    return walk_of(flow).score(coding, tree_of(assignments, flow))


def stability(
    flow: FlowLike,
    assignments: Assignments,
    *,
    markov_time: float = MARKOV_TIME.default,
    linearized: bool = LINEARIZED.default,
    resolution: float | None = RESOLUTION.default,
    barber: bool = BARBER.default,
    weight: Hashable = "weight",
) -> float:
    """The Markov stability of a partition, or of a hierarchy's leaf modules.

    ``assignments`` is as for ``codelength``, the options as for ``find_stable_modules``.

    >>> import eddies
    >>> pairs = eddies.Network([("a", "b"), ("c", "d")])
    >>> eddies.stability(pairs, [{"a", "b"}, {"c", "d"}], linearized=True)
    0.5
    """
    objective = Stability(
        markov_time=markov_time, linearized=linearized, resolution=resolution, barber=barber
    )
    flow = as_flow(weighted(flow, weight))
    objective.check_walk(flow.options)
    return walk_of(flow).score(objective, tree_of(assignments, flow))


def evaluate(
    flow: FlowLike,
    assignments: Assignments,
    *,
    objective: Literal["map", "stability"] = OBJECTIVE.default,
    markov_time: float = MARKOV_TIME.default,
    continuous: bool = CONTINUOUS.default,
    linearized: bool = LINEARIZED.default,
    resolution: float | None = RESOLUTION.default,
    barber: bool = BARBER.default,
    type_information: float = TYPE_INFORMATION.default,
    weight: Hashable = "weight",
    metadata: Metadata | None = None,
    metadata_rate: float = METADATA_RATE.default,
    entropy_correction: float = ENTROPY_CORRECTION.default,
) -> Partition:
    """Given assignments as a ``Partition``, to get their tables, measures, files and pictures.

    Nothing is searched for. The modules are renumbered by falling flow, and their labels
    become their ``module_names``. ``assignments`` is as for ``codelength``. A ``resolution`` and
    ``barber`` imply ``objective="stability"``.

    >>> import eddies
    >>> path = eddies.Network([("a", "b"), ("b", "c")])
    >>> eddies.evaluate(path, {"a": "x", "b": "y", "c": "y"}).module_table()["flow"].to_list()
    [0.75, 0.25]
    """
    is_modularity = resolution is not None or BARBER.check(barber)
    chosen = objectives.named(
        objective=Stability.NAME if is_modularity else objective,
        markov_time=markov_time,
        continuous=continuous,
        linearized=linearized,
        resolution=resolution,
        barber=barber,
        type_information=type_information,
        metadata_rate=metadata_rate,
        entropy_correction=entropy_correction,
    )
    flow = as_flow(weighted(flow, weight))
    chosen.check_walk(flow.options)
    chosen = with_metadata(chosen, metadata, states_of(flow))
    tree, names = named_tree_of(assignments, flow)
    return Partition(Solution(flow, tree, chosen, walk_of(flow).score(chosen, tree)).renamed(names))
