from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from eddies._arrays import Floats, Ids, Tree
from eddies._core import Flow, Job
from eddies._flow import States
from eddies.compare._grouping import Grouping

def windows(
    times: NDArray[np.float64] | NDArray[np.int64], window: float, start: float | None = None
) -> NDArray[np.int64]:
    """``(time - start) // window`` for each time, exactly. ``start`` is by default the earliest.

    An ``int`` is exact up to 2**127, and a ``float`` stands for the decimal that it prints as, so
    0.3 lies in window 3 of 0.1. The two may be mixed. Times before ``start`` get negative numbers.
    It raises ``InputError`` for what is not finite and for a window of 0 or less, and
    ``TooLargeError`` for a window's number that does not fit in 64 bits.
    """

def largest_component(num_nodes: int, sources: Ids, targets: Ids) -> Ids:
    """The nodes of the largest weakly connected component; of equals, the first."""

def perplexity(amounts: Floats) -> float:
    """The number of equal parts that would have the same entropy."""

def persistence(flow: Flow, tree: Tree, job: Job) -> float:
    """The flow that stays in its leaf module."""

def active_sizes(states: States, module_of: Ids) -> Floats:
    """The number of nodes with flow in each module."""

def node_overlaps(states: States, module_of: Ids) -> Floats:
    """For each node, the perplexity of the fractions of its states in each module."""

def modules_per_node(states: States, module_of: Ids) -> float: ...
def agreement(states: States, partitions: Sequence[Ids]) -> float:
    """The mean NMI between two of the partitions, over the states with flow. NaN for one."""

def beyond_chance(nmi: float, states: States, module_of: Ids) -> float:
    """An NMI with these modules, rescaled so that a shuffled copy has 0. NaN if that is equal."""

def nmi(a: Ids, b: Ids) -> float: ...
def overlapping_nmi(a: Grouping, b: Grouping, job: Job) -> float: ...
def element_scores(a: Grouping, b: Grouping, alpha: float, job: Job) -> Floats: ...
