//! The move loop, with Leiden's queue of active units.

use super::parallel::improving_moves;
use super::select::{Move, Selector, Target};
use crate::cache::{BATCH, warm};
use crate::error::Result;
use crate::objective::{Criterion, Rate};
use crate::random::Random;
use crate::rows::Rows;
use crate::search::context::Context;
use crate::search::graph::Graph;
use crate::search::partition::state::State;
use crate::search::partition::tree::{Tree, Units};
use crate::tuning::{
    Budget, LINKS_PER_PIN_TO_ACTIVATE, NET_SWEEP_DIVISOR, NET_SWEEP_GAIN, NET_SWEEPS, REACTIVATION,
    SHUFFLE_BLOCK, SHUFFLED_FREELY, SWAP_PASSES,
};

/// Which units a sweep visits.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sweep {
    /// All of them, since most will move, and then the neighbours of those that did.
    All,
    /// The same, but only units with an improving move start active, since few will move.
    ActiveSet,
    /// Each once, those with few links first, and only if it is still alone in its module.
    SingletonsOnly,
}

impl Sweep {
    /// The sweep for a subgraph of this many singletons.
    pub fn for_subgraph(units: usize, budget: &Budget) -> Self {
        if units <= budget.full_moving { Self::All } else { Self::SingletonsOnly }
    }
}

/// Moves units until none gains. Returns the gain.
pub fn local_moving<C: Criterion>(
    graph: &Graph<C>,
    tree: &mut Tree<C>,
    units: Units,
    sweep: Sweep,
    context: &mut Context,
) -> Result<f64> {
    context.phase("local moving", |context| move_until_settled(graph, tree, units, sweep, context))
}

fn move_until_settled<C: Criterion>(
    graph: &Graph<C>,
    tree: &mut Tree<C>,
    units: Units,
    sweep: Sweep,
    context: &mut Context,
) -> Result<f64> {
    let mut moving = LocalMoving::new(graph, std::mem::take(tree), units, &context.budget);
    let mut gain = moving.sweep(sweep, context)?;
    let mut last = gain;
    let mostly_nets = LINKS_PER_PIN_TO_ACTIVATE * graph.num_pins() > graph.links.items.len();
    for _ in 0..if mostly_nets { NET_SWEEPS } else { 0 } {
        if last <= NET_SWEEP_GAIN + gain / NET_SWEEP_DIVISOR {
            break;
        }
        last = moving.sweep(Sweep::All, context)?;
        gain += last;
    }
    let sized = graph.limits.as_ref().is_some_and(|limits| limits.max_size.is_some());
    for _ in 0..if sized { SWAP_PASSES } else { 0 } {
        let swapped = moving.swap(context)?;
        if swapped == 0.0 {
            break;
        }
        gain += swapped + moving.sweep(Sweep::ActiveSet, context)?;
    }
    *tree = moving.into_tree();
    Ok(gain)
}

pub struct LocalMoving<'a, C: Criterion> {
    pub state: State<'a, C>,
    pub selector: Selector<C>,
}

impl<'a, C: Criterion> LocalMoving<'a, C> {
    pub fn new(graph: &'a Graph<C>, tree: Tree<C>, units: Units, budget: &Budget) -> Self {
        let state = State::new(graph, tree, units);
        Self { selector: Selector::new(&state, budget), state }
    }

    pub fn into_tree(self) -> Tree<C> {
        self.state.into_tree()
    }

    /// Visits units in random order, and returns the gain.
    pub fn sweep(&mut self, sweep: Sweep, context: &mut Context) -> Result<f64> {
        let (graph, salt) = (self.state.graph, context.random.bits());
        let units = match sweep {
            Sweep::ActiveSet => {
                let moves = improving_moves(&self.state, salt, context)?;
                moves.into_iter().map(|(unit, _)| unit).collect()
            }
            Sweep::All => (0..graph.len() as u32).collect(),
            Sweep::SingletonsOnly => return self.move_singletons(salt, context),
        };
        self.empty_queue(shuffled(units, &mut context.random), salt, context)
    }

    fn move_singletons(&mut self, salt: u64, context: &mut Context) -> Result<f64> {
        let mut gain = 0.0;
        for unit in
            by_degree(self.state.graph, &mut context.random).into_iter().map(|at| at as usize)
        {
            context.control.check()?;
            if self.state.modules[self.state.module_of[unit]].size == 1 {
                gain += self.visit(unit, salt).unwrap_or(0.0);
            }
        }
        Ok(gain)
    }

    /// Visits the active units, then the neighbours that their moves activate, and so on.
    fn empty_queue(&mut self, mut active: Vec<u32>, salt: u64, context: &Context) -> Result<f64> {
        let graph = self.state.graph;
        let threshold =
            |unit: usize| REACTIVATION * (graph.totals[unit].enter + graph.totals[unit].exit).sum();
        // By unit: how much flow may yet move before it turns active. Infinite while it is.
        let mut slack: Vec<f64> = (0..graph.len()).map(threshold).collect();
        active.iter().for_each(|&unit| slack[unit as usize] = f64::INFINITY);
        let (mut gain, mut next) = (0.0, Vec::new());
        for _ in 0..context.budget.rounds {
            for batch in active.chunks(BATCH) {
                warm(graph.len(), batch.iter().map(|&unit| self.state.touch(unit as usize)));
                for unit in batch.iter().map(|&unit| unit as usize) {
                    context.control.check()?;
                    slack[unit] = threshold(unit);
                    let Some(gained) = self.visit(unit, salt) else { continue };
                    gain += gained;
                    let module_of = &self.state.module_of[..];
                    let target = module_of[unit];
                    for link in &graph.links[unit] {
                        let slack = &mut slack[link.index as usize];
                        *slack -= link.value * f64::from(module_of[link.index as usize] != target);
                        if *slack < 0.0 {
                            *slack = f64::INFINITY;
                            next.push(link.index);
                        }
                    }
                }
            }
            std::mem::swap(&mut active, &mut next);
            next.clear();
        }
        Ok(gain)
    }

    /// Makes a unit's best move, and returns its gain.
    pub fn visit(&mut self, unit: usize, salt: u64) -> Option<f64> {
        let Move { target, gain } = self.selector.best(&self.state, unit, salt);
        if gain <= self.state.least_gain {
            return None;
        }
        self.make(unit, target).map(|()| gain)
    }

    /// Moves the unit that the selector judged last, unless there is no room for a new module.
    #[inline(always)]
    pub fn make(&mut self, unit: usize, target: Target) -> Option<()> {
        let module = match target {
            Target::Existing(module) => module,
            Target::New(parent) => self.state.open_module(parent)?,
        };
        self.state.relocate(unit, module, &self.selector.neighbours.weights);
        Some(())
    }
}

/// All units, those with few links first, and else in random order.
pub fn by_degree<C: Criterion>(graph: &Graph<C>, random: &mut Random) -> Vec<u32> {
    let order = shuffled((0..graph.len() as u32).collect(), random);
    Rows::group(32, order.iter().map(|&unit| ((graph.degree(unit) + 1).ilog2(), unit))).items
}

fn shuffled(mut units: Vec<u32>, random: &mut Random) -> Vec<u32> {
    if units.len() <= SHUFFLED_FREELY {
        random.shuffle(&mut units);
        return units;
    }
    let mut blocks: Vec<&mut [u32]> = units.chunks_mut(SHUFFLE_BLOCK).collect();
    random.shuffle(&mut blocks);
    blocks.iter_mut().for_each(|block| random.shuffle(block));
    blocks.into_iter().flat_map(|block| block.iter().copied()).collect()
}
