"""Hyperedge percolation and the covers it finds."""

from eddies._percolation.cover import Cover
from eddies._percolation.percolate import percolate_large, percolate_small

__all__ = ["Cover", "percolate_large", "percolate_small"]
