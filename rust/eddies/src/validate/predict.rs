//! How many bits modules save in describing the steps of held-out records.
//!
//! Knowing only degrees, a step lands on a site in proportion to its degree. With modules, it
//! does so within its own module with some chance `a`. So if `f` is that module's share of the
//! degrees, a step gains `log2(1 - a + a / f)` bits by staying, and `log2(1 - a)` by leaving.

use rustc_hash::FxHashMap;

use super::folds::{Fold, Split};
use crate::hierarchy::Hierarchy;
use crate::sparse::{Accumulator, Entry, NONE, entry};
use crate::tuning::FIT_STEPS;

/// The steps of one record. The weight that neither stays nor leaves has an end in no module.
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
}

impl Prediction {
    pub fn new(split: &Split, fold: &Fold, hierarchy: &Hierarchy) -> Self {
        let (items, module_of) = (&split.items, fold.modules(hierarchy));
        let (mut degrees, mut all) = (FxHashMap::default(), FxHashMap::default());
        let mut used = vec![false; hierarchy.num_modules()];
        let sites = module_of.iter().zip(&split.degrees).zip(0..).filter(|it| *it.0.0 != NONE);
        for ((&module, degree), site) in sites.clone() {
            *degrees.entry((module, items.context(site))).or_insert(0.0) += degree;
            *all.entry(items.context(site)).or_insert(0.0) += degree;
            used[module as usize] = true;
        }
        let odds = |module: u32, context: u32| all[&context] / degrees[&(module, context)];
        let (mut bits, mut sum, mut site_odds) = (0.0, 0.0, vec![1.0; module_of.len()]);
        for ((&module, &degree), site) in sites.filter(|it| *it.0.1 > 0.0) {
            site_odds[site as usize] = odds(module, items.context(site));
            bits += degree * libm::log2(site_odds[site as usize]);
            sum += degree;
        }
        let modules = used.iter().filter(|&&used| used).count();
        let mut found =
            Self { modules, entropy: bits / f64::max(sum, f64::MIN_POSITIVE), ..Self::default() };

        let module = |pin: &Entry| module_of[pin.index as usize];
        let (mut landing, mut staying) =
            (Accumulator::new(used.len()), Accumulator::new(used.len()));
        let mut own = Accumulator::new(module_of.len());
        for &record in &fold.held_out {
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
                            _ => found.stays.extend(
                                (tail.value > 0.0)
                                    .then(|| (tail.value, site_odds[head.index as usize])),
                            ),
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
                            found.stays.push((value, odds(index, items.context(heads[0].index))));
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
