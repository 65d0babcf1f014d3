//! What every phase of a trial needs.

use super::effort::{Budget, work_on};
use super::graph::Graph;
use super::partition::tree::Tree;
use crate::control::Control;
use crate::error::Result;
use crate::objective::Criterion;
use crate::random::Random;

/// A trial cannot know how many phases it will run, so each counts for this share of what is left.
const PHASE_SHARE: f64 = 0.06;

pub struct Context<'a> {
    pub random: Random,
    pub control: &'a Control,
    pub budget: Budget,
    /// Whether the work lies within a phase, which is timed and counted as a whole.
    in_phase: bool,
    /// The share of the trial that has been reported as done.
    reported: f64,
}

impl<'a> Context<'a> {
    pub fn new(seed: u64, trial: usize, budget: Budget, control: &'a Control) -> Self {
        let random = Random::new(seed, trial as u64);
        Self { random, control, budget, in_phase: false, reported: 0.0 }
    }

    /// The context for one of several parts of a phase, which may run in any order.
    pub fn part(&self, seed: u64, part: usize) -> Self {
        let mut part = Self::new(seed, part, self.budget, self.control);
        part.in_phase = true;
        part
    }

    /// Takes a step, and then more while they [pay](Budget::pays) for the `work` that is charged
    /// after so many steps. A step that loses is undone.
    pub fn repeat<C: Criterion>(
        &mut self,
        graph: &Graph<C>,
        tree: &mut Tree<C>,
        work: impl Fn(f64) -> f64,
        mut step: impl FnMut(&mut Tree<C>, &mut Self) -> Result<()>,
    ) -> Result<()> {
        let mut steps = 0.0;
        loop {
            let mut next = tree.clone();
            step(&mut next, self)?;
            let gain = tree.improve(graph, next);
            steps += 1.0;
            let pays = self.budget.pays::<C>(gain, work(steps) * work_on(graph.size()));
            if !pays || self.budget.hurried && tree.is_hopeless(graph, gain) {
                return Ok(());
            }
        }
    }

    /// Times a phase and reports it as progress, unless it is part of another.
    pub fn phase<T>(&mut self, name: &'static str, work: impl FnOnce(&mut Self) -> T) -> T {
        if std::mem::replace(&mut self.in_phase, true) {
            return work(self);
        }
        let done = self.control.timed(name, || work(self));
        let share = PHASE_SHARE * (1.0 - self.reported);
        self.control.advance_within(share);
        (self.in_phase, self.reported) = (false, self.reported + share);
        done
    }
}

impl Drop for Context<'_> {
    /// A finished trial is counted as a whole.
    fn drop(&mut self) {
        if self.reported > 0.0 {
            self.control.advance_within(-self.reported);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::Effort;

    #[test]
    fn progress_rises_within_a_trial_and_ends_at_a_whole() {
        let control = Control::new();
        let (mut context, mut before) =
            (Context::new(1, 0, Effort::Standard.budget(0), &control), 0.0);
        for _ in 0..100 {
            context.phase("outer", |context| {
                context.phase("inner", |_| ());
                assert_eq!(control.estimated_progress(), before);
            });
            let now = control.estimated_progress();
            assert!(before < now && now < 1.0);
            before = now;
        }
        drop(context);
        control.advance(1);
        assert!((control.estimated_progress() - 1.0).abs() < 1e-12);
    }
}
