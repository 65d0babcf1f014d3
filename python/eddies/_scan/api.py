"""The one entry to every kind of scan."""

from collections.abc import Hashable, Iterable
from itertools import islice
from typing import Any, Literal, TypeAlias, overload

import numpy as np

from eddies._data import Hypergraph
from eddies._data.convert import unweighted_hypergraph, weighted
from eddies._errors import InputError
from eddies._flow import FlowLike
from eddies._options import objectives, show, thread_count
from eddies._options.objectives import CONTINUOUS, LINEARIZED, OBJECTIVE
from eddies._options.search import EFFORT, SEED, TRIALS, TWO_LEVEL, Effort
from eddies._runtime.progress import Progress
from eddies._runtime.workers import ExecutorLike
from eddies._scan.grid import PercolationScan, scan_grid
from eddies._scan.result import Scan
from eddies._scan.sweep import Sweep
from eddies._search.metadata import Metadata

_Values: TypeAlias = float | Iterable[float] | None
_Sizes: TypeAlias = int | Iterable[int]

MAX_VALUES = 10_000


@overload
def scan(
    flow: FlowLike,
    *,
    markov_time: _Values = None,
    size_bias: _Values = None,
    relax_rate: _Values = None,
    type_information: _Values = None,
    relax_limit: _Values = None,
    regularization: _Values = None,
    damping: _Values = None,
    weight_threshold: _Values = None,
    metadata_rate: _Values = None,
    entropy_correction: _Values = None,
    metadata: Metadata | None = None,
    objective: Literal["map", "stability"] = OBJECTIVE.default,
    continuous: bool = CONTINUOUS.default,
    linearized: bool = LINEARIZED.default,
    trials: int = TRIALS.default,
    seed: int | None = SEED.default,
    effort: Effort = EFFORT.default,
    two_level: bool = TWO_LEVEL.default,
    threads: int | None = None,
    executor: ExecutorLike | None = None,
    progress: Progress = None,
    weight: Hashable = "weight",
) -> Scan: ...
@overload
def scan(
    flow: Hypergraph,
    *,
    min_size: _Sizes,
    shared: _Sizes | None = None,
    threads: int | None = None,
    executor: ExecutorLike | None = None,
    progress: Progress = None,
) -> PercolationScan: ...
@overload
def scan(
    flow: Hypergraph,
    *,
    max_size: _Sizes,
    fraction: float | Iterable[float],
    threads: int | None = None,
    executor: ExecutorLike | None = None,
    progress: Progress = None,
) -> PercolationScan: ...
def scan(
    flow: FlowLike,
    *,
    markov_time: _Values = None,
    size_bias: _Values = None,
    relax_rate: _Values = None,
    type_information: _Values = None,
    relax_limit: _Values = None,
    regularization: _Values = None,
    damping: _Values = None,
    weight_threshold: _Values = None,
    metadata_rate: _Values = None,
    entropy_correction: _Values = None,
    metadata: Metadata | None = None,
    min_size: _Sizes | None = None,
    shared: _Sizes | None = None,
    max_size: _Sizes | None = None,
    fraction: _Values = None,
    objective: Literal["map", "stability"] = OBJECTIVE.default,
    continuous: bool = CONTINUOUS.default,
    linearized: bool = LINEARIZED.default,
    trials: int = TRIALS.default,
    seed: int | None = SEED.default,
    effort: Effort = EFFORT.default,
    two_level: bool = TWO_LEVEL.default,
    threads: int | None = None,
    executor: ExecutorLike | None = None,
    progress: Progress = None,
    weight: Hashable = "weight",
) -> Scan | PercolationScan:
    """Search at each value of a parameter, and mark the scales that can be trusted.

    Give a list for one of ``markov_time``, ``size_bias``, ``relax_rate``, ``type_information``,
    ``relax_limit``, ``regularization``, ``damping``, ``weight_threshold``, ``metadata_rate`` and
    ``entropy_correction``.
    A single number holds that parameter fixed. With no list, a range of Markov times is scanned.
    Every value's winner is scored at all the other values, and each value keeps the best.

    ``objective`` is ``"map"`` for the map equation or ``"stability"`` for Markov stability. The
    other options are those of ``find_modules`` and ``find_stable_modules``.

    With ``min_size`` and ``shared``, or ``max_size`` and ``fraction``, a hypergraph is percolated
    at every combination of the settings instead, which gives a ``PercolationScan``.

    >>> import eddies
    >>> groups = [range(i, i + 5) for i in range(0, 30, 5)]
    >>> ties = [(i, (i + 7) % 30) for i in range(0, 30, 5)]
    >>> ring = eddies.Hypergraph(groups + ties, weights=[5] * 6 + [1] * 6)
    >>> result = eddies.scan(ring, markov_time=[0.5, 1, 2], two_level=True)
    >>> [scale.partition.num_modules for scale in result.robust_scales]
    [6]
    """
    threads = thread_count(threads)
    OBJECTIVE.check(objective)
    flow = weighted(flow, weight)
    parameters = _given(
        markov_time=markov_time,
        size_bias=size_bias,
        relax_rate=relax_rate,
        type_information=type_information,
        relax_limit=relax_limit,
        regularization=regularization,
        damping=damping,
        weight_threshold=weight_threshold,
        metadata_rate=metadata_rate,
        entropy_correction=entropy_correction,
    )
    if grid := _given(min_size=min_size, shared=shared, max_size=max_size, fraction=fraction):
        changed = objective != OBJECTIVE.default or continuous or linearized
        if parameters or changed or metadata is not None:
            raise InputError(f"a scan of {', '.join(grid)} percolates, and takes no flow options")
        axes = {name: _listed(name, values) for name, values in grid.items()}
        return scan_grid(unweighted_hypergraph(flow), axes, threads, executor, progress)

    lists = [name for name, values in parameters.items() if _is_list(values)]
    if len(lists) > 1:
        raise InputError(f"scan one parameter at a time, not {' and '.join(lists)}")
    if not lists and markov_time is not None:
        raise InputError("there is nothing to scan: give a list, as in markov_time=[0.5, 1, 2]")
    parameter = lists[0] if lists else "markov_time"
    options = {"objective": objective, "continuous": continuous, "linearized": linearized}
    values = parameters.pop(parameter, _default_times(objectives.named(**options)))
    listed = _listed(parameter, values)
    sweep = Sweep(flow, parameter, listed, parameters | options, metadata, threads)
    return sweep.run(
        executor, progress, trials=trials, seed=seed, two_level=two_level, effort=effort
    )


def _given(**options: object) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value is not None}


def _is_list(values: object) -> bool:
    return (
        isinstance(values, Iterable)
        and not isinstance(values, str | bytes)
        and getattr(values, "ndim", 1) > 0
    )


def _listed(name: str, given: Any) -> list[Any]:
    values = list(islice(given, MAX_VALUES + 1)) if _is_list(given) else [given]
    if not 0 < len(values) <= MAX_VALUES:
        raise InputError(f"{name} must list from 1 to {MAX_VALUES:,} values, not {show(given)}")
    return values


def _default_times(objective: objectives.Objective) -> list[float]:
    low, high = objective.scan_times
    return [float(f"{time:.3g}") for time in np.geomspace(low, high, 19)]
