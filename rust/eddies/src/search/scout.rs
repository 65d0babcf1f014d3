//! Finds the best move of one unit, with its exact gain.

use super::contacts::{Contacts, Dice};
use super::layout::{Layout, Module};
use super::quotes::Quotes;
use super::tree::{Level, ROOT};
use crate::objective::{Rate, Terms};
use crate::sparse::Accumulator;

/// Among more candidates than this, the ties are also compared with each other.
const FEW_CANDIDATES: usize = 4;
/// A tie gets no quote if it is below this share of both a strong tie and the module's exit flow.
const WEAK: f64 = 0.22;
/// A module that takes this share of its parent's codebook is a giant. Even a strong tie to it is
/// worth little, so it makes no other tie weak.
const GIANT: f64 = 0.03;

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
}

impl<T: Terms> Scout<T> {
    pub fn new(layout: &Layout<T>) -> Self {
        let inner = layout.nested || layout.level == Level::Modules;
        let entries = Accumulator::new(if inner { layout.modules.len() } else { 0 });
        Self { contacts: Contacts::new(layout), entries, chain: Vec::new(), shortlist: Vec::new() }
    }

    /// The best move that was found. If none beats staying, its gain is 0.
    #[inline]
    pub fn best(&mut self, layout: &Layout<T>, unit: usize, salt: u64) -> Move {
        self.contacts.gather(layout, unit, salt);
        let (totals, home) = (&layout.graph.totals[unit], layout.home[unit]);
        let own = &layout.modules[home as usize];
        let mut best = Move { target: Target::Existing(home), gain: 0.0 };
        let anywhere = layout.level == Level::Modules;
        // A unit that exchanges more with its module than it has words gains nothing alone.
        let loose = self.contacts.weights.get(home) < totals.words.sum();
        let may_found = loose && own.size > 1 && layout.has_vacancy();
        let listed = self.list(layout, home);
        if listed == 0 && !may_found && !anywhere {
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
        // Of equal gains the first wins, so the list begins at a random place.
        let shortlist = &mut self.shortlist[..listed];
        shortlist.rotate_left(Dice::new(salt, unit).below(listed));
        for &at in &*shortlist {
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

    /// Puts the candidates that are worth a quote at the start of the shortlist, and counts them.
    #[inline(always)]
    fn list(&mut self, layout: &Layout<T>, home: u32) -> usize {
        let (weights, modules) = (&self.contacts.weights, &layout.modules[..]);
        let others = &weights.indices()[1..];
        self.shortlist.resize(self.shortlist.len().max(others.len()), 0);
        let own = &modules[home as usize];
        let giant =
            own.totals.enter.sum() > GIANT * modules[own.parent as usize].totals.words.sum();
        let mut strong = if giant { 0.0 } else { weights.get(home) };
        if others.len() > FEW_CANDIDATES {
            // The strongest tie may lead to a giant, so the second strongest stands in.
            let open = others.iter().filter(|&&at| !layout.nested || modules[at as usize].open);
            let mut first = weights.get(home);
            for weight in open.map(|&at| weights.get(at)) {
                let (high, low) = if weight > first { (weight, first) } else { (first, weight) };
                (first, strong) = (high, if low > strong { low } else { strong });
            }
        }
        let floor = if layout.level == Level::States { WEAK * strong } else { f64::NEG_INFINITY };
        let mut listed = 0;
        for &at in others {
            let (weight, exit) = (weights.get(at), modules[at as usize].totals.exit.sum());
            let shares = self.contacts.saving(at) > 0.0;
            self.shortlist[listed] = at;
            listed += usize::from((weight >= floor) | (weight >= WEAK * exit) | shares);
        }
        listed
    }
}
