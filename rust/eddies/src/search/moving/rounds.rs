//! The move loop.
//!
//! On a small graph each move is made at once. A large one moves in [sub-rounds](super::synchronous).

use multiversion::multiversion;

use super::activity::{Activity, Round};
use super::moves::Target;
use super::order::{by_degree, shuffled, sub_rounds};
use super::select::Selector;
use super::sweep::{Pace, Sweep};
use super::synchronous::SubRounds;
use crate::error::Result;
use crate::objective::{Criterion, Rate};
use crate::search::context::Context;
use crate::search::graph::Graph;
use crate::search::partition::state::State;
use crate::search::partition::tree::{Tree, Units};
use crate::tuning::{NEGLIGIBLE, PASSES, ROUND_WORK};

/// Moves units until few gain, and returns about what they gained.
pub fn local_moving<C: Criterion>(
    graph: &Graph<C>,
    tree: &mut Tree<C>,
    units: Units,
    sweep: Sweep,
    context: &mut Context,
) -> Result<f64> {
    if tree.is_root_only() {
        return Ok(0.0);
    }
    context.phase("local moving", |context| {
        let mut moving = LocalMoving::new(graph, std::mem::take(tree), units);
        let mut gain = moving.sweep(sweep, context)?;
        if graph
            .limits
            .as_ref()
            .is_some_and(|limits| limits.max_size.is_some() || limits.min_size > 1)
        {
            for _ in 0..PASSES {
                match moving.swap(context)? {
                    0.0 => break,
                    swapped => gain += swapped + moving.sweep(Sweep::Boundary, context)?,
                }
            }
        }
        *tree = moving.into_tree();
        Ok(gain)
    })
}

pub struct LocalMoving<'a, C: Criterion> {
    pub state: State<'a, C>,
    pub selector: Selector<C>,
}

impl<'a, C: Criterion> LocalMoving<'a, C> {
    pub fn new(graph: &'a Graph<C>, tree: Tree<C>, units: Units) -> Self {
        Self::of_state(State::new(graph, tree, units))
    }

    pub fn of_state(state: State<'a, C>) -> Self {
        Self { selector: Selector::new(&state), state }
    }

    pub fn into_tree(self) -> Tree<C> {
        self.state.into_tree()
    }

    /// Visits all units, or in an update the touched ones, then those that their moves activate,
    /// and so on. Returns the gain.
    pub fn sweep(&mut self, sweep: Sweep, context: &mut Context) -> Result<f64> {
        match self.state.is_plain() {
            true => self.rounds::<true>(sweep, context),
            false => self.rounds::<false>(sweep, context),
        }
    }

    fn rounds<const PLAIN: bool>(&mut self, sweep: Sweep, context: &mut Context) -> Result<f64> {
        let (graph, Context { random, control, budget, .. }) = (self.state.graph, context);
        let salt = random.bits();
        let pace = Pace::new(&self.state, sweep, *budget);
        let order = match sweep {
            _ if pace.has_sub_rounds => sub_rounds(graph, random),
            Sweep::SingletonsOnly => by_degree(graph.len(), |it| graph.degree(it), random).into(),
            _ => shuffled(graph.len(), random).into(),
        };
        let mut synchronous = pace.has_sub_rounds.then(SubRounds::new);
        let threads = if pace.has_sub_rounds { rayon::current_num_threads() } else { 1 };
        let (rounds, activity) = (pace.rounds(), Activity::new(graph, threads));
        let work = if budget.hurried {
            ROUND_WORK * graph.prices.scale * graph.entering().sum()
        } else {
            0.0
        };
        let (mut gain, mut last) = (0.0, 0.0);
        for number in 0..rounds {
            let (all, all_in_nets) =
                (number == 0, pace.revisits_nets() && last > NEGLIGIBLE * gain);
            let is_update = !PLAIN && graph.changes.is_some() && pace.has_modules();
            if is_update && (all || all_in_nets && graph.num_pins() > 0) {
                activity.activate_touched(graph);
            }
            let round = Round {
                rules: pace.rules(number, salt),
                activity: &activity,
                all: all && !is_update,
                all_in_nets: all_in_nets && !is_update,
                activates: number + 1 < rounds,
                control,
            };
            last = match &mut synchronous {
                Some(sub_rounds) => {
                    sub_rounds.run::<PLAIN>(&mut self.state, &mut self.selector, &order, round)?
                }
                None => move_in_turn::<C, PLAIN>(self, &order.items, round)?,
            };
            gain += last;
            if number + 1 == rounds || !budget.pays::<C>(last, work) || pace.has_faded(last, gain) {
                break;
            }
            if PLAIN && pace.is_forming() {
                self.state.compact();
                synchronous.iter_mut().for_each(SubRounds::forget_modules);
            }
        }
        Ok(gain)
    }

    /// Moves the unit that the selector judged last, unless there is no room for a new module.
    pub fn make(&mut self, unit: usize, target: Target) -> Option<u32> {
        self.make_as::<false>(unit, target, [0.0; 2])
    }

    #[inline(always)]
    fn make_as<const PLAIN: bool>(
        &mut self,
        unit: usize,
        target: Target,
        weights: [f64; 2],
    ) -> Option<u32> {
        let module = match target {
            Target::Existing(module) => module,
            Target::New(parent) => self.state.open_module(parent)?,
        };
        match PLAIN {
            true => self.state.relocate_plain(unit, module, weights),
            false => {
                let pins = self.state.graph.relays.of(unit);
                self.state.relocate(unit, module, &self.selector.neighbours.weights, pins);
            }
        }
        Some(module)
    }
}

/// Makes each unit's best move before the next unit chooses. Returns the gain.
#[multiversion(targets("x86_64+avx2"))]
fn move_in_turn<C: Criterion, const PLAIN: bool>(
    moving: &mut LocalMoving<C>,
    units: &[u32],
    round: Round,
) -> Result<f64> {
    let (graph, notes, mut gain) = (moving.state.graph, round.notes(), 0.0);
    for unit in units.iter().map(|&unit| unit as usize) {
        if !round.visits::<C, PLAIN>(graph, unit) {
            continue;
        }
        round.control.check()?;
        let best = moving.selector.improving::<PLAIN>(&moving.state, unit, round.rules);
        let Some(best) = best else { continue };
        let Some(target) = moving.make_as::<PLAIN>(unit, best.target, best.weights) else {
            continue;
        };
        gain += best.gain;
        if let Some(notes) = notes {
            let module_of = &moving.state.module_of[..];
            graph.links.row(unit).for_links(|other, weight| {
                notes.note(other, weight, module_of[other as usize] != target);
            });
        }
    }
    Ok(gain)
}
