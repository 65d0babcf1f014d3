//! Solves the subgraph of each module, or of each group of units, on its own and in parallel.

use std::borrow::Cow;

use rayon::prelude::*;

use crate::error::Result;
use crate::objective::{Criterion, Totals};
use crate::rows::Rows;
use crate::search::context::Context;
use crate::search::graph::Graph;
use crate::search::partition::tree::Tree;

const MOST_TASKS: usize = 256;

/// Runs `solve` on each of the tree's [`members`](Tree::members) that has `fewest` units or more.
/// It gets their graph, and the other words of the module's codebook.
pub fn within_modules<C: Criterion, S: Send>(
    graph: &Graph<C>,
    tree: &Tree<C>,
    fewest: usize,
    context: &mut Context,
    solve: impl Fn(&Graph<C>, C::Rate, &mut Context) -> Result<S> + Sync,
) -> Result<Vec<Option<S>>> {
    within_groups(graph, &tree.members(), fewest, context, |group, inside, context| {
        let Totals { exit, words, .. } = tree.modules.values()[group].totals;
        let others = inside.totals.iter().fold(exit + words, |rest, unit| rest - unit.words);
        solve(inside, others, context)
    })
}

/// Runs `solve` on the number and the graph of each group of `fewest` units or more.
pub fn within_groups<C: Criterion, S: Send>(
    graph: &Graph<C>,
    members: &Rows<u32>,
    fewest: usize,
    context: &mut Context,
    solve: impl Fn(usize, &Graph<C>, &mut Context) -> Result<S> + Sync,
) -> Result<Vec<Option<S>>> {
    let mut places = vec![0u32; graph.len()];
    members.items.iter().zip(0..).for_each(|(&unit, place)| places[unit as usize] = place);
    let (seed, context) = (context.random.bits(), &*context);
    let one = |group: usize| {
        let (units, first) = (&members[group], members.offsets[group] as u32);
        if units.len() < fewest {
            return Ok(None);
        }
        let place = |unit: u32| places[unit as usize].wrapping_sub(first);
        let inside = match units.len() == graph.len() && !graph.keeps_count() {
            true => Cow::Borrowed(graph),
            false => Cow::Owned(graph.subgraph(units, place, context.control)?),
        };
        solve(group, &inside, &mut context.part(seed, group)).map(Some)
    };
    let groups = 0..members.len();
    if graph.is_parallel() {
        groups.into_par_iter().with_max_len(members.len().div_ceil(MOST_TASKS)).map(one).collect()
    } else {
        groups.map(one).collect()
    }
}
