"""Large searches from several Python threads at once."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import eddies
from reference.map_equation import plogp

STRONG = 99


def search_ring_of(pairs):
    nodes = np.arange(2 * pairs)
    weights = np.where(nodes % 2, 1, STRONG)
    ring = eddies.Network(np.column_stack([nodes, np.roll(nodes, -1), weights]))
    return eddies.find_modules(ring, two_level=True, trials=1, initial={n: n // 2 for n in nodes})


def test_calls_side_by_side_do_not_disturb_each_other():
    sizes = [140_000, 190_000, 160_000]
    with ThreadPoolExecutor(2) as pool:
        for pairs, found in zip(sizes, pool.map(search_ring_of, sizes), strict=True):
            visit = 1 / (2 * pairs)
            exit = 2 * visit / (STRONG + 1)
            each = plogp(exit + 2 * visit) - 2 * plogp(exit) - 2 * plogp(visit)
            assert found.num_modules == pairs
            assert found.codelength == pytest.approx(plogp(pairs * exit) + pairs * each, abs=1e-8)
