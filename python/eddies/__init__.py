"""Flow-based community detection for hypergraphs, bipartite and multilayer networks."""

from eddies import compare, generate, plot
from eddies._consensus import Consensus, consensus
from eddies._core import __version__ as __version__
from eddies._data import BipartiteNetwork, Hypergraph, MultilayerNetwork, Network, StateNetwork
from eddies._errors import ConvergenceWarning, EddiesWarning, InputError, TooLargeError
from eddies._flow import Flow
from eddies._partition import Partition
from eddies._percolation import Cover, percolate_large, percolate_small
from eddies._read import read
from eddies._saved import load
from eddies._scan import PercolationScan, Scale, Scan, scan
from eddies._search import codelength, evaluate, find_modules, find_stable_modules, stability

__all__ = [
    "BipartiteNetwork",
    "Consensus",
    "ConvergenceWarning",
    "Cover",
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
    "StateNetwork",
    "TooLargeError",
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
    "stability",
]
