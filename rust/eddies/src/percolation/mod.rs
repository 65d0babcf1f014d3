//! Hyperedge percolation.
