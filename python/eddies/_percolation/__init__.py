"""Hyperedge percolation."""

from eddies._percolation.percolate import percolate_large, percolate_small

__all__ = ["percolate_large", "percolate_small"]
