//! The best move of a unit in a flat partition of links, under a [linear](Criterion::LINEAR) criterion.
//!
//! A module's worth to the unit is their weight less what chance would give. That takes so little
//! arithmetic that a [batch](super::batch) would cost more than it saves.

use super::moves::{Move, Target};
use crate::modules::ROOT;
use crate::objective::{Criterion, Rate};
use crate::search::partition::state::State;

/// The move and its exact gain, which is 0 or less if the unit had better stay. `sums` has a 0 for
/// each module, and is left so. `salt` decides between equal moves.
#[inline(always)]
pub fn best_move<C: Criterion>(state: &State<C>, unit: usize, salt: u32, sums: &mut [f64]) -> Move {
    let (graph, module_of) = (state.graph, &state.module_of[..]);
    let (modules, row) = (state.modules.below_root(), graph.links.row(unit));
    let sums = &mut sums[..modules.len()];
    let (own, words) = (module_of[unit], graph.totals[unit].words);
    let expected = words.scaled(2.0 * graph.prices.scale);
    let salt = salt.wrapping_mul(0x9e37_79b1);

    // Sums only grow, so the highest worth on the way is that of a complete sum. A rank has the
    // high bits of a worth, which order the positive ones, and then its module.
    let mut highest = i64::from(own ^ salt);
    row.for_links(
        #[inline(always)]
        |other, weight| {
            let module = module_of[other as usize];
            let sum = &mut sums[module as usize];
            *sum += weight;
            let worth = *sum - C::by_chance(expected, modules[module as usize].totals.words);
            highest = highest.max(worth.to_bits() as i64 >> 32 << 32 | i64::from(module ^ salt));
        },
    );
    let best = highest as u32 ^ salt;
    let weights = [sums[own as usize], sums[best as usize]];
    row.targets.iter().for_each(|&other| sums[module_of[other as usize] as usize] = 0.0);

    // Above, the unit counted against its own module. If that won even so, no other is better.
    let (own, best_words) = (&modules[own as usize], modules[best as usize].totals.words);
    let staying = weights[0] - C::by_chance(expected, own.totals.words - words);
    let joining = weights[1] - C::by_chance(expected, best_words);
    let (target, worth, weights) = match staying.max(joining) < 0.0 && state.has_vacancy() {
        true if own.size > 1 => (Target::New(ROOT), 0.0, [weights[0], 0.0]),
        _ => (Target::Existing(best), joining, weights),
    };
    Move { target, gain: graph.prices.scale * (worth - staying), weights }
}
