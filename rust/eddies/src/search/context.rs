//! What every phase of a trial needs.

use crate::control::Control;
use crate::random::Random;

pub struct Context<'a> {
    pub random: Random,
    pub control: &'a Control,
    /// Whether the work lies within a phase that is being timed.
    in_phase: bool,
}

impl<'a> Context<'a> {
    /// The context for one of several parts of a phase, which may run in any order.
    pub fn new(seed: u64, part: usize, control: &'a Control) -> Self {
        Self { random: Random::new(seed, part as u64), control, in_phase: true }
    }

    pub fn for_trial(seed: u64, trial: usize, control: &'a Control) -> Self {
        Self { in_phase: false, ..Self::new(seed, trial, control) }
    }

    /// Times a phase, unless it is part of another.
    pub fn phase<T>(&mut self, name: &'static str, work: impl FnOnce(&mut Self) -> T) -> T {
        if std::mem::replace(&mut self.in_phase, true) {
            return work(self);
        }
        let done = self.control.timed(name, || work(self));
        self.in_phase = false;
        done
    }
}
