"""How the time of one trial grows on shapes that are hard for a search."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

import eddies
from benches.harness import Bench
from benches.measure import Clock, Facts, typical
from benches.table import Row


def _chain(links: int) -> NDArray[np.int64]:
    return np.arange(links)[:, None] + np.arange(2)


def _star(links: int) -> NDArray[np.int64]:
    return np.column_stack([np.zeros(links, np.int64), np.arange(1, links + 1)])


def _pairs(links: int) -> NDArray[np.int64]:
    return np.arange(2 * links).reshape(-1, 2)


SHAPES: dict[str, tuple[Callable[[int], NDArray[np.int64]], dict[str, Any]]] = {
    "chain": (_chain, {}),
    "chain, two modules": (_chain, {"num_modules": 2}),
    "chain, thorough": (_chain, {"effort": "thorough"}),
    "star, max_size=3": (_star, {"max_size": 3}),
    "pairs, metadata": (_pairs, {"metadata": 3}),
    "pairs, prior": (_pairs, {"regularization": 1.0}),
}
"""Each shape's links and options. ``metadata`` is the number of categories."""


def search(clock: Clock, *, shape: str, links: int, **options: Any) -> Facts:
    make, own = SHAPES[shape]
    data, options = eddies.Network(make(links)), options | own
    walk = {name: options.pop(name) for name in ["regularization"] if name in options}
    if "metadata" in options:
        options["metadata"] = np.arange(data.num_nodes) % options["metadata"]
    with clock.running():
        found = eddies.find_modules(data.flow(**walk), trials=1, progress=False, **options)
    return {"codelength": found.codelength}


def rows(bench: Bench) -> Iterator[Row]:
    sizes = (100, 1_000) if bench.quick else (10_000, 100_000)
    for shape in filter(bench.wants, SHAPES):
        rounds = [
            [bench.ours(search, shape=shape, links=size, seed=seed, threads=1) for size in sizes]
            for seed in bench.seeds
        ]
        small, large = (typical(runs).seconds for runs in zip(*rounds, strict=True))
        yield {"Shape": shape, "Links": sizes[1], "s": large, "Times a tenth's": large / small}
