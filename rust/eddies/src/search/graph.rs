//! The form of a flow that the search works on, at every level of aggregation.

use crate::cache::warm;

use crate::control::Control;
use crate::error::Result;
use crate::objective::{Rate, Terms, Totals};
use crate::rows::Rows;
use crate::sparse::{Accumulator, Entry, LARGE, Sparse, entry, touch};

/// A relay becomes links if that takes at most this many for each of its pins.
const LINKS_PER_PIN: usize = 8;

/// Weighted sets of units, listed both ways.
#[derive(Debug, Clone, Default)]
pub(super) struct Bags {
    /// By bag: its units.
    pub members: Sparse,
    /// By unit: its bags, in rising order. Has no rows if there is no bag.
    pins: Sparse,
}

impl Bags {
    fn new(members: Sparse, units: usize) -> Self {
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

    /// The bags that these groups of units are in, as `(bag, group, value)` in rising order.
    fn regrouped<'a>(&self, groups: impl Iterator<Item = &'a [u32]>) -> Vec<(u32, Entry)> {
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

/// Units, which are states or groups of them, and the flow between them.
///
/// Only the sum of the two directions between two units matters to a gain, so that is what is kept.
#[derive(Debug, Clone)]
pub(super) struct Graph<T: Terms> {
    pub totals: Vec<Totals<T::Rate>>,
    /// Symmetric, and without self-links.
    pub links: Sparse,
    /// Bags `2 r` and `2 r + 1` are the two sides of relay `r`.
    pub relays: Bags,
    /// For each physical node in several units: its visits in each.
    pub shared: Bags,
}

/// Collects the relays and shared nodes of a [`Graph`].
#[derive(Debug, Default)]
pub(super) struct GraphBuilder {
    small: Sparse,
    large: Sparse,
    shared: Sparse,
}

impl GraphBuilder {
    /// Each side lists a unit at most once.
    pub fn relay(
        &mut self,
        ins: impl ExactSizeIterator<Item = Entry>,
        outs: impl ExactSizeIterator<Item = Entry>,
    ) {
        let (links, pins) = (ins.len() * outs.len(), ins.len() + outs.len());
        if links > 0 {
            let sides =
                if links <= LINKS_PER_PIN * pins { &mut self.small } else { &mut self.large };
            sides.push_row(ins);
            sides.push_row(outs);
        }
    }

    pub fn shared_node(&mut self, visits: impl ExactSizeIterator<Item = Entry>) {
        if visits.len() > 1 {
            self.shared.push_row(visits);
        }
    }

    /// `links_of` adds a unit's links to a row, and `count` says about how many.
    pub fn build<T: Terms>(
        self,
        totals: Vec<Totals<T::Rate>>,
        count: impl Fn(usize) -> usize,
        links_of: impl Fn(usize, &mut Accumulator) + Sync,
        control: &Control,
    ) -> Result<Graph<T>> {
        let units = totals.len();
        let small = Bags::new(self.small, units);

        let fill = |unit: usize, row: &mut Accumulator| {
            links_of(unit, row);
            for pin in small.of(unit) {
                let others = small.members[pin.index as usize ^ 1].iter();
                row.extend(others.map(|other| entry(other.index, pin.value * other.value)));
            }
        };
        let others = |pin: &Entry| small.members[pin.index as usize ^ 1].len();
        let terms = |unit: usize| count(unit) + small.of(unit).iter().map(others).sum::<usize>();
        let links = Sparse::summed(units, terms, fill, control)?;
        Ok(Graph {
            totals,
            links,
            relays: Bags::new(self.large, units),
            shared: Bags::new(self.shared, units),
        })
    }
}

impl<T: Terms> Graph<T> {
    /// Units that know their totals, but not their neighbours.
    pub fn unlinked(totals: Vec<Totals<T::Rate>>) -> Self {
        Self { totals, links: Sparse::default(), relays: Bags::default(), shared: Bags::default() }
    }

    pub fn len(&self) -> usize {
        self.totals.len()
    }

    /// The number of a unit's links.
    pub fn degree(&self, unit: u32) -> usize {
        self.links.range(unit as usize).len()
    }

    /// The flow into all units.
    pub fn entering(&self) -> T::Rate {
        self.totals.iter().fold(T::Rate::default(), |sum, unit| sum + unit.enter)
    }

    pub fn num_pins(&self) -> usize {
        self.relays.members.items.len() + self.shared.members.items.len()
    }

    /// The stored links and pins.
    pub fn size(&self) -> usize {
        self.links.items.len() + self.num_pins()
    }

    pub fn is_large(&self) -> bool {
        self.size() > LARGE
    }

    /// The graph whose unit `g` is all units with `group_of[unit] == g`, and has `totals[g]`.
    pub fn merged(
        &self,
        group_of: &[u32],
        totals: Vec<Totals<T::Rate>>,
        control: &Control,
    ) -> Result<Self> {
        let groups = Rows::group(totals.len(), group_of.iter().copied().zip(0..));
        self.merged_into(self.shared_words_of(groups.iter()), &groups, group_of, totals, control)
    }

    /// [`merged`](Self::merged) for groups that keep their own codebooks, and so share no words.
    pub fn of_modules(
        &self,
        group_of: &[u32],
        totals: Vec<Totals<T::Rate>>,
        control: &Control,
    ) -> Result<Self> {
        let groups = Rows::group(totals.len(), group_of.iter().copied().zip(0..));
        self.merged_into(GraphBuilder::default(), &groups, group_of, totals, control)
    }

    fn merged_into(
        &self,
        mut builder: GraphBuilder,
        groups: &Rows<u32>,
        group_of: &[u32],
        totals: Vec<Totals<T::Rate>>,
        control: &Control,
    ) -> Result<Self> {
        self.add_relays(&mut builder, groups.iter());
        let count = |group: usize| groups[group].iter().map(|&unit| self.degree(unit)).sum();
        let links_of = |group: usize, row: &mut Accumulator| {
            let rows = groups[group].iter().map(|&unit| &self.links[unit as usize]);
            let sum_at = |unit: usize| row.get(group_of[unit]).to_bits();
            warm(self.len(), rows.clone().map(|links| touch(links, sum_at)));
            for links in rows {
                row.extend(
                    links.iter().map(|link| entry(group_of[link.index as usize], link.value)),
                );
            }
        };
        builder.build(totals, count, links_of, control)
    }

    /// The graph on some units alone. `place` gives a unit's position among them, or any larger
    /// number. Totals still count the flow to the other units.
    pub fn restricted(
        &self,
        units: &[u32],
        place: impl Fn(u32) -> u32 + Sync,
        control: &Control,
    ) -> Result<Self> {
        let totals = units.iter().map(|&unit| self.totals[unit as usize]).collect();
        let count = |unit: usize| self.degree(units[unit]).min(units.len());
        let outside = units.len() as u32;
        let links_of = |unit: usize, row: &mut Accumulator| {
            let links = self.links[units[unit] as usize].iter();
            row.extend(links.map(|link| entry(place(link.index).min(outside), link.value)));
        };
        let mut builder = self.shared_words_of(units.chunks(1));
        self.add_relays(&mut builder, units.chunks(1));
        builder.build(totals, count, links_of, control)
    }

    /// The same graph for an objective with one codebook.
    pub fn pooled<U: Terms<Rate = f64>>(&self) -> Graph<U> {
        let pool = |unit: &Totals<T::Rate>| Totals {
            enter: unit.exit.sum(),
            exit: unit.exit.sum(),
            words: unit.words.sum(),
        };
        let Self { totals, links, relays, shared } = self.clone();
        Graph { totals: totals.iter().map(pool).collect(), links, relays, shared }
    }

    /// The same graph as if every visit ended in a step to another unit.
    pub fn without_stays(&self) -> Self {
        let totals = self.totals.iter().map(|unit| Totals { words: unit.enter, ..*unit }).collect();
        Self {
            totals,
            links: self.links.clone(),
            relays: self.relays.clone(),
            shared: Bags::default(),
        }
    }

    /// Gives a builder the relays of these groups of units.
    fn add_relays<'a>(&self, builder: &mut GraphBuilder, groups: impl Iterator<Item = &'a [u32]>) {
        for relay in self.relays.regrouped(groups).chunk_by(|a, b| a.0 / 2 == b.0 / 2) {
            let (ins, outs) = relay.split_at(relay.partition_point(|pin| pin.0 % 2 == 0));
            builder.relay(ins.iter().map(|pin| pin.1), outs.iter().map(|pin| pin.1));
        }
    }

    /// A builder with the shared nodes of these groups of units.
    pub fn shared_words_of<'a>(&self, groups: impl Iterator<Item = &'a [u32]>) -> GraphBuilder {
        let mut builder = GraphBuilder::default();
        for node in self.shared.regrouped(groups).chunk_by(|a, b| a.0 == b.0) {
            builder.shared_node(node.iter().map(|pin| pin.1));
        }
        builder
    }
}
