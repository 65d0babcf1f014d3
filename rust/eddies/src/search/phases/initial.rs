//! The initial partition: small, well-knit modules that form from singletons.

use super::precluster::precluster;
use crate::error::Result;
use crate::modules::ROOT;
use crate::objective::Criterion;
use crate::search::context::Context;
use crate::search::graph::Graph;
use crate::search::moving::rounds::LocalMoving;
use crate::search::moving::sweep::Sweep;
use crate::search::partition::state::State;
use crate::search::partition::tree::Tree;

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
pub fn from_singletons<C: Criterion>(
    graph: &Graph<C>,
    exit: C::Rate,
    sweep: Sweep,
    context: &mut Context,
) -> Result<Tree<C>> {
    let mut moving = LocalMoving::of_state(State::of_singletons(graph, exit));
    moving.sweep(sweep, context)?;
    Ok(moving.into_tree())
}
