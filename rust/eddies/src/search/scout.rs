//! Finds the best move of one unit, with its exact gain.

use super::contacts::Contacts;
use super::knob;
use super::layout::{Layout, Module, climb};
use super::tree::{Level, ROOT};
use crate::objective::{Rate, Terms, Totals};
use crate::sparse::Accumulator;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Target {
    Existing(u32),
    /// A new module under this parent.
    New(u32),
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Move {
    pub target: Target,
    pub gain: f64,
}

/// Scratch space for judging moves. It only reads the layout, so several can work at once.
pub(super) struct Scout<T: Terms> {
    pub contacts: Contacts,
    entries: Accumulator,
    chain: Vec<(u32, Module<T::Rate>)>,
    shortlist: Vec<u32>,
    theta: f64,
    few: usize,
    cap: usize,
    two: f64,
}

impl<T: Terms> Scout<T> {
    pub fn new(layout: &Layout<T>) -> Self {
        let inner = layout.nested || layout.level == Level::Modules;
        let entries = Accumulator::new(if inner { layout.modules.len() } else { 0 });
        Self {
            contacts: Contacts::new(layout),
            entries,
            chain: Vec::new(),
            shortlist: Vec::new(),
            theta: knob("TH", 0.25),
            few: knob("FEW", 4.0) as usize,
            two: knob("TWO", 0.2),
            cap: knob("CAP", 1e9) as usize,
        }
    }

    /// The best move that was found. If none beats staying, its gain is 0.
    #[inline]
    pub fn best(&mut self, layout: &Layout<T>, unit: usize, salt: u64) -> Move {
        self.contacts.gather(layout, unit, salt);
        let (totals, home) = (&layout.graph.totals[unit], layout.home[unit]);
        let (own, weights) = (&layout.modules[home as usize], &self.contacts.weights);
        let mut best = Move { target: Target::Existing(home), gain: 0.0 };
        let anywhere = layout.level == Level::Modules;
        // A unit that sends most of its visits on to its module gains nothing from being alone.
        let may_found =
            own.size > 1 && weights.get(home) < totals.words.sum() && layout.has_vacancy();

        let others = &weights.indices()[1..];
        let pull = |at: u32| {
            weights.get(at)
                + if self.contacts.savings.is_empty() {
                    0.0
                } else {
                    1e30 * self.contacts.savings.get(at)
                }
        };
        let mut floor = f64::NEG_INFINITY;
        if others.len() > self.few && !anywhere {
            let open = weights
                .indices()
                .iter()
                .filter(|&&at| !layout.nested || layout.modules[at as usize].open);
            let (first, second) = open.fold((0.0, 0.0), |(first, second): (f64, f64), &at| {
                let weight = weights.get(at);
                let (high, low) = if weight > first { (weight, first) } else { (first, weight) };
                (high, if low > second { low } else { second })
            });
            floor = self.theta * if self.cap == 1 { first } else { second };
        }
        self.shortlist.resize(self.shortlist.len().max(others.len() + 1), 0);
        let mut len = 0;
        for &at in others {
            self.shortlist[len] = at;
            len += usize::from(
                (pull(at) >= floor)
                    | (weights.get(at) >= self.two * layout.modules[at as usize].totals.exit.sum()),
            );
        }
        if len == 0 && !may_found && !anywhere {
            return best;
        }

        let mut quotes =
            Quotes::new(layout, totals, home, &self.contacts, &mut self.chain, &mut self.entries);
        let staying = quotes.staying;
        let mut consider = |target, cost: f64| {
            if staying - cost > best.gain {
                best = Move { target, gain: staying - cost };
            }
        };
        for &at in &self.shortlist[..len] {
            if at != ROOT && layout.modules[at as usize].open {
                consider(Target::Existing(at), quotes.inside(at));
            }
        }
        if anywhere && home != ROOT {
            consider(Target::Existing(ROOT), quotes.below(ROOT, totals.words));
        }
        if may_found {
            let alone = T::boundary(totals) + T::codebook(totals.exit, totals.words);
            consider(Target::New(own.parent), alone + quotes.below(own.parent, totals.enter));
        }
        best
    }
}

/// What one unit costs in each place, beside the layout without it.
struct Quotes<'a, T: Terms> {
    modules: &'a [Module<T::Rate>],
    unit: &'a Totals<T::Rate>,
    contacts: &'a Contacts,
    /// The apex, without the unit's words.
    apex: Module<T::Rate>,
    /// The modules below the apex that hold the unit, as they would be without it.
    chain: &'a [(u32, Module<T::Rate>)],
    /// By inner module: what [`Self::entry`] gave.
    entries: &'a mut Accumulator,
    /// Whether a candidate may be in the chain.
    anywhere: bool,
    staying: f64,
}

impl<'a, T: Terms> Quotes<'a, T> {
    #[inline(always)]
    fn new(
        layout: &'a Layout<T>,
        unit: &'a Totals<T::Rate>,
        home: u32,
        contacts: &'a Contacts,
        chain: &'a mut Vec<(u32, Module<T::Rate>)>,
        entries: &'a mut Accumulator,
    ) -> Self {
        let modules = &layout.modules[..];
        entries.clear();
        chain.clear();
        let mut staying =
            if contacts.savings.is_empty() { 0.0 } else { -contacts.savings.get(home) };
        let words = climb(
            unit,
            home,
            contacts.apex,
            &contacts.weights,
            #[inline(always)]
            |at, part| {
                let module = &modules[at as usize];
                let bare = module.without::<T>(part);
                staying += (module.boundary - bare.boundary) + (module.codebook - bare.codebook);
                chain.push((at, bare));
                module.parent
            },
        );
        let top = &modules[contacts.apex as usize];
        let apex = top.reworded::<T>(top.totals.words - words);
        staying += top.codebook - apex.codebook;
        let anywhere = layout.level == Level::Modules;
        Self { modules, unit, contacts, apex, chain, entries, anywhere, staying }
    }

    /// A module as it is without the unit.
    #[inline(always)]
    fn bare(&self, at: u32) -> &'a Module<T::Rate> {
        let held = self.chain.iter().find(|held| held.0 == at);
        held.map_or(&self.modules[at as usize], |held| &held.1)
    }

    /// The cost of the unit directly in a module below the apex.
    #[inline(always)]
    fn inside(&mut self, at: u32) -> f64 {
        let module = if self.anywhere { self.bare(at) } else { &self.modules[at as usize] };
        let part = self.unit.less(self.contacts.weights.get(at));
        let saving =
            if self.contacts.savings.is_empty() { 0.0 } else { self.contacts.savings.get(at) };
        let joined = module.totals + part;
        (T::codebook(joined.exit, joined.words) - module.codebook) - saving
            + self.entry(module, part)
    }

    /// The cost at a module's boundary, and in all codebooks above, of adding `part` to it.
    #[inline(always)]
    fn entry(&mut self, module: &Module<T::Rate>, part: Totals<T::Rate>) -> f64 {
        (T::boundary(&(module.totals + part)) - module.boundary)
            + self.below(module.parent, part.enter)
    }

    /// The cost in a module and above if the unit, lying in or below it, adds these words there.
    #[inline(always)]
    fn below(&mut self, at: u32, words: T::Rate) -> f64 {
        if at != self.contacts.apex {
            return self.below_inner(at, words);
        }
        T::index(self.apex.totals.exit, self.apex.totals.words + words) - self.apex.codebook
    }

    fn below_inner(&mut self, at: u32, words: T::Rate) -> f64 {
        let module = self.bare(at);
        let part = Totals { words, ..self.unit.less(self.contacts.weights.get(at)) };
        if !self.entries.has(at) {
            let cost = self.entry(module, part);
            self.entries.add(at, cost);
        }
        let joined = module.totals + part;
        (T::codebook(joined.exit, joined.words) - module.codebook) + self.entries.get(at)
    }
}
