//! Percolation through large hyperedges.

use rayon::prelude::*;

use super::blocks::{Blocks, share};
use super::cover::{Cover, Part};
use super::overlaps::components;
use crate::error::require;
use crate::rows::Rows;
use crate::{Control, Hypergraph, Result};

/// Communities of the hyperedges with `min_size` members or more.
///
/// Two of them are adjacent when they have `shared` nodes in common, from 1 to `min_size - 1`. A
/// community is the union of a connected component, unless it lies inside another.
///
/// ```
/// use eddies::{Control, Hypergraph, percolation::percolate_large};
///
/// let hypergraph = Hypergraph::new([[0, 1, 2], [1, 2, 3], [3, 4, 5]])?;
/// let cover = percolate_large(&hypergraph, 3, 2, &Control::new())?;
/// assert_eq!(cover.to_vecs(), [vec![0, 1, 2, 3], vec![3, 4, 5]]);
/// # Ok::<(), eddies::Error>(())
/// ```
pub fn percolate_large(
    hypergraph: &Hypergraph,
    min_size: usize,
    shared: usize,
    control: &Control,
) -> Result<Cover> {
    require!(min_size >= 2, "min_size must be 2 or more, not {min_size}");
    require!(
        (1..min_size).contains(&shared),
        "shared must be from 1 to {} (min_size - 1), not {shared}",
        min_size - 1
    );
    control.install(|| {
        let blocks = Blocks::new(hypergraph, min_size..=usize::MAX, control)?;
        let roots = components(&blocks, shared, control)?;
        let components = Rows::group(roots.len(), roots.iter().copied().zip(0u32..));
        let unions = (0..components.len())
            .into_par_iter()
            .map(|root| &components[root])
            .filter(|edges| !edges.is_empty())
            .map(|edges| {
                control.check()?;
                let members = edges.iter().flat_map(|&edge| &blocks.edges[edge as usize]);
                Ok(Union { nodes: blocks.restore(members), is_one_edge: edges.len() == 1 })
            })
            .collect::<Result<Vec<_>>>()?;
        Ok(Cover::new(Vec::new(), maximal(unions, hypergraph.num_nodes(), control)?))
    })
}

/// The nodes of one component.
struct Union {
    nodes: Vec<u32>,
    is_one_edge: bool,
}

/// Drops each union that lies inside another, and all but one of equal ones.
fn maximal(
    mut unions: Vec<Union>,
    num_nodes: usize,
    control: &Control,
) -> Result<impl Iterator<Item = Part>> {
    unions.par_sort_by_key(|union| (std::cmp::Reverse(union.nodes.len()), union.is_one_edge));
    // A hyperedge is adjacent to those inside it, so on its own it holds no other component.
    let possible_holders = unions.iter().zip(0u32..).filter(|(union, _)| !union.is_one_edge);
    let holders = Rows::group(
        num_nodes,
        possible_holders.flat_map(|(union, at)| union.nodes.iter().map(move |&node| (node, at))),
    );
    let is_maximal = |(at, Union { nodes, .. }): (usize, &Union)| {
        control.check()?;
        let fewest = nodes.iter().map(|&node| &holders[node as usize]).min_by_key(|row| row.len());
        let mut earlier = fewest.into_iter().flatten().take_while(|&&other| (other as usize) < at);
        Ok(!earlier.any(|&other| share(nodes, &unions[other as usize].nodes, nodes.len())))
    };
    let keep = unions.par_iter().enumerate().map(is_maximal).collect::<Result<Vec<bool>>>()?;
    let kept = unions.into_iter().zip(keep).filter(|&(_, keep)| keep);
    Ok(kept.map(|(union, _)| Part { core: None, own: union.nodes }))
}
