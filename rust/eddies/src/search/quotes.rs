//! The exact cost of one unit in each place that it might move to.

use super::contacts::Contacts;
use super::layout::{Layout, Module, climb};
use super::tree::Level;
use crate::objective::{Terms, Totals};
use crate::sparse::Accumulator;

/// What one unit costs in each place, beside the layout without it.
pub(super) struct Quotes<'a, T: Terms> {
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
    /// The cost of the unit where it is.
    pub staying: f64,
}

impl<'a, T: Terms> Quotes<'a, T> {
    #[inline(always)]
    pub fn new(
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
        let mut staying = -contacts.saving(home);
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
    pub fn inside(&mut self, at: u32) -> f64 {
        let module = if self.anywhere { self.bare(at) } else { &self.modules[at as usize] };
        let part = self.unit.less(self.contacts.weights.get(at));
        let saving = self.contacts.saving(at);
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
    pub fn below(&mut self, at: u32, words: T::Rate) -> f64 {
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
