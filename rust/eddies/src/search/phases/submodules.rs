//! Adds a level below the modules, as Infomap's recursion does.

use super::prune::prune;
use super::subgraphs::within_modules;
use super::vcycle::two_level;
use crate::error::Result;
use crate::modules::ROOT;
use crate::objective::Criterion;
use crate::search::context::Context;
use crate::search::graph::Graph;
use crate::search::moving::sequential::Sweep;
use crate::search::partition::tree::{Branch, Tree, Units};
use crate::tuning::SMALL_BUDGET;

/// Partitions the units of each module as a network of their own, and keeps the submodules that pay.
pub fn add_submodules<C: Criterion>(
    graph: &Graph<C>,
    tree: &mut Tree<C>,
    units: Units,
    context: &mut Context,
) -> Result<()> {
    // A module that is too large must be divided, even if that does not pay.
    let fewest = match units {
        _ if graph.limits.is_some() => 2,
        Units::States => context.budget.fewest_to_divide,
        Units::Modules => SMALL_BUDGET.fewest_to_divide,
    };
    let parts = within_modules(graph, tree, fewest, context, |inside, exit, context| {
        let cycles = usize::from(units == Units::Modules);
        let sweep = Sweep::for_subgraph(inside.len(), &context.budget);
        let mut part = two_level(inside, exit, sweep, cycles, context)?;
        prune(inside, &mut part, units);
        Ok(part)
    })?;
    for ((members, part), module) in tree.members().iter().zip(parts).zip(tree.modules.ids()) {
        let may_divide = module != ROOT || !graph.keeps_count();
        let Some(part) = part.filter(|part| may_divide && part.modules.len() > 0) else { continue };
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
