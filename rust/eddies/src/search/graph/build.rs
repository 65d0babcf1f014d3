//! Builds a graph, and turns its small relays into links.

use super::Graph;
use super::nets::{Categories, Nets};
use crate::control::Control;
use crate::error::Result;
use crate::objective::{Criterion, Totals};
use crate::sparse::{Accumulator, Entry, Sparse, entry};
use crate::tuning::{DENSE_LINKS_PER_PIN, LINKS_PER_PIN, MANY_LINKS};

/// Collects the relays and categories of a [`Graph`].
#[derive(Debug, Default)]
pub struct GraphBuilder {
    small: Sparse,
    /// How many links the small relays make.
    links: usize,
    large: Sparse,
    categories: Sparse,
    category_weights: Vec<f64>,
    module_price: f64,
}

impl GraphBuilder {
    pub fn new(module_price: f64) -> Self {
        Self { module_price, ..Self::default() }
    }

    /// Each side lists a unit at most once.
    pub fn relay(
        &mut self,
        ins: impl ExactSizeIterator<Item = Entry>,
        outs: impl ExactSizeIterator<Item = Entry>,
    ) {
        let (links, pins) = (ins.len() * outs.len(), ins.len() + outs.len());
        if links > 0 {
            let per_pin = if self.links < MANY_LINKS { LINKS_PER_PIN } else { LINKS_PER_PIN / 2 };
            let is_small = links <= per_pin * pins;
            self.links += if is_small { links } else { 0 };
            let sides = if is_small { &mut self.small } else { &mut self.large };
            sides.push_row(ins);
            sides.push_row(outs);
        }
    }

    /// The term of a category in one unit is a constant, and is left out.
    pub fn category(&mut self, weight: f64, amounts: impl ExactSizeIterator<Item = Entry>) {
        if amounts.len() > 1 {
            self.categories.push_row(amounts);
            self.category_weights.push(weight);
        }
    }

    /// Whether the large relays lie on so few units that links between all of them take less.
    fn is_dense(&self, units: usize) -> bool {
        let pins = &self.large.items;
        if pins.is_empty() {
            return false;
        }
        let mut is_member = vec![false; units];
        pins.iter().for_each(|pin| is_member[pin.index as usize] = true);
        let members = is_member.into_iter().filter(|&is_member| is_member).count();
        members.saturating_pow(2) <= DENSE_LINKS_PER_PIN * pins.len()
    }

    /// `links_of` adds a unit's links to a row, and `count` says about how many.
    pub fn build<C: Criterion>(
        mut self,
        totals: Vec<Totals<C::Rate>>,
        count: impl Fn(usize) -> usize,
        links_of: impl Fn(usize, &mut Accumulator) + Sync,
        control: &Control,
    ) -> Result<Graph<C>> {
        let units = totals.len();
        if self.is_dense(units) {
            self.small = self.small.joined(std::mem::take(&mut self.large));
        }
        let small = Nets::new(self.small, units);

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
            relays: Nets::new(self.large, units),
            categories: Categories {
                nets: Nets::new(self.categories, units),
                weights: self.category_weights,
            },
            module_price: self.module_price,
            limits: None,
        })
    }
}
