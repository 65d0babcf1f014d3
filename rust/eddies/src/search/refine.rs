//! Improves a tree by moving units, then ever larger pieces of modules.

use super::Context;
use super::graph::Graph;
use super::kin::kin;
use super::mover::{Mover, Sweep};
use super::pieces::Pieces;
use super::tree::{Level, ROOT, Tree};
use crate::error::Result;
use crate::objective::Terms;

/// Bounds the rounds of aggregation, whose graphs are all in memory at once.
const MAX_LEVELS: usize = 16;

/// A round that gains less than this ends the tuning.
pub(super) const TOLERANCE: f64 = 1e-6;

/// On how many levels a round of tuning splits the modules.
const LARGE_SPLITS: usize = 2;
const SMALL_SPLITS: usize = 5;

/// Sweeps over a graph of bags repeat this often at most, and while they gain this much.
const BAG_SWEEPS: usize = 3;
const BAG_GAIN: f64 = 1e-4;

/// Moves units until they settle. Returns the gain.
pub(super) fn settle<T: Terms>(
    graph: &Graph<T>,
    tree: &mut Tree<T>,
    level: Level,
    sweep: Sweep,
    context: &mut Context,
) -> Result<f64> {
    let mut mover = Mover::new(graph, std::mem::take(tree), level);
    let mut gain = mover.sweep(sweep, context)?;
    // A move queues only the neighbours along links, so a graph of bags needs more sweeps.
    let (mut last, of_bags) = (gain, 8 * graph.num_pins() > graph.links.items.len());
    for _ in 0..if of_bags { BAG_SWEEPS } else { 0 } {
        if last <= BAG_GAIN + gain / 20.0 {
            break;
        }
        last = mover.sweep(Sweep::All, context)?;
        gain += last;
    }
    *tree = mover.into_tree();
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
    let sweep = Sweep::gathering(graph.len());
    let split = (depth < splits).then(|| Pieces::split(graph, tree, sweep, context)).transpose()?;
    let split = split.filter(|pieces| 10 * pieces.len() <= 9 * graph.len());
    let Pieces { piece_of, totals, home } = split.unwrap_or_else(|| Pieces::whole(graph, tree));
    if totals.len() + graph.len() / 100 >= graph.len() || depth == MAX_LEVELS {
        return Ok(0.0);
    }
    let coarse = graph.merged(&piece_of, totals, context.control)?;
    tree.home = home;
    let mut gain = settle(&coarse, tree, level, Sweep::All, context)?;
    let deeper = coarsen(&coarse, tree, level, splits, depth + 1, context)?;
    if deeper > gain / 50.0 {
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
    let splits = if graph.is_large() { LARGE_SPLITS } else { SMALL_SPLITS };
    for _ in 0..rounds {
        let pieces = coarsen(graph, tree, level, splits, 0, context)?;
        let gain = pieces + settle(graph, tree, level, Sweep::Restless, context)?;
        // Other pieces may gain where these did not, and a small graph can afford to try.
        if gain < TOLERANCE && graph.is_large() {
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
