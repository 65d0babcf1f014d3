"""Clustering for scikit-learn. It needs scikit-learn: ``pip install "eddies[sklearn]"``."""

from eddies._estimator import FlowClustering

__all__ = ["FlowClustering"]
