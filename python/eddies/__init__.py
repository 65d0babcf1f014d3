"""Flow-based community detection for hypergraphs, bipartite and multilayer networks."""

from eddies import (
    _output,  # noqa: F401  (It registers the formats.)
    compare,
    generate,
    plot,
)
from eddies._core import __version__ as __version__
from eddies._data import (
    BipartiteNetwork,
    DirectedHypergraph,
    Hypergraph,
    MultilayerNetwork,
    Network,
    StateNetwork,
)
from eddies._errors import ConvergenceWarning, EddiesWarning, InputError, TooLargeError
from eddies._flow import Flow
from eddies._percolation import percolate_large, percolate_small
from eddies._read import read
from eddies._results.bootstrap import Bootstrap
from eddies._results.consensus import Consensus
from eddies._results.cover import Cover
from eddies._results.partition import Partition
from eddies._results.significance import Significance
from eddies._results.validation import Validation
from eddies._saved import load
from eddies._scan import PercolationScan, Scale, Scan, scan
from eddies._search import (
    codelength,
    evaluate,
    find_modules,
    find_stable_modules,
    stability,
    update,
)
from eddies._validate import bootstrap, consensus, select_modules, significance

__all__ = [
    "BipartiteNetwork",
    "Bootstrap",
    "Consensus",
    "ConvergenceWarning",
    "Cover",
    "DirectedHypergraph",
    "EddiesWarning",
    "Flow",
    "Hypergraph",
    "InputError",
    "MultilayerNetwork",
    "Network",
    "Partition",
    "PercolationScan",
    "Scale",
    "Scan",
    "Significance",
    "StateNetwork",
    "TooLargeError",
    "Validation",
    "bootstrap",
    "codelength",
    "compare",
    "consensus",
    "evaluate",
    "find_modules",
    "find_stable_modules",
    "generate",
    "load",
    "percolate_large",
    "percolate_small",
    "plot",
    "read",
    "scan",
    "select_modules",
    "significance",
    "stability",
    "update",
]


def __getattr__(name: str) -> object:
    """``eddies.sklearn`` loads scikit-learn, so it is imported on first use."""
    if name == "sklearn":
        return __import__("eddies.sklearn").sklearn
    raise AttributeError(f"module 'eddies' has no attribute {name!r}")
