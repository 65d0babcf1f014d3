//! Finds the states whose steps differ between two flows, in one pass over each.
//!
//! Each state gets a random number, the same in both flows. Its fingerprint is the sum of the
//! numbers of its neighbours, each times the weight of the step. Any other link or weight changes it.

use super::Flow;
use crate::control::Control;
use crate::error::Result;
use crate::random::Random;
use crate::sparse::Entry;
use crate::tuning::SAME_WEIGHTS;

impl Flow {
    /// By state: whether it is new, or a step from it or to it has come, gone or changed its weight.
    /// `places` has each state's number in the `old` flow, or any larger one.
    pub(crate) fn touched_since(
        &self,
        old: &Self,
        places: &[u32],
        control: &Control,
    ) -> Result<Vec<bool>> {
        let mut random = Random::new(0, 0);
        let old_numbers = Vec::from_iter((0..old.num_states()).map(|_| random.unit()));
        let number =
            |&it: &u32| old_numbers.get(it as usize).copied().unwrap_or_else(|| random.unit());
        let numbers = Vec::from_iter(places.iter().map(number));
        let (before, after) = rayon::join(
            || old.fingerprints(&old_numbers, control),
            || self.fingerprints(&numbers, control),
        );
        let (before, after) = (before?, after?);
        let differs = |(&place, now): (&u32, f64)| {
            before
                .get(place as usize)
                .is_none_or(|was| !was.is_finite() || (now - was).abs() > SAME_WEIGHTS * was.abs())
        };
        Ok(places.iter().zip(after).map(differs).collect())
    }

    fn fingerprints(&self, numbers: &[f64], control: &Control) -> Result<Vec<f64>> {
        let (steps, mut sums) = (&self.walk.steps, vec![0.0; numbers.len()]);
        // A step counts for more at its source, so that it shows if it turns around.
        let (as_source, as_target) =
            (|it: u32| numbers[it as usize], |it: u32| 2.0 + numbers[it as usize]);
        let mut link = |source: u32, target: u32, weight: f64| {
            sums[source as usize] += weight * as_target(target);
            sums[target as usize] += weight * as_source(source);
        };
        if let Some(links) = &steps.undirected {
            links.network.for_links(0..links.network.num_links(), control, |a, b, weight| {
                link(a, b, weight);
                link(b, a, weight);
            })?;
            return Ok(sums);
        }
        let sent =
            |step: &Entry| step.value * self.walk.strengths[step.index as usize] * self.weight_unit;
        steps.links.entries().for_each(|(target, step)| link(step.index, target, sent(&step)));
        for (ins, outs) in steps.ins.iter().zip(steps.outs.iter()) {
            control.check()?;
            let sources: f64 = ins.iter().map(|pin| sent(pin) * as_source(pin.index)).sum();
            let targets: f64 = outs.iter().map(|pin| pin.value * as_target(pin.index)).sum();
            ins.iter().for_each(|pin| sums[pin.index as usize] += sent(pin) * targets);
            outs.iter().for_each(|pin| sums[pin.index as usize] += pin.value * sources);
        }
        Ok(sums)
    }
}
