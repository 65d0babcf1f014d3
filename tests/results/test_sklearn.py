"""The scikit-learn estimator."""

import subprocess
import sys

import numpy as np
import pytest

pytest.importorskip("sklearn")
from sklearn import datasets, metrics, pipeline, preprocessing
from sklearn.utils.estimator_checks import check_estimator

import eddies
from eddies.sklearn import FlowClustering


@pytest.mark.filterwarnings("ignore")
def test_it_passes_the_estimator_checks():
    results = check_estimator(FlowClustering(trials=2), on_fail=None)
    assert len(results) > 30
    assert [it for it in results if it["status"] == "failed"] == []


@pytest.mark.parametrize("seed", range(5))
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


def test_without_scikit_learn_the_error_says_what_to_install():
    code = "import sys, eddies; sys.modules['sklearn'] = None; eddies.sklearn"
    errors = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stderr
    assert errors.splitlines()[-1].endswith('pip install "eddies[sklearn]"')
