"""The two searches."""

from collections.abc import Hashable, Mapping

from eddies._data.convert import as_flow, weighted
from eddies._errors import warn
from eddies._flow import Flow, FlowLike, states_of, walk_of
from eddies._options import documented, objectives, search, thread_count
from eddies._options.objectives import (
    BARBER,
    CONTINUOUS,
    ENTROPY_CORRECTION,
    LINEARIZED,
    MARKOV_TIME,
    METADATA_RATE,
    RESOLUTION,
    TYPE_INFORMATION,
    MapEquation,
    Objective,
    Stability,
)
from eddies._options.search import (
    EFFORT,
    MAX_SIZE,
    MIN_SIZE,
    NUM_MODULES,
    SEED,
    TRIALS,
    TWO_LEVEL,
    Effort,
)
from eddies._results.partition import Assignments, Partition
from eddies._results.partition.assignments import fixed_tree_of, partial_tree_of
from eddies._runtime.progress import Progress
from eddies._runtime.workers import ExecutorLike
from eddies._search.metadata import Metadata, with_metadata
from eddies._search.spread import Task, run_tasks
from eddies._search.trials import Search


@documented(*objectives.ALL, *search.ALL)
def find_modules(
    flow: FlowLike,
    *,
    trials: int = TRIALS.default,
    seed: int | None = SEED.default,
    effort: Effort = EFFORT.default,
    two_level: bool = TWO_LEVEL.default,
    markov_time: float = MARKOV_TIME.default,
    continuous: bool = CONTINUOUS.default,
    type_information: float = TYPE_INFORMATION.default,
    metadata: Metadata | None = None,
    metadata_rate: float = METADATA_RATE.default,
    entropy_correction: float = ENTROPY_CORRECTION.default,
    initial: Assignments | None = None,
    num_modules: int | None = NUM_MODULES.default,
    max_size: int | None = MAX_SIZE.default,
    min_size: int | None = MIN_SIZE.default,
    fixed: Assignments | None = None,
    threads: int | None = None,
    executor: ExecutorLike | None = None,
    progress: Progress = None,
    weight: Hashable = "weight",
) -> Partition:
    """Find the nested modules with the shortest codelength under the map equation.

    Args:
        flow: A flow; or data or another library's graph, which stands for its default flow.
        weight: The attribute that holds such a graph's weights, or ``None`` to leave them out.
        metadata: ``{node: category}``, or a category for each node in the data's order. The code
            then also names the category of each visit, which favours modules of like nodes. A key
            may be a state. Nodes without a category share one.
        initial: A partition to start from, written as for ``codelength``. The search places
            the states that it leaves out.
        fixed: Modules for some states, written like ``initial``. States with equal labels share
            a leaf module, and states with different labels share no module.
        threads: The number of threads; by default every core, or one for each executor task.
        executor: A ``concurrent.futures`` executor or a Dask ``Client`` to run the trials on.
        progress: Whether to show a bar, or a function of the trials done and their total.
            By default long work shows a bar in terminals and notebooks.

    >>> import eddies
    >>> edges = [["a", "b", "c"], ["a", "b", "c"], ["c", "d"], ["d", "e", "f"]]
    >>> eddies.find_modules(eddies.Hypergraph(edges)).num_modules
    2
    """
    objective = MapEquation(
        markov_time=markov_time,
        continuous=continuous,
        type_information=type_information,
        metadata_rate=metadata_rate,
        entropy_correction=entropy_correction,
    )
    options = {"trials": trials, "seed": seed, "effort": effort, "two_level": two_level}
    limits = {"num_modules": num_modules, "max_size": max_size, "min_size": min_size}
    flow = as_flow(weighted(flow, weight), thread_count(threads))
    coding = with_metadata(objective, metadata, states_of(flow))
    return _find(flow, coding, options | limits, initial, fixed, threads, executor, progress)


@documented(*Stability.OPTIONS, EFFORT, *search.LIMITS)
def find_stable_modules(
    flow: FlowLike,
    *,
    markov_time: float = MARKOV_TIME.default,
    linearized: bool = LINEARIZED.default,
    resolution: float | None = RESOLUTION.default,
    barber: bool = BARBER.default,
    trials: int = TRIALS.default,
    seed: int | None = SEED.default,
    effort: Effort = EFFORT.default,
    initial: Assignments | None = None,
    num_modules: int | None = NUM_MODULES.default,
    max_size: int | None = MAX_SIZE.default,
    min_size: int | None = MIN_SIZE.default,
    fixed: Assignments | None = None,
    threads: int | None = None,
    executor: ExecutorLike | None = None,
    progress: Progress = None,
    weight: Hashable = "weight",
) -> Partition:
    """Find the modules with the highest Markov stability.

    These are the modules that a continuous-time walker is most likely to be in still, beyond
    chance, after ``markov_time``. Options not listed here are those of ``find_modules``.

    >>> import eddies
    >>> links = [(1, 2), (2, 3), (3, 1), (3, 4), (4, 5), (5, 6), (6, 4)]
    >>> round(eddies.find_stable_modules(eddies.Network(links), linearized=True).stability, 4)
    0.3571
    """
    objective = Stability(
        markov_time=markov_time, linearized=linearized, resolution=resolution, barber=barber
    )
    options = {"trials": trials, "seed": seed, "effort": effort}
    limits = {"num_modules": num_modules, "max_size": max_size, "min_size": min_size}
    flow = as_flow(weighted(flow, weight), thread_count(threads))
    return _find(flow, objective, options | limits, initial, fixed, threads, executor, progress)


def _find(
    flow: Flow,
    objective: Objective,
    options: Mapping[str, object],
    initial: Assignments | None,
    fixed: Assignments | None,
    threads: int | None,
    executor: ExecutorLike | None,
    progress: Progress,
) -> Partition:
    threads = thread_count(threads)
    objective.check_walk(flow.options)
    groups = None if fixed is None else fixed_tree_of(fixed, states_of(flow))
    asked = Search.checked(flow, objective, groups, **options)
    if initial is not None:
        asked = asked._replace(initial=partial_tree_of(initial, states_of(flow), "initial"))
    [outcome] = run_tasks(walk_of(flow).model, [Task({}, asked)], threads, executor, progress)
    found = asked.partition(flow, outcome)
    if asked.num_modules is not None and found.num_modules != asked.num_modules:
        states = "states with flow" if fixed is None else "fixed modules and other states with flow"
        warn(
            f"num_modules is {asked.num_modules:,}, but the result has {found.num_modules:,}: "
            f"there are no more {states}"
        )
    return found
