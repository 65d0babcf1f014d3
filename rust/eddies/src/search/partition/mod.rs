//! A partition of a graph's units: at rest as a tree, and while units move as a state.

pub mod net_sums;
pub mod occupancy;
pub mod state;
pub mod tree;
