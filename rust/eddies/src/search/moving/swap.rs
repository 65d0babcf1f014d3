//! Swaps: a unit enters a full module, which another leaves, or leaves one of the least size, which
//! another enters. No single move can do that.

use super::moves::{Move, Target};
use super::rounds::LocalMoving;
use crate::error::Result;
use crate::modules::rank;
use crate::objective::Criterion;
use crate::rows::Rows;
use crate::search::context::Context;
use crate::search::graph::change::Change;
use crate::search::partition::state::State;
use crate::tuning::{ROUNDING, SWAP_PARTNERS};

impl<C: Criterion> LocalMoving<'_, C> {
    /// One pass over the units whose best move only the size of a module forbids. Returns the gain.
    pub fn swap(&mut self, context: &mut Context) -> Result<f64> {
        let (salt, mut wishes) = (context.random.bits(), Vec::new());
        let graph = self.state.graph;
        for unit in (0..graph.len()).filter(|&unit| graph.has_changed(unit, Change::InModule)) {
            context.control.check()?;
            let state = &self.state;
            let wanted =
                |target| matches!(target, Target::Existing(_)) && state.keeps_fixed(unit, target);
            let best = self.selector.best_of(state, unit, salt, &[], wanted);
            wishes.extend(best.map(|best| (unit, best)));
        }
        wishes.sort_by(|a, b| b.1.gain.total_cmp(&a.1.gain));
        let by_module = wishes.iter().map(|&(unit, _)| (rank(self.state.module_of[unit]), unit));
        let readiest = Rows::group(self.state.modules.len() + 1, by_module);
        let (least, mut gain) = (ROUNDING, 0.0);
        let mut turns = vec![0; graph.len()];
        for &(unit, Move { target, .. }) in wishes.iter().take_while(|wish| wish.1.gain > least) {
            context.control.check()?;
            let Target::Existing(full) = target else { continue };
            let state = &self.state;
            let fits = state.has_room(unit, target) && state.keeps_min_size(unit, target);
            let is_blocked = state.module_of[unit] != full && !fits;
            if !is_blocked || !graph.has_changed(unit, Change::Touched) {
                continue;
            }
            // A hub would be priced again for each of its neighbours, so each partner has few turns.
            let partners = readiest[rank(full) as usize].iter().take(SWAP_PARTNERS);
            let mut partners = partners.filter(|&&other| {
                turns[other] += 1;
                turns[other] <= SWAP_PARTNERS.pow(2)
            });
            gain +=
                partners.find_map(|&other| self.replace(other, unit, full, salt)).unwrap_or(0.0);
        }
        Ok(gain)
    }

    /// Puts `unit` in the place of `other` in a full module, if the two moves together gain.
    fn replace(&mut self, other: usize, unit: usize, full: u32, salt: u64) -> Option<f64> {
        let (source, state) = (self.state.module_of[unit], &self.state);
        if state.module_of[other] != full || state.modules[full].size == 1 {
            return None;
        }
        let is_needed = !state.keeps_min_size(unit, Target::Existing(full));
        let open = |target| match target {
            Target::Existing(at) if at == source => state.keeps_fixed(other, target),
            Target::Existing(_) => !is_needed && state.allows_but_for_min_size(other, target),
            Target::New(_) => false,
        };
        let least = state.graph.min_size();
        let out = self.selector.best_of(state, other, salt, &[source], open)?;
        self.make(other, out.target)?;
        let fits = |state: &State<C>| {
            let held = state.occupancy.as_ref();
            held.is_some_and(|held| {
                let (left, joined) = (held.without(unit, source), held.with(unit, full));
                let empties = state.modules[source].size == 1;
                held.limits.fits(left) && (empties || left >= least) && joined >= least
            })
        };
        let allowed =
            self.state.allows_but_for_min_size(unit, Target::Existing(full)) && fits(&self.state);
        let gain = allowed.then(|| self.price(unit, full, salt)).flatten().map(|it| it + out.gain);
        let real = self.state.graph.real_gain(unit) + self.state.graph.real_gain(other);
        let gain = gain.filter(|&gain| gain > ROUNDING + real);
        if gain.is_none() {
            self.price(other, full, salt);
        }
        self.make(if gain.is_some() { unit } else { other }, Target::Existing(full));
        gain
    }

    /// The gain of one move, which is then ready to be made.
    fn price(&mut self, unit: usize, module: u32, salt: u64) -> Option<f64> {
        let only = |target| target == Target::Existing(module);
        self.selector.best_of(&self.state, unit, salt, &[module], only).map(|best| best.gain)
    }
}
