//! The choice between candidates: first the coupling of layers, and then the scale.

use super::candidates::{Candidate, Family};
use super::tuning::{
    COUPLED_KEEPS, DRIFTING, LEAST_RETURN, LEAST_RETURN_DRIFTING, STANDARD_ERRORS, TIED,
};

impl Candidate {
    /// The position of the simplest candidate that predicts about as well as any, if one is
    /// significant.
    ///
    /// The strongest coupling of layers is taken, unless a weaker one gains clearly more. Among its
    /// candidates, each bit of entropy has a price: a share of what a bit gains in the best
    /// predictor. The share is higher for modules that change with the Markov time, and the
    /// candidates within a standard error of the best after paying it stay in the running. Of
    /// those, the best at the lowest share wins. Where times tie, the middle one of the longest run
    /// is the likeliest to give the same modules on all the data.
    pub fn choose(candidates: &[Self]) -> Option<usize> {
        let prices = Prices::new(candidates)?;
        let leader = prices.best_by(Prices::value);
        let runs = |it: &&Self| {
            prices.admits(it) && prices.value(leader) - prices.value(it) <= leader.error
        };
        let winner = highest(candidates.iter().filter(runs), |it| prices.lasting_value(it))?;
        let ties = |it: &Self| {
            let behind = prices.lasting_value(winner) - prices.lasting_value(it);
            runs(&it) && behind <= TIED * winner.error
        };
        let tied = |family: Family| {
            let tied = |&at: &usize| candidates[at].family == family && ties(&candidates[at]);
            (0..candidates.len()).filter(tied).collect::<Vec<usize>>()
        };
        // Of equally long runs the last wins, which is the winner's own.
        let tied = Family::ALL.into_iter().chain([winner.family]).map(tied).max_by_key(Vec::len)?;
        tied.get(tied.len() / 2).copied()
    }

    /// Whether it gains more than another by more than chance.
    pub(super) fn clearly_beats(&self, other: &Self) -> bool {
        self.gain - other.gain > STANDARD_ERRORS * self.error.hypot(other.error)
    }

    /// Whether its weaker coupling is worth the further modules that a node is in: it gains far
    /// more, or more bits than it takes to name those at both ends of a step.
    fn needs_its_layers(&self, coupled: &Self) -> bool {
        let pays = self.gain - coupled.gain > 2.0 * (self.overlap - coupled.overlap).abs();
        self.clearly_beats(coupled) && (pays || coupled.gain < COUPLED_KEEPS * self.gain)
    }
}

/// The first of the candidates with the highest value.
fn highest<'a>(
    candidates: impl Iterator<Item = &'a Candidate>,
    value: impl Fn(&Candidate) -> f64,
) -> Option<&'a Candidate> {
    candidates.reduce(|best, other| if value(other) > value(best) { other } else { best })
}

/// The significant candidate with the highest gain at a relax rate.
pub fn best_predictor(candidates: &[Candidate], relax_rate: Option<f64>) -> Option<&Candidate> {
    let own = candidates.iter().filter(|it| it.relax_rate == relax_rate && it.is_significant());
    highest(own, |it| it.gain)
}

/// What the candidates at the chosen coupling are worth.
pub struct Prices<'a> {
    candidates: &'a [Candidate],
    /// The one with the highest gain.
    best: &'a Candidate,
}

impl<'a> Prices<'a> {
    /// `None` if no candidate is significant.
    pub fn new(candidates: &'a [Candidate]) -> Option<Self> {
        let mut rates = Vec::from_iter(candidates.iter().map(|it| it.relax_rate));
        rates.sort_by(|a, b| b.unwrap_or(0.0).total_cmp(&a.unwrap_or(0.0)));
        rates.dedup();
        let strongest_first = rates.into_iter().filter_map(|rate| best_predictor(candidates, rate));
        let best = strongest_first
            .reduce(|kept, weaker| if weaker.needs_its_layers(kept) { weaker } else { kept })?;
        Some(Self { candidates, best })
    }

    fn admits(&self, candidate: &Candidate) -> bool {
        candidate.is_significant() && candidate.relax_rate == self.best.relax_rate
    }

    pub fn best_by(&self, value: fn(&Self, &Candidate) -> f64) -> &'a Candidate {
        let admitted = self.candidates.iter().filter(|it| self.admits(it));
        highest(admitted, |it| value(self, it)).unwrap_or(self.best)
    }

    /// Whether a candidate would lead if its modules proved to stay the same at another time.
    pub fn could_win(&self, candidate: &Candidate) -> bool {
        self.lasting_value(candidate) >= self.value(self.best_by(Self::value))
    }

    /// The gain after the charge for modules that do not change with the time.
    pub fn lasting_value(&self, candidate: &Candidate) -> f64 {
        self.charged(candidate, LEAST_RETURN)
    }

    fn charged(&self, candidate: &Candidate, share: f64) -> f64 {
        candidate.gain - share * self.best.gain / self.best.entropy * candidate.entropy
    }

    /// The gain after the full charge. The drift counts by its square, so that the little which
    /// the search's noise causes is nearly free. Faint modules change from that noise alone.
    pub fn value(&self, candidate: &Candidate) -> f64 {
        let drift = if self.best.is_faint() { 0.0 } else { self.drift(candidate) };
        let drifting = (drift / DRIFTING).min(1.0).powi(2);
        self.charged(candidate, LEAST_RETURN + (LEAST_RETURN_DRIFTING - LEAST_RETURN) * drifting)
    }

    /// The change in entropy for a doubling of the time, towards the next shorter or the next
    /// longer time, whichever changes less.
    fn drift(&self, candidate: &Candidate) -> f64 {
        let doublings = |other: &Candidate| libm::log2(other.markov_time / candidate.markov_time);
        let towards = |side: f64| {
            let same_sweep = self.candidates.iter().filter(|it| it.sweep() == candidate.sweep());
            let beyond = same_sweep.filter(|it| side * doublings(it) > 0.0);
            let next = highest(beyond, |it| -doublings(it).abs());
            next.map_or(f64::INFINITY, |it| {
                ((it.entropy - candidate.entropy) / doublings(it)).abs()
            })
        };
        towards(-1.0).min(towards(1.0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::validate::{HeldOut, Sweep};

    /// From rows of gain, entropy and overlap, at the times 1, 2, 4 and so on.
    fn sweep(relax_rate: Option<f64>, rows: &[[f64; 3]]) -> Vec<Candidate> {
        let sweep = Sweep { family: Family::Stability, relax_rate, held_out: HeldOut::Records };
        let candidate = |(&[gain, entropy, overlap], at): (&[f64; 3], i32)| {
            Candidate::of(sweep, [2f64.powi(at), gain, 0.01, entropy.exp2(), entropy, overlap])
        };
        rows.iter().zip(0..).map(candidate).collect()
    }

    #[test]
    fn finer_modules_that_gain_more_win_only_if_they_last() {
        let coarse = [[3.0, 4.0, 0.0], [2.5, 2.6, 0.0], [2.5, 2.6, 0.0]];
        let chosen = |finest: f64| {
            let rows = [&[[4.0, finest, 0.0], [4.0, 6.0, 0.0]][..], &coarse].concat();
            Candidate::choose(&sweep(None, &rows))
        };
        assert_eq!((chosen(6.0), chosen(7.0)), (Some(1), Some(4)));
    }

    #[test]
    fn layers_win_by_gaining_far_more_or_more_than_their_overlap() {
        let chosen = |gain: f64, overlap: f64| {
            let layers = sweep(Some(0.15), &[[gain, 3.0, overlap]]);
            Candidate::choose(&[sweep(Some(1.0), &[[1.0, 3.0, 0.0]]), layers].concat())
        };
        assert_eq!([chosen(1.01, 0.0), chosen(1.2, 1.5)], [Some(0); 2]);
        assert_eq!([chosen(1.2, 0.05), chosen(1.5, 1.5)], [Some(1); 2]);
    }
}
