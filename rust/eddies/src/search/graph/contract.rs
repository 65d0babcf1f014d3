//! Smaller graphs: clusters contracted into units, and subgraphs.

use super::Graph;
use super::build::GraphBuilder;
use super::limits::Limits;
use crate::cache::warm;
use crate::control::Control;
use crate::error::Result;
use crate::objective::{Criterion, Totals};
use crate::rows::Rows;
use crate::sparse::{Accumulator, entry, touch};

impl<C: Criterion> Graph<C> {
    /// The graph whose unit `g` is all units with `group_of[unit] == g`, and has `totals[g]`.
    pub fn contracted(
        &self,
        group_of: &[u32],
        totals: Vec<Totals<C::Rate>>,
        control: &Control,
    ) -> Result<Self> {
        let groups = Rows::group(totals.len(), group_of.iter().copied().zip(0..));
        self.contracted_into(self.builder_for(groups.iter()), &groups, group_of, totals, control)
    }

    /// [`contracted`](Self::contracted) for groups that keep their own codebooks, and so have no categories.
    pub fn of_modules(
        &self,
        group_of: &[u32],
        totals: Vec<Totals<C::Rate>>,
        control: &Control,
    ) -> Result<Self> {
        let groups = Rows::group(totals.len(), group_of.iter().copied().zip(0..));
        let builder = GraphBuilder::new(self.module_price);
        let graph = self.contracted_into(builder, &groups, group_of, totals, control)?;
        Ok(Self { limits: graph.limits.map(|limits| limits.united().without_size()), ..graph })
    }

    fn contracted_into(
        &self,
        mut builder: GraphBuilder,
        groups: &Rows<u32>,
        group_of: &[u32],
        totals: Vec<Totals<C::Rate>>,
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
        let limits = self.limits.as_ref().map(|limits| limits.regrouped(groups.iter()));
        Ok(Self { limits, ..builder.build(totals, count, links_of, control)? })
    }

    /// The graph on some units alone. `place` gives a unit's position among them, or any larger
    /// number. Totals still count the flow to the other units.
    pub fn subgraph(
        &self,
        units: &[u32],
        place: impl Fn(u32) -> u32 + Sync,
        control: &Control,
    ) -> Result<Self> {
        let totals = units.iter().map(|&unit| self.totals[unit as usize]).collect();
        let outside = units.len() as u32;
        if self.num_pins() == 0 && self.limits.is_none() {
            let links = self.links.within(units, place);
            return Ok(Self { links, module_price: self.module_price, ..Self::unlinked(totals) });
        }
        let count = |unit: usize| self.degree(units[unit]).min(units.len());
        let links_of = |unit: usize, row: &mut Accumulator| {
            let links = self.links[units[unit] as usize].iter();
            row.extend(links.map(|link| entry(place(link.index).min(outside), link.value)));
        };
        let mut builder = self.builder_for(units.chunks(1));
        self.add_relays(&mut builder, units.chunks(1));
        let inside = |all: &Limits| Limits { keeps_count: false, ..all.regrouped(units.chunks(1)) };
        let limits = self.limits.as_ref().map(inside);
        Ok(Self { limits, ..builder.build(totals, count, links_of, control)? })
    }

    /// Gives a builder the relays of these groups of units.
    fn add_relays<'a>(&self, builder: &mut GraphBuilder, groups: impl Iterator<Item = &'a [u32]>) {
        for relay in self.relays.regrouped(groups).chunk_by(|a, b| a.0 / 2 == b.0 / 2) {
            let (ins, outs) = relay.split_at(relay.partition_point(|pin| pin.0 % 2 == 0));
            builder.relay(ins.iter().map(|pin| pin.1), outs.iter().map(|pin| pin.1));
        }
    }

    /// A builder with the categories of these groups of units.
    pub fn builder_for<'a>(&self, groups: impl Iterator<Item = &'a [u32]>) -> GraphBuilder {
        let mut builder = GraphBuilder::new(self.module_price);
        for pins in self.categories.nets.regrouped(groups).chunk_by(|a, b| a.0 == b.0) {
            let weight = self.categories.weights[pins[0].0 as usize];
            builder.category(weight, pins.iter().map(|pin| pin.1));
        }
        builder
    }
}
