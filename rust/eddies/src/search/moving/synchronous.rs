//! Synchronous sub-rounds, in which a large graph moves on any number of threads.
//!
//! All of a sub-round's units choose against the same totals. Then their moves are weighed again
//! and made in the order of the units. So the totals stay exact, and the threads change nothing.

use std::hint::select_unpredictable;

use multiversion::multiversion;

use super::activity::{Notes, Round};
use super::moves::Target;
use super::select::Selector;
use crate::error::Result;
use crate::modules::rank;
use crate::nets::other_side;
use crate::objective::Criterion;
use crate::parallel::{self, Pool, part_of};
use crate::rows::Rows;
use crate::search::partition::state::State;

/// A sub-round has up to this many tasks for each thread. Two or three threads get as many as four.
const TASKS_PER_THREAD: usize = 8;
/// A task scans at least about this many links and pins. Fewer are not worth handing over.
const TASK_ENTRIES: usize = 1 << 7;
/// About this many inactive units are passed over in the time that a link is scanned.
const PASSED_PER_ENTRY: usize = 4;
/// About this many moves are weighed in the time that one is chosen.
const WEIGHED_PER_CHOSEN: usize = 3;

/// A move of a sub-round.
struct Chosen {
    unit: u32,
    target: u32,
    /// Whether the target is the parent of a module that has yet to be opened.
    opens: bool,
    /// The [`rank`] of the old module and of the new one, each if it holds one unit, and else 0.
    lone: [u32; 2],
    gain: f64,
}

impl Chosen {
    #[inline(always)]
    fn new<C: Criterion>(state: &State<C>, unit: u32, to: Target, gain: f64) -> Self {
        let (Target::Existing(target) | Target::New(target)) = to;
        let lone = |module| select_unpredictable(state.modules[module].size == 1, rank(module), 0);
        let lone = [lone(state.module_of[unit as usize]), lone(target)];
        Self { unit, target, opens: to == Target::New(target), lone, gain }
    }
}

/// What the sub-rounds of a sweep share.
pub struct SubRounds<C: Criterion> {
    selectors: Pool<Selector<C>>,
    /// By unit: its module after the sub-round. It is empty until moves are weighed in parallel.
    next: Vec<u32>,
    /// By the rank of a module: the `number` of the last sub-round that left it, or that plus 1 if
    /// it was joined.
    claims: Vec<u32>,
    number: u32,
}

impl<C: Criterion> SubRounds<C> {
    pub fn new() -> Self {
        Self { selectors: Pool::new(), next: Vec::new(), claims: Vec::new(), number: 0 }
    }

    /// Call this once the modules have other numbers.
    pub fn forget_modules(&mut self) {
        self.next.clear();
    }

    /// Runs a sub-round for each row of units in rising order, and returns about what they gained.
    pub fn run<const PLAIN: bool>(
        &mut self,
        state: &mut State<C>,
        selector: &mut Selector<C>,
        order: &Rows<u32>,
        round: Round,
    ) -> Result<f64> {
        let (graph, threads) = (state.graph, rayon::current_num_threads());
        let degree = graph.size().div_ceil(graph.len());
        let most = if threads > 1 { TASKS_PER_THREAD * threads.max(4) } else { 1 };
        let tasks = |entries: usize| (entries / TASK_ENTRIES).clamp(1, most);
        let (mut gain, mut active) = (0.0, None);
        for units in order.iter().filter(|units| !units.is_empty()) {
            let mut round = round;
            round.rules.salt ^= u64::from(units[0]) << 32;
            let choose = |selector: &mut _, some| choose::<C, PLAIN>(state, selector, some, round);
            // About as many units are active as in the last sub-round.
            let entries = degree * active.unwrap_or(units.len()) + units.len() / PASSED_PER_ENTRY;
            let chosen = match tasks(entries) {
                1 => vec![choose(selector, units)?],
                parts => parallel::tasks(parts, |part| {
                    let some = &units[part_of(units.len(), part, parts)];
                    self.selectors.lend(|| Selector::new(state), |it| choose(it, some))
                })?,
            };
            active = Some(chosen.iter().map(|task| task.1).sum());
            let mut moves = Vec::from_iter(chosen.into_iter().map(|task| task.0));
            self.settle(state, &mut moves);
            let moved: usize = moves.iter().map(Vec::len).sum();
            let is_shared = tasks(degree * moved / WEIGHED_PER_CHOSEN) > 1;
            let weights = is_shared.then(|| self.weights(state, &moves, round)).transpose()?;
            gain += make::<C, PLAIN>(state, selector, &moves, weights.unwrap_or_default(), round)?;
        }
        Ok(gain)
    }

    /// Drops the moves that clash, and opens the modules that the others need.
    ///
    /// Lone units that follow each other would only change places. So in one sub-round, a module of
    /// one unit is either left or joined, whichever comes first.
    fn settle(&mut self, state: &mut State<C>, tasks: &mut [Vec<Chosen>]) {
        self.number += 2;
        self.claims.resize(state.modules.len() + 1, 0);
        let (claims, [left, joined]) = (&mut self.claims[..], [self.number, self.number + 1]);
        for moves in tasks {
            moves.retain_mut(|Chosen { unit, target, opens, lone, .. }| {
                let [old, new] = lone.map(|rank| rank as usize);
                let is_free = (claims[old] != joined) & (claims[new] != left);
                if is_free {
                    (claims[old], claims[new], claims[0]) = (left, joined, 0);
                    if *opens {
                        let own = state.module_of[*unit as usize];
                        *target = state.open_module(*target).unwrap_or(own);
                    }
                    self.next.get_mut(*unit as usize).into_iter().for_each(|next| *next = *target);
                }
                is_free
            });
        }
    }

    /// Weighs the moves of each task in parallel, as if those of the units before had been made.
    fn weights(
        &mut self,
        state: &State<C>,
        tasks: &[Vec<Chosen>],
        round: Round,
    ) -> Result<Vec<Vec<[f64; 2]>>> {
        if self.next.is_empty() {
            self.next.clone_from(&state.module_of);
            tasks.iter().flatten().for_each(|it| self.next[it.unit as usize] = it.target);
        }
        parallel::tasks(tasks.len(), |task| {
            let (notes, now, next) = (round.notes(), &state.module_of[..], &self.next[..]);
            let weights = |chosen @ &Chosen { unit, .. }: &Chosen| {
                let module = |it: u32| select_unpredictable(it < unit, next, now)[it as usize];
                weigh(state, chosen, module, notes)
            };
            Ok(tasks[task].iter().map(weights).collect())
        })
    }
}

/// The improving moves of some units, none of which is made, and how many units were active.
#[multiversion(targets("x86_64+avx2"))]
fn choose<C: Criterion, const PLAIN: bool>(
    state: &State<C>,
    selector: &mut Selector<C>,
    units: &[u32],
    round: Round,
) -> Result<(Vec<Chosen>, usize)> {
    let (mut moves, mut active) = (Vec::with_capacity(units.len()), 0);
    let mut note = |unit, target, gain| moves.push(Chosen::new(state, unit, target, gain));
    for &unit in units {
        if !round.visits::<C, PLAIN>(state.graph, unit as usize) {
            continue;
        }
        round.control.check()?;
        active += 1;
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
    Ok((moves, active))
}

/// Makes the moves, and returns their gain. It weighs them unless their `weights` are given.
fn make<C: Criterion, const PLAIN: bool>(
    state: &mut State<C>,
    selector: &mut Selector<C>,
    tasks: &[Vec<Chosen>],
    weights: Vec<Vec<[f64; 2]>>,
    round: Round,
) -> Result<f64> {
    let (relays, moved) = (&state.graph.relays, tasks.iter().map(Vec::len).sum::<usize>());
    let mut crossed = None;
    if state.relays.has_parts() && moved * relays.num_pins() / state.graph.len() > TASK_ENTRIES {
        let mut crossings = Vec::with_capacity(2 * moved);
        for chosen in tasks.iter().flatten() {
            state.list_crossings(chosen.unit, chosen.target, &mut crossings);
        }
        crossed = Some(state.relays.cross(relays, &crossings)?);
    }
    let (mut gain, notes, mut given) = (0.0, round.notes(), weights.iter().flatten());
    for chosen in tasks.iter().flatten() {
        let (unit, target) = (chosen.unit as usize, chosen.target);
        let weights = match given.next() {
            Some(&weights) => weights,
            None => weigh(state, chosen, |other| state.module_of[other as usize], notes),
        };
        if target == state.module_of[unit] {
            continue;
        } else if PLAIN {
            state.relocate_plain(unit, target, weights);
        } else {
            selector.neighbours.clear(state);
            let all = &mut selector.neighbours.weights;
            let across = |net, module| match &mut crossed {
                Some(met) => met(net),
                None => state.relays.get(other_side(net), module).map_or(0.0, |it| it.sum),
            };
            state.weigh(unit, target, weights, across, all);
            let pins = if crossed.is_some() { &[] } else { relays.of(unit) };
            state.relocate(unit, target, all, pins);
        }
        gain += chosen.gain;
    }
    Ok(gain)
}

/// A unit's weights to its old module and to its new one, if the other units lie in these modules.
/// It activates the neighbours.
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
