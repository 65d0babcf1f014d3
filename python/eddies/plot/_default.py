"""The picture that stands for a result when it is saved under a picture's name."""

from typing import get_args

from eddies._atomic import PathLike
from eddies._data import Hypergraph
from eddies._formats import PICTURES, writes
from eddies._results.partition import Partition, Solution, solution_of
from eddies._results.validation import Validation
from eddies._scan import PercolationScan, Scan
from eddies.plot._curves import scan, validation
from eddies.plot._hypergraph import hypergraph
from eddies.plot._map import modules

_Drawn = Partition | Scan | PercolationScan | Validation | Hypergraph
_MOST_NODES_DRAWN = 60


@writes(*PICTURES, takes=get_args(_Drawn), streams=False)
def draw(subject: _Drawn, path: PathLike) -> None:
    if isinstance(subject, Scan | PercolationScan):
        scan(subject, path=path)
    elif isinstance(subject, Validation):
        validation(subject, path=path)
    elif isinstance(subject, Hypergraph) or _is_of_small_hypergraph(solution_of(subject)):
        hypergraph(subject, path=path)
    else:
        modules(subject, path=path)


def _is_of_small_hypergraph(solution: Solution) -> bool:
    data = solution.flow.data if solution.has_links else None
    return isinstance(data, Hypergraph) and max(data.num_nodes, data.num_edges) <= _MOST_NODES_DRAWN
