//! Hyperedge percolation (Kovács, Benedek and Palla, 2025): overlapping communities from
//! hyperedges that overlap enough.
//!
//! Both forms are exact, ignore weights, and do not depend on the order of the hyperedges.

mod blocks;
mod cost;
mod cover;
mod grouping;
mod growth;
mod large;
mod lookahead;
mod overlaps;
mod sieve;
mod small;
#[cfg(test)]
mod tests;

pub use cover::{Community, Cover};
pub use large::percolate_large;
pub use small::percolate_small;
