//! Nets: weighted sets of units, as in hypergraph partitioning. A unit's place in one is a pin.

use std::sync::Arc;

use crate::error::Result;
use crate::parallel::{PARALLEL_ENTRIES, part_of, tasks};
use crate::sparse::{Entry, Sparse, entry};

/// Nets listed both ways. Clones share them, and no nets take no memory.
#[derive(Debug, Clone, Default)]
pub(crate) struct Nets(Option<Arc<Lists>>);

#[derive(Debug)]
struct Lists {
    /// By net: its units.
    members: Sparse,
    /// By unit: its nets, in rising order.
    pins: Sparse,
}

/// Pins on groups of units, as `(net, (group, value))` in rising order.
pub(crate) type Pins = Vec<(u32, Entry)>;

/// A relay is two nets: its pins in have an even number, and its pins out the next.
#[inline(always)]
pub(crate) fn other_side(net: u32) -> u32 {
    net ^ 1
}

impl Nets {
    pub fn new(members: Sparse, units: usize) -> Self {
        let has_pins = !members.items.is_empty();
        Self(has_pins.then(|| Arc::new(Lists { pins: members.transposed(units), members })))
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    /// The number of nets.
    pub fn len(&self) -> usize {
        self.0.as_ref().map_or(0, |lists| lists.members.len())
    }

    pub fn num_pins(&self) -> usize {
        self.0.as_ref().map_or(0, |lists| lists.members.items.len())
    }

    /// The units of a net.
    #[inline(always)]
    pub fn members(&self, net: u32) -> &[Entry] {
        self.0.as_ref().map_or(&[], |lists| &lists.members[net as usize])
    }

    /// The units of each net.
    pub fn iter(&self) -> impl Iterator<Item = &[Entry]> + Clone {
        (0..self.len() as u32).map(|net| self.members(net))
    }

    /// If the nets are relays: the pins into each, and those out of it.
    pub fn sides(&self) -> impl Iterator<Item = [&[Entry]; 2]> {
        let sides = |ins: u32| [ins, other_side(ins)].map(|net| self.members(net));
        (0..self.len() as u32).step_by(2).map(sides)
    }

    /// The nets of a unit.
    #[inline(always)]
    pub fn of(&self, unit: usize) -> &[Entry] {
        self.0.as_ref().map_or(&[], |lists| &lists.pins[unit])
    }

    /// If the nets are the sides of relays: the flow that they carry from a unit back to itself.
    #[inline(always)]
    pub fn returning(&self, unit: usize) -> f64 {
        let pins = self.of(unit).windows(2);
        pins.filter(|two| other_side(two[0].index) == two[1].index)
            .map(|two| two[0].value * two[1].value)
            .sum()
    }

    /// [`regrouped`](Self::regrouped) for a partition of all units, in parallel. The pins come in
    /// parts, none of which divides a relay.
    pub fn contracted(&self, group_of: &[u32]) -> Result<Vec<Pins>> {
        let (pairs, parts) = (self.len().div_ceil(2), self.num_pins().div_ceil(PARALLEL_ENTRIES));
        tasks(parts, |part| {
            let (pairs, mut sorted) = (part_of(pairs, part, parts), Vec::new());
            let mut pins = Vec::new();
            for net in 2 * pairs.start as u32..self.len().min(2 * pairs.end) as u32 {
                let key = |unit: u32| u64::from(group_of[unit as usize]) << 32 | u64::from(unit);
                sorted.clear();
                sorted.extend(self.members(net).iter().map(|pin| (key(pin.index), pin.value)));
                sorted.sort_unstable_by_key(|pin| pin.0);
                pins.extend(sorted.chunk_by(|a, b| a.0 >> 32 == b.0 >> 32).map(|same| {
                    (net, entry((same[0].0 >> 32) as u32, same.iter().map(|pin| pin.1).sum()))
                }));
            }
            Ok(pins)
        })
    }

    /// The pins of these groups of units.
    pub fn regrouped<'a>(&self, groups: impl Iterator<Item = &'a [u32]>) -> Pins {
        if self.is_empty() {
            return Vec::new();
        }
        let mut pins = Vec::new();
        for (units, group) in groups.zip(0..) {
            for &unit in units {
                let own = self.of(unit as usize).iter();
                pins.extend(own.map(|pin| (pin.index, entry(group, pin.value))));
            }
        }
        if pins.len() * 4 > self.len() {
            pins = crate::rows::Rows::group(self.len(), pins.iter().map(|&pin| (pin.0, pin))).items;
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
