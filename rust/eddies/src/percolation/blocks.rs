//! The hyperedges that take part in a percolation.

use std::ops::RangeInclusive;

use crate::rows::Rows;
use crate::{Control, Hypergraph, Result};

/// The distinct hyperedges of the allowed sizes.
///
/// Nodes are renumbered by the magnitude of their degree and each row is sorted, so hubs come last
/// in a row. Rows that end in the same hub lie side by side, which spares the cache.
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
        let used = degrees.iter().zip(0u32..).filter(|&(&degree, _)| degree > 0);
        let by_magnitude = used.map(|(degree, node)| (degree.ilog2(), node));
        let original = Rows::group(u32::BITS as usize, by_magnitude).items;
        let memberships = degrees.iter().map(|&degree| degree as usize).sum();
        let mut ranks = degrees;
        for (rank, &node) in original.iter().enumerate() {
            ranks[node as usize] = rank as u32;
        }

        let mut sorted = Rows::with_capacity(allowed().count(), memberships);
        for edge in allowed() {
            control.check()?;
            let start = sorted.items.len();
            sorted.push_row(edge.iter().map(|&node| ranks[node as usize]));
            sorted.items[start..].sort_unstable();
        }
        let distinct = distinct(&sorted, original.len(), control)?;
        let by_last = distinct.iter().map(|&edge| (edge[edge.len() - 1], edge));
        let mut edges = Rows::with_capacity(distinct.len(), memberships);
        for edge in Rows::group(original.len(), by_last).items {
            edges.push_row(edge.iter().copied());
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

/// Each row once. Only those that start with the same node, their rarest, are compared.
fn distinct<'a>(rows: &'a Rows<u32>, nodes: usize, control: &Control) -> Result<Vec<&'a [u32]>> {
    let mut by_first = Rows::group(nodes, rows.iter().map(|row| (row[0], row)));
    for ends in by_first.offsets.windows(2) {
        control.check()?;
        by_first.items[ends[0]..ends[1]].sort_unstable();
    }
    by_first.items.dedup();
    Ok(by_first.items)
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
