"""Rows of features with known groups. They are generated, or come with scikit-learn."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Samples: TypeAlias = tuple[NDArray[np.float64], NDArray[np.int64]]
"""A row for each sample, and each sample's group."""


def cases() -> Iterator[tuple[str, Callable[[], Samples]]]:
    from sklearn import datasets, preprocessing

    def scaled(load: Any) -> Samples:
        rows, groups = load(return_X_y=True)
        return preprocessing.scale(rows), groups

    yield "60 groups of 5", partial(small_groups, 60, 5, 5)
    yield "400 groups of 3 to 40", partial(small_groups, 400, 3, 40)
    yield "digits", partial(datasets.load_digits, return_X_y=True)
    yield "breast cancer", partial(scaled, datasets.load_breast_cancer)
    yield "wine", partial(scaled, datasets.load_wine)
    yield "iris", partial(datasets.load_iris, return_X_y=True)
    blobs = partial(datasets.make_blobs, random_state=1)
    yield "8 blobs in 10 dimensions", partial(blobs, 2000, 10, centers=8, cluster_std=3)
    yield "5 blobs in the plane", partial(blobs, 2000, 2, centers=5)
    yield "10 curved sheets", partial(curved_sheets, 10, 400)
    yield "2 moons", partial(datasets.make_moons, 1000, noise=0.08, random_state=1)


def small_groups(count: int, smallest: int, largest: int, seed: int = 1) -> Samples:
    """Well separated, in 32 dimensions."""
    random = np.random.default_rng(seed)
    sizes = np.clip(random.lognormal(2.2, 0.7, count).astype(int), smallest, largest)
    groups = np.repeat(np.arange(count), sizes)
    return random.normal(size=(count, 32))[groups] + random.normal(
        0, 0.4, (len(groups), 32)
    ), groups


def curved_sheets(count: int, size: int, seed: int = 1) -> Samples:
    """Wide groups that touch: each is a bent sheet of 4 dimensions in 20, with noise."""
    random = np.random.default_rng(seed)

    def sheet() -> NDArray[np.float64]:
        bent = np.tanh(random.normal(size=(size, 4)) @ random.normal(0, 0.5, (4, 20)))
        rows: NDArray[np.float64] = bent + random.normal(0, 0.3, 20)
        return rows + random.normal(0, 0.25, rows.shape)

    return np.vstack([sheet() for _ in range(count)]), np.repeat(np.arange(count), size)
