"""Seeded benchmarks with a known answer. One seed gives one result on every platform."""

from eddies.generate._models import (
    clique_layers,
    hyperbolic_hypergraph,
    modular_hypergraph,
    multilayer_benchmark,
)
from eddies.generate._results import Embedded, Planted

__all__ = [
    "Embedded",
    "Planted",
    "clique_layers",
    "hyperbolic_hypergraph",
    "modular_hypergraph",
    "multilayer_benchmark",
]
