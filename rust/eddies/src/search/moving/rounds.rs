//! The move loop.
//!
//! On a small graph each move is made at once. A large one moves in synchronous sub-rounds: all of
//! a sub-round's units choose against the same totals, on any number of threads, and then their
//! moves are weighed again and made in the order of the units. So the totals stay exact, and the
//! threads change nothing.

use std::hint::select_unpredictable;

use multiversion::multiversion;
use rayon::prelude::*;

use super::activity::{Activity, Notes};
use super::moves::Target;
use super::order::{by_degree, shuffled, sub_rounds};
use super::select::Selector;
use super::sweep::{Pace, Rules, Sweep};
use crate::control::Control;
use crate::error::Result;
use crate::modules::rank;
use crate::objective::{Criterion, Rate};
use crate::parallel::Pool;
use crate::search::context::Context;
use crate::search::graph::Graph;
use crate::search::partition::state::State;
use crate::search::partition::tree::{Tree, Units};
use crate::tuning::{NEGLIGIBLE, PASSES, ROUND_WORK};

const TASKS_PER_THREAD: usize = 16;
/// Fewer links and pins than this are scanned before another thread would wake.
const SHARED_ENTRIES: usize = 1 << 9;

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

/// One pass over the active units.
#[derive(Clone, Copy)]
struct Round<'a> {
    rules: Rules,
    activity: &'a Activity,
    /// Whether every unit is active, and whether those in nets are. Moves activate only along links.
    all: bool,
    all_in_nets: bool,
    /// Whether moves activate neighbours.
    activates: bool,
    control: &'a Control,
}

impl<'a> Round<'a> {
    /// Where this thread notes the moves that activate neighbours.
    fn notes(&self) -> Option<Notes<'a>> {
        self.activates.then(|| self.activity.notes())
    }

    #[inline(always)]
    fn visits<C: Criterion, const PLAIN: bool>(&self, graph: &Graph<C>, unit: usize) -> bool {
        let in_nets = || graph.relays.of(unit).len() + graph.categories.nets.of(unit).len() > 0;
        self.activity.take(graph, unit, self.all || !PLAIN && self.all_in_nets && in_nets())
    }
}

/// A move of a sub-round.
struct Chosen {
    unit: u32,
    target: u32,
    /// Whether the target is the parent of a module that has yet to be opened.
    opens: bool,
    /// The [`rank`] of the old module and of the new one, each if it holds one unit, and else 0.
    lone: [u32; 2],
    gain: f64,
    /// Once the move is weighed: the unit's links to its old module and to its new one.
    weights: [f64; 2],
}

impl Chosen {
    #[inline(always)]
    fn new<C: Criterion>(state: &State<C>, unit: u32, to: Target, gain: f64) -> Self {
        let (Target::Existing(target) | Target::New(target)) = to;
        let lone = |module| select_unpredictable(state.modules[module].size == 1, rank(module), 0);
        let lone = [lone(state.module_of[unit as usize]), lone(target)];
        Self { unit, target, opens: to == Target::New(target), lone, gain, weights: [0.0; 2] }
    }
}

/// What the sub-rounds of a sweep share.
struct Scratch<C: Criterion> {
    selectors: Pool<Selector<C>>,
    /// By unit: its module after the sub-round.
    next: Vec<u32>,
    /// By the rank of a module: the `number` of the last sub-round that left it, or that plus 1 if
    /// it was joined.
    claims: Vec<u32>,
    number: u32,
    /// How many moves the last sub-round made.
    moves: usize,
}

impl<C: Criterion> Scratch<C> {
    /// Lone units that follow each other would only change places. So in one sub-round, a module of
    /// one unit is either left or joined, whichever comes first.
    fn drop_clashes(&mut self, tasks: &mut [Vec<Chosen>], modules: usize) {
        self.number += 2;
        self.claims.resize(modules + 1, 0);
        let (claims, [left, joined]) = (&mut self.claims, [self.number, self.number + 1]);
        for moves in tasks {
            moves.retain(|chosen| {
                let [old, new] = chosen.lone.map(|rank| rank as usize);
                let is_free = (claims[old] != joined) & (claims[new] != left);
                if is_free {
                    (claims[old], claims[new], claims[0]) = (left, joined, 0);
                }
                is_free
            });
        }
    }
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
        let scratch = &mut Scratch {
            selectors: Pool::new(),
            next: Vec::new(),
            claims: Vec::new(),
            number: 0,
            moves: 0,
        };
        let pace = Pace::new(&self.state, sweep, *budget);
        let order = match pace.has_sub_rounds {
            true => sub_rounds(graph, random),
            false if sweep == Sweep::SingletonsOnly => {
                by_degree(graph.len(), |unit| graph.degree(unit), random).into()
            }
            false => shuffled(graph.len(), random).into(),
        };
        let threads = if order.len() > 1 { rayon::current_num_threads() } else { 1 };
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
            last = match order.len() {
                1 => move_in_turn::<C, PLAIN>(self, &order.items, round)?,
                _ => order
                    .iter()
                    .map(|units| self.move_at_once::<PLAIN>(units, round, scratch))
                    .sum::<Result<f64>>()?,
            };
            gain += last;
            if number + 1 == rounds || !budget.pays::<C>(last, work) || pace.has_faded(last, gain) {
                break;
            }
            if PLAIN && pace.is_forming() {
                self.state.compact();
                scratch.next.clear();
            }
        }
        Ok(gain)
    }

    /// One synchronous sub-round of units in rising order.
    fn move_at_once<const PLAIN: bool>(
        &mut self,
        units: &[u32],
        mut round: Round,
        scratch: &mut Scratch<C>,
    ) -> Result<f64> {
        let Self { state, selector } = self;
        let degree = state.graph.size().div_ceil(state.graph.len());
        let is_shared = |units: usize| units * degree > SHARED_ENTRIES;
        // About as many units are active as moved in the last sub-round.
        let expected =
            if round.all || round.all_in_nets && !PLAIN { units.len() } else { scratch.moves };
        let threads = if is_shared(expected) { rayon::current_num_threads() } else { 1 };
        round.rules.salt ^= u64::from(units.first().map_or(0, |&first| first)) << 32;
        let choose_some = |units| {
            scratch
                .selectors
                .lend(|| Selector::new(state), |it| choose::<C, PLAIN>(state, it, units, round))
        };
        let mut tasks: Vec<Vec<Chosen>> = match threads {
            1 => vec![choose::<C, PLAIN>(state, selector, units, round)?],
            _ => units
                .par_chunks(units.len() / (TASKS_PER_THREAD * threads) + 1)
                .with_max_len(1)
                .map(choose_some)
                .collect::<Result<_>>()?,
        };
        scratch.drop_clashes(&mut tasks, state.modules.len());
        scratch.moves = tasks.iter().map(Vec::len).sum();
        let (next, is_weighed) = (&mut scratch.next, threads > 1 && is_shared(scratch.moves));
        for Chosen { unit, target, .. } in tasks.iter_mut().flatten().filter(|it| it.opens) {
            *target = state.open_module(*target).unwrap_or(state.module_of[*unit as usize]);
        }
        if is_weighed && next.is_empty() {
            next.clone_from(&state.module_of);
        }
        if !next.is_empty() {
            tasks.iter().flatten().for_each(|it| next[it.unit as usize] = it.target);
        }
        if is_weighed {
            // A move is weighed as if those of the units before it had been made.
            tasks.par_iter_mut().with_max_len(1).for_each(|moves| {
                let (notes, now, next) = (round.notes(), &state.module_of[..], &next[..]);
                for chosen in moves {
                    let unit = chosen.unit;
                    let module =
                        |other: u32| select_unpredictable(other < unit, next, now)[other as usize];
                    chosen.weights = weigh(state, chosen, module, notes);
                }
            });
        }
        let (mut gain, notes) = (0.0, round.notes());
        for chosen in tasks.iter().flatten() {
            let (unit, target) = (chosen.unit as usize, chosen.target);
            let module = |other| state.module_of[other as usize];
            let weights =
                if is_weighed { chosen.weights } else { weigh(state, chosen, module, notes) };
            if target == state.module_of[unit] {
                continue;
            } else if PLAIN {
                state.relocate_plain(unit, target, weights);
            } else {
                selector.neighbours.clear(state);
                let all = &mut selector.neighbours.weights;
                state.weigh(unit, target, weights, all);
                state.relocate(unit, target, all);
            }
            gain += chosen.gain;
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
            false => self.state.relocate(unit, module, &self.selector.neighbours.weights),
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

/// The improving moves of some units, none of which is made.
#[multiversion(targets("x86_64+avx2"))]
fn choose<C: Criterion, const PLAIN: bool>(
    state: &State<C>,
    selector: &mut Selector<C>,
    units: &[u32],
    round: Round,
) -> Result<Vec<Chosen>> {
    let mut moves = Vec::with_capacity(units.len());
    let mut note = |unit, target, gain| moves.push(Chosen::new(state, unit, target, gain));
    for &unit in units {
        if !round.visits::<C, PLAIN>(state.graph, unit as usize) {
            continue;
        }
        round.control.check()?;
        if PLAIN && C::LINEAR {
            if let Some(best) = selector.improving::<PLAIN>(state, unit as usize, round.rules) {
                note(unit, best.target, best.gain);
            }
            continue;
        }
        if selector.is_full() {
            selector.decide::<PLAIN>(state, round.rules.salt, &mut note);
        }
        selector.consider::<PLAIN>(state, unit as usize, round.rules);
    }
    selector.decide::<PLAIN>(state, round.rules.salt, note);
    Ok(moves)
}

/// The weights of a move if the other units lie in these modules. It activates the neighbours.
#[inline(always)]
fn weigh<C: Criterion>(
    state: &State<C>,
    chosen: &Chosen,
    module: impl Fn(u32) -> u32,
    notes: Option<Notes>,
) -> [f64; 2] {
    let (links, unit) = (&state.graph.links, chosen.unit as usize);
    let ends = [state.module_of[unit], chosen.target];
    links.row(unit).weights_where(
        #[inline(always)]
        |other, weight| {
            let module = module(other);
            if let Some(notes) = notes {
                notes.note(other, weight, module != ends[1]);
            }
            [module == ends[0], module == ends[1]]
        },
    )
}
