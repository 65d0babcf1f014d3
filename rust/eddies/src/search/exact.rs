//! The search on the continuous-time walk, whose matrix is full.
//!
//! It never stores that matrix as a graph. It finds the exact flow between a modest number of
//! pieces, searches on those, and then cuts new pieces where single states would rather move.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::Context;
use super::continuum::Continuum;
use super::mover::{Mover, Sweep};
use super::pieces::{Pieces, homes};
use super::refine::{merge, partition};
use super::seeds::seeds;
use super::tree::{Level, Tree};
use super::trial::Plan;
use crate::error::Result;
use crate::graph::count;
use crate::objective::Terms;

/// Up to this many units, each is a piece, and the search is that of any other graph.
const FEW_UNITS: usize = 64;
/// The most pieces that a round cuts off from the modules.
const MAX_CUTS: usize = 96;
/// The first pieces only suggest modules, so they skip links below this share of their flow.
const FIRST_LEAST_LINK: f64 = 1e-3;
/// No more pieces are cut after this many rounds, or this many multiplications in diffusions.
const MAX_ROUNDS: usize = 3;
const ROUNDS_WORK: f64 = 2e10;

impl<T: Terms<Rate = f64>> Continuum<'_, T> {
    /// Improves `start`, or else searches from the modules of the one-step walk.
    pub fn trial(
        &self,
        plan: Plan,
        start: Option<Tree<T>>,
        context: &mut Context,
    ) -> Result<Tree<T>> {
        let units = &self.base.graph;
        if units.len() <= FEW_UNITS {
            return self.search(plan, &Vec::from_iter(0..units.len() as u32), start, 0.0, context);
        }
        let pieces = self.first_pieces(context)?;
        let mut tree = match start {
            None => self.search(plan.brief(), &pieces, None, FIRST_LEAST_LINK, context)?,
            Some(start) => {
                let pieces = numbered(pieces.iter().zip(&start.home));
                self.search(plan, &pieces, Some(start), 0.0, context)?
            }
        };
        for round in 1..=MAX_ROUNDS {
            let modules = tree.nodes.len() - 1;
            if modules == 0 || round as f64 * self.work(2 * modules + MAX_CUTS) > ROUNDS_WORK {
                break;
            }
            let Some(piece_of) = self.cut(&tree, context)? else { break };
            tree = self.search(plan.brief(), &piece_of, Some(tree), 0.0, context)?;
            // So few moves seldom call for more.
            if count(&piece_of) < modules + MAX_CUTS / 4 {
                break;
            }
        }
        Ok(tree)
    }

    /// Searches on the [graph](Self::graph) of some pieces. Both trees are over the units.
    fn search(
        &self,
        plan: Plan,
        piece_of: &[u32],
        start: Option<Tree<T>>,
        least: f64,
        context: &mut Context,
    ) -> Result<Tree<T>> {
        let graph = self.graph(piece_of, least)?;
        let start = start.map(|tree| tree.remeasured(&graph, homes(piece_of, &tree.home)));
        let mut found = plan.search(&graph, start, context)?;
        found.descend(piece_of);
        Ok(found)
    }

    /// The modules of the one-step walk. With the dense matrix more pieces cost little, so there
    /// they are the parts that the modules leave of the first small groups.
    fn first_pieces(&self, context: &mut Context) -> Result<Vec<u32>> {
        let units = &self.base.graph;
        if !self.is_dense() {
            return Ok(numbered(partition(units, 0.0, Sweep::All, 2, context)?.home));
        }
        let small = seeds(units, 0.0, Sweep::All, context)?;
        let mut modules = small.clone();
        merge(units, &mut modules, context)?;
        Ok(numbered(small.home.iter().zip(&modules.home)))
    }

    /// The modules as pieces, but for the units that would gain from a move: those are cut off,
    /// alone if they are few, and else together with those that have the same wish.
    fn cut(&self, tree: &Tree<T>, context: &mut Context) -> Result<Option<Vec<u32>>> {
        let ties = self.ties(tree)?;
        let mut wishes = Mover::new(&ties, tree.clone(), Level::States).survey(
            &(0..ties.len() as u32).collect::<Vec<_>>(),
            context.random.bits(),
            context,
        )?;
        if wishes.is_empty() {
            return Ok(None);
        }
        wishes.sort_by(|a, b| b.1.gain.total_cmp(&a.1.gain));
        let Pieces { mut piece_of, home, .. } = Pieces::whole(&ties, tree);
        let (alone, mut cuts) = (wishes.len() <= MAX_CUTS, FxHashMap::default());
        for (unit, wish) in wishes {
            let key = (tree.home[unit as usize], wish.target, if alone { unit } else { 0 });
            let next = (home.len() + cuts.len()) as u32;
            if cuts.len() < MAX_CUTS || cuts.contains_key(&key) {
                piece_of[unit as usize] = *cuts.entry(key).or_insert(next);
            }
        }
        // A module may have lost all its units, so the pieces are numbered anew.
        Ok(Some(numbered(piece_of)))
    }
}

/// Numbers the distinct keys from 0, in order of first appearance.
fn numbered<K: Hash + Eq>(keys: impl IntoIterator<Item = K>) -> Vec<u32> {
    let mut numbers = FxHashMap::default();
    let number = |key| {
        let next = numbers.len() as u32;
        *numbers.entry(key).or_insert(next)
    };
    keys.into_iter().map(number).collect()
}
