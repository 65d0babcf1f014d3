"""The scikit-learn estimator."""

import subprocess
import sys

import numpy as np
import pytest

pytest.importorskip("sklearn")
from sklearn import datasets, metrics, model_selection, neighbors, pipeline, preprocessing
from sklearn.utils.estimator_checks import check_estimator

import eddies
from eddies.sklearn import FlowClustering


@pytest.mark.filterwarnings("ignore")
def test_it_passes_the_estimator_checks():
    results = check_estimator(FlowClustering(trials=2), on_fail=None)
    assert len(results) > 30
    assert [it for it in results if it["status"] == "failed"] == []


@pytest.mark.parametrize("seed", range(2))
def test_it_finds_the_digits(seed):
    X, digits = datasets.load_digits(return_X_y=True)
    labels = FlowClustering(random_state=seed).fit_predict(X)
    assert metrics.adjusted_rand_score(digits, labels) >= 0.8


def test_in_a_pipeline_and_with_a_number_of_clusters():
    X, wines = datasets.load_wine(return_X_y=True)
    for objective in ("map", "stability"):
        clustering = FlowClustering(n_clusters=3, objective=objective)
        labels = pipeline.make_pipeline(preprocessing.StandardScaler(), clustering).fit_predict(X)
        assert clustering.n_clusters_ == 3
        assert metrics.adjusted_rand_score(wines, labels) > 0.75


def test_the_effort_reaches_the_search():
    fitted = FlowClustering(effort="fast", trials=1).fit(datasets.load_iris().data)
    assert fitted.partition_.settings["effort"] == "fast"


def test_a_precomputed_affinity():
    groups = np.array([1, 0, 0, 1, 0, 2])
    affinity = (groups[:, None] == groups) * (groups < 2) * 1.0
    given = FlowClustering(affinity="precomputed")
    assert given.fit_predict(affinity).tolist() == groups.tolist()
    for matrix, message in ((affinity[:3], "must be square"), (-affinity, "Negative values")):
        with pytest.raises(ValueError, match=message):
            given.fit(matrix)
    with pytest.raises(eddies.InputError, match="affinity must be"):
        FlowClustering(affinity="rbf").fit(affinity)


def test_the_defaults_find_many_small_groups_and_few_wide_ones():
    random, groups = np.random.default_rng(0), np.repeat(np.arange(60), 5)
    small = random.normal(size=(60, 32))[groups] + random.normal(0, 0.4, (300, 32)), groups
    wide = datasets.make_blobs(900, centers=8 * np.eye(3), random_state=0)
    for X, truth in (small, wide):
        assert metrics.adjusted_rand_score(truth, FlowClustering().fit_predict(X)) > 0.98


def test_weights_fall_with_distance_in_any_unit_and_copies_split_nothing():
    X, truth = datasets.make_blobs(120, centers=8 * np.eye(3), random_state=0)
    matrix, scaled = (FlowClustering().fit(it).affinity_matrix_ for it in (X, 1e-9 * X))
    assert matrix.sum() == pytest.approx(120 * np.log2(16), rel=1e-3)
    assert abs(matrix - scaled).max() < 1e-3
    copies = FlowClustering().fit_predict(np.vstack([X, X]))
    assert metrics.adjusted_rand_score(np.tile(truth, 2), copies) == 1
    assert FlowClustering().fit(np.ones((12, 2))).n_clusters_ == 1


@pytest.mark.parametrize("given", [{"markov_time": 3}, {"level": 1}, {"n_clusters": 3}])
def test_with_a_scale_given_neighbours_weigh_alike(given):
    X = datasets.load_iris().data
    fitted, nearest = FlowClustering(**given).fit(X), neighbors.kneighbors_graph(X, 15)
    assert abs(fitted.affinity_matrix_ - (nearest + nearest.T) / 2).max() == 0
    assert (fitted.partition_.settings["markov_time"], fitted.partition_.validation) == (3, None)


def test_stability_alone_competes_if_it_is_asked_for():
    fitted = FlowClustering(objective="stability").fit(datasets.load_iris().data)
    assert set(fitted.partition_.validation.to_polars()["objective"]) == {"stability"}


def test_outliers_and_new_samples():
    X, truth = datasets.make_blobs(200, centers=[[0, 0], [12, 0]], random_state=0)
    X = np.vstack([X, [[60, 60], [-50, 0], [-50, 1]]])
    fitted = FlowClustering(min_cluster_size=5).fit(X)
    assert (fitted.n_clusters_, fitted.labels_[200:].tolist()) == (2, [-1] * 3)
    assert metrics.adjusted_rand_score(truth, fitted.labels_[:200]) > 0.95
    assert fitted.predict(X).tolist() == fitted.labels_.tolist()
    left, right = (np.median(fitted.labels_[:200][truth == blob]) for blob in (0, 1))
    assert fitted.predict([[0.1, 0], [12, 0.1], [6, -70]]).tolist() == [left, right, -1]
    assert FlowClustering().fit(X).predict([[6, -70]]) >= 0
    with pytest.raises(eddies.InputError, match="min_cluster_size must be"):
        FlowClustering(min_cluster_size=0).fit(X)


def test_small_clusters_and_new_samples_of_a_precomputed_affinity():
    groups = np.repeat([0, 1, 2], [6, 2, 5])
    fitted = FlowClustering(affinity="precomputed", min_cluster_size=3)
    assert fitted.fit_predict(groups[:, None] == groups).tolist() == [0] * 6 + [-1] * 2 + [1] * 5
    assert fitted.predict(np.arange(4)[:, None] == groups).tolist() == [0, -1, 1, -1]


@pytest.mark.parametrize("time", [None, 1])
def test_the_diagonal_of_a_kernel_is_ignored(time):
    kernel = metrics.pairwise.rbf_kernel(preprocessing.scale(datasets.load_wine().data), gamma=0.3)
    clustering = FlowClustering(affinity="precomputed", markov_time=time, trials=2)
    full, hollow = (clustering.fit_predict(it) for it in (kernel, kernel - np.eye(len(kernel))))
    assert full.tolist() == hollow.tolist() and kernel[0, 0] == 1


def test_precomputed_distances_are_split_in_rows_and_columns():
    X, truth = datasets.make_blobs(90, centers=8 * np.eye(3), random_state=0)
    model, distances = FlowClustering(metric="precomputed"), metrics.pairwise_distances(X)
    scores = model_selection.cross_val_score(model, distances, truth, scoring="rand_score", cv=2)
    assert scores.tolist() == [1, 1]


@pytest.mark.filterwarnings("error")
def test_it_speaks_only_of_its_own_parameters():
    triangle = np.triu(np.kron(np.eye(3), np.ones((3, 3))))
    assert FlowClustering(affinity="precomputed").fit(triangle).n_clusters_ == 3
    with pytest.warns(eddies.EddiesWarning, match="^n_clusters is 10, but only 9 samples"):
        FlowClustering(affinity="precomputed", n_clusters=10).fit(np.pad(triangle, 1))


def test_without_scikit_learn_the_error_says_what_to_install():
    code = "import sys, eddies; sys.modules['sklearn'] = None; eddies.sklearn"
    errors = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stderr
    assert errors.splitlines()[-1].endswith('pip install "eddies[sklearn]"')


def test_an_undefined_distance_counts_as_the_longest():
    samples = np.random.default_rng(0).normal(size=(40, 5))
    samples[0] = 0  # It has no correlation with anything.
    fitted = FlowClustering(metric="correlation").fit(samples)
    assert np.isfinite(fitted.affinity_matrix_.data).all()
    assert (fitted.predict(samples[1:]) == fitted.labels_[1:]).all()
