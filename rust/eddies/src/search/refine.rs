//! Improves a tree by moving units, then ever larger pieces of modules.

use rayon::prelude::*;

use super::graph::Graph;
use super::mover::{Mover, Sweep};
use super::tree::{Level, ROOT, Tree};
use super::{Context, knob};
use crate::error::Result;
use crate::objective::{Terms, Totals};
use crate::sparse::NONE;

/// Bounds the rounds of aggregation, which might each merge only a few units.
const MAX_LEVELS: usize = 32;

/// Groups of units, each within one node of a tree.
struct Pieces<R> {
    piece_of: Vec<u32>,
    totals: Vec<Totals<R>>,
    home: Vec<u32>,
}

/// Moves units until they settle. Returns the gain.
pub(super) fn settle<T: Terms>(
    graph: &Graph<T>,
    tree: &mut Tree<T>,
    level: Level,
    sweep: Sweep,
    context: &mut Context,
) -> Result<f64> {
    let mut mover =
        Mover::new(graph, std::mem::replace(tree, Tree { nodes: vec![], home: vec![] }), level);
    let mut gain = mover.settle(sweep, context)?;
    // Units that only share a large bag with a mover are not queued, so they need more sweeps.
    let mut last = gain;
    for _ in 0..if graph.relays.is_empty() && graph.shared.is_empty() {
        0
    } else {
        knob("RS", 3.0) as usize
    } {
        if last <= knob("RG", 0.02) * gain {
            break;
        }
        last = mover.settle(Sweep::All, context)?;
        gain += last;
    }
    *tree = mover.layout.into_tree();
    Ok(gain)
}

/// How a round of aggregation groups the units.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Grouping {
    /// Each module becomes one unit, so modules can only merge.
    Whole,
    /// Each module is first split into pieces, so that parts of it can leave.
    Split,
}

/// Aggregates and moves, again and again, until the units are whole modules that will not merge.
pub(super) fn coarsen<T: Terms>(
    graph: &Graph<T>,
    tree: &mut Tree<T>,
    level: Level,
    grouping: Grouping,
    context: &mut Context,
) -> Result<f64> {
    let mut unit_of: Vec<u32> = (0..graph.len() as u32).collect();
    let (mut coarse, mut gain) = (None, 0.0);
    for round in 0..MAX_LEVELS {
        let current: &Graph<T> = coarse.as_ref().unwrap_or(graph);
        let mut pieces = None;
        if grouping == Grouping::Split && round < knob("SL", 9.0) as usize {
            pieces = Some(split(current, tree, context)?)
                .filter(|it| it.totals.len() as f64 <= knob("SH", 0.9) * current.len() as f64);
        }
        let pieces = pieces.unwrap_or_else(|| whole(current, tree));
        if pieces.totals.len() == current.len() {
            break;
        }
        unit_of.iter_mut().for_each(|unit| *unit = pieces.piece_of[*unit as usize]);
        let merged = coarse.insert(current.merged(&pieces.piece_of, pieces.totals, true));
        tree.home = pieces.home;
        gain += settle(merged, tree, level, Sweep::All, context)?;
    }
    tree.home = unit_of.into_iter().map(|unit| tree.home[unit as usize]).collect();
    Ok(gain)
}

/// One piece for each module without submodules. Other units stay on their own.
fn whole<T: Terms>(graph: &Graph<T>, tree: &Tree<T>) -> Pieces<T::Rate> {
    let (inner, mut piece_of_node) = (tree.inner(), vec![NONE; tree.nodes.len()]);
    let mut pieces =
        Pieces { piece_of: Vec::with_capacity(graph.len()), totals: vec![], home: vec![] };
    for (&home, unit) in tree.home.iter().zip(&graph.totals) {
        let (alone, piece) =
            (home == ROOT || inner[home as usize], &mut piece_of_node[home as usize]);
        if alone || *piece == NONE {
            *piece = pieces.totals.len() as u32;
            pieces.totals.push(if alone { *unit } else { tree.nodes[home as usize].totals });
            pieces.home.push(home);
        }
        pieces.piece_of.push(*piece);
    }
    pieces
}

/// Lets the units of each node gather from singletons, as a network of their own.
fn split<T: Terms>(
    graph: &Graph<T>,
    tree: &Tree<T>,
    context: &mut Context,
) -> Result<Pieces<T::Rate>> {
    let parts = within_nodes(graph, tree, 2, context, |inside, exit, context| {
        let exit = if knob("GX", 0.0) > 0.0 { exit + tree.nodes[0].totals.words } else { exit };
        let mut mover = Mover::new(inside, Tree::singletons(inside, exit), Level::States);
        mover.settle(Sweep::All, context)?;
        Ok(mover.layout.into_tree())
    })?;
    let mut pieces = Pieces { piece_of: vec![0; graph.len()], totals: vec![], home: vec![] };
    for ((units, part), node) in tree.members().iter().zip(parts).zip(0..) {
        let first = pieces.totals.len() as u32;
        let part = part.unwrap_or_else(|| Tree { nodes: vec![], home: vec![1; units.len()] });
        match units {
            [] => {}
            &[unit] => pieces.totals.push(graph.totals[unit as usize]),
            _ => pieces.totals.extend(part.nodes[1..].iter().map(|piece| piece.totals)),
        }
        units
            .iter()
            .zip(part.home)
            .for_each(|(&unit, piece)| pieces.piece_of[unit as usize] = first + piece - 1);
        pieces.home.resize(pieces.totals.len(), node);
    }
    Ok(pieces)
}

/// Runs `solve`, in parallel, on the units that lie directly in each node, if there are `fewest` or
/// more. It gets their graph, and the other words of the node's codebook.
pub(super) fn within_nodes<T: Terms, S: Send>(
    graph: &Graph<T>,
    tree: &Tree<T>,
    fewest: usize,
    context: &mut Context,
    solve: impl Fn(&Graph<T>, T::Rate, &mut Context) -> Result<S> + Sync,
) -> Result<Vec<Option<S>>> {
    let members = tree.members();
    let mut places = vec![0; graph.len()];
    members.items.iter().zip(0..).for_each(|(&unit, place)| places[unit as usize] = place);
    let seed = context.random.bits();
    let one = |node: usize| {
        let units = &members[node];
        if units.len() < fewest {
            return Ok(None);
        }
        let first = members.offsets[node] as u32;
        let inside =
            graph.restricted(units, |unit| u32::wrapping_sub(places[unit as usize], first));
        let totals = &tree.nodes[node].totals;
        let others =
            inside.totals.iter().fold(totals.exit + totals.words, |rest, unit| rest - unit.words);
        solve(&inside, others, &mut context.fork(seed, node)).map(Some)
    };
    if graph.size() < 10_000 {
        return (0..members.len()).map(one).collect();
    }
    (0..members.len()).into_par_iter().map(one).collect()
}

/// Moves units and pieces until a round gains less than `tolerance`, for at most `rounds`.
pub(super) fn tune<T: Terms>(
    graph: &Graph<T>,
    tree: &mut Tree<T>,
    level: Level,
    rounds: usize,
    context: &mut Context,
) -> Result<()> {
    settle(graph, tree, level, Sweep::Restless, context)?;
    for _ in 0..rounds {
        let mut gain = coarsen(graph, tree, level, Grouping::Split, context)?;
        if gain > 0.0 {
            gain += settle(graph, tree, level, Sweep::Restless, context)?;
        }
        if gain < knob("TOL", 1e-6) {
            break;
        }
    }
    Ok(())
}

/// A two-level partition from singletons.
pub(super) fn partition<T: Terms>(
    graph: &Graph<T>,
    exit: T::Rate,
    rounds: usize,
    context: &mut Context,
) -> Result<Tree<T>> {
    let mut tree = Tree::singletons(graph, exit);
    settle(graph, &mut tree, Level::States, Sweep::All, context)?;
    if coarsen(graph, &mut tree, Level::States, Grouping::Whole, context)? > 0.0 || rounds > 0 {
        tune(graph, &mut tree, Level::States, rounds, context)?;
    }
    Ok(tree)
}

/// The graph whose units are the modules without submodules, and the tree above them.
pub(super) fn contracted<T: Terms>(graph: &Graph<T>, tree: &Tree<T>) -> (Graph<T>, Vec<u32>) {
    let Pieces { piece_of, mut totals, home } = whole(graph, tree);
    let inner = tree.inner();
    for (totals, &home) in totals.iter_mut().zip(&home) {
        if !inner[home as usize] {
            totals.words = totals.enter;
        }
    }
    (graph.merged(&piece_of, totals, false), home)
}
