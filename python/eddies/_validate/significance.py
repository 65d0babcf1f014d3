"""Test a partition against randomised data."""

import numpy as np

from eddies import _core
from eddies._options import documented, thread_count
from eddies._options.search import SEED, THREADS
from eddies._options.validation import SAMPLES
from eddies._results.partition import Partition, solution_of
from eddies._results.significance import Significance
from eddies._runtime.progress import Progress
from eddies._runtime.workers import ExecutorLike
from eddies._search.aggregate import on_aggregate
from eddies._validate.samples import each_sample, expect_partition


@documented(SAMPLES, SEED, THREADS)
def significance(
    partition: Partition,
    *,
    samples: int = SAMPLES.default,
    seed: int | None = SEED.default,
    threads: int | None = None,
    executor: ExecutorLike | None = None,
    progress: Progress = None,
) -> Significance:
    """Whether the modules are stronger than those that the same search finds in random data.

    The random data keeps degrees, hyperedge sizes, sides, direction and layers. Where the weights
    of links are counts, it keeps each node's total weight in place of its degree.

    Args:
        partition: A result of a search, or of ``evaluate``.
        executor: A ``concurrent.futures`` executor or a Dask ``Client`` to run the samples on.
        progress: Whether to show a bar, or a function of the samples done and their total.

    >>> import eddies
    >>> partition = eddies.find_modules(eddies.generate.modular_hypergraph(100, 4).data, trials=2)
    >>> eddies.significance(partition, samples=19).p_value
    0.05
    """
    expect_partition(partition, "significance")
    drawn, samples = SEED.check(seed), SAMPLES.check(samples)
    tested = on_aggregate(partition, thread_count(threads)) or partition
    scores = each_sample(_null_score, tested, samples, drawn, threads, executor, progress)
    kept = _core.checks.null_model(solution_of(tested).walk.model.sampled[0])
    return Significance(partition, np.array(scores), kept, drawn)


def _null_score(sampling: _core.checks.Sampling, number: int, job: _core.Job) -> float:
    return sampling.null_score(number, job)
