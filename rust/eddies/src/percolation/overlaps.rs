//! Finds the components of hyperedges that share enough nodes.

use rayon::prelude::*;

use super::blocks::Blocks;
use super::cost::{pairs, typical_length, unsplit};
use super::grouping::merge_by_grouping;
use crate::forest::Forest;
use crate::rows::Rows;
use crate::{Control, Result};

/// Grouping costs about this many counting steps for each membership and typical member.
const COUNTS_PER_GROUPING: u64 = 8;
/// A comparison costs about this many counting steps for each typical member.
const COUNTS_PER_COMPARISON: u64 = 4;
/// Each counting thread holds a tally as long as the list of hyperedges.
const MAX_TALLIES: usize = 16;

/// The root of each hyperedge's component, where those that share `shared` nodes are adjacent.
pub(super) fn components(blocks: &Blocks, shared: usize, control: &Control) -> Result<Vec<u32>> {
    let (edges, forest) = (&blocks.edges, Forest::new(blocks.edges.len()));
    let memberships = edges.iter().zip(0..).flat_map(|(row, e)| row.iter().map(move |&n| (n, e)));
    let incidence = Rows::group(blocks.num_nodes(), memberships);
    let counting: u64 = incidence.iter().map(|holders| pairs(holders.len())).sum();
    let grouping = COUNTS_PER_GROUPING * edges.items.len() as u64;
    let comparing = COUNTS_PER_COMPARISON * unsplit(edges.len());
    if counting / typical_length(edges.iter().map(<[u32]>::len)) <= grouping.min(comparing) {
        merge_by_counting(edges, &incidence, shared, &forest, control)?;
    } else {
        drop(incidence);
        merge_by_grouping(edges, shared, &forest, control)?;
    }
    Ok((0..edges.len() as u32).map(|edge| forest.root(edge)).collect())
}

/// Counts how often each hyperedge meets each earlier one among its members' hyperedges.
fn merge_by_counting(
    edges: &Rows<u32>,
    incidence: &Rows<u32>,
    shared: usize,
    forest: &Forest,
    control: &Control,
) -> Result<()> {
    let threads = rayon::current_num_threads().min(MAX_TALLIES);
    (0..threads).into_par_iter().try_for_each(|thread| {
        // Each hyperedge counts up from its own offset, which no earlier count has passed.
        let mut tally = vec![0u32; edges.len()];
        for edge in (thread as u32..edges.len() as u32).step_by(threads) {
            let zero = edges.offsets[edge as usize] as u32;
            for &node in &edges[edge as usize] {
                control.check()?;
                for &other in incidence[node as usize].iter().take_while(|&&other| other < edge) {
                    let count = &mut tally[other as usize];
                    *count = zero.max(*count) + 1;
                    if (*count - zero) as usize == shared {
                        forest.merge(edge, other);
                    }
                }
            }
        }
        Ok(())
    })
}
