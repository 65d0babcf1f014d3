//! Solves the subgraph of each module on its own, and in parallel.

use std::borrow::Cow;

use rayon::prelude::*;

use crate::error::Result;
use crate::objective::{Criterion, Totals};
use crate::search::context::Context;
use crate::search::graph::Graph;
use crate::search::graph::change::Change;
use crate::search::partition::tree::Tree;

const MOST_TASKS: usize = 256;

/// Runs `solve` on those of the tree's [`members`](Tree::members) that are `wanted`, given their
/// module and their number. It gets their graph, and the other words of the module's codebook.
/// An update skips the modules that its change has not reached.
pub fn within_modules<C: Criterion, S: Send>(
    graph: &Graph<C>,
    tree: &Tree<C>,
    wanted: impl Fn(u32, usize) -> bool + Sync,
    context: &mut Context,
    solve: impl Fn(&Graph<C>, C::Rate, &mut Context) -> Result<S> + Sync,
) -> Result<Vec<Option<S>>> {
    let (members, mut places) = (tree.members(), vec![0u32; graph.len()]);
    members.items.iter().zip(0..).for_each(|(&unit, place)| places[unit as usize] = place);
    let (seed, context) = (context.random.bits(), &*context);
    let one = |group: usize| {
        let (units, first) = (&members[group], members.offsets[group] as u32);
        let module = (group as u32).wrapping_sub(1);
        let has_changed = |&unit: &u32| graph.has_changed(unit as usize, Change::InModule);
        if !wanted(module, units.len()) || !units.iter().any(has_changed) {
            return Ok(None);
        }
        let place = |unit: u32| places[unit as usize].wrapping_sub(first);
        let is_forming = !graph.keeps_count() && graph.min_size() == 0 && graph.changes.is_none();
        let inside = match units.len() == graph.len() && is_forming {
            true => Cow::Borrowed(graph),
            false => Cow::Owned(graph.subgraph(units, place, context.control)?),
        };
        let Totals { exit, words, .. } = tree.modules[module].totals;
        let others = inside.totals.iter().fold(exit + words, |rest, unit| rest - unit.words);
        solve(&inside, others, &mut context.part(seed, group)).map(Some)
    };
    let groups = 0..members.len();
    if graph.is_parallel() {
        groups.into_par_iter().with_max_len(members.len().div_ceil(MOST_TASKS)).map(one).collect()
    } else {
        groups.map(one).collect()
    }
}
