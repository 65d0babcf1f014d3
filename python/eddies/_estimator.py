"""The scikit-learn estimator. ``import eddies`` does not load this file."""

from __future__ import annotations

from typing import Any, Literal, Self

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array, diags_array, tril, triu

from eddies._arrays import Floats
from eddies._data import Network
from eddies._errors import InputError, warn
from eddies._options import choice, integer
from eddies._options.search import EFFORT, SEED, TRIALS, Effort
from eddies._results.partition import Partition
from eddies._results.partition.hierarchy import MAIN, Level, check_level
from eddies._results.validation import FAMILIES
from eddies._search import find_modules, find_stable_modules
from eddies._validate.select import Selection

try:
    from joblib import effective_n_jobs
    from sklearn.base import BaseEstimator, ClusterMixin
    from sklearn.neighbors import NearestNeighbors
    from sklearn.utils import check_random_state
    from sklearn.utils.validation import check_is_fitted, check_non_negative, validate_data
except ImportError as error:
    message = 'eddies.sklearn needs scikit-learn 1.6 or later: pip install "eddies[sklearn]"'
    raise ImportError(message, name="sklearn") from error

_NEIGHBOURS_TIME = 3.0
"""One step among nearest neighbours is short, and cuts a wide cluster into patches."""
_FEWEST_ENTRIES = 32
"""A matrix with fewer may have too few links to hold some out."""
_FEW_ENTRIES = 1000
"""With fewer, even clear clusters can fall short of significance."""
_REACH = 2.0
"""A sample reaches this many times as far as its last neighbour."""


class FlowClustering(ClusterMixin, BaseEstimator):  # type: ignore[misc]
    """Cluster samples by the modules of a random walk among them.

    By default it weighs each sample's neighbours by their distance, and chooses the scale and so
    the number of clusters as ``select_modules`` does. With ``markov_time``, ``n_clusters`` or a
    ``level`` other than ``"main"``, neighbours weigh alike and one scale is searched.

    Args:
        n_neighbors: How many nearest neighbours each sample is linked to. A link between mutual
            neighbours counts twice.
        affinity: ``"nearest_neighbors"`` for rows of features, or ``"precomputed"`` for a square
            matrix of similarities, dense or sparse. Its diagonal is ignored. One that is neither
            symmetric nor triangular is directed.
        metric: The distance between rows of features, as ``sklearn.neighbors`` names it.
        objective: ``"map"`` for the map equation, or ``"stability"`` for linearized Markov
            stability. Where the scale is chosen, ``"map"`` lets stability compete too.
        markov_time: The scale: longer times give larger clusters. With ``n_clusters`` or ``level``
            alone it is 3 among nearest neighbours, and 1 for a precomputed affinity.
        n_clusters: Exactly this many clusters, if the data allows. They are the top modules.
        level: Which modules of the hierarchy are the clusters, without ``n_clusters``.
        min_cluster_size: With this, outliers get the label -1: the samples of smaller clusters,
            and those too far from their neighbours to form a cluster of this size with them.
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
    """Each sample's cluster, from 0, or -1 for an outlier. A sample without any link is alone."""
    n_clusters_: int
    """The number of clusters, without the outliers."""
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
        min_cluster_size: int | None = None,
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
        self.min_cluster_size = min_cluster_size
        self.trials = trials
        self.effort = effort
        self.random_state = random_state
        self.n_jobs = n_jobs

    def fit(self, X: Any, y: object = None) -> Self:
        """Find the clusters of the rows of ``X``. ``y`` is ignored."""
        affinity = choice("affinity", self.affinity, ("nearest_neighbors", "precomputed"))
        choice("objective", self.objective, FAMILIES)
        level, smallest = check_level(self.level), self._smallest()
        is_selected = self.markov_time is None and self.n_clusters is None and level == MAIN
        X = validate_data(self, X, accept_sparse="csr", dtype=np.float64, ensure_min_samples=2)
        self._index, is_remote = None, np.zeros(X.shape[0], np.bool_)
        if affinity == "precomputed":
            if X.shape[0] != X.shape[1]:
                raise InputError(f"a precomputed affinity must be square, not of shape {X.shape}")
            matrix = self._similarities(X)
            matrix = matrix - diags_array(matrix.diagonal())
        else:
            count = min(integer("n_neighbors", self.n_neighbors, 1, 2**31), X.shape[0] - 1)
            index = NearestNeighbors(n_neighbors=count, metric=self.metric, n_jobs=self.n_jobs)
            distances, neighbours = _nearest(index.fit(X))
            self._index, self._reach = index, _REACH * distances[:, -1]
            is_remote = self._is_remote(distances, neighbours)
            weights = _weights(distances) if is_selected else np.ones_like(distances)
            nearest = _matrix(weights, neighbours, X.shape[0])
            matrix = (nearest + nearest.T) / 2
        self.affinity_matrix_, self.partition_ = matrix, self._partition(matrix, is_selected)
        modules = self.partition_.labels(level if self.n_clusters is None else 1)
        is_kept = np.bincount(modules, ~is_remote) >= smallest
        self.labels_ = np.where(is_kept[modules] & ~is_remote, is_kept.cumsum()[modules] - 1, -1)
        self.n_clusters_ = int(is_kept.sum())
        return self

    def predict(self, X: Any) -> NDArray[np.int64]:
        """The cluster of each new sample: the one with most weight among its fitted neighbours.

        With a precomputed affinity or metric, ``X`` has a column for each fitted sample. A sample
        gets -1 if it is an outlier, lies among outliers, or is similar to no fitted sample.
        """
        check_is_fitted(self)
        X = validate_data(self, X, accept_sparse="csr", dtype=np.float64, reset=False)
        fitted = len(self.labels_)
        if self._index is None:
            similar = self._similarities(X)
        else:
            distances, neighbours = _nearest(self._index, X)
            weights = _weights(distances) * ~self._is_remote(distances, neighbours)[:, None]
            # A fitted sample keeps its cluster. Rounding can leave it a distance from itself.
            is_fitted = distances[:, 0] <= 1e-6 * distances[:, -1]
            weights[is_fitted] = np.arange(weights.shape[1]) == 0
            similar = _matrix(weights, neighbours, fitted)
        # The first column is the outliers', which also wins where there is no vote.
        clusters = _matrix(np.ones((fitted, 1)), self.labels_[:, None] + 1, self.n_clusters_ + 1)
        return np.ravel((similar @ clusters).argmax(axis=1)).astype(np.int64) - 1

    def _partition(self, matrix: Any, is_selected: bool) -> Partition:
        is_triangle = not (tril(matrix).nnz and triu(matrix).nnz)
        threads, seed = effective_n_jobs(self.n_jobs), SEED.check(self._seed())
        flow = Network(matrix, directed=False if is_triangle else None).flow(threads=threads)
        trials, effort = TRIALS.check(self.trials), EFFORT.check(self.effort)
        if is_selected and matrix.nnz >= _FEWEST_ENTRIES:
            families = FAMILIES if self.objective == "map" else [self.objective]
            selected = Selection(flow, trials, seed, effort, families).run(threads)
            if selected.num_modules > 1 or matrix.nnz >= _FEW_ENTRIES:
                return selected
        time = 1.0 if is_selected or self._index is None else _NEIGHBOURS_TIME
        options: dict[str, Any] = {"trials": trials, "effort": effort, "seed": seed}
        options["markov_time"] = time if self.markov_time is None else self.markov_time
        if self.n_clusters is not None:
            wanted = integer("n_clusters", self.n_clusters, 1, matrix.shape[0])
            linked = np.count_nonzero(matrix.sum(axis=0) + matrix.sum(axis=1)) or matrix.shape[0]
            if wanted > linked:
                warn(f"n_clusters is {wanted:,}, but only {linked:,} samples are like any other")
            options["num_modules"] = min(wanted, linked)
        if self.objective == "map":
            return find_modules(flow, threads=threads, **options)
        return find_stable_modules(flow, linearized=True, threads=threads, **options)

    def _similarities(self, X: Any) -> Any:
        check_non_negative(X, type(self).__name__)
        return csr_array(X)

    def _smallest(self) -> int:
        given = self.min_cluster_size
        return 1 if given is None else integer("min_cluster_size", given, 1, 2**31)

    def _is_remote(self, distances: Floats, neighbours: NDArray[np.intp]) -> NDArray[np.bool_]:
        """Whether too few of each sample's neighbours reach it. Half of them are always enough."""
        needed = min(self._smallest() - 1, (distances.shape[1] + 1) // 2)
        reached: NDArray[np.intp] = (distances <= self._reach[neighbours]).sum(axis=1)
        return reached < needed

    def _seed(self) -> int:
        if isinstance(self.random_state, int | np.integer):
            return int(self.random_state)
        return int(check_random_state(self.random_state).randint(2**31 - 1))

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = True
        is_pairwise = "precomputed" in (self.affinity, self.metric)
        tags.input_tags.pairwise = tags.input_tags.positive_only = is_pairwise
        return tags


def _nearest(index: Any, X: Any = None) -> tuple[Floats, NDArray[np.intp]]:
    """A distance that is undefined, as a constant row's correlation is, counts as the longest."""
    distances, neighbours = index.kneighbors(X)
    is_known = np.isfinite(distances)
    return np.where(is_known, distances, distances[is_known].max(initial=1.0)), neighbours


def _matrix(values: Floats, columns: NDArray[Any], width: int) -> Any:
    """A sparse matrix with equally many entries in each row."""
    starts = np.arange(len(values) + 1) * values.shape[1]
    return csr_array((values.ravel(), columns.ravel(), starts), shape=(len(values), width))


def _weights(distances: Floats) -> Floats:
    """Weights that fall exponentially from 1 at each sample's nearest neighbour, as UMAP's do.

    The distances in a row rise. Its weights add up to log2 of their number, the sample's own
    included. Equal distances count once, so that copies of a sample do not crowd out the others.
    """
    counts = np.diff(distances, prepend=0.0) > 0
    nearest = np.take_along_axis(distances, counts.argmax(axis=1)[:, None], axis=1)
    gaps = np.maximum(distances - nearest, 0)
    gaps /= np.where(gaps[:, -1:] > 0, gaps[:, -1:], 1)
    total, log_rate = np.log2(counts.sum(axis=1) + 1), np.zeros(len(gaps))
    for step in 16 / 2 ** np.arange(16):
        is_high = (counts * np.exp(-gaps * np.exp(log_rate)[:, None])).sum(axis=1) > total
        log_rate += np.where(is_high, step, -step)
    weights: Floats = np.exp(-gaps * np.exp(log_rate)[:, None])
    return weights
