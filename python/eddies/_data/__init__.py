"""The kinds of data: labels on the outside, dense arrays on the inside."""

from eddies._data.base import Data
from eddies._data.bipartite import BipartiteNetwork
from eddies._data.convert import as_data
from eddies._data.directed import DirectedHypergraph
from eddies._data.hypergraph import Hypergraph
from eddies._data.multilayer import MultilayerNetwork
from eddies._data.network import Network
from eddies._data.states import StateNetwork

__all__ = [
    "BipartiteNetwork",
    "Data",
    "DirectedHypergraph",
    "Hypergraph",
    "MultilayerNetwork",
    "Network",
    "StateNetwork",
    "as_data",
]
