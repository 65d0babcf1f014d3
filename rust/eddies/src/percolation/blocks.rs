//! The hyperedges that take part in a percolation.

use std::ops::RangeInclusive;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use crate::rows::Rows;
use crate::{Control, Hypergraph, Result};

/// The distinct hyperedges of the allowed sizes.
///
/// Nodes are renumbered by rising degree and each row is sorted, so hubs come last in a row.
pub(super) struct Blocks {
    pub edges: Rows<u32>,
    /// The hypergraph's number for each renumbered node.
    original: Vec<u32>,
}

impl Blocks {
    pub fn new(
        hypergraph: &Hypergraph,
        sizes: RangeInclusive<usize>,
        control: &Control,
    ) -> Result<Self> {
        let allowed = || hypergraph.edges().filter(|edge| sizes.contains(&edge.len()));
        let mut degrees = vec![0u32; hypergraph.num_nodes()];
        allowed().flatten().for_each(|&node| degrees[node as usize] += 1);
        let mut original: Vec<u32> =
            (0..degrees.len() as u32).filter(|&node| degrees[node as usize] > 0).collect();
        original.par_sort_by_key(|&node| degrees[node as usize]);
        let mut ranks = degrees;
        for (rank, &node) in original.iter().enumerate() {
            ranks[node as usize] = rank as u32;
        }

        let mut sorted = Rows::default();
        for edge in allowed() {
            control.check()?;
            let start = sorted.items.len();
            sorted.push_row(edge.iter().map(|&node| ranks[node as usize]));
            sorted.items[start..].sort_unstable();
        }
        let mut seen = FxHashSet::with_capacity_and_hasher(sorted.len(), Default::default());
        let mut edges = Rows::default();
        for edge in sorted.iter() {
            control.check()?;
            if seen.insert(edge) {
                edges.push_row(edge.iter().copied());
            }
        }
        Ok(Self { edges, original })
    }

    pub fn num_nodes(&self) -> usize {
        self.original.len()
    }

    /// The hypergraph's numbers for these nodes, sorted, each once.
    pub fn restore<'a>(&self, nodes: impl IntoIterator<Item = &'a u32>) -> Vec<u32> {
        let mut restored: Vec<u32> =
            nodes.into_iter().map(|&node| self.original[node as usize]).collect();
        restored.sort_unstable();
        restored.dedup();
        restored
    }
}

/// Whether two sorted lists have `needed` items in common. A long list costs only its logarithm.
pub(super) fn share(a: &[u32], b: &[u32], mut needed: usize) -> bool {
    let (mut short, mut long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    while needed > 0 && short.len().min(long.len()) >= needed {
        let (at, found) = match long.binary_search(&short[0]) {
            Ok(at) => (at + 1, 1),
            Err(at) => (at, 0),
        };
        (short, long, needed) = (&short[1..], &long[at..], needed - found);
    }
    needed == 0
}
