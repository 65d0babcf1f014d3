"""The options of every search."""

import os
from functools import partial

from eddies._options.checks import MAX_THREADS, flag, integer
from eddies._options.option import Option

MAX_TRIALS = 10_000_000


def _seed(name: str, value: object) -> int:
    return int.from_bytes(os.urandom(4)) if value is None else integer(name, value, 0, 2**64 - 1)


TRIALS = Option(
    "trials",
    10,
    partial(integer, low=1, high=MAX_TRIALS),
    "The number of independent searches. The best one is returned.",
)
SEED = Option(
    "seed",
    0,
    _seed,
    "One seed gives one answer, wherever and on however many threads it runs. In Python, ``None`` "
    "draws a seed, which the result's ``settings`` show.",
)
TWO_LEVEL = Option("two_level", False, flag, "Find modules without submodules.")
THREADS = Option(
    "threads",
    None,
    partial(integer, low=1, high=MAX_THREADS),
    "The number of threads; by default every core.",
)

ALL = (TRIALS, SEED, TWO_LEVEL, THREADS)
