//! What every phase of a trial needs.

use crate::control::Control;
use crate::random::Random;

pub struct Context<'a> {
    pub random: Random,
    pub control: &'a Control,
}

impl<'a> Context<'a> {
    /// The context for one of several parts of the work, which may run in any order.
    pub fn new(seed: u64, part: usize, control: &'a Control) -> Self {
        Self { random: Random::new(seed, part as u64), control }
    }
}
