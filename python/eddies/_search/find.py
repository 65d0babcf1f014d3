"""The two searches."""

from eddies._flow import FlowLike, as_flow
from eddies._options import documented, objectives, search, thread_count
from eddies._options.objectives import (
    CONTINUOUS,
    LINEARIZED,
    MARKOV_TIME,
    TYPE_INFORMATION,
    MapEquation,
    Objective,
    Stability,
)
from eddies._options.search import SEED, TRIALS, TWO_LEVEL
from eddies._results.partition import Assignments, Partition, tree_of
from eddies._runtime.progress import Progress
from eddies._runtime.workers import ExecutorLike
from eddies._search.spread import Task, run_tasks
from eddies._search.trials import Search


@documented(*objectives.ALL, *search.ALL)
def find_modules(
    flow: FlowLike,
    *,
    trials: int = TRIALS.default,
    seed: int | None = SEED.default,
    two_level: bool = TWO_LEVEL.default,
    markov_time: float = MARKOV_TIME.default,
    continuous: bool = CONTINUOUS.default,
    type_information: float = TYPE_INFORMATION.default,
    initial: Assignments | None = None,
    threads: int | None = None,
    executor: ExecutorLike | None = None,
    progress: Progress = None,
) -> Partition:
    """Find the nested modules with the shortest codelength under the map equation.

    Args:
        flow: A flow, or data, which stands for its default flow.
        initial: A partition to start from, written as for ``codelength``.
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
        markov_time=markov_time, continuous=continuous, type_information=type_information
    )
    return _find(flow, objective, trials, seed, two_level, initial, threads, executor, progress)


@documented(*Stability.OPTIONS)
def find_stable_modules(
    flow: FlowLike,
    *,
    markov_time: float = MARKOV_TIME.default,
    linearized: bool = LINEARIZED.default,
    trials: int = TRIALS.default,
    seed: int | None = SEED.default,
    initial: Assignments | None = None,
    threads: int | None = None,
    executor: ExecutorLike | None = None,
    progress: Progress = None,
) -> Partition:
    """Find the modules with the highest Markov stability.

    These are the modules that a continuous-time walker is most likely to be in still, beyond
    chance, after ``markov_time``. Options not listed here are those of ``find_modules``.

    >>> import eddies
    >>> links = [(1, 2), (2, 3), (3, 1), (3, 4), (4, 5), (5, 6), (6, 4)]
    >>> round(eddies.find_stable_modules(eddies.Network(links), linearized=True).stability, 4)
    0.3571
    """
    objective = Stability(markov_time=markov_time, linearized=linearized)
    return _find(flow, objective, trials, seed, True, initial, threads, executor, progress)


def _find(
    source: FlowLike,
    objective: Objective,
    trials: int,
    seed: int | None,
    two_level: bool,
    initial: Assignments | None,
    threads: int | None,
    executor: ExecutorLike | None,
    progress: Progress,
) -> Partition:
    threads = thread_count(threads)
    flow = as_flow(source, threads)
    asked = Search.checked(flow, objective, trials, seed, two_level)
    if initial is not None:
        asked = asked._replace(initial=tree_of(initial, flow._states, "initial"))
    [outcome] = run_tasks(flow._model, [Task({}, asked)], threads, executor, progress)
    return asked.partition(flow, outcome)
