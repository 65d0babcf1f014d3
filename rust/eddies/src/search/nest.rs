//! Adds levels to a tree: submodules below, and supermodules above.

use super::Context;
use super::graph::Graph;
use super::mover::Sweep;
use super::pieces::{Pieces, within_nodes};
use super::refine::{TOLERANCE, partition, settle, tune};
use super::tree::{Level, Node, ROOT, Tree};
use crate::error::Result;
use crate::objective::Terms;

/// The most rounds of nesting. Each gains less than the last, and only small graphs make them cheap.
const LARGE_ROUNDS: usize = 2;
const SMALL_ROUNDS: usize = 4;

/// On a large graph, a round that gains less than this is the last.
const LARGE_TOLERANCE: f64 = 1e-4;

/// Fewer units than this never gain from submodules.
const FEWEST_TO_DIVIDE: usize = 4;

/// Partitions the units of each node as a network of their own, and keeps the submodules that pay.
fn divide<T: Terms>(
    graph: &Graph<T>,
    tree: &mut Tree<T>,
    level: Level,
    context: &mut Context,
) -> Result<()> {
    let parts = within_nodes(graph, tree, FEWEST_TO_DIVIDE, context, |inside, exit, context| {
        let rounds = usize::from(level == Level::Modules);
        let mut part = partition(inside, exit, Sweep::gathering(inside.len()), rounds, context)?;
        part.prune(inside, level);
        Ok(part)
    })?;
    for ((units, part), node) in tree.members().iter().zip(parts).zip(0..) {
        let Some(part) = part.filter(|part| part.nodes.len() > 1) else { continue };
        let shift = tree.nodes.len() as u32 - 1;
        let placed = |at: u32| if at == ROOT { node } else { at + shift };
        let (totals, root) = (&mut tree.nodes[node as usize].totals, part.nodes[0].totals);
        totals.words = root.exit + root.words - totals.exit;
        tree.nodes
            .extend(part.nodes[1..].iter().map(|sub| Node { parent: placed(sub.parent), ..*sub }));
        units
            .iter()
            .zip(part.home)
            .for_each(|(&unit, home)| tree.home[unit as usize] = placed(home));
    }
    Ok(())
}

/// Takes the lowest modules as units, and improves all the levels above them.
fn gather<T: Terms>(graph: &Graph<T>, tree: &mut Tree<T>, context: &mut Context) -> Result<()> {
    if tree.nodes.len() == 1 {
        return Ok(());
    }
    let (inner, Pieces { piece_of, mut totals, home }) = (tree.inner(), Pieces::whole(graph, tree));
    let is_module = |piece: usize| !inner[home[piece] as usize];
    (0..totals.len())
        .filter(|&at| is_module(at))
        .for_each(|at| totals[at].words = totals[at].enter);
    let modules = graph.of_modules(&piece_of, totals, context.control)?;
    let mut upper = Tree { nodes: tree.nodes.clone(), home: home.clone() };
    upper.retain(&inner);
    nest_modules(&modules, &mut upper, context)?;
    for piece in (0..home.len()).filter(|&piece| is_module(piece)) {
        let parent = std::mem::replace(&mut upper.home[piece], upper.nodes.len() as u32);
        upper.nodes.push(Node { parent, ..tree.nodes[home[piece] as usize] });
    }
    upper.descend(&piece_of);
    *tree = upper;
    Ok(())
}

/// Improves the levels above the modules that are the units of this graph.
fn nest_modules<T: Terms>(
    graph: &Graph<T>,
    tree: &mut Tree<T>,
    context: &mut Context,
) -> Result<()> {
    divide(graph, tree, Level::Modules, context)?;
    if tree.nodes.len() > 1 {
        gather(graph, tree, context)?;
        settle(graph, tree, Level::Modules, Sweep::Restless, context)?;
        tune(graph, tree, Level::Modules, 1, context)?;
        tree.prune(graph, Level::Modules);
    }
    Ok(())
}

/// Adds levels above and below the modules of the states, and tunes the whole tree after each round.
pub(super) fn nest<T: Terms>(
    graph: &Graph<T>,
    tree: &mut Tree<T>,
    context: &mut Context,
) -> Result<()> {
    let mut cost = tree.cost(graph);
    for round in 0..if graph.is_large() { LARGE_ROUNDS } else { SMALL_ROUNDS } {
        gather(graph, tree, context)?;
        if round == 0 || !graph.is_large() {
            divide(graph, tree, Level::States, context)?;
        }
        if tree.nodes.len() == 1 {
            break;
        }
        tune(graph, tree, Level::States, 1, context)?;
        tree.prune(graph, Level::States);
        let before = std::mem::replace(&mut cost, tree.cost(graph));
        if before - cost < if graph.is_large() { LARGE_TOLERANCE } else { TOLERANCE } {
            break;
        }
    }
    Ok(())
}
