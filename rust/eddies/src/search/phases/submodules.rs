//! Adds a level below the modules, as Infomap's recursion does.

use super::prune::prune;
use super::subgraphs::within_modules;
use super::vcycle::{refine_modules, two_level};
use crate::error::Result;
use crate::modules::ROOT;
use crate::objective::Criterion;
use crate::search::context::Context;
use crate::search::graph::Graph;
use crate::search::moving::sweep::Sweep;
use crate::search::partition::tree::{Branch, Tree, Units};

/// Partitions the units of each module as a network of their own, and keeps the submodules that
/// pay. The tree grows no deeper than `depth`.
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
    let wanted = |module, size| size >= fewest && tree.ancestry(module).count() < depth;
    let parts = within_modules(graph, tree, wanted, context, |inside, exit, context| {
        let mut part = two_level(inside, exit, Sweep::All, context)?;
        if units == Units::Modules {
            refine_modules(inside, &mut part, Units::States, context)?;
        }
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
