//! Matches the states of flows on different samples of the same data.

use rustc_hash::FxHashMap;

use super::Flow;
use crate::sparse::NONE;

impl Flow {
    /// For each state, the state of `other` with the same node and tag, or `u32::MAX` for none.
    /// Both flows must come from one walk, on the same data or on samples of it.
    pub fn places_in(&self, other: &Self) -> Vec<u32> {
        if self.nodes() == other.nodes() && self.states.tags == other.states.tags {
            return (0..self.num_states() as u32).collect();
        }
        let index = other.state_index();
        self.keys().map(|key| index.get(&key).copied().unwrap_or(NONE)).collect()
    }

    /// Each state by its node and tag.
    pub(crate) fn state_index(&self) -> FxHashMap<(u32, u32), u32> {
        self.keys().zip(0..).collect()
    }

    fn keys(&self) -> impl Iterator<Item = (u32, u32)> {
        self.nodes().iter().copied().zip(self.tags().map(|tag| tag.unwrap_or(NONE)))
    }
}
