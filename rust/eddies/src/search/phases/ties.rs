//! Breaks ties in favour of connected modules.
//!
//! A node that only sends flow costs as much alone, or among strangers, as with the node that it
//! points to. No gain tells these apart.

use super::prune::prune;
use super::refine::numbered;
use super::supermodules::above_leaves;
use crate::control::Control;
use crate::error::Result;
use crate::forest::Forest;
use crate::modules::{ByModule, ROOT};
use crate::objective::Criterion;
use crate::parallel::{PARALLEL_ENTRIES, part_of, tasks};
use crate::search::graph::Graph;
use crate::search::moving::rounds::LocalMoving;
use crate::search::moving::select::Target;
use crate::search::partition::tree::{Branch, Tree, Units, rounding};

/// Where it costs nothing and the constraints allow it, puts each unit with a neighbour and makes
/// each module connected.
pub fn settle_ties<C: Criterion>(
    graph: &Graph<C>,
    tree: &mut Tree<C>,
    control: &Control,
) -> Result<()> {
    if tree.modules.len() == 0 {
        return Ok(());
    }
    let changed = join_neighbours(graph, tree, control)? | connect(graph, tree, control)?;
    if changed && C::HIERARCHICAL {
        prune(graph, tree, Units::States);
    }
    Ok(())
}

/// Moves each unit that has no link within its module to one where it has, unless that loses.
fn join_neighbours<C: Criterion>(
    graph: &Graph<C>,
    tree: &mut Tree<C>,
    control: &Control,
) -> Result<bool> {
    let astray = |module_of: &[u32], unit: usize| {
        let others = graph.links.targets(unit);
        !others.is_empty() && others.iter().all(|&it| module_of[it as usize] != module_of[unit])
    };
    let units: Vec<usize> = (0..graph.len()).filter(|&it| astray(&tree.module_of, it)).collect();
    if units.is_empty() {
        return Ok(false);
    }
    let (mut moving, mut moved) =
        (LocalMoving::new(graph, std::mem::take(tree), Units::States), false);
    for unit in units {
        control.check()?;
        let LocalMoving { state, selector } = &mut moving;
        if !astray(&state.module_of, unit) {
            continue;
        }
        let allowed = |to| matches!(to, Target::Existing(_)) && state.allows(unit, to);
        let best = selector.best_of(state, unit, 0, &[], allowed);
        if let Some(best) = best.filter(|best| best.gain >= -rounding(1.0)) {
            moved |= moving.make(unit, best.target).is_some();
        }
    }
    *tree = moving.into_tree();
    Ok(moved)
}

/// Splits the disconnected modules, level by level from the leaves up.
fn connect<C: Criterion>(graph: &Graph<C>, tree: &mut Tree<C>, control: &Control) -> Result<bool> {
    let mut changed = split_disconnected(graph, tree, control)?;
    if tree.num_top() < tree.modules.len() {
        above_leaves(graph, tree, control, |graph, tree| {
            connect(graph, tree, control).map(|split| changed |= split)
        })?;
    }
    Ok(changed)
}

/// Puts the parts of a leaf module that nothing joins in its place, unless that loses.
fn split_disconnected<C: Criterion>(
    graph: &Graph<C>,
    tree: &mut Tree<C>,
    control: &Control,
) -> Result<bool> {
    let (parts, modules) = (parts_of_modules(graph, tree, control)?, tree.modules.len());
    let mut num_parts = ByModule::filled(0, modules);
    for (unit, &module) in (0..).zip(&tree.module_of) {
        num_parts[module] += u32::from(parts.root(unit) == unit);
    }
    let (inner, fixed) = (tree.inner(), graph.limits.as_ref().map(|limits| tree.fixed(limits)));
    let may_split = |module: u32| {
        let is_counted = graph.keeps_count() && tree.modules[module].parent == ROOT;
        let is_fixed = fixed.as_ref().is_some_and(|fixed| fixed[module] > 1);
        num_parts[module] > 1 && !inner[module] && !is_counted && !is_fixed
    };
    let disconnected = Vec::from_iter((0..modules as u32).filter(|&module| may_split(module)));
    if disconnected.is_empty() {
        return Ok(false);
    }
    let (members, mut keep) = (tree.members(), ByModule::filled(true, modules));
    for module in disconnected {
        let units = &members[module as usize + 1];
        let place = |unit| units.binary_search(&unit).map_or(u32::MAX, |place| place as u32);
        let inside = graph.subgraph(units, place, control)?;
        let part_of = numbered(units.iter().map(|&unit| parts.root(unit)));
        let apart = Tree::grouped(&inside, C::Rate::default(), part_of);
        let term = |tree: &Tree<C>, it: u32| tree.term(graph, it, tree.modules[it].totals.words);
        let cost: f64 = (0..apart.modules.len() as u32).map(|part| term(&apart, part)).sum();
        if cost <= term(tree, module) + rounding(cost) {
            let (first, parent) = (tree.modules.len() as u32, tree.modules[module].parent);
            let branches = apart.modules.below_root().iter();
            tree.modules.extend(branches.clone().map(|it| Branch { parent, ..*it }));
            keep.extend(branches.map(|_| true));
            for (&unit, part) in units.iter().zip(apart.module_of) {
                tree.module_of[unit as usize] = first + part;
            }
            keep[module] = false;
        }
    }
    let any_split = tree.modules.len() > modules;
    tree.retain(&keep);
    Ok(any_split)
}

/// Joins the units of one module that share a link, a relay or a category.
fn parts_of_modules<C: Criterion>(
    graph: &Graph<C>,
    tree: &Tree<C>,
    control: &Control,
) -> Result<Forest> {
    let (parts, module_of) = (Forest::new(graph.len()), &tree.module_of[..]);
    let runs = graph.size().div_ceil(4 * PARALLEL_ENTRIES);
    tasks(runs, |run| {
        let mut inside = Vec::new();
        for unit in part_of(graph.len(), run, runs) {
            let (others, mut len) = (graph.links.targets(unit), 0);
            inside.resize(inside.len().max(others.len()), 0);
            for &other in others {
                inside[len] = other;
                len += usize::from(
                    (other < unit as u32) & (module_of[other as usize] == module_of[unit]),
                );
            }
            parts.merge_all(unit as u32, &inside[..len]);
        }
        control.check()
    })?;
    let relays = (0..graph.relays.len() as u32).step_by(2);
    let relays = relays.map(|ins| [ins, ins + 1].map(|side| graph.relays.members(side)));
    let mut firsts = ByModule::filled((usize::MAX, 0), tree.modules.len());
    let categories = graph.categories.nets.iter().map(|net| [net, &[]]);
    for (net, sides) in relays.chain(categories).enumerate() {
        for unit in sides.into_iter().flatten().map(|pin| pin.index) {
            match &mut firsts[module_of[unit as usize]] {
                &mut (seen, first) if seen == net => parts.merge(first, unit),
                first => *first = (net, unit),
            }
        }
    }
    Ok(parts)
}
