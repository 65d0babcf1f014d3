//! Smaller graphs: clusters contracted into units, and subgraphs.

use super::limits::Limits;
use super::{Categories, Graph};
use crate::adjacency::Adjacency;
use crate::adjacency::relays::Relays;
use crate::cache::{BATCH, warm};
use crate::control::Control;
use crate::data::count;
use crate::error::Result;
use crate::nets::{Nets, Pins, other_side};
use crate::objective::{Criterion, Rate, Totals};
use crate::parallel::PARALLEL_ENTRIES;
use crate::rows::Rows;
use crate::sparse::{Accumulator, Entry, entry};

/// A group is giant if it has more links than one of this many equal parts of the graph.
const GIANT_PARTS: usize = 16;

/// The units of each group.
pub fn groups(group_of: &[u32]) -> Rows<u32> {
    Rows::group(count(group_of), group_of.iter().copied().zip(0..))
}

impl<C: Criterion> Graph<C> {
    /// The graph whose unit `g` is all units with `group_of[unit] == g`.
    pub fn contracted(&self, group_of: &[u32], control: &Control) -> Result<Self> {
        self.make_room();
        let groups = groups(group_of);
        let categories =
            self.categories_on(groups.len(), self.categories.nets.contracted(group_of)?);
        Ok(Self { categories, ..self.joined(&groups, group_of, control)? })
    }

    /// [`contracted`](Self::contracted) for groups that keep their own codebooks, and so have no
    /// categories. Where a group `is_module`, its word is the one that enters it.
    pub fn of_modules(
        &self,
        group_of: &[u32],
        is_module: impl Fn(usize) -> bool,
        control: &Control,
    ) -> Result<Self> {
        let mut graph = self.joined(&groups(group_of), group_of, control)?;
        let modules = graph.totals.iter_mut().enumerate().filter(|&(group, _)| is_module(group));
        modules.for_each(|(_, totals)| totals.words = totals.enter);
        Ok(Self { limits: graph.limits.map(|limits| limits.united().without_size()), ..graph })
    }

    fn joined(&self, groups: &Rows<u32>, group_of: &[u32], control: &Control) -> Result<Self> {
        let (terms, small, relays) = relays_on(groups.len(), self.relays.contracted(group_of)?);
        let fill = |group: usize, sums: &mut Accumulator| {
            self.gather(&groups[group], group_of, groups.len(), sums);
            let (mut totals, mut inside) = (Totals::default(), relays.returning(group));
            for unit in groups[group].iter().map(|&unit| unit as usize) {
                totals = totals + self.totals[unit];
                inside -= self.relays.returning(unit);
            }
            expand(&small, group, sums);
            totals.less(inside + sums.get(group as u32) / 2.0)
        };
        let terms = terms + self.links.entries();
        let (links, totals) = Adjacency::summed(groups.len(), terms, fill, control)?;
        let limits = self.limits.as_ref().map(|limits| limits.regrouped(groups.iter()));
        let changes = self.changes_of(groups.iter());
        Ok(Self { relays, limits, changes, ..Self::of_links(totals, links.into(), self.prices) })
    }

    /// Sums the links of some units by the group at their other end, which is one of `groups`.
    /// A giant group is summed in halves, or the other threads would wait for it.
    fn gather(&self, units: &[u32], group_of: &[u32], groups: usize, sums: &mut Accumulator) {
        let most = PARALLEL_ENTRIES.max(self.links.entries() / GIANT_PARTS).max(groups);
        if units.len() > BATCH && units.iter().map(|&it| self.degree(it)).sum::<usize>() > most {
            let ((first, second), mut more) =
                (units.split_at(units.len() / 2), Accumulator::new(groups));
            rayon::join(
                || self.gather(first, group_of, groups, sums),
                || self.gather(second, group_of, groups, &mut more),
            );
            return more.drain(|sum| sums.extend([sum]));
        }
        let units = units.iter().map(|&unit| unit as usize);
        let own = |unit| self.links.touch_row(unit) ^ self.totals[unit].words.sum().to_bits();
        warm(self.links.span(), units.clone().map(own));
        warm(self.len(), units.clone().map(|unit| self.links.touch(unit, group_of)));
        units.for_each(|unit| self.links.gather(unit, sums, |other| group_of[other as usize]));
    }

    /// The graph on some units alone. `place` gives a unit's position among them, or any larger
    /// number. Totals still count the flow to the other units.
    pub fn subgraph(
        &self,
        units: &[u32],
        place: impl Fn(u32) -> u32 + Sync,
        control: &Control,
    ) -> Result<Self> {
        let (terms, small, relays) =
            relays_on(units.len(), [self.relays.regrouped(units.chunks(1))]);
        let links = if small.is_empty() {
            self.links.within(units, place, control)?
        } else {
            let fill = |row: usize, sums: &mut Accumulator| {
                let inside = |other| Some(place(other)).filter(|&it| (it as usize) < units.len());
                self.links.gather(units[row] as usize, sums, |it| inside(it).unwrap_or(row as u32));
                expand(&small, row, sums);
            };
            Adjacency::summed(units.len(), terms, fill, control)?.0
        };
        let totals = units.iter().map(|&unit| self.totals[unit as usize]).collect();
        let inside = |all: &Limits| all.regrouped(units.chunks(1)).forming();
        Ok(Self {
            relays,
            categories: self.categories_of(units.chunks(1)),
            limits: self.limits.as_ref().map(inside),
            ..Self::of_links(totals, links.into(), self.prices)
        })
    }

    /// The categories of these groups of units.
    pub fn categories_of<'a>(
        &self,
        groups: impl ExactSizeIterator<Item = &'a [u32]>,
    ) -> Categories {
        self.categories_on(groups.len(), [self.categories.nets.regrouped(groups)])
    }

    /// The categories with these pins on this many groups.
    fn categories_on(&self, groups: usize, parts: impl IntoIterator<Item = Pins>) -> Categories {
        if self.categories.nets.is_empty() {
            return Categories::default();
        }
        Categories::new(groups, |push| {
            let mut amounts: Vec<Entry> = Vec::new();
            for part in parts {
                for pins in part.chunk_by(|a, b| a.0 == b.0) {
                    amounts.clear();
                    amounts.extend(pins.iter().map(|pin| pin.1));
                    push(self.categories.weights[pins[0].0 as usize], &amounts);
                }
            }
        })
    }
}

/// The relays with these pins on this many groups: how many entries the small ones make, those,
/// and the rest.
fn relays_on(groups: usize, parts: impl IntoIterator<Item = Pins>) -> (usize, Nets, Nets) {
    let mut parts = parts.into_iter().filter(|part| !part.is_empty()).peekable();
    if parts.peek().is_none() {
        return Default::default();
    }
    let (mut relays, mut pins) = (Relays::default(), Vec::new());
    for part in parts {
        for relay in part.chunk_by(|a, b| a.0 / 2 == b.0 / 2) {
            pins.clear();
            pins.extend(relay.iter().map(|pin| pin.1));
            let (ins, outs) = pins.split_at(relay.partition_point(|pin| pin.0 % 2 == 0));
            relays.push(ins, outs);
        }
    }
    let (terms, (small, large)) = (2 * relays.links, relays.into_nets(groups));
    (terms, small, large)
}

/// Adds the links that small relays make to a unit's row.
#[inline(always)]
fn expand(small: &Nets, unit: usize, sums: &mut Accumulator) {
    for pin in small.of(unit) {
        let others = small.members(other_side(pin.index)).iter();
        sums.extend(others.map(|other| entry(other.index, pin.value * other.value)));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::objective::MapEquation;
    use crate::random::Random;
    use crate::search::graph::Prices;

    #[test]
    fn a_giant_group_has_the_links_of_all_its_units() -> Result<()> {
        let (units, control, mut random) = (5000, Control::new().threads(2), Random::new(0, 0));
        let mut end = || random.below(units) as u32;
        let ends = Vec::from_iter((0..4 * PARALLEL_ENTRIES).map(|_| (end(), end())));
        let group_of = Vec::from_iter((0..units as u32).map(|it| (it % 20).saturating_sub(16)));
        let mut between = [[0.0; 4]; 4];
        for (a, b) in ends.iter().map(|&(a, b)| (group_of[a as usize], group_of[b as usize])) {
            between[a as usize][b as usize] += f64::from(a != b);
            between[b as usize][a as usize] += f64::from(a != b);
        }
        let coarse = control.install(|| {
            let link = |at: usize| (ends[at].0, ends[at].1, 1.0);
            let links = Adjacency::of_links(units, ends.len(), false, link, &control)?;
            let prices = Prices { scale: 1.0, module: 0.0, balanced: true };
            Graph::<MapEquation>::of_links(vec![Totals::default(); units], links.into(), prices)
                .contracted(&group_of, &control)
        })?;
        let found = [0, 1, 2, 3]
            .map(|row| [0, 1, 2, 3].map(|to| coarse.links.row(row).weight_where(|it| it == to)));
        assert_eq!(found, between);
        Ok(())
    }
}
