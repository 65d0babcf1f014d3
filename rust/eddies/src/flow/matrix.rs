//! The links-plus-relays form `S + A B` of a matrix over states.

use crate::control::Control;
use crate::error::{Error, Result};
use crate::memory::check_memory;
use crate::sparse::{Accumulator, Entry, Sparse, entry, total};
use crate::tuning::CANCELLED;

/// The most links that [`Matrix::expand`] writes out.
const MAX_EXPANDED: u64 = 200_000_000;
/// The most links and pins of a walk that can be far larger than its data.
pub(super) const MAX_STORED: u64 = 200_000_000;

/// A relay joins each state that feeds it to each state that it feeds, by the product of the pins.
#[derive(Debug, Clone)]
pub(crate) struct Matrix {
    /// By target. A link may repeat, and a negative one cancels part of a relay.
    pub links: Sparse,
    /// By relay: the states that feed it.
    pub ins: Sparse,
    /// By relay: the states that it feeds.
    pub outs: Sparse,
}

/// Explicit directed links, one for each position of the arrays.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Links {
    /// Where each link starts, in rising order.
    pub sources: Vec<u32>,
    /// Where each link ends.
    pub targets: Vec<u32>,
    /// Each link's flow or weight.
    pub values: Vec<f64>,
}

impl Matrix {
    pub fn of_links(links: Sparse) -> Self {
        Self { links, ins: Sparse::default(), outs: Sparse::default() }
    }

    pub fn num_states(&self) -> usize {
        self.links.len()
    }

    pub fn num_pins(&self) -> usize {
        self.ins.items.len() + self.outs.items.len()
    }

    pub fn bytes(&self) -> usize {
        self.links.bytes() + self.ins.bytes() + self.outs.bytes()
    }

    pub fn expanded_size(&self) -> u64 {
        let through = |(ins, outs): (&[Entry], &[Entry])| ins.len() as u64 * outs.len() as u64;
        let relayed: u64 = self.ins.iter().zip(self.outs.iter()).map(through).sum();
        (self.links.items.len() as u64 + relayed).min((self.num_states() as u64).pow(2))
    }

    /// Scales each row to sum to 1, and returns what the rows summed to.
    pub fn normalise(&mut self) -> Vec<f64> {
        let mut sums = vec![0.0; self.num_states()];
        self.links.items.iter().for_each(|link| sums[link.index as usize] += link.value);
        for (ins, outs) in self.ins.iter().zip(self.outs.iter()) {
            let onward = total(outs);
            ins.iter().for_each(|pin| sums[pin.index as usize] += pin.value * onward);
        }
        for step in self.links.items.iter_mut().chain(&mut self.ins.items) {
            let sum = sums[step.index as usize];
            step.value = if sum > 0.0 { step.value / sum } else { 0.0 };
        }
        sums
    }

    /// Multiplies the relays out, sums repeated links and keeps those that `wanted` accepts.
    pub fn expand(&self, wanted: impl Fn(u32, u32) -> bool, control: &Control) -> Result<Links> {
        let size = self.expanded_size();
        if size > MAX_EXPANDED {
            return Err(Error::TooLarge(format!(
                "the expanded network has up to {size} links, over the limit of {MAX_EXPANDED}; \
                 searching and scoring need no expansion, and a bipartite walk expands far less"
            )));
        }
        // The three columns double as they grow.
        check_memory(2 * size as usize * size_of::<(u32, u32, f64)>() + self.bytes(), "expanding")?;
        let states = self.num_states();
        let (links, pins) = (self.links.transposed(states), self.ins.transposed(states));
        let (mut row, mut cancelling) = (Accumulator::new(states), Accumulator::new(states));
        let mut expanded = Links::default();
        for source in 0..states {
            control.check()?;
            row.extend(links[source].iter().copied());
            cancelling.extend(links[source].iter().copied().filter(|link| link.value < 0.0));
            for pin in &pins[source] {
                let outs = self.outs[pin.index as usize].iter();
                row.extend(outs.map(|out| entry(out.index, pin.value * out.value)));
            }
            row.drain(|Entry { index, value }| {
                if value > -CANCELLED * cancelling.get(index) && wanted(source as u32, index) {
                    expanded.sources.push(source as u32);
                    expanded.targets.push(index);
                    expanded.values.push(value);
                }
            });
            cancelling.clear();
        }
        Ok(expanded)
    }
}

/// Collects the links and pins of a [`Matrix`] in any order.
#[derive(Debug, Default)]
pub(crate) struct MatrixBuilder {
    links: Vec<(u32, Entry)>,
    ins: Vec<(u32, Entry)>,
    outs: Sparse,
}

impl MatrixBuilder {
    pub fn link(&mut self, source: u32, target: u32, value: f64) {
        match self.links.last_mut() {
            Some((last, link)) if *last == target && link.index == source => link.value += value,
            _ if value != 0.0 => self.links.push((target, entry(source, value))),
            _ => {}
        }
    }

    /// Adds a relay that feeds these states, and returns its number.
    pub fn relay(&mut self, outs: impl IntoIterator<Item = Entry>) -> u32 {
        self.outs.push_row(outs.into_iter().filter(|pin| pin.value > 0.0));
        self.outs.len() as u32 - 1
    }

    pub fn feed(&mut self, source: u32, relay: u32, value: f64) {
        if value > 0.0 {
            self.ins.push((relay, entry(source, value)));
        }
    }

    pub fn build(self, states: usize) -> Matrix {
        let Self { links, ins, outs } = self;
        let group =
            |rows, pairs: Vec<(u32, Entry)>| Sparse::group_in_parallel(rows, pairs.iter().copied());
        Matrix { links: group(states, links), ins: group(outs.len(), ins), outs: outs.trimmed() }
    }
}
