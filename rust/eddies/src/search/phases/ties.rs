//! Breaks ties in favour of connected modules, and of a central root.
//!
//! A node that only sends flow costs as much alone, or among strangers, as with the node that it
//! points to. No gain tells these apart.

use rayon::prelude::*;

use super::prune::prune;
use super::refine::numbered;
use super::reroot::reroot;
use super::supermodules::above_leaves;
use crate::control::Control;
use crate::error::Result;
use crate::forest::Forest;
use crate::modules::{ByModule, ROOT};
use crate::objective::Criterion;
use crate::parallel::{PARALLEL_ENTRIES, part_of, tasks};
use crate::search::graph::Graph;
use crate::search::graph::change::Change;
use crate::search::moving::moves::Target;
use crate::search::moving::rounds::LocalMoving;
use crate::search::partition::tree::{Branch, Tree, Units, rounding};

/// Where it costs nothing and the constraints allow it, moves the root, puts each unit with a
/// neighbour and makes each module connected.
pub fn settle_ties<C: Criterion>(
    graph: &Graph<C>,
    tree: &mut Tree<C>,
    control: &Control,
) -> Result<()> {
    if tree.modules.len() == 0 {
        return Ok(());
    }
    let changed = reroot(graph, tree)
        | join_neighbours(graph, tree, control)?
        | connect(graph, tree, control)?;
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
    let (mut detached, modules) = (detached_units(graph, tree, control)?, tree.modules.len());
    let (inner, fixed) = (tree.inner(), graph.limits.as_ref().map(|limits| tree.fixed(limits)));
    let settled = tree.settled(graph);
    let nodes = graph.limits.as_ref().map(|limits| tree.nodes(limits, |own| [own]));
    let may_split = |module: u32| {
        let is_counted = graph.keeps_count() && tree.modules[module].parent == ROOT;
        let is_fixed = fixed.as_ref().is_some_and(|fixed| fixed[module] > 1);
        module != ROOT && !inner[module] && !is_counted && !is_fixed && !settled[module]
    };
    detached.retain(|it| may_split(it.module));
    detached.sort_by_key(|it| it.module);
    for outside in detached.chunk_by(|a, b| a.module == b.module) {
        let (module, units) = (outside[0].module, Vec::from_iter(outside.iter().map(|it| it.unit)));
        let place = |unit| units.binary_search(&unit).map_or(u32::MAX, |place| place as u32);
        let inside = graph.subgraph(&units, place, control)?;
        let numbers = numbered(outside.iter().map(|it| it.part));
        let apart = Tree::grouped(&inside, C::Rate::default(), numbers);
        if let (Some(limits), Some(nodes), least @ 1..) = (&inside.limits, &nodes, graph.min_size())
        {
            let sizes = apart.nodes(limits, |own| [own]);
            let rest = nodes[module].saturating_sub(sizes.below_root().iter().sum());
            if sizes.below_root().iter().chain([&rest]).any(|&size| size < least) {
                continue;
            }
        }
        // No flow passes between the parts, so the main one has what the others leave.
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

/// A unit that nothing joins to the main part of its module. A part is named by one of its units.
struct Detached {
    unit: u32,
    module: u32,
    part: u32,
}

/// In rising order. Units of one module are joined if they share a link, a relay or a category.
fn detached_units<C: Criterion>(
    graph: &Graph<C>,
    tree: &Tree<C>,
    control: &Control,
) -> Result<Vec<Detached>> {
    let (parts, module_of) = (Forest::new(graph.len()), &tree.module_of[..]);
    join_by_nets(graph, tree, &parts);
    let join = |unit: usize, most: usize| {
        let others = graph.links.targets(unit).iter();
        let inside = others.filter(|&&other| module_of[other as usize] == module_of[unit]);
        inside.take(most).for_each(|&other| parts.merge(unit as u32, other));
    };
    // As in Afforest: two links of each unit join most of a module into one part, whose units
    // need not look at their other links, as those are also listed at the other end.
    let runs = graph.size().div_ceil(4 * PARALLEL_ENTRIES);
    tasks(runs, |run| {
        control.check().map(|()| part_of(graph.len(), run, runs).for_each(|unit| join(unit, 2)))
    })?;
    // Boyer and Moore's vote finds the part with most of a module's units, if there is one.
    let mut main = ByModule::filled((0, 0u32), tree.modules.len());
    for (unit, &module) in (0..).zip(module_of) {
        let (own, (part, lead)) = (parts.root(unit), main[module]);
        main[module] = if lead == 0 || own == part { (own, lead + 1) } else { (part, lead - 1) };
    }
    let detached = |unit: u32| {
        let (module, part) = (module_of[unit as usize], parts.root(unit));
        (part != parts.root(main[module].0)).then_some(Detached { unit, module, part })
    };
    let others = Vec::from_iter((0..graph.len() as u32).filter(|&unit| detached(unit).is_some()));
    others
        .par_iter()
        .with_min_len(PARALLEL_ENTRIES / 16)
        .for_each(|&unit| join(unit as usize, usize::MAX));
    Ok(others.into_iter().filter_map(detached).collect())
}

fn join_by_nets<C: Criterion>(graph: &Graph<C>, tree: &Tree<C>, parts: &Forest) {
    let mut firsts = ByModule::filled((usize::MAX, 0), tree.modules.len());
    let categories = graph.categories.nets.iter().map(|net| [net, &[]]);
    for (net, sides) in graph.relays.sides().chain(categories).enumerate() {
        for unit in sides.into_iter().flatten().map(|pin| pin.index) {
            match &mut firsts[tree.module_of[unit as usize]] {
                &mut (seen, first) if seen == net => parts.merge(first, unit),
                first => *first = (net, unit),
            }
        }
    }
}
