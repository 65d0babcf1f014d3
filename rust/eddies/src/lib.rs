//! Flow-based community detection for hypergraphs, bipartite and multilayer networks.

#![warn(missing_docs)]

mod control;
mod error;
pub mod generate;
mod graph;
pub mod percolation;
mod random;
mod rows;

pub use control::Control;
pub use error::{Error, Result};
pub use graph::Hypergraph;
