//! The kinds of data, checked on construction. Nodes are numbered from 0.

mod column;
mod components;
mod directed;
#[cfg(feature = "petgraph")]
mod from_petgraph;
mod hypergraph;
mod labels;
mod multilayer;
mod network;
mod sequences;
mod windows;

use std::fmt::Display;

pub use column::{Column, Weights};
pub use components::{Component, largest_component};
pub use directed::DirectedHypergraph;
pub use hypergraph::Hypergraph;
pub use labels::Labels;
pub(crate) use multilayer::InterLink;
pub use multilayer::MultilayerNetwork;
pub(crate) use network::count;
pub use network::{BipartiteNetwork, Network, StateNetwork};
pub use windows::{Time, Windows};

use crate::error::{Error, Item, Result, require};

/// The most nodes, states, hyperedges or layers in one input.
pub(crate) const MAX_ITEMS: usize = 500_000_000;

/// The most links of a network: each has a position in 32 bits, and one is left to stand for none.
const MAX_LINKS: usize = u32::MAX as usize;

pub(crate) fn check_count(count: usize, what: &str) -> Result<()> {
    check_limit(count, MAX_ITEMS, what)
}

fn check_limit(count: usize, limit: usize, what: &str) -> Result<()> {
    if count > limit {
        return Err(Error::TooLarge(format!(
            "{count} {what} are over the limit of {limit}; number them densely from 0, or \
             split the data into its components"
        )));
    }
    Ok(())
}

/// Checks that there is one id for each link, and that each is below `bound`.
fn check_ids(ids: &[u32], links: usize, bound: usize, what: &str) -> Result<()> {
    require!(ids.len() == links, "there are {} {what}s for {links} links", ids.len());
    for (link, &id) in ids.iter().enumerate() {
        require!((id as usize) < bound, "link {link} has {what} {id}, but there are only {bound}");
    }
    Ok(())
}

pub(crate) fn check_weights<I: Display>(weights: &[f64], item: impl Fn(usize) -> I) -> Result<()> {
    for (index, &weight) in weights.iter().enumerate() {
        require!(
            weight.is_finite() && weight >= 0.0,
            "{} has weight {weight}; weights must be finite and not negative",
            item(index)
        );
    }
    Ok(())
}

/// A weight for each physical node, if any were given.
pub(crate) type NodeWeights = Option<Column<f64>>;

fn node_weights(weights: Vec<f64>, nodes: usize) -> Result<NodeWeights> {
    require!(weights.len() == nodes, "there are {} weights for {nodes} nodes", weights.len());
    check_weights(&weights, |node| Item::Node(node as u32))?;
    Ok(Some(Column::new(weights)))
}
