//! Nets: weighted sets of units, as in hypergraph partitioning. A unit's place in one is a pin.

use crate::sparse::{Entry, Sparse, entry};

/// Nets listed both ways.
#[derive(Debug, Clone, Default)]
pub struct Nets {
    /// By net: its units.
    pub members: Sparse,
    /// By unit: its nets, in rising order. Has no rows if there is no net.
    pins: Sparse,
}

impl Nets {
    pub fn new(members: Sparse, units: usize) -> Self {
        let pins = members.transposed(if members.items.is_empty() { 0 } else { units });
        Self { members, pins }
    }

    pub fn is_empty(&self) -> bool {
        self.members.items.is_empty()
    }

    #[inline]
    pub fn of(&self, unit: usize) -> &[Entry] {
        if self.is_empty() { &[] } else { &self.pins[unit] }
    }

    /// The nets that these groups of units are in, as `(net, group, value)` in rising order.
    pub fn regrouped<'a>(&self, groups: impl Iterator<Item = &'a [u32]>) -> Vec<(u32, Entry)> {
        if self.is_empty() {
            return Vec::new();
        }
        let pins = groups.zip(0..).flat_map(|(units, group)| {
            let pins = units.iter().flat_map(|&unit| self.of(unit as usize));
            pins.map(move |pin| (pin.index, entry(group, pin.value)))
        });
        let mut pins: Vec<_> = pins.collect();
        if pins.len() * 4 > self.members.len() {
            pins = Sparse::group(self.members.len(), pins.iter().copied()).entries().collect();
        } else {
            pins.sort_by_key(|pin| pin.0);
        }
        pins.dedup_by(|next, kept| {
            let same = next.0 == kept.0 && next.1.index == kept.1.index;
            kept.1.value += if same { next.1.value } else { 0.0 };
            same
        });
        pins
    }
}

/// A net for each category of the objective that several units have an amount of.
#[derive(Debug, Clone, Default)]
pub struct Categories {
    pub nets: Nets,
    /// By net: the factor of its term.
    pub weights: Vec<f64>,
}
