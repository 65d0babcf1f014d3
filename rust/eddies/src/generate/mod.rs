//! Seeded benchmark generators. Each returns its data with the ground truth.
//!
//! A model is a struct of settings, whose defaults are those of the paper it comes from. One seed
//! gives one result on every platform and at every thread count.

mod cliques;
mod disk;
mod hyperbolic;
mod layers;
mod modes;
mod modular;
mod sizes;
mod stubs;

pub use cliques::CliqueLayers;
pub use hyperbolic::{EmbeddedHypergraph, HyperbolicHypergraph};
pub use layers::PlantedLayers;
pub use modes::MultilayerBenchmark;
pub use modular::{ModularHypergraph, PlantedHypergraph};
pub use sizes::Sizes;

use std::ops::Range;

use crate::random::Random;
use crate::rows::Rows;
use crate::{Error, Hypergraph, Result};

/// The most nodes, or nodes times layers, in one benchmark.
const MAX_NODES: f64 = 2e7;
/// The most memberships or links in one benchmark.
const MAX_ENTRIES: f64 = 2e8;

/// Refuses a count over its limit. Counts are floats, so that no product of settings overflows.
fn check_size(count: f64, limit: f64, what: &str, settings: &str) -> Result<()> {
    if count > limit {
        return Err(Error::TooLarge(format!(
            "the benchmark would have {count:.3e} {what}, over the limit of {limit:e}; lower \
             {settings}"
        )));
    }
    Ok(())
}

/// Splits `0..items` into `parts` ranges whose lengths differ by one at most.
fn blocks(items: usize, parts: usize) -> impl Iterator<Item = Range<usize>> {
    let start = move |part: usize| (part as u64 * items as u64 / parts as u64) as usize;
    (0..parts).map(move |part| start(part)..start(part + 1))
}

/// Draws `count` items without replacement, by moving them to the front of the pool.
fn draw<'a>(pool: &'a mut [u32], count: usize, random: &mut Random) -> &'a [u32] {
    for at in 0..count {
        pool.swap(at, at + random.below(pool.len() - at));
    }
    &pool[..count]
}

fn unweighted(num_nodes: usize, edges: Rows<u32>) -> Result<Hypergraph> {
    let (member_weights, edge_weights) = (vec![1.0; edges.items.len()], vec![1.0; edges.len()]);
    Hypergraph::from_arrays(num_nodes, edges.offsets, edges.items, member_weights, edge_weights)
}
