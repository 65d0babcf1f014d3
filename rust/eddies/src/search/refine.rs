//! Improves a tree by moving units, then ever larger pieces of modules.

use super::Context;
use super::graph::Graph;

use super::ladder::Ladder;
use super::mover::{Mover, Sweep};
use super::pieces::Pieces;
use super::seeds::seeds;
use super::tree::{Level, Tree};
use crate::error::Result;
use crate::objective::Terms;

/// Bounds the rounds of aggregation.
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
    context: &mut Context,
) -> Result<f64> {
    let (mut ladder, mut gains) = (Ladder::new(graph, context.control), Vec::new());
    for depth in 0..MAX_LEVELS {
        let graph = ladder.top()?;
        let sweep = Sweep::gathering(graph.len());
        let split =
            (depth < splits).then(|| Pieces::split(graph, tree, sweep, context)).transpose()?;
        let split = split.filter(|pieces| 10 * pieces.len() <= 9 * graph.len());
        let Pieces { piece_of, totals, home } = split.unwrap_or_else(|| Pieces::whole(graph, tree));
        if totals.len() + graph.len() / 100 >= graph.len() {
            break;
        }
        ladder.push(piece_of, totals)?;
        tree.home = home;
        // Few pieces leave their modules, and on a large graph all threads can look for those.
        let coarse = ladder.top()?;
        let sweep = if splits > 0 && coarse.is_large() { Sweep::Restless } else { Sweep::All };
        gains.push(settle(coarse, tree, level, sweep, context)?);
    }
    let mut deeper = 0.0;
    for gain in gains.into_iter().rev() {
        if deeper > gain / 50.0 {
            deeper += settle(ladder.top()?, tree, level, Sweep::Restless, context)?;
        }
        deeper += gain;
        tree.descend(&ladder.pop());
    }
    Ok(deeper)
}

/// Merges the modules as far as that pays, then moves single units.
pub(super) fn merge<T: Terms>(
    graph: &Graph<T>,
    tree: &mut Tree<T>,
    context: &mut Context,
) -> Result<()> {
    coarsen(graph, tree, Level::States, 0, context)?;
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
        let pieces = coarsen(graph, tree, level, splits, context)?;
        let gain = pieces + settle(graph, tree, level, Sweep::Restless, context)?;
        // Other pieces may gain where these did not, and a small graph can afford to try.
        if gain < TOLERANCE && graph.is_large() {
            break;
        }
    }
    Ok(())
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
