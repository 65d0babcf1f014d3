"""The scikit-learn estimator. ``import eddies`` does not load this file."""

from __future__ import annotations

from typing import Any, Literal, Self

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from eddies._data import Network
from eddies._errors import InputError
from eddies._options import choice, integer
from eddies._options.search import Effort
from eddies._results.partition import Partition
from eddies._results.partition.hierarchy import MAIN, Level, check_level
from eddies._search import find_modules, find_stable_modules

try:
    from joblib import effective_n_jobs
    from sklearn.base import BaseEstimator, ClusterMixin
    from sklearn.neighbors import kneighbors_graph
    from sklearn.utils import check_random_state
    from sklearn.utils.validation import check_non_negative, validate_data
except ImportError as error:
    message = 'eddies.sklearn needs scikit-learn 1.6 or later: pip install "eddies[sklearn]"'
    raise ImportError(message, name="sklearn") from error

_NEIGHBOURS_TIME = 3.0
"""One step among nearest neighbours is short, and cuts a wide cluster into patches."""


class FlowClustering(ClusterMixin, BaseEstimator):  # type: ignore[misc]
    """Cluster samples by the modules of a random walk among them.

    Like other clusterers that work on a graph, it labels the samples that it is fitted to, and
    has no ``predict`` for new ones. It finds the number of clusters itself.

    Args:
        n_neighbors: How many nearest neighbours each sample is linked to. A link between mutual
            neighbours counts twice.
        affinity: ``"nearest_neighbors"`` for rows of features, or ``"precomputed"`` for a square
            matrix of similarities, dense or sparse. One that is not symmetric is directed.
        metric: The distance between rows of features, as ``sklearn.neighbors`` names it.
        objective: ``"map"`` for the map equation, or ``"stability"`` for linearized Markov
            stability.
        markov_time: The scale: longer times give larger clusters. By default it is 3 among
            nearest neighbours, and 1 for a precomputed affinity.
        n_clusters: Exactly this many clusters, if the data allows. They are the top modules.
        level: Which modules of the hierarchy are the clusters, without ``n_clusters``.
        trials: The number of quick searches, of which the best are combined.
        effort: How hard to search: ``"fast"``, ``"standard"`` or ``"thorough"``.
        random_state: A seed, a ``RandomState``, or ``None`` for NumPy's global one.
        n_jobs: The number of threads, as elsewhere in scikit-learn: -1 is every core.

    >>> from sklearn.datasets import make_blobs
    >>> X, _ = make_blobs(90, centers=[[0, 0], [10, 0], [0, 10]], random_state=0)
    >>> FlowClustering().fit(X).n_clusters_
    3
    """

    labels_: NDArray[np.int64]
    """Each sample's cluster, from 0. A sample without any link has one of its own."""
    n_clusters_: int
    """The number of clusters."""
    affinity_matrix_: Any
    """The sparse matrix that was walked on."""
    partition_: Partition
    """The whole result, whose nodes are the rows' numbers."""

    def __init__(
        self,
        n_neighbors: int = 15,
        *,
        affinity: Literal["nearest_neighbors", "precomputed"] = "nearest_neighbors",
        metric: Any = "euclidean",
        objective: Literal["map", "stability"] = "map",
        markov_time: float | None = None,
        n_clusters: int | None = None,
        level: Level = MAIN,
        trials: int = 10,
        effort: Effort = "standard",
        random_state: Any = 0,
        n_jobs: int | None = None,
    ) -> None:
        self.n_neighbors = n_neighbors
        self.affinity = affinity
        self.metric = metric
        self.objective = objective
        self.markov_time = markov_time
        self.n_clusters = n_clusters
        self.level = level
        self.trials = trials
        self.effort = effort
        self.random_state = random_state
        self.n_jobs = n_jobs

    def fit(self, X: Any, y: object = None) -> Self:
        """Find the clusters of the rows of ``X``. ``y`` is ignored."""
        affinity = choice("affinity", self.affinity, ("nearest_neighbors", "precomputed"))
        objective = choice("objective", self.objective, ("map", "stability"))
        level = check_level(self.level)
        X = validate_data(self, X, accept_sparse="csr", dtype=np.float64, ensure_min_samples=2)
        is_given = affinity == "precomputed"
        matrix = self._checked(X) if is_given else self._neighbours(X)
        time = 1.0 if is_given else _NEIGHBOURS_TIME
        options: dict[str, Any] = {
            "markov_time": time if self.markov_time is None else self.markov_time,
            "trials": self.trials,
            "effort": self.effort,
            "seed": self._seed(),
            "threads": effective_n_jobs(self.n_jobs),
        }
        if self.n_clusters is not None:
            options["num_modules"], level = integer("n_clusters", self.n_clusters, 1, X.shape[0]), 1
        if objective == "map":
            self.partition_ = find_modules(Network(matrix), **options)
        else:
            self.partition_ = find_stable_modules(Network(matrix), linearized=True, **options)
        self.affinity_matrix_, self.labels_ = matrix, self.partition_.labels(level)
        self.n_clusters_ = int(self.labels_.max()) + 1
        return self

    def _checked(self, X: Any) -> Any:
        if X.shape[0] != X.shape[1]:
            raise InputError(f"a precomputed affinity must be square, not of shape {X.shape}")
        check_non_negative(X, type(self).__name__)
        return csr_array(X)

    def _neighbours(self, X: Any) -> Any:
        count = min(integer("n_neighbors", self.n_neighbors, 1, 2**31), X.shape[0] - 1)
        nearest = csr_array(kneighbors_graph(X, count, metric=self.metric, n_jobs=self.n_jobs))
        return (nearest + nearest.T) / 2

    def _seed(self) -> int:
        if isinstance(self.random_state, int | np.integer):
            return int(self.random_state)
        return int(check_random_state(self.random_state).randint(2**31 - 1))

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = True
        tags.input_tags.pairwise = tags.input_tags.positive_only = self.affinity == "precomputed"
        return tags
