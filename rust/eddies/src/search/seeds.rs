//! The first modules: small, well-knit groups that gather from singletons.

use super::Context;
use super::graph::Graph;
use super::kin::kin;
use super::mover::{Mover, Sweep};
use super::pieces::within_groups;
use super::refine::settle;
use super::tree::{Level, ROOT, Tree};
use crate::error::Result;
use crate::flow::REGION;
use crate::objective::{Rate, Terms};
use crate::rows::Rows;

/// The share of their flow that still enters modules once the other regions are well under way.
const ELSEWHERE: f64 = 0.5;

/// Small, well-knit modules. `exit` stands for the other words of the root's codebook.
pub(super) fn seeds<T: Terms>(
    graph: &Graph<T>,
    exit: T::Rate,
    sweep: Sweep,
    context: &mut Context,
) -> Result<Tree<T>> {
    let groups =
        kin(graph, |_| ROOT, &mut context.random).map(|groups| Tree::grouped(graph, exit, groups));
    let pays = |groups: &Tree<T>| groups.cost(graph) < Tree::singletons(graph, exit).cost(graph);
    groups.filter(pays).map_or_else(|| gathered(graph, exit, sweep, context), Ok)
}

/// The modules that one sweep from singletons forms.
///
/// Neighbours lie close together in a large graph, so it is cut into regions that gather on their
/// own, in parallel. Modules that a border has cut merge later.
pub(super) fn gathered<T: Terms>(
    graph: &Graph<T>,
    exit: T::Rate,
    sweep: Sweep,
    context: &mut Context,
) -> Result<Tree<T>> {
    let gather = |graph: &Graph<T>, exit, context: &mut Context| {
        let mut mover = Mover::new(graph, Tree::singletons(graph, exit), Level::States);
        mover.sweep(sweep, context)?;
        Ok(mover.into_tree())
    };
    let (units, regions) = (graph.len(), (graph.len() / REGION).next_multiple_of(2));
    if units < 2 * REGION {
        return gather(graph, exit, context);
    }
    let regions = Rows {
        offsets: (0..=regions).map(|region| region * units / regions).collect(),
        items: (0..units as u32).collect(),
    };
    let entering = graph.entering();
    let parts = within_groups(graph, &regions, 1, context, |_, inside, context| {
        gather(inside, exit + (entering - inside.entering()).scaled(ELSEWHERE), context)
    })?;
    let mut tree = Tree::empty(exit);
    for part in parts.into_iter().flatten() {
        let shift = tree.nodes.len() as u32 - 1;
        tree.home.extend(part.home.iter().map(|home| home + shift));
        tree.nodes.extend(&part.nodes[1..]);
        tree.nodes[0].totals.words = tree.nodes[0].totals.words + part.nodes[0].totals.words;
    }
    if sweep == Sweep::All {
        settle(graph, &mut tree, Level::States, Sweep::Restless, context)?;
    }
    Ok(tree)
}
