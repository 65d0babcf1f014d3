"""The two searches."""

from eddies._flow import FlowLike, as_flow
from eddies._objective import Objective
from eddies._options import thread_count
from eddies._partition import Assignments, Partition, tree_of
from eddies._progress import Progress
from eddies._search.spread import Task, run_tasks
from eddies._search.trials import Search
from eddies._workers import ExecutorLike


def find_modules(
    flow: FlowLike,
    *,
    trials: int = 10,
    seed: int | None = 0,
    two_level: bool = False,
    markov_time: float = 1.0,
    continuous: bool = False,
    type_information: float = 0.0,
    initial: Assignments | None = None,
    threads: int | None = None,
    executor: ExecutorLike | None = None,
    progress: Progress = None,
) -> Partition:
    """Find the nested modules with the shortest codelength under the map equation.

    Args:
        flow: A flow, or data, which stands for its default flow.
        trials: The number of independent searches. The best one is returned.
        seed: One seed gives one answer, wherever and on however many threads it runs.
            ``None`` draws a seed, which the result's ``settings`` show.
        two_level: Find modules without submodules.
        markov_time: Above 1 gives larger modules, below 1 smaller ones.
        continuous: Use the continuous-time walk over ``markov_time`` instead of scaled steps.
        type_information: For a ``BipartiteNetwork``, how much the code knows of the side that
            the walker is on, from 0 to 1 bit.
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
    objective = Objective.map_equation(markov_time, continuous, type_information)
    return _find(flow, objective, trials, seed, two_level, initial, threads, executor, progress)


def find_stable_modules(
    flow: FlowLike,
    *,
    markov_time: float = 1.0,
    linearized: bool = False,
    trials: int = 10,
    seed: int | None = 0,
    initial: Assignments | None = None,
    threads: int | None = None,
    executor: ExecutorLike | None = None,
    progress: Progress = None,
) -> Partition:
    """Find the modules with the highest Markov stability.

    These are the modules that a continuous-time walker is most likely to be in still, beyond
    chance, after ``markov_time``. ``linearized=True`` takes the first-order form, which is cheaper
    and equals modularity at time 1. The other options are those of ``find_modules``.

    >>> import eddies
    >>> links = [(1, 2), (2, 3), (3, 1), (3, 4), (4, 5), (5, 6), (6, 4)]
    >>> round(eddies.find_stable_modules(eddies.Network(links), linearized=True).stability, 4)
    0.3571
    """
    objective = Objective.stability(markov_time, linearized)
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
    search = Search.checked(flow, objective, trials, seed, two_level)
    if initial is not None:
        search = search._replace(initial=tree_of(initial, flow._states, "initial"))
    [outcome] = run_tasks(flow._model, [Task({}, search)], threads, executor, progress)
    return search.partition(flow, outcome)
