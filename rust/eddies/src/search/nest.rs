//! Adds levels to a tree: submodules below, and supermodules above.

use super::graph::Graph;
use super::mover::Sweep;
use super::pieces::{Pieces, within_nodes};
use super::refine::{partition, settle, tune};
use super::tree::{Level, Node, ROOT, Tree};
use super::{Context, knob};
use crate::error::Result;
use crate::objective::Terms;

/// Fewer units than this never gain from submodules.
const FEWEST_TO_DIVIDE: usize = 4;

/// Partitions the units of each node as a network of their own, and keeps the submodules that pay.
pub(super) fn divide<T: Terms>(
    graph: &Graph<T>,
    tree: &mut Tree<T>,
    level: Level,
    context: &mut Context,
) -> Result<()> {
    let parts = within_nodes(graph, tree, FEWEST_TO_DIVIDE, context, |inside, exit, context| {
        let rounds = if level == Level::States { knob("DR", 0.0) } else { knob("DRM", 1.0) };
        let mut part = partition(
            inside,
            exit,
            if inside.len() > knob("DL", 0.0) as usize { Sweep::Lonely } else { Sweep::All },
            rounds as usize,
            context,
        )?;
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
pub(super) fn gather<T: Terms>(
    graph: &Graph<T>,
    tree: &mut Tree<T>,
    context: &mut Context,
) -> Result<()> {
    if tree.nodes.len() == 1 {
        return Ok(());
    }
    let (inner, Pieces { piece_of, mut totals, home }) = (tree.inner(), Pieces::whole(graph, tree));
    let is_module = |piece: usize| !inner[home[piece] as usize];
    (0..totals.len())
        .filter(|&at| is_module(at))
        .for_each(|at| totals[at].words = totals[at].enter);
    let modules = graph.merged(&piece_of, totals, context.control)?.without_shared_words();
    let mut upper = Tree { nodes: tree.nodes.clone(), home: home.clone() };
    upper.retain(&inner);
    improve(&modules, &mut upper, Level::Modules, context)?;
    for piece in (0..home.len()).filter(|&piece| is_module(piece)) {
        let parent = std::mem::replace(&mut upper.home[piece], upper.nodes.len() as u32);
        upper.nodes.push(Node { parent, ..tree.nodes[home[piece] as usize] });
    }
    upper.descend(&piece_of);
    *tree = upper;
    Ok(())
}

pub(super) fn improve<T: Terms>(
    graph: &Graph<T>,
    tree: &mut Tree<T>,
    level: Level,
    context: &mut Context,
) -> Result<()> {
    let plan = std::env::var(if level == Level::States { "PLAN" } else { "UPLAN" })
        .unwrap_or(if level == Level::States { "gdtpgtp" } else { "dgmtp" }.into());
    for step in plan.chars() {
        let t = std::time::Instant::now();
        match step {
            'g' => gather(graph, tree, context)?,
            'd' => divide(graph, tree, level, context)?,
            't' if tree.nodes.len() > 1 => tune(graph, tree, level, 1, context)?,
            'm' if tree.nodes.len() > 1 => {
                drop(settle(graph, tree, level, Sweep::Restless, context)?)
            }
            'p' => tree.prune(graph, level),
            _ => {}
        }
        if level == Level::States && knob("V", 0.0) > 0.0 {
            eprintln!(
                "  {step} {:.6} nodes {} top {} {:?}",
                tree.cost(graph),
                tree.nodes.len(),
                tree.nodes.iter().filter(|n| n.parent == 0).count(),
                t.elapsed()
            );
        }
    }
    Ok(())
}
