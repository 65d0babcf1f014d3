//! Breaks ties in favour of connected modules.
//!
//! A node that only sends flow costs as much alone, or among strangers, as with the node that it
//! points to. No gain tells these apart.

use crate::error::Result;
use crate::forest::Forest;
use crate::modules::{ByModule, ROOT};
use crate::objective::{Criterion, Rate};
use crate::search::context::Context;
use crate::search::graph::Graph;
use crate::search::moving::select::Target;
use crate::search::moving::sequential::LocalMoving;
use crate::search::partition::tree::{Branch, Tree, Units, rounding};
use crate::search::phases::prune::prune;
use crate::search::phases::refine::numbered;

/// Where it costs nothing, makes each module connected and puts each unit with a neighbour.
pub fn settle_ties<C: Criterion>(
    graph: &Graph<C>,
    tree: &mut Tree<C>,
    context: &mut Context,
) -> Result<()> {
    if tree.modules.len() == 0 {
        return Ok(());
    }
    let mut changed = join_neighbours(graph, tree, context)?;
    if context.budget.connects {
        changed |= split_disconnected(graph, tree, context)?;
    }
    if changed && C::HIERARCHICAL {
        prune(graph, tree, Units::States);
    }
    Ok(())
}

/// Moves each unit that has no link within its module to one where it has, unless that loses.
fn join_neighbours<C: Criterion>(
    graph: &Graph<C>,
    tree: &mut Tree<C>,
    context: &mut Context,
) -> Result<bool> {
    let astray = |module_of: &[u32], unit: usize| {
        let links = &graph.links[unit];
        !links.is_empty() && links.iter().all(|it| module_of[it.index as usize] != module_of[unit])
    };
    let units: Vec<usize> = (0..graph.len()).filter(|&at| astray(&tree.module_of, at)).collect();
    if units.is_empty() {
        return Ok(false);
    }
    let (mut moving, mut moved) =
        (LocalMoving::new(graph, std::mem::take(tree), Units::States, &context.budget), false);
    for unit in units {
        context.control.check()?;
        let LocalMoving { state, selector } = &mut moving;
        if !astray(&state.module_of, unit) {
            continue;
        }
        let best = selector.best_of(state, unit, 0, &[], |to| matches!(to, Target::Existing(_)));
        if let Some(best) = best.filter(|best| best.gain >= -state.least_gain) {
            moved |= moving.make(unit, best.target).is_some();
        }
    }
    *tree = moving.into_tree();
    Ok(moved)
}

/// Puts the parts of a module that nothing joins in its place, unless that loses.
fn split_disconnected<C: Criterion>(
    graph: &Graph<C>,
    tree: &mut Tree<C>,
    context: &Context,
) -> Result<bool> {
    let (parts, modules) = (parts_of_modules(graph, tree), tree.modules.len());
    let mut split = Vec::new();
    for (units, module) in tree.members().iter().zip(tree.modules.ids()) {
        if module == ROOT || units.iter().all(|&unit| parts.root(unit) == units[0]) {
            continue;
        }
        let place = |unit| units.binary_search(&unit).map_or(u32::MAX, |at| at as u32);
        let inside = graph.subgraph(units, place, context.control)?;
        let part_of = numbered(units.iter().map(|&unit| parts.root(unit)));
        let apart = Tree::grouped(&inside, C::Rate::of(0.0), part_of);
        let term = |tree: &Tree<C>, at: u32| tree.term(graph, at, tree.modules[at].totals.words);
        let cost: f64 = (0..apart.modules.len() as u32).map(|at| term(&apart, at)).sum();
        if cost <= term(tree, module) + rounding(cost) {
            let (first, parent) = (tree.modules.len() as u32, tree.modules[module].parent);
            tree.modules
                .extend(apart.modules.below_root().iter().map(|it| Branch { parent, ..*it }));
            for (&unit, part) in units.iter().zip(apart.module_of) {
                tree.module_of[unit as usize] = first + part;
            }
            split.push(module);
        }
    }
    let mut keep = ByModule::filled(true, tree.modules.len());
    split.iter().for_each(|&module| keep[module] = false);
    if tree.modules.len() > modules {
        tree.retain(&keep);
    }
    Ok(!split.is_empty())
}

/// Joins the units of one module that share a link, a relay or a category.
fn parts_of_modules<C: Criterion>(graph: &Graph<C>, tree: &Tree<C>) -> Forest {
    let (parts, module_of) = (Forest::new(graph.len()), &tree.module_of[..]);
    let join_links = |unit: usize| {
        let inside = graph.links[unit].iter().map(|link| link.index);
        inside
            .filter(|&other| (other < unit as u32) & (module_of[other as usize] == module_of[unit]))
            .for_each(|other| parts.merge(unit as u32, other));
    };
    graph.for_each_unit(join_links);
    let relays = &graph.relays.members;
    let relays = (0..relays.len()).step_by(2).map(|ins| [&relays[ins], &relays[ins + 1]]);
    let mut firsts = ByModule::filled((usize::MAX, 0), tree.modules.len());
    let categories = graph.categories.nets.members.iter().map(|net| [net, &[]]);
    for (net, sides) in relays.chain(categories).enumerate() {
        for unit in sides.into_iter().flatten().map(|pin| pin.index) {
            match &mut firsts[module_of[unit as usize]] {
                &mut (seen, first) if seen == net => parts.merge(first, unit),
                first => *first = (net, unit),
            }
        }
    }
    parts
}
