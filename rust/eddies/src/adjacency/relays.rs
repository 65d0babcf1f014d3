//! Sorts relays into the small ones, which become links, and those that stay nets.

use crate::nets::Nets;
use crate::sparse::{Entry, Sparse};
use crate::tuning::{HUGE_GRAPH, LINKS_PER_PIN};

/// Rows `2 r` and `2 r + 1` are the pins into and out of relay `r`.
#[derive(Debug, Default)]
pub(crate) struct Relays {
    small: Sparse,
    /// How many links the small relays make.
    pub links: usize,
    large: Sparse,
}

impl Relays {
    /// Each side lists a unit at most once.
    pub fn push(&mut self, ins: &[Entry], outs: &[Entry]) {
        let (links, pins) = (ins.len() * outs.len(), ins.len() + outs.len());
        if links > 0 {
            let per_pin =
                if self.links < HUGE_GRAPH / 2 { LINKS_PER_PIN } else { LINKS_PER_PIN / 2 };
            let is_small = links <= per_pin * pins;
            self.links += if is_small { links } else { 0 };
            let sides = if is_small { &mut self.small } else { &mut self.large };
            sides.push_row(ins.iter().copied());
            sides.push_row(outs.iter().copied());
        }
    }

    /// The small relays and the large ones. If the large ones lie on so few units that links
    /// between all of those take less, they count as small.
    pub fn into_nets(mut self, units: usize) -> (Nets, Nets) {
        let pins = &self.large.items;
        if !pins.is_empty() {
            let mut is_member = vec![false; units];
            pins.iter().for_each(|pin| is_member[pin.index as usize] = true);
            let members = is_member.into_iter().filter(|&is_member| is_member).count();
            if members.saturating_pow(2) <= LINKS_PER_PIN / 2 * pins.len() {
                self.small = self.small.joined(std::mem::take(&mut self.large));
            }
        }
        (Nets::new(self.small, units), Nets::new(self.large, units))
    }
}
