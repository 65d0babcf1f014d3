"""The options of selection, significance and the bootstrap."""

from dataclasses import replace
from functools import partial

from eddies._options import search
from eddies._options.checks import fraction, integer
from eddies._options.option import Option

FINAL_TRIALS = replace(
    search.TRIALS, default=4, help="How many trials search all the data with the winner."
)
SAMPLES = Option(
    "samples",
    100,
    partial(integer, low=1, high=1_000_000),
    "How many samples of the data to draw. Each takes as long as the partition's own search.",
)
CONFIDENCE = Option(
    "confidence", 0.95, fraction, "The share of the samples in which a core stays together."
)
