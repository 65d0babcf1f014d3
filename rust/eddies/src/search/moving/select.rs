//! Move selection: the best move of one unit.

use std::hint::select_unpredictable;

use super::gain::Costs;
use super::neighbours::{Draws, Neighbours};
use crate::modules::ROOT;
use crate::objective::{Criterion, Rate};
use crate::search::partition::state::{Module, State};
use crate::search::partition::tree::Units;
use crate::sparse::{Accumulator, Entry};
use crate::tuning::{Budget, FEW_CANDIDATES, FEW_MODULES, GIANT};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Target {
    Existing(u32),
    /// A new module under this parent.
    New(u32),
}

#[derive(Debug, Clone, Copy)]
pub struct Move {
    pub target: Target,
    pub gain: f64,
}

/// Scratch space for judging moves. It only reads the state, so several can work at once.
pub struct Selector<C: Criterion> {
    pub neighbours: Neighbours,
    entries: Accumulator,
    chain: Vec<(u32, Module<C::Rate>)>,
    shortlist: Vec<u32>,
    /// These two are as in the [`Budget`].
    interior: f64,
    weak_tie: f64,
}

impl<C: Criterion> Selector<C> {
    pub fn new(state: &State<C>, budget: &Budget) -> Self {
        let of_states = state.units == Units::States;
        let inner = state.nested || state.units == Units::Modules;
        let entries = Accumulator::when(inner, state.modules.len());
        Self {
            neighbours: Neighbours::new(state),
            entries,
            chain: Vec::new(),
            shortlist: Vec::new(),
            interior: if of_states { budget.interior } else { f64::INFINITY },
            weak_tie: if of_states && C::SKIPS_WEAK_TIES { budget.weak_tie } else { 0.0 },
        }
    }

    /// The best move that was found. If none beats staying, its gain is 0.
    #[inline]
    pub fn best(&mut self, state: &State<C>, unit: usize, salt: u64) -> Move {
        if state.occupancy.is_some() {
            return self.best_allowed(state, unit, salt);
        }
        let (totals, current) = (&state.graph.totals[unit], state.module_of[unit]);
        let own = &state.modules[current];
        let mut best = Move { target: Target::Existing(current), gain: 0.0 };
        if own.size > 1 && self.interior < 1.0 && self.is_interior(state, unit) {
            return best;
        }
        self.neighbours.collect(state, unit, salt, None);
        let anywhere = state.units == Units::Modules;
        let loose = C::may_gain_alone(totals, &own.totals, self.neighbours.weights.get(current));
        let may_open = loose && own.size > 1 && state.has_vacancy();
        let listed = self.list(state, current);
        if listed == 0 && !may_open && !anywhere {
            return best;
        }

        let mut costs = Costs::new(
            state,
            totals,
            current,
            &self.neighbours,
            &mut self.chain,
            &mut self.entries,
        );
        let staying = costs.staying;
        // Of equal costs the first wins, so the list begins at a random place.
        let (shortlist, first) = (&self.shortlist[..listed], Draws::new(salt, unit).below(listed));
        let (mut cheapest, mut least) = (current, staying);
        for place in first..first + listed {
            let at = shortlist[if place < listed { place } else { place - listed }];
            let cost = costs.inside(at);
            (cheapest, least) = select_unpredictable(cost < least, (at, cost), (cheapest, least));
        }
        best = Move { target: Target::Existing(cheapest), gain: staying - least };
        let mut consider = |target, cost: f64| {
            if staying - cost > best.gain {
                best = Move { target, gain: staying - cost };
            }
        };
        if anywhere && current != ROOT {
            consider(Target::Existing(ROOT), costs.below(ROOT, totals.words));
        }
        if may_open {
            consider(Target::New(own.parent), costs.alone(own.parent));
        }
        best
    }

    /// Whether so much of a unit's flow stays in its module that no move is worth pricing.
    #[inline(always)]
    fn is_interior(&self, state: &State<C>, unit: usize) -> bool {
        let (graph, module_of) = (state.graph, &state.module_of[..]);
        let (totals, own) = (&graph.totals[unit], module_of[unit]);
        let within = |link: &Entry| {
            let mask = u64::from(module_of[link.index as usize] == own).wrapping_neg();
            f64::from_bits(link.value.to_bits() & mask)
        };
        let mut weight: f64 = graph.links[unit].iter().map(within).sum();
        if graph.num_pins() > 0 {
            let is_split = |pin: &Entry| state.categories.of(pin.index).len() > 1;
            if graph.categories.nets.of(unit).iter().any(is_split) {
                return false;
            }
            let pins = graph.relays.of(unit);
            let in_own = |pin: &Entry| Some(pin.value * state.relays.get(pin.index ^ 1, own)?.sum);
            weight += pins.iter().filter_map(in_own).sum::<f64>() - 2.0 * graph.returning(unit);
        }
        weight > self.interior * (totals.enter + totals.exit).sum()
            && !C::may_gain_alone(totals, &state.modules[own].totals, weight)
    }

    /// [`best`](Self::best) under constraints, which can make a module the best for a unit that
    /// has no tie to it. So among few modules, all are candidates.
    #[inline(never)]
    fn best_allowed(&mut self, state: &State<C>, unit: usize, salt: u64) -> Move {
        let (modules, current) = (&state.modules, state.module_of[unit]);
        let few = if state.graph.len() <= FEW_MODULES { modules.len() as u32 } else { 0 };
        let all: Vec<u32> =
            (0..few).filter(|&at| modules[at].size > 0 && modules[at].open).collect();
        let allowed = |target| match target {
            Target::New(parent)
                if parent != modules[current].parent || modules[current].size == 1 =>
            {
                false
            }
            _ => state.allows(unit, target),
        };
        let best = self.best_of(state, unit, salt, &all, allowed).filter(|best| best.gain > 0.0);
        best.unwrap_or(Move { target: Target::Existing(current), gain: 0.0 })
    }

    /// The best of the `wanted` moves, even if it loses. No tie is too weak, the `extra` modules are
    /// candidates too, and a new module may lie beside the unit's own or at the top.
    pub fn best_of(
        &mut self,
        state: &State<C>,
        unit: usize,
        salt: u64,
        extra: &[u32],
        wanted: impl Fn(Target) -> bool,
    ) -> Option<Move> {
        let Self { neighbours, chain, entries, .. } = self;
        neighbours.collect(state, unit, salt, Some(extra));
        let (totals, current) = (&state.graph.totals[unit], state.module_of[unit]);
        let mut costs = Costs::new(state, totals, current, neighbours, chain, entries);
        let others = &neighbours.weights.indices()[1..];
        let (last, first) = others.split_at(Draws::new(salt, unit).below(others.len()));
        let open = first.iter().chain(last).filter(|&&at| at != ROOT && state.modules[at].open);
        let root = (state.units == Units::Modules && current != ROOT).then_some(ROOT);
        let parents = [state.parent(current), ROOT];
        let parents = &parents[..if parents[0] == ROOT { 1 } else { 2 }];
        let new = parents.iter().filter(|_| state.has_vacancy()).map(|&at| Target::New(at));
        let targets = open.copied().chain(root).map(Target::Existing).chain(new);
        let priced = targets.filter(|&target| wanted(target)).map(|target| {
            let cost = match target {
                Target::Existing(ROOT) => costs.below(ROOT, totals.words),
                Target::Existing(at) => costs.inside(at),
                Target::New(parent) => costs.alone(parent),
            };
            Move { target, gain: costs.staying - cost }
        });
        priced.reduce(|best, other| if other.gain > best.gain { other } else { best })
    }

    /// Puts the candidates that are worth pricing at the start of the shortlist, and counts them.
    #[inline(always)]
    fn list(&mut self, state: &State<C>, current: u32) -> usize {
        let (weights, modules) = (&self.neighbours.weights, &state.modules);
        let others = &weights.indices()[1..];
        self.shortlist.resize(self.shortlist.len().max(others.len()), 0);
        let weak = self.weak_tie;
        let own = &modules[current];
        let giant = own.totals.enter.sum() > GIANT * modules[own.parent].totals.words.sum();
        let mut strong = if giant { 0.0 } else { weights.get(current) };
        if weak > 0.0 && others.len() > FEW_CANDIDATES {
            // The strongest tie may lead to a giant, so the second strongest stands in.
            let open = others.iter().filter(|&&at| !state.nested || modules[at].open);
            let mut first = weights.get(current);
            for weight in open.map(|&at| weights.get(at)) {
                let (high, low) = if weight > first { (weight, first) } else { (first, weight) };
                (first, strong) = (high, if low > strong { low } else { strong });
            }
        }
        let floor = if weak > 0.0 { weak * strong } else { f64::NEG_INFINITY };
        let mut listed = 0;
        for &at in others {
            let (weight, module) = (weights.get(at), &modules[at]);
            let tied = (weight >= floor) | (weight >= weak * module.totals.exit.sum());
            self.shortlist[listed] = at;
            let worth = tied | (self.neighbours.saving(at) > 0.0);
            listed += usize::from(worth & module.open & (at != ROOT));
        }
        listed
    }
}
