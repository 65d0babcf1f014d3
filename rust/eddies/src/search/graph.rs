//! The form of a flow that the search works on, at every level of aggregation.

use rayon::prelude::*;

use crate::control::Control;
use crate::error::Result;
use crate::objective::{Rate, Terms, Totals};
use crate::rows::Rows;
use crate::sparse::{Accumulator, Entry, Sparse, entry};

/// A relay becomes links if that takes at most this many for each of its pins.
const LINKS_PER_PIN: usize = 8;

/// Graphs with more entries than this are worked on in parallel.
const LARGE: usize = 50_000;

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

    /// `links_of` adds a unit's links to a row. There are about `size` of them in all.
    pub fn build<T: Terms>(
        self,
        totals: Vec<Totals<T::Rate>>,
        size: usize,
        links_of: impl Fn(usize, &mut Accumulator) + Sync,
        control: &Control,
    ) -> Result<Graph<T>> {
        let units = totals.len();
        let small = Bags::new(self.small, units);
        let parts =
            if size + small.members.items.len() > LARGE { rayon::current_num_threads() } else { 1 };
        let rows = |part: usize| {
            let range = part * units / parts..(part + 1) * units / parts;
            let mut links =
                Sparse::with_capacity(range.len(), size / if part == 0 { 1 } else { parts });
            // The slot after the last unit takes the links that lead out of the graph.
            let mut row = Accumulator::new(units + 1);
            for unit in range {
                control.check()?;
                row.extend([entry(units as u32, 0.0), entry(unit as u32, 0.0)]);
                links_of(unit, &mut row);
                for pin in small.of(unit) {
                    let others = small.members[pin.index as usize ^ 1].iter();
                    row.extend(others.map(|other| entry(other.index, pin.value * other.value)));
                }
                links
                    .push_row(row.indices()[2..].iter().map(|&other| entry(other, row.get(other))));
                row.clear();
            }
            Ok(links)
        };
        let links = match parts {
            1 => rows(0)?,
            _ => (0..parts)
                .into_par_iter()
                .map(rows)
                .collect::<Result<Vec<_>>>()?
                .into_iter()
                .reduce(Sparse::joined)
                .unwrap_or_default(),
        };
        Ok(Graph {
            totals,
            links,
            relays: Bags::new(self.large, units),
            shared: Bags::new(self.shared, units),
        })
    }
}

impl<T: Terms> Graph<T> {
    pub fn len(&self) -> usize {
        self.totals.len()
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
        let size = self.links.items.len().min(totals.len().saturating_pow(2));
        let links_of = |group: usize, row: &mut Accumulator| {
            for &unit in &groups[group] {
                let links = self.links[unit as usize].iter();
                row.extend(links.map(|link| entry(group_of[link.index as usize], link.value)));
            }
        };
        self.bags_of(groups.iter()).build(totals, size, links_of, control)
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
        let size = units.iter().map(|&unit| self.links[unit as usize].len().min(units.len())).sum();
        let outside = units.len() as u32;
        let links_of = |unit: usize, row: &mut Accumulator| {
            let links = self.links[units[unit] as usize].iter();
            row.extend(links.map(|link| entry(place(link.index).min(outside), link.value)));
        };
        self.bags_of(units.chunks(1)).build(totals, size, links_of, control)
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

    /// The graph for units that keep their own codebooks.
    pub fn without_shared_words(self) -> Self {
        Self { shared: Bags::default(), ..self }
    }

    /// A builder with the relays and shared nodes of these groups of units.
    fn bags_of<'a>(&self, groups: impl Iterator<Item = &'a [u32]> + Clone) -> GraphBuilder {
        let mut builder = self.shared_words_of(groups.clone());
        for relay in self.relays.regrouped(groups).chunk_by(|a, b| a.0 / 2 == b.0 / 2) {
            let (ins, outs) = relay.split_at(relay.partition_point(|pin| pin.0 % 2 == 0));
            builder.relay(ins.iter().map(|pin| pin.1), outs.iter().map(|pin| pin.1));
        }
        builder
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
