//! The initial partition: small, well-knit modules that form from singletons.

use super::precluster::precluster;
use super::subgraphs::within_groups;
use crate::error::Result;
use crate::modules::ROOT;
use crate::objective::{Criterion, Rate};
use crate::rows::Rows;
use crate::search::context::Context;
use crate::search::graph::Graph;
use crate::search::moving::sequential::{LocalMoving, Sweep, local_moving};
use crate::search::partition::tree::{Tree, Units};
use crate::tuning::{OTHER_REGIONS, REGION};

/// `exit` stands for the other words of the root's codebook.
pub fn initial_partition<C: Criterion>(
    graph: &Graph<C>,
    exit: C::Rate,
    sweep: Sweep,
    context: &mut Context,
) -> Result<Tree<C>> {
    let groups = precluster(graph, |_| ROOT, &mut context.random);
    let groups = groups.map(|groups| Tree::grouped(graph, exit, groups));
    let pays = |groups: &Tree<C>| groups.cost(graph) < Tree::singletons(graph, exit).cost(graph);
    let feasible = |groups: &Tree<C>| {
        graph.limits.iter().all(|limits| !groups.admissible(limits).below_root().contains(&false))
    };
    groups.filter(pays).filter(feasible).map_or_else(
        || context.phase("initial partition", |it| from_singletons(graph, exit, sweep, it)),
        Ok,
    )
}

/// The modules that one sweep from singletons forms.
///
/// Neighbours lie close together in a large graph, so it is cut into regions that move on their
/// own, in parallel. Modules that a border has cut merge later.
pub fn from_singletons<C: Criterion>(
    graph: &Graph<C>,
    exit: C::Rate,
    sweep: Sweep,
    context: &mut Context,
) -> Result<Tree<C>> {
    let sweep_once = |graph: &Graph<C>, exit, context: &mut Context| {
        let singletons = Tree::singletons(graph, exit);
        let mut moving = LocalMoving::new(graph, singletons, Units::States, &context.budget);
        moving.sweep(sweep, context)?;
        Ok(moving.into_tree())
    };
    let (units, regions) = (graph.len(), (graph.len() / REGION).next_multiple_of(2));
    if units < context.budget.ordered {
        return sweep_once(graph, exit, context);
    }
    let regions = Rows {
        offsets: (0..=regions).map(|region| region * units / regions).collect(),
        items: (0..units as u32).collect(),
    };
    let entering = graph.entering();
    let parts = within_groups(graph, &regions, 1, context, |_, inside, context| {
        sweep_once(inside, exit + (entering - inside.entering()).scaled(OTHER_REGIONS), context)
    })?;
    let mut tree = Tree::<C>::empty(exit);
    for part in parts.into_iter().flatten() {
        let shift = tree.modules.len() as u32;
        tree.module_of.extend(part.module_of.iter().map(|module| module + shift));
        tree.modules.extend(part.modules.below_root().iter().copied());
        let words = &mut tree.modules[ROOT].totals.words;
        *words = *words + part.modules[ROOT].totals.words;
    }
    if sweep == Sweep::All {
        local_moving(graph, &mut tree, Units::States, Sweep::ActiveSet, context)?;
    }
    Ok(tree)
}
