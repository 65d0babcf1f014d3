//! Adds a level below the modules, as Infomap's recursion does.

use super::prune::prune;
use super::subgraphs::within_modules;
use super::vcycle::{refine_modules, two_level};
use crate::error::Result;
use crate::modules::{ByModule, ROOT};
use crate::objective::Criterion;
use crate::search::constrained::size::{Remedy, grown, shortfall};
use crate::search::context::Context;
use crate::search::effort::Budget;
use crate::search::graph::Graph;
use crate::search::graph::change::Change;
use crate::search::graph::limits::Limits;
use crate::search::moving::rounds::local_moving;
use crate::search::moving::sweep::Sweep;
use crate::search::partition::tree::{Branch, Tree, Units};
use crate::tuning::{FINER_CODE_TIME, LARGE_GRAPH, LARGE_MODULE, SMALL_LOSS};

/// Partitions the units of each module as a network of their own, and keeps the submodules that
/// pay, in an update by a real gain. The tree grows no deeper than `depth`.
pub fn add_submodules<C: Criterion>(
    graph: &Graph<C>,
    tree: &mut Tree<C>,
    units: Units,
    depth: usize,
    context: &mut Context,
) -> Result<()> {
    // A module that is too large must be divided, even if that does not pay.
    let is_limited = graph.limits.is_some();
    let fewest = match units {
        _ if is_limited => 2,
        Units::States => context.budget.fewest_to_divide(),
        Units::Modules => 4,
    };
    let (is_due, visits) = (due(graph, tree, context), graph.visits());
    let wanted =
        |module, size| size >= fewest && is_due[module] && tree.ancestry(module).count() < depth;
    let parts = within_modules(graph, tree, wanted, context, |inside, exit, context| {
        let mut part = match units {
            Units::States => two_level(inside, exit, Sweep::All, context)?,
            Units::Modules => groups_of_modules(inside, exit, context)?,
        };
        if let min_size @ 1.. = graph.min_size() {
            let one_component = vec![0; inside.len()];
            let sized = inside.limited(|it| Limits { min_size, components: one_component, ..it });
            part = grown(&sized, part, Remedy::Merge, context)?;
            local_moving(&sized, &mut part, Units::States, Sweep::Boundary, context)?;
            if shortfall(&sized, &part) > 0
                && sized.limits.iter().all(|it| part.admissible(it)[ROOT])
            {
                return Ok((Tree::empty(exit), 0.0));
            }
        }
        let share = inside.visits() / visits;
        if units == Units::Modules || !may_pay_later(graph, inside, share, &part, context) {
            prune(inside, &mut part, units);
        }
        let gain = match graph.changes {
            Some(_) => Tree::undivided(inside, exit).cost(inside) - part.cost(inside),
            None => f64::INFINITY,
        };
        Ok((part, gain))
    })?;
    for ((members, part), module) in tree.members().iter().zip(parts).zip(tree.modules.ids()) {
        let may_divide = module != ROOT || !graph.keeps_count();
        let Some((part, gain)) = part.filter(|it| may_divide && it.0.modules.len() > 0) else {
            continue;
        };
        if gain <= members.iter().map(|&unit| graph.real_gain(unit as usize)).sum::<f64>() {
            continue;
        }
        let shift = tree.modules.len() as u32;
        let placed = |at: u32| if at == ROOT { module } else { at + shift };
        let (totals, root) = (&mut tree.modules[module].totals, part.modules[ROOT].totals);
        totals.words = root.exit + root.words - totals.exit;
        let submodules = part.modules.below_root().iter();
        tree.modules.extend(submodules.map(|sub| Branch { parent: placed(sub.parent), ..*sub }));
        for (&unit, at) in members.iter().zip(part.module_of) {
            tree.module_of[unit as usize] = placed(at);
        }
    }
    Ok(())
}

/// A level above units that are modules.
///
/// Each visit to such a unit ends in a step to another, so moves tend to pile them all into one
/// group. Where their codebook is small and much used, the groups at a shorter Markov time get a try.
fn groups_of_modules<C: Criterion>(
    graph: &Graph<C>,
    exit: C::Rate,
    context: &mut Context,
) -> Result<Tree<C>> {
    let mut tree = two_level(graph, exit, Sweep::All, context)?;
    refine_modules(graph, &mut tree, Units::States, context)?;
    let uses = graph.visits() * graph.prices.scale;
    if graph.size() > LARGE_GRAPH || graph.limits.is_some() || uses <= LARGE_MODULE {
        return Ok(tree);
    }
    let finer = two_level(&graph.at_scaled_time(FINER_CODE_TIME), exit, Sweep::All, context)?;
    let mut finer = Tree::grouped(graph, exit, finer.module_of);
    for tree in [&mut tree, &mut finer] {
        local_moving(graph, tree, Units::Modules, Sweep::Boundary, context)?;
        prune(graph, tree, Units::Modules);
    }
    tree.improve(graph, finer);
    Ok(tree)
}

/// Whether the submodules of a module with a large `share` of the flow lose so little that they stay
/// for the next V-cycle. They often pay only once units from outside have joined them. If not, they
/// are pruned then.
fn may_pay_later<C: Criterion>(
    graph: &Graph<C>,
    inside: &Graph<C>,
    share: f64,
    part: &Tree<C>,
    context: &Context,
) -> bool {
    let Budget { refines, hurried, .. } = context.budget;
    let is_free = graph.changes.is_none() && graph.limits.is_none();
    if !refines || !hurried || !is_free || share <= LARGE_MODULE || part.modules.len() < 2 {
        return false;
    }
    let undivided = Tree::undivided(inside, part.modules[ROOT].totals.exit);
    let loss = part.cost(inside) - undivided.cost(inside);
    loss > 0.0 && loss < SMALL_LOSS * share
}

/// By module: whether to look for submodules. A hurried update does so only if a unit that it draws
/// from the module is touched, so the work follows the size of the change, and slow drift is still found.
fn due<C: Criterion>(graph: &Graph<C>, tree: &Tree<C>, context: &mut Context) -> ByModule<bool> {
    if graph.changes.is_none() || !context.budget.hurried {
        return ByModule::filled(true, tree.modules.len());
    }
    let draw = |members: &[u32]| {
        let drawn = members.get(context.random.below(members.len().max(1)));
        drawn.is_some_and(|&unit| graph.has_changed(unit as usize, Change::Touched))
    };
    let mut is_due: ByModule<bool> = tree.members().iter().map(draw).collect();
    // New modules begin in the root.
    is_due[ROOT] = true;
    is_due
}
