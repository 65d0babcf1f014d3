//! Splits data into records to search and records to predict.

use rayon::prelude::*;

use super::data::Kind;
use super::records::Items;
use super::tuning::{ENOUGH_HELD_OUT, FEWEST_RECORDS, FOLDS};
use crate::control::Control;
use crate::error::{Result, require};
use crate::flow::Flow;
use crate::hierarchy::Hierarchy;
use crate::random::Random;
use crate::rows::Rows;
use crate::sparse::{Accumulator, NONE, total};

/// The data without one part of its records.
pub struct Fold {
    pub flow: Flow,
    pub held_out: Vec<u32>,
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
    /// As many as it takes to hold out enough records.
    pub folds: Vec<Fold>,
}

impl<'a> Split<'a> {
    pub fn new<D: Kind>(
        data: &'a D,
        walk: &D::Walk,
        whole: &'a Flow,
        seed: u64,
        control: &Control,
    ) -> Result<Self> {
        let items = data.items(whole);
        let (records, mut weights) = (items.records(), data.weights());
        require!(
            records.len() >= FEWEST_RECORDS,
            "the data is too small to split: it has {} different links or hyperedges, and holding \
             some out takes {FEWEST_RECORDS}; search it as it is, and test the result's significance",
            records.len()
        );
        let mut order: Vec<u32> = (0..records.len() as u32).collect();
        Random::new(!seed, u64::MAX).shuffle(&mut order);
        let fold = |number: usize| {
            let mut held_out: Vec<u32> = order[number..].iter().step_by(FOLDS).copied().collect();
            held_out.sort_unstable();
            let mut weights = weights.clone();
            let held = held_out.iter().flat_map(|&record| &records[record as usize]);
            held.for_each(|&item| weights[item as usize] = 0.0);
            let flow = data.reweighted(weights).walked(walk, control)?;
            let sites = match items {
                Items::Links { .. } => flow.places_in(whole),
                Items::Hyperedges(_) | Items::Directed(_) => flow.nodes().to_vec(),
            };
            let (count, active) = (items.num_sites(), flow.has_flow());
            let placed = sites.iter().copied().zip(0..);
            let placed =
                placed.filter(|&(site, at)| (site as usize) < count && active[at as usize]);
            Ok(Fold { states: Rows::group(count, placed), flow, held_out })
        };
        let ends: usize = records.iter().map(|same| items.size(same[0])).sum();
        let count = (FOLDS * ENOUGH_HELD_OUT).div_ceil(ends).min(FOLDS);
        let folds = (0..count).into_par_iter().map(fold).collect::<Result<_>>()?;

        let largest = records.items.iter().map(|&item| weights[item as usize]).fold(0.0, f64::max);
        weights.iter_mut().for_each(|weight| *weight /= largest);
        let mut degrees = vec![0.0; items.num_sites()];
        for &item in &records.items {
            items.ways(item, weights[item as usize], |tails, heads| {
                let per_head = total(tails) / total(heads).max(f64::MIN_POSITIVE);
                heads.iter().for_each(|head| degrees[head.index as usize] += head.value * per_head);
            });
        }
        Ok(Self { items, weights, records, degrees, ends, folds })
    }
}
