//! Improves a tree by moving units, then ever larger pieces of modules.

use super::graph::Graph;
use super::kin::kin;
use super::mover::{Mover, Sweep};
use super::pieces::Pieces;
use super::tree::{Level, ROOT, Tree};
use super::{Context, knob};
use crate::error::Result;
use crate::objective::Terms;

/// Bounds the rounds of aggregation, whose graphs are all in memory at once.
const MAX_LEVELS: usize = 16;

/// A round that gains less than this ends the tuning.
const TOLERANCE: f64 = 1e-6;

/// Moves units until they settle. Returns the gain.
pub(super) fn settle<T: Terms>(
    graph: &Graph<T>,
    tree: &mut Tree<T>,
    level: Level,
    sweep: Sweep,
    context: &mut Context,
) -> Result<f64> {
    let t = std::time::Instant::now();
    let mut mover = Mover::new(graph, std::mem::take(tree), level);
    let mut gain = mover.sweep(sweep, context)?;
    // A mover queues its neighbours along links only, so a graph of bags needs more sweeps.
    let (mut last, more) = (
        gain,
        if graph.num_pins() > graph.links.items.len() / 8 { knob("RS", 3.0) as usize } else { 0 },
    );
    for _ in 0..more {
        if last <= knob("RG", 0.05) * gain + knob("RA", 1e-4) {
            break;
        }
        last = mover.sweep(Sweep::All, context)?;
        gain += last;
    }
    *tree = mover.into_tree();
    if knob("V", 0.0) > 1.0 && graph.size() > 30000 {
        eprintln!(
            "      {sweep:?} units {} size {} gain {gain:.5} nodes {} {:?}",
            graph.len(),
            graph.size(),
            tree.nodes.len(),
            t.elapsed()
        );
    }
    Ok(gain)
}

/// Merges units into pieces and moves those, level upon level, and again on the way back down.
///
/// The first `splits` levels take small pieces of the modules, which may leave them. Later levels
/// take whole modules, which may only merge. Returns the gain.
fn coarsen<T: Terms>(
    graph: &Graph<T>,
    tree: &mut Tree<T>,
    level: Level,
    splits: usize,
    depth: usize,
    context: &mut Context,
) -> Result<f64> {
    let split = (depth < splits)
        .then(|| {
            Pieces::split(
                graph,
                tree,
                if graph.len() > knob("LON", 0.0) as usize { Sweep::Lonely } else { Sweep::All },
                context,
            )
        })
        .transpose()?;
    let split = split.filter(|pieces| 10 * pieces.len() <= 9 * graph.len());
    let Pieces { piece_of, totals, home } = split.unwrap_or_else(|| Pieces::whole(graph, tree));
    if totals.len() + graph.len() / 100 >= graph.len() || depth == MAX_LEVELS {
        return Ok(0.0);
    }
    let coarse = graph.merged(&piece_of, totals, context.control)?;
    tree.home = home;
    let mut gain = settle(&coarse, tree, level, Sweep::All, context)?;
    let deeper = coarsen(&coarse, tree, level, splits, depth + 1, context)?;
    if deeper > knob("BACK", 0.02) * gain {
        gain += settle(&coarse, tree, level, Sweep::Restless, context)?;
    }
    tree.descend(&piece_of);
    Ok(gain + deeper)
}

/// Merges the modules as far as that pays, then moves single units.
pub(super) fn merge<T: Terms>(
    graph: &Graph<T>,
    tree: &mut Tree<T>,
    context: &mut Context,
) -> Result<()> {
    coarsen(graph, tree, Level::States, 0, 0, context)?;
    settle(graph, tree, Level::States, Sweep::Restless, context).map(drop)
}

/// Moves pieces and then single units, for at most this many rounds.
pub(super) fn tune<T: Terms>(
    graph: &Graph<T>,
    tree: &mut Tree<T>,
    level: Level,
    rounds: usize,
    context: &mut Context,
) -> Result<()> {
    for _ in 0..rounds {
        let pieces = coarsen(graph, tree, level, knob("SL", 2.0) as usize, 0, context)?;
        if pieces + settle(graph, tree, level, Sweep::Restless, context)? < TOLERANCE {
            break;
        }
    }
    Ok(())
}

/// Small, well-knit modules, from singletons.
pub(super) fn seeds<T: Terms>(
    graph: &Graph<T>,
    exit: T::Rate,
    sweep: Sweep,
    context: &mut Context,
) -> Result<Tree<T>> {
    let singletons = Tree::singletons(graph, exit);
    let groups =
        kin(graph, |_| ROOT, &mut context.random).map(|groups| Tree::grouped(graph, exit, groups));
    if let Some(groups) = groups.filter(|groups| groups.cost(graph) < singletons.cost(graph)) {
        return Ok(groups);
    }
    let mut mover = Mover::new(graph, singletons, Level::States);
    mover.sweep(sweep, context)?;
    Ok(mover.into_tree())
}

/// A two-level partition from singletons, tuned for at most this many rounds.
pub(super) fn partition<T: Terms>(
    graph: &Graph<T>,
    exit: T::Rate,
    first: Sweep,
    rounds: usize,
    context: &mut Context,
) -> Result<Tree<T>> {
    let mut tree = seeds(graph, exit, first, context)?;
    merge(graph, &mut tree, context)?;
    tune(graph, &mut tree, Level::States, rounds, context)?;
    Ok(tree)
}
