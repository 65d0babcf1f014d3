"""The options of every search."""

import os
from functools import partial
from typing import Literal, TypeAlias, get_args

from eddies._options.checks import MAX_THREADS, flag, integer
from eddies._options.option import Option

MAX_TRIALS = 10_000_000
MAX_COUNT = 2**32 - 1


def _seed(name: str, value: object) -> int:
    return int.from_bytes(os.urandom(4)) if value is None else integer(name, value, 0, 2**64 - 1)


TRIALS = Option(
    "trials",
    10,
    partial(integer, low=1, high=MAX_TRIALS),
    "The number of quick searches. What the best of them agree on is searched again.",
)
SEED = Option(
    "seed",
    0,
    _seed,
    "One seed gives one answer, wherever and on however many threads it runs. In Python, ``None`` "
    "draws a seed, which the result's ``settings`` show.",
)
Effort: TypeAlias = Literal["fast", "standard", "thorough"]
EFFORT = Option(
    "effort",
    "standard",
    get_args(Effort),
    "How hard to search. A fast search leaves out refinement and scores a little worse, and a "
    "thorough one refines and combines several results.",
)
TWO_LEVEL = Option("two_level", False, flag, "Find modules without submodules.")
NUM_MODULES = Option(
    "num_modules",
    None,
    partial(integer, low=1, high=MAX_COUNT),
    "Find exactly this many top modules, if the data allows.",
)
MAX_SIZE = Option(
    "max_size",
    None,
    partial(integer, low=1, high=MAX_COUNT),
    "Let no leaf module have more physical nodes than this.",
)
MIN_SIZE = Option(
    "min_size",
    None,
    partial(integer, low=1, high=MAX_COUNT),
    "Let no leaf module have fewer physical nodes than this, as far as components and the other "
    "constraints allow.",
)
THREADS = Option(
    "threads",
    None,
    partial(integer, low=1, high=MAX_THREADS),
    "The number of threads; by default every core.",
)

LIMITS = (NUM_MODULES, MAX_SIZE, MIN_SIZE)
ALL = (TRIALS, SEED, EFFORT, TWO_LEVEL, *LIMITS, THREADS)
