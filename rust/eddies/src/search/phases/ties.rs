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
use crate::search::graph::change::Change;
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
    let units = (0..graph.len()).filter(|&unit| graph.has_changed(unit, Change::InModule));
    let units = Vec::from_iter(units.filter(|&unit| astray(&tree.module_of, unit)));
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
    let part_of = Vec::from_iter((0..graph.len() as u32).map(|unit| parts.root(unit)));
    let largest = largest_parts(tree, &part_of);
    let (inner, fixed) = (tree.inner(), graph.limits.as_ref().map(|limits| tree.fixed(limits)));
    let settled = tree.settled(graph);
    let nodes = graph.limits.as_ref().map(|limits| tree.nodes(limits, |own| [own]));
    let may_split = |module: u32| {
        let is_counted = graph.keeps_count() && tree.modules[module].parent == ROOT;
        let is_fixed = fixed.as_ref().is_some_and(|fixed| fixed[module] > 1);
        module != ROOT && !inner[module] && !is_counted && !is_fixed && !settled[module]
    };
    let placed = tree.module_of.iter().copied().zip(0u32..).zip(&part_of);
    let detached = placed.filter(|&((module, _), &part)| part != largest[module]);
    let mut detached = Vec::from_iter(detached.map(|it| it.0).filter(|it| may_split(it.0)));
    detached.sort_unstable();
    for outside in detached.chunk_by(|a, b| a.0 == b.0) {
        let (module, units) = (outside[0].0, Vec::from_iter(outside.iter().map(|it| it.1)));
        let place = |unit| units.binary_search(&unit).map_or(u32::MAX, |place| place as u32);
        let inside = graph.subgraph(&units, place, control)?;
        let numbers = numbered(units.iter().map(|&unit| part_of[unit as usize]));
        let apart = Tree::grouped(&inside, C::Rate::default(), numbers);
        if let (Some(limits), Some(nodes), least @ 1..) = (&inside.limits, &nodes, graph.min_size())
        {
            let sizes = apart.nodes(limits, |own| [own]);
            let rest = nodes[module].saturating_sub(sizes.below_root().iter().sum());
            if sizes.below_root().iter().chain([&rest]).any(|&size| size < least) {
                continue;
            }
        }
        // No flow passes between the parts, so the largest has what the others leave.
        let (Branch { totals, parent }, parts) = (tree.modules[module], apart.modules.below_root());
        let rest = parts.iter().fold(totals, |rest, part| rest - part.totals);
        let priced = |totals| graph.module_cost(totals) + graph.prices.module;
        let cost = parts.iter().map(|part| priced(part.totals)).sum::<f64>() + priced(rest);
        if cost <= priced(totals) + rounding(cost) {
            let first = tree.modules.len() as u32;
            tree.modules[module].totals = rest;
            tree.modules.extend(parts.iter().map(|part| Branch { parent, ..*part }));
            for (&unit, part) in units.iter().zip(&apart.module_of) {
                tree.module_of[unit as usize] = first + part;
            }
        }
    }
    Ok(tree.modules.len() > modules)
}

/// The part with most units in each module. A part is named by one of its units.
fn largest_parts<C: Criterion>(tree: &Tree<C>, part_of: &[u32]) -> ByModule<u32> {
    let (mut sizes, mut largest) =
        (vec![0u32; part_of.len()], ByModule::filled((0, 0), tree.modules.len()));
    part_of.iter().for_each(|&part| sizes[part as usize] += 1);
    for ((part, &size), &module) in (0..).zip(&sizes).zip(&tree.module_of) {
        largest[module] = largest[module].max((size, part));
    }
    largest.values().iter().map(|&(_, part)| part).collect()
}

/// Joins the units of one module that share a link, a relay or a category.
fn parts_of_modules<C: Criterion>(
    graph: &Graph<C>,
    tree: &Tree<C>,
    control: &Control,
) -> Result<Forest> {
    let (parts, module_of) = (Forest::new(graph.len()), &tree.module_of[..]);
    let runs = graph.size().div_ceil(4 * PARALLEL_ENTRIES);
    let inside = |unit: usize| {
        let others = graph.links.targets(unit).iter().copied();
        others.filter(move |&other| module_of[other as usize] == module_of[unit])
    };
    let for_units = |visit: &(dyn Fn(usize) + Sync)| {
        tasks(runs, |run| control.check().map(|()| part_of(graph.len(), run, runs).for_each(visit)))
    };
    // As in Afforest: two links of each unit join most of a module into one part, whose units
    // need not look at their other links, as those are also listed at the other end.
    for_units(&|unit| inside(unit).take(2).for_each(|other| parts.merge(unit as u32, other)))?;
    let roots = Vec::from_iter((0..graph.len() as u32).map(|unit| parts.root(unit)));
    let largest = largest_parts(tree, &roots);
    for_units(&|unit| {
        if roots[unit] != largest[module_of[unit]] {
            inside(unit).skip(2).for_each(|other| parts.merge(unit as u32, other));
        }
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
