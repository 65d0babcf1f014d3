//! Move selection: the best move of one unit.

use super::gain::Costs;
use super::neighbours::{Draws, Neighbours};
use crate::modules::ROOT;
use crate::objective::{Criterion, Rate};
use crate::search::partition::state::{Module, State};
use crate::search::partition::tree::Units;
use crate::sparse::Accumulator;
use crate::tuning::{FEW_CANDIDATES, FEW_MODULES, GIANT};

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
}

impl<C: Criterion> Selector<C> {
    pub fn new(state: &State<C>) -> Self {
        let inner = state.nested || state.units == Units::Modules;
        let entries = Accumulator::when(inner, state.modules.len());
        Self {
            neighbours: Neighbours::new(state),
            entries,
            chain: Vec::new(),
            shortlist: Vec::new(),
        }
    }

    /// The best move that was found. If none beats staying, its gain is 0.
    #[inline]
    pub fn best(&mut self, state: &State<C>, unit: usize, salt: u64) -> Move {
        if state.occupancy.is_some() {
            return self.best_allowed(state, unit, salt);
        }
        self.neighbours.collect(state, unit, salt, None);
        let (totals, current) = (&state.graph.totals[unit], state.module_of[unit]);
        let own = &state.modules[current];
        let mut best = Move { target: Target::Existing(current), gain: 0.0 };
        let anywhere = state.units == Units::Modules;
        let loose = C::may_gain_alone(totals, self.neighbours.weights.get(current));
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
        let mut consider = |target, cost: f64| {
            if staying - cost > best.gain {
                best = Move { target, gain: staying - cost };
            }
        };
        // Of equal gains the first wins, so the list begins at a random place.
        let shortlist = &mut self.shortlist[..listed];
        shortlist.rotate_left(Draws::new(salt, unit).below(listed));
        for &at in &*shortlist {
            if at != ROOT && state.modules[at].open {
                consider(Target::Existing(at), costs.inside(at));
            }
        }
        if anywhere && current != ROOT {
            consider(Target::Existing(ROOT), costs.below(ROOT, totals.words));
        }
        if may_open {
            consider(Target::New(own.parent), costs.alone(own.parent));
        }
        best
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
        let own = &modules[current];
        let giant = own.totals.enter.sum() > GIANT * modules[own.parent].totals.words.sum();
        let mut strong = if giant { 0.0 } else { weights.get(current) };
        if others.len() > FEW_CANDIDATES {
            // The strongest tie may lead to a giant, so the second strongest stands in.
            let open = others.iter().filter(|&&at| !state.nested || modules[at].open);
            let mut first = weights.get(current);
            for weight in open.map(|&at| weights.get(at)) {
                let (high, low) = if weight > first { (weight, first) } else { (first, weight) };
                (first, strong) = (high, if low > strong { low } else { strong });
            }
        }
        let floor =
            if state.units == Units::States { C::WEAK_TIE * strong } else { f64::NEG_INFINITY };
        let mut listed = 0;
        for &at in others {
            let (weight, exit) = (weights.get(at), modules[at].totals.exit.sum());
            let shares = self.neighbours.saving(at) > 0.0;
            self.shortlist[listed] = at;
            listed += usize::from((weight >= floor) | (weight >= C::WEAK_TIE * exit) | shares);
        }
        listed
    }
}
