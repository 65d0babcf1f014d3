from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from eddies._arrays import Ids, Tree
from eddies._core import Flow, Job, _Search

_Counts: TypeAlias = NDArray[np.uint64]

def run(
    old: tuple[Flow | None, Ids, int, Tree, _Counts, int],
    flow: Flow,
    search: _Search,
    places: tuple[Ids, Ids],
    job: Job,
) -> tuple[tuple[Ids, Ids], float, int, Ids, list[_Counts]]:
    """The new tree, its score and the next id; then the changes.

    ``old`` has the flow, each state's node, the number of nodes that are no hyperedges, the tree,
    its modules' ids and the next id. ``places`` has the old number of each node and each state.
    The changes have a row for each module, and then for each that has gone: its old number, its
    id, and the nodes that were added and removed.
    """
