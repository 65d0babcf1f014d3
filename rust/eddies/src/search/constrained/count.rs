//! Reaches a number of top modules by the moves that lose least, and searches on from there.
//!
//! The graphs here have limits that keep the count, which only the forced moves ignore.

use std::borrow::Cow;

use super::size::{Remedy, grown, shortfall};
use crate::error::Result;
use crate::modules::{ByModule, ROOT};
use crate::objective::{Criterion, Rate};
use crate::search::context::Context;
use crate::search::graph::Graph;
use crate::search::moving::force::force;
use crate::search::moving::moves::Target;
use crate::search::moving::rounds::{LocalMoving, local_moving};
use crate::search::moving::sweep::Sweep;
use crate::search::partition::state::State;
use crate::search::partition::tree::{Tree, Units};
use crate::search::phases::refine::{leaf_clusters, numbered, refined_clusters};
use crate::search::phases::vcycle::{refine_modules, refine_while_it_pays};
use crate::tuning::{FORCED_DIVISOR, RETRIES};

/// The tree that costs least among those with the fewest short leaves; of equals, the first.
pub fn cheapest<C: Criterion>(graph: &Graph<C>, trees: Vec<Tree<C>>) -> Option<Tree<C>> {
    let costed = trees.into_iter().map(|tree| (shortfall(graph, &tree), tree.cost(graph), tree));
    costed.min_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1))).map(|(.., tree)| tree)
}

/// A two-level partition into `count` modules, from one into any number. `None` if the size of
/// modules was in the way.
pub fn two_level_with<C: Criterion>(
    graph: &Graph<C>,
    tree: Tree<C>,
    count: usize,
    context: &mut Context,
) -> Result<Option<Tree<C>>> {
    let none = C::Rate::default();
    let clusters = refined_clusters(graph, &tree, context)?;
    let finer = match crate::data::count(&clusters) >= count {
        true => Tree::grouped(graph, none, clusters),
        false => Tree::singletons(graph, none),
    };
    let mut found = Vec::new();
    for start in [tree, finer] {
        let Some(mut tree) = recounted(graph, start, count, context)? else { continue };
        refine_while_it_pays(graph, &mut tree, context)?;
        found.push(tree);
    }
    let Some(mut best) = cheapest(graph, found) else { return Ok(None) };
    let recounts = if context.budget.hurried { 0 } else { RETRIES };
    for round in 0..recounts {
        let start = match round % 4 {
            1 if count > 1 => merged(graph, best.clone(), count - 1, context)?,
            _ => Some(split_at_random(graph, &best, round % 2 == 0, context)),
        };
        let Some(mut start) = start else { continue };
        local_moving(graph, &mut start, Units::States, Sweep::Boundary, context)?;
        let Some(mut other) = recounted(graph, start, count, context)? else { continue };
        refine_modules(graph, &mut other, Units::States, context)?;
        if (shortfall(graph, &other), other.cost(graph))
            < (shortfall(graph, &best), best.cost(graph))
        {
            best = other;
        }
    }
    Ok(Some(best))
}

/// The same two-level partition with `count` modules, unless their size is in the way.
pub fn recounted<C: Criterion>(
    graph: &Graph<C>,
    tree: Tree<C>,
    count: usize,
    context: &mut Context,
) -> Result<Option<Tree<C>>> {
    let Some(tree) = merged(graph, tree, count, context)? else { return Ok(None) };
    grown(graph, opened(graph, tree, count, context)?, Remedy::Merge, context).map(Some)
}

/// Gives a random unit a new module, with or without its neighbours in the old one.
fn split_at_random<C: Criterion>(
    graph: &Graph<C>,
    tree: &Tree<C>,
    neighbours: bool,
    context: &mut Context,
) -> Tree<C> {
    let (unit, mut leaves) = (context.random.below(graph.len()), vec![false; graph.len()]);
    leaves[unit] = true;
    for other in graph.links.targets(unit).iter().map(|&other| other as usize) {
        leaves[other] = neighbours && tree.module_of[other] == tree.module_of[unit];
    }
    Tree::grouped(graph, C::Rate::default(), numbered(tree.module_of.iter().zip(leaves)))
}

/// Moves single units into new top modules until there are `count`.
pub fn opened<C: Criterion>(
    graph: &Graph<C>,
    mut tree: Tree<C>,
    count: usize,
    context: &mut Context,
) -> Result<Tree<C>> {
    let leaves = |state: &State<C>, unit: usize, target| {
        let top = state.highest(state.module_of[unit], ROOT);
        target == Target::New(ROOT) && top.is_some_and(|top| state.modules[top].size > 1)
    };
    while let missing @ 1.. = count.saturating_sub(tree.num_top()) {
        let mut moving = LocalMoving::new(graph, tree, Units::States);
        let most = missing.div_ceil(FORCED_DIVISOR);
        let moved = force(&mut moving, most, |unit| Some([unit; 2]), leaves, context)?;
        tree = moving.into_tree();
        if moved == 0 {
            break;
        }
    }
    Ok(tree)
}

/// Merges the modules of a two-level partition until there are `count` at most.
fn merged<C: Criterion>(
    graph: &Graph<C>,
    mut tree: Tree<C>,
    count: usize,
    context: &mut Context,
) -> Result<Option<Tree<C>>> {
    let joins = |state: &State<C>, unit: usize, target| {
        matches!(target, Target::Existing(_)) && state.modules[state.module_of[unit]].size == 1
    };
    let (mut coarse, mut unit_of) = (Cow::Borrowed(graph), Vec::from_iter(0..graph.len() as u32));
    while let excess @ 1.. = tree.modules.len().saturating_sub(count) {
        let cluster_of = leaf_clusters(&tree);
        unit_of.iter_mut().for_each(|unit| *unit = cluster_of[*unit as usize]);
        coarse = Cow::Owned(coarse.contracted(&cluster_of, context.control)?);
        // Modules that no flow joins may have to merge, which costs least for those with least flow.
        let mut order = Vec::from_iter(0..coarse.len());
        order.sort_by(|&a, &b| {
            coarse.totals[a].words.sum().total_cmp(&coarse.totals[b].words.sum())
        });
        let mut partners = vec![[order[0], order[1]]; order.len()];
        order.windows(2).for_each(|pair| partners[pair[1]][1] = pair[0]);
        let singletons = Tree::singletons(&coarse, C::Rate::default());
        let mut moving = LocalMoving::new(&coarse, singletons, Units::States);
        let most = excess.div_ceil(FORCED_DIVISOR);
        let moved = force(&mut moving, most, |unit| Some(partners[unit]), joins, context)?;
        tree = moving.into_tree();
        if moved == 0 {
            break;
        }
    }
    tree.project(&unit_of);
    emptied(graph, tree, count, context)
}

/// Where no whole modules fit together, the smallest hand their units to those with room.
fn emptied<C: Criterion>(
    graph: &Graph<C>,
    tree: Tree<C>,
    count: usize,
    context: &mut Context,
) -> Result<Option<Tree<C>>> {
    let modules = tree.modules.len();
    let Some(limits) = graph.limits.as_ref().filter(|_| modules > count) else {
        return Ok(Some(tree));
    };
    let (nodes, fixed) = (tree.nodes(limits, |own| [own]), tree.fixed(limits));
    let mut order = Vec::from_iter(0..modules as u32);
    order.sort_by_key(|&at| (fixed[at], nodes[at]));
    let mut roomy = order.split_off(modules - count);
    roomy.reverse();
    let mut closed = ByModule::filled(false, modules);
    order.iter().for_each(|&at| closed[at] = true);
    let (mut moving, salt) = (LocalMoving::new(graph, tree, Units::States), context.random.bits());
    for unit in 0..graph.len() {
        context.control.check()?;
        let state = &moving.state;
        if !closed[state.module_of[unit]] {
            continue;
        }
        while roomy.pop_if(|&mut at| !state.has_room(unit, Target::Existing(at))).is_some() {}
        let open = |target| {
            matches!(target, Target::Existing(at) if !closed[at])
                && state.has_room(unit, target)
                && state.keeps_fixed(unit, target)
        };
        let extra = &roomy[roomy.len().saturating_sub(1)..];
        let Some(best) = moving.selector.best_of(state, unit, salt, extra, open) else {
            return Ok(None);
        };
        moving.make(unit, best.target);
    }
    Ok(Some(moving.into_tree()))
}
