//! How many bits modules save in describing the steps of held-out records.
//!
//! Knowing only degrees, a step lands on a site in proportion to its degree. With modules, it
//! does so within its own module with some chance `a`. So if `f` is that module's share of the
//! degrees, a step gains `log2(1 - a + a / f)` bits by staying, and `log2(1 - a)` by leaving.
//! A held-out member steps to those that remain in its hyperedge.

use rustc_hash::FxHashMap;

use super::candidates::HeldOut;
use super::folds::{Fold, Split};
use super::records::Items;
use super::tuning::FIT_STEPS;
use crate::hierarchy::Hierarchy;
use crate::sparse::{Accumulator, Entry, NONE, entry};

/// The steps of one record or membership. The weight that neither stays nor leaves has an end in no module.
#[derive(Debug, Default)]
struct Record {
    weight: f64,
    leaving: f64,
    /// How many of the stays are its own.
    stays: usize,
}

#[derive(Debug, Default)]
pub struct Prediction {
    records: Vec<Record>,
    /// Record by record: the weight of some steps that stay, and `1 / f`.
    stays: Vec<(f64, f64)>,
    pub modules: usize,
    /// The bits that name the module of a step's end.
    pub entropy: f64,
    /// Those that are left if its node is known.
    pub overlap: f64,
}

impl Prediction {
    pub fn new(split: &Split, fold: &Fold, hierarchy: &Hierarchy) -> Self {
        let (items, module_of) = (&split.items, fold.modules(hierarchy));
        // The degrees of each context, and of each module's part of one.
        let (mut parts, mut degrees, mut all) = (FxHashMap::default(), Vec::new(), Vec::new());
        let (mut used, mut part_of) = (vec![false; hierarchy.num_modules()], Vec::new());
        for ((&module, degree), site) in module_of.iter().zip(&split.degrees).zip(0..) {
            let context = items.context(site) as usize;
            let part = *parts.entry((module, context)).or_insert(degrees.len());
            degrees.resize(degrees.len().max(part + 1), (context, 0.0));
            all.resize(all.len().max(context + 1), 0.0);
            if module != NONE {
                (degrees[part].1, all[context]) = (degrees[part].1 + degree, all[context] + degree);
                used[module as usize] = true;
            }
            part_of.push(part as u32);
        }
        let part_odds = |&(context, degree): &(usize, f64)| {
            if degree > 0.0 { all[context] / degree } else { 1.0 }
        };
        let odds = Vec::from_iter(degrees.iter().map(part_odds));
        let bits: f64 =
            degrees.iter().zip(&odds).map(|(part, &odds)| part.1 * libm::log2(odds)).sum();
        let (sum, modules) = (all.iter().sum(), used.iter().filter(|&&used| used).count());
        let mut found =
            Self { modules, entropy: bits / f64::max(sum, f64::MIN_POSITIVE), ..Self::default() };
        if let Items::Links { nodes: Some(nodes), .. } = items {
            let bits = bits_within_nodes(nodes, &module_of, &split.degrees, used.len());
            found.overlap = bits / f64::max(sum, f64::MIN_POSITIVE);
        }
        found.records.reserve(fold.held_out.len());
        found.stays.reserve(2 * fold.held_out.len());
        if split.held_out == HeldOut::Memberships {
            found.add_memberships(split, fold, &module_of, |node| odds[part_of[node] as usize]);
            return found;
        }

        let module = |pin: &Entry| module_of[pin.index as usize];
        let (mut landing, mut staying) =
            (Accumulator::new(used.len()), Accumulator::new(used.len()));
        let mut own = Accumulator::new(module_of.len());
        for &(record, _) in &fold.held_out {
            let (mut steps, before) = (Record::default(), found.stays.len());
            for &item in &split.records[record as usize] {
                items.ways(item, split.weights[item as usize], |tails, heads| {
                    if let ([tail], [head]) = (tails, heads)
                        && tail.index != head.index
                    {
                        // The same for a link, without the sums.
                        steps.weight += tail.value;
                        match [module(tail), module(head)] {
                            [NONE, _] | [_, NONE] => {}
                            [from, to] if from != to => steps.leaving += tail.value,
                            _ => found.stays.extend((tail.value > 0.0).then(|| {
                                (tail.value, odds[part_of[head.index as usize] as usize])
                            })),
                        }
                        return;
                    }
                    own.extend(heads.iter().copied());
                    landing.extend(heads.iter().map(|head| entry(module(head), head.value)));
                    let onward: f64 = heads.iter().map(|head| head.value).sum();
                    for tail in tails.iter().filter(|tail| onward > own.get(tail.index)) {
                        steps.weight += tail.value;
                        if module(tail) != NONE {
                            let (here, itself) = (landing.get(module(tail)), own.get(tail.index));
                            let rate = tail.value / (onward - itself);
                            staying.add(module(tail), rate * (here - itself));
                            steps.leaving += rate * (onward - here - landing.get(NONE)).max(0.0);
                        }
                    }
                    staying.drain(|Entry { index, value }| {
                        if value > 0.0 {
                            let context = items.context(heads[0].index) as usize;
                            found.stays.push((value, odds[parts[&(index, context)]]));
                        }
                    });
                    own.clear();
                    landing.clear();
                });
            }
            found.records.push(Record { stays: found.stays.len() - before, ..steps });
        }
        found
    }

    /// `odds` gives `1 / f` for a node's module.
    fn add_memberships(
        &mut self,
        split: &Split,
        fold: &Fold,
        module_of: &[u32],
        odds: impl Fn(usize) -> f64,
    ) {
        let placed = module_of.iter().filter(|&&module| module != NONE);
        let modules = placed.max().map_or(0, |&last| last as usize + 1);
        let (mut members, mut remaining) =
            (Accumulator::new(module_of.len()), Accumulator::new(modules));
        for held in fold.held_out.chunk_by(|a, b| a.0 == b.0) {
            for &item in &split.records[held[0].0 as usize] {
                let add = |_: &[Entry], heads: &[Entry]| members.extend(heads.iter().copied());
                split.items.ways(item, split.weights[item as usize], add);
            }
            let weights = Vec::from_iter(held.iter().map(|&(_, node)| members.get(node)));
            let (mut all, mut placed) = (0.0, 0.0);
            members.drain(|Entry { index, value }| {
                if held.binary_search_by_key(&index, |it| it.1).is_err() {
                    all += value;
                    if module_of[index as usize] != NONE {
                        placed += value;
                        remaining.add(module_of[index as usize], value);
                    }
                }
            });
            for (&(_, node), weight) in held.iter().zip(weights) {
                let (module, mut steps) = (module_of[node as usize], Record::default());
                steps.weight = weight;
                if module != NONE && all > 0.0 {
                    let here = remaining.get(module);
                    self.stays.push((weight * here / all, odds(node as usize)));
                    (steps.stays, steps.leaving) = (1, weight * (placed - here).max(0.0) / all);
                }
                self.records.push(steps);
            }
            remaining.clear();
        }
    }

    /// The mean gain of a step in these folds at the best `a`, and its standard error over records.
    pub fn gain(folds: &[Self]) -> (f64, f64) {
        let records = || folds.iter().flat_map(|fold| &fold.records);
        let stays = || folds.iter().flat_map(|fold| &fold.stays);
        let (count, leaving) =
            (records().count() as f64, records().map(|it| it.leaving).sum::<f64>());
        // However few records leave, the next one might.
        let (mut low, mut high) = (0.0, count / (count + 1.0));
        for _ in 0..FIT_STEPS {
            let a = (low + high) / 2.0;
            let pull = stays().map(|(weight, odds)| weight * (odds - 1.0) / (1.0 - a + a * odds));
            *(if pull.sum::<f64>() > leaving / (1.0 - a) { &mut low } else { &mut high }) = a;
        }
        let (mut stays, on_leaving) = (stays(), libm::log2(1.0 - low));
        let bits = |record: &Record| {
            let own = stays.by_ref().take(record.stays);
            let own = own.map(|(weight, odds)| weight * libm::log2(1.0 - low + low * odds));
            own.sum::<f64>() + record.leaving * on_leaving
        };
        let bits: Vec<f64> = records().map(bits).collect();
        let weight: f64 = records().map(|record| record.weight).sum();
        let gain = bits.iter().sum::<f64>() / weight;
        if !(gain > 0.0 && gain.is_finite()) {
            return (0.0, 0.0);
        }
        let residuals = records().zip(bits).map(|(it, bits)| (bits - gain * it.weight) / weight);
        // If no record happened to leave, they all agree, so one that does is counted as well.
        let variance: f64 = residuals.chain([on_leaving / count]).map(|it| it * it).sum();
        (gain, variance.sqrt())
    }
}

/// The sum over states of their degree times the bits that name their module among their node's.
/// The states of one node lie side by side.
fn bits_within_nodes(nodes: &[u32], module_of: &[u32], degrees: &[f64], modules: usize) -> f64 {
    let (mut parts, mut bits, mut states) = (Accumulator::new(modules), 0.0, 0..nodes.len());
    for same in nodes.chunk_by(|a, b| a == b) {
        let mut all = 0.0;
        for state in states.by_ref().take(same.len()) {
            if module_of[state] != NONE && degrees[state] > 0.0 {
                parts.add(module_of[state], degrees[state]);
                all += degrees[state];
            }
        }
        parts.drain(|part| bits += part.value * libm::log2(all / part.value));
    }
    bits
}
