//! Splits data into a part to search and a part to predict.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::candidates::{HeldOut, Sweep};
use super::data::Kind;
use super::records::Items;
use super::tuning::{AGGREGATE, ENOUGH_HELD_OUT, FEWEST_RECORDS, FOLDS};
use crate::control::Control;
use crate::error::{Result, require};
use crate::flow::Flow;
use crate::hierarchy::Hierarchy;
use crate::random::Random;
use crate::rows::Rows;
use crate::sparse::{Accumulator, NONE, total};

/// A record and one of its members, or [`NONE`] for the whole record.
pub type Held = (u32, u32);

/// The data without one part of its records or memberships.
pub struct Fold {
    pub flow: Flow,
    /// In rising order.
    pub held_out: Vec<Held>,
    /// By site: its states that have flow here.
    states: Rows<u32>,
}

impl Fold {
    /// By site: the module with most of its flow, or [`NONE`] if it has none.
    pub fn modules(&self, hierarchy: &Hierarchy) -> Vec<u32> {
        let mut flows = Accumulator::new(hierarchy.num_modules());
        let module = |states: &[u32]| {
            for &state in states {
                flows.add(hierarchy.module_of[state as usize], self.flow.visits()[state as usize]);
            }
            let mut most = (NONE, -1.0);
            flows.drain(|it| most = if it.value > most.1 { (it.index, it.value) } else { most });
            most.0
        };
        self.states.iter().map(module).collect()
    }
}

pub struct Split<'a> {
    pub items: Items<'a>,
    /// By item, at most 1.
    pub weights: Vec<f64>,
    pub records: Rows<u32>,
    /// By site: the weight of the steps that land on it, in all records.
    pub degrees: Vec<f64>,
    /// The link ends or members of all records.
    pub ends: usize,
    /// The number of sites that the folds' searches can tell apart.
    pub searched_sites: usize,
    pub held_out: HeldOut,
    /// As many as it takes to hold out enough records.
    pub folds: Vec<Fold>,
}

impl<'a> Split<'a> {
    pub fn new<D: Kind>(
        data: &'a D,
        walk: &D::Walk,
        whole: &'a Flow,
        Sweep { relax_rate, held_out, .. }: Sweep,
        seed: u64,
        control: &Control,
    ) -> Result<Self> {
        let items = data.items(whole);
        let (records, mut weights) = (items.records(), data.weights());
        let mut order: Vec<Held> = match (held_out, &items) {
            (HeldOut::Memberships, Items::Hyperedges(data)) => {
                let members = records.iter().map(|same| &data.edges[same[0] as usize]).zip(0..);
                members.flat_map(|(own, record)| own.iter().map(move |&it| (record, it))).collect()
            }
            _ => (0..records.len() as u32).map(|record| (record, NONE)).collect(),
        };
        require!(
            order.len() >= FEWEST_RECORDS,
            "the data is too small to split: it has {} different links or hyperedges, and holding \
             some out takes {FEWEST_RECORDS}; search it as it is, and test the result's significance",
            records.len()
        );
        Random::new(!seed, u64::MAX).shuffle(&mut order);
        let is_aggregate = relax_rate == Some(AGGREGATE);
        let fold = |number: usize| {
            let mut part: Vec<Held> = order[number..].iter().step_by(FOLDS).copied().collect();
            part.sort_unstable();
            let held = part.iter().flat_map(|&(record, member)| {
                records[record as usize].iter().map(move |&item| (item, member))
            });
            let rest = if held_out == HeldOut::Memberships {
                let held = FxHashSet::from_iter(held);
                data.without_members(|item, member| held.contains(&(item, member)))
            } else {
                let mut weights = weights.clone();
                held.for_each(|(item, _)| weights[item as usize] = 0.0);
                data.reweighted(weights)
            };
            let flow = match relax_rate {
                Some(rate) => rest.coupled(walk, rate, control)?,
                None => rest.walked(walk, control)?,
            };
            // Pairs of a site and a state.
            let placed: Vec<(u32, u32)> = match items {
                _ if is_aggregate => (0..).zip(whole.nodes().iter().copied()).collect(),
                Items::Links { .. } => flow.places_in(whole).into_iter().zip(0..).collect(),
                _ => flow.nodes().iter().copied().zip(0..).collect(),
            };
            let (count, active) = (items.num_sites(), flow.has_flow());
            let placed = placed.iter().copied();
            let placed =
                placed.filter(|&(site, state)| (site as usize) < count && active[state as usize]);
            Ok(Fold { states: Rows::group(count, placed), flow, held_out: part })
        };
        let ends: usize = records.iter().map(|same| items.size(same[0])).sum();
        let count = (FOLDS * ENOUGH_HELD_OUT).div_ceil(ends).min(FOLDS);
        let folds: Vec<Fold> = (0..count).into_par_iter().map(fold).collect::<Result<_>>()?;

        let largest = records.items.iter().map(|&item| weights[item as usize]).fold(0.0, f64::max);
        weights.iter_mut().for_each(|weight| *weight /= largest);
        let mut degrees = vec![0.0; items.num_sites()];
        for &item in &records.items {
            items.ways(item, weights[item as usize], |tails, heads| {
                let per_head = total(tails) / total(heads).max(f64::MIN_POSITIVE);
                heads.iter().for_each(|head| degrees[head.index as usize] += head.value * per_head);
            });
        }
        let searched_sites =
            if is_aggregate { folds[0].flow.num_states() } else { items.num_sites() };
        Ok(Self { items, weights, records, degrees, ends, searched_sites, held_out, folds })
    }
}
