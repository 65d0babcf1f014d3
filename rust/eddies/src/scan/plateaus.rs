//! Finds the stretches of a scan over which one partition holds.

#![allow(missing_docs, reason = "no part of the interface")]

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use crate::error::Result;
use crate::hierarchy::Hierarchy;
use crate::measure::{Measures, nmi, perplexity};
use crate::objective::Objective;

/// How alike trials must be, and the winners across a plateau: 0 is chance and 1 is identical.
const MIN_AGREEMENT: f64 = 0.9;
/// How alike trials must be on a plateau of only two values, which luck makes easily.
const MIN_PAIR_AGREEMENT: f64 = 0.98;
/// How many times faster the modules must change beside a plateau than on it.
const MIN_CONTRAST: f64 = 2.0;
/// Below this effective size, the modules are singletons and pairs.
const MIN_MODULE_SIZE: f64 = 2.5;
/// Above this share of the states, one module is all there is.
const MAX_MODULE_SHARE: f64 = 0.9;
/// At long times the slowest mode of any network, random or not, splits it with a stability near 0.
const MIN_STABILITY: f64 = 0.1;
/// Modules have collapsed at the next value if they are less alike than this.
const MAX_AFTER_COLLAPSE: f64 = 0.5;
/// The steps into which the gap between two values is cut, to look for a narrow plateau.
const SUBDIVISIONS: isize = 4;

/// The best leaf modules at one value, and the mean NMI of the trials there.
#[derive(Debug, Clone)]
pub struct Winner {
    pub modules: Vec<u32>,
    pub score: f64,
    pub agreement: f64,
}

/// Gives the winner at a place.
type Winners<'a, Place> = &'a dyn Fn(Place) -> Result<Winner>;

/// Neighbouring steps along a curve.
type Run = RangeInclusive<isize>;

/// The winners of a scan.
pub struct Curve<'a> {
    pub measures: Measures,
    pub objective: Objective,
    pub values: &'a [f64],
    /// By the position of the value.
    pub given: Winners<'a, usize>,
}

impl Curve<'_> {
    /// The runs of neighbouring values, by position, that share a partition the trials agree on.
    ///
    /// With a search `between` them, the values are Markov times, and one can be a plateau.
    pub fn plateaus(&self, between: Option<Winners<f64>>) -> Result<Vec<Vec<usize>>> {
        let mut order = Vec::from_iter(0..self.values.len());
        order.sort_by(|&a, &b| self.values[a].total_cmp(&self.values[b]));
        let last = order.len() as isize - 1;
        let winner = |step: isize| (self.given)(order[step as usize]);
        let firmness = (0..=last).map(|step| self.firmness(&winner(step)?));
        let firmness = firmness.collect::<Result<Vec<_>>>()?;
        let mut plateaus = Vec::new();
        for run in self.runs(&winner, &firmness)? {
            if self.stands_out(&winner, &run, 0..=last)? {
                plateaus.push(run);
            }
        }

        let is_clear = |plateaus: &[Run], step: isize| {
            plateaus.iter().all(|run| *run.end() < step - 1 || step + 1 < *run.start())
        };
        let mut narrow = Vec::new();
        for step in (1..last).filter(|&step| firmness[step as usize] >= MIN_AGREEMENT) {
            if let Some(between) = between.filter(|_| is_clear(&plateaus, step)) {
                let around = [step - 1, step, step + 1].map(|step| order[step as usize]);
                narrow.extend(self.narrow_rate(around, between)?.map(|rate| (rate, step)));
            }
        }
        // Two neighbours can lie on one narrow plateau. The steadier stands for it.
        narrow.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (_, step) in narrow {
            if is_clear(&plateaus, step) {
                plateaus.push(step..=step);
            }
        }
        plateaus.sort_by_key(|run| *run.start());
        Ok(plateaus.into_iter().map(|run| run.map(|step| order[step as usize]).collect()).collect())
    }

    /// The stretches that are like their first partition, and on which the trials agree.
    fn runs(&self, winner: Winners<isize>, firmness: &[f64]) -> Result<Vec<Run>> {
        let (mut runs, mut start, end) = (Vec::new(), 0, firmness.len() as isize);
        let reaches = |step: isize, least: f64| firmness[step as usize] >= least;
        while let Some(first) = (start..end).find(|&step| reaches(step, MIN_AGREEMENT)) {
            let modules = winner(first)?;
            start = first + 1;
            while start < end && self.likeness(&modules, &winner(start)?)? >= MIN_AGREEMENT {
                start += 1;
            }
            // Unlucky trials inside a run do not cut it in two, but it must end where they agree.
            let firm = Vec::from_iter((first..start).filter(|&step| reaches(step, MIN_AGREEMENT)));
            let firmest = firm.iter().filter(|&&step| reaches(step, MIN_PAIR_AGREEMENT)).count();
            if firm.len() > 2 || firmest == 2 {
                runs.push(first..=firm[firm.len() - 1]);
            }
        }
        Ok(runs)
    }

    /// Whether the modules change faster beside a run than on it, unlike on a smooth curve.
    ///
    /// Each side is as long as the run, if that fits `within` the curve. A run at the end of the
    /// curve has one side, which must show the contrast of both.
    fn stands_out(&self, winner: Winners<isize>, run: &Run, within: Run) -> Result<bool> {
        let (first, last) = (*run.start(), *run.end());
        let before = (first, (2 * first - last).max(*within.start()));
        let after = (last, (2 * last - first).min(*within.end()));
        let sides = Vec::from_iter([before, after].into_iter().filter(|(start, end)| start != end));
        let least = self.rate(winner, first, last)? * MIN_CONTRAST.powi(3 - sides.len() as i32);
        for (start, end) in sides {
            if self.rate(winner, start, end)? < least {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// How much the modules change in a step, between two places on a curve.
    fn rate(&self, winner: Winners<isize>, start: isize, end: isize) -> Result<f64> {
        Ok((1.0 - self.likeness(&winner(start)?, &winner(end)?)?) / start.abs_diff(end) as f64)
    }

    /// The rate of change on the plateau around the middle of three times, if there is one.
    ///
    /// Modules can form and collapse within one step, as the map equation's do where one module is
    /// nearly as short. So beside a collapse, search outwards in finer steps while the modules hold.
    fn narrow_rate(&self, around: [usize; 3], between: Winners<f64>) -> Result<Option<f64>> {
        let [before, middle, after] = around.map(self.given);
        let (before, middle, after) = (before?, middle?, after?);
        let likeness = self.likeness(&middle, &before)?.min(self.likeness(&middle, &after)?);
        if likeness >= MAX_AFTER_COLLAPSE {
            return Ok(None);
        }
        let times = around.map(|position| self.values[position]);
        let known = [(-SUBDIVISIONS, before), (0, middle.clone()), (SUBDIVISIONS, after)];
        let known = RefCell::new(BTreeMap::from(known));
        let winner = |step: isize| {
            if let Some(found) = known.borrow().get(&step) {
                return Ok(found.clone());
            }
            let ratio = times[if step > 0 { 2 } else { 0 }] / times[1];
            let time = times[1] * libm::pow(ratio, step.abs() as f64 / SUBDIVISIONS as f64);
            between(time).inspect(|found| _ = known.borrow_mut().insert(step, found.clone()))
        };
        let reach = |direction: isize| -> Result<isize> {
            for steps in 1..SUBDIVISIONS {
                let found = winner(steps * direction)?;
                let holds = self.likeness(&middle, &found)? >= MIN_AGREEMENT
                    && self.firmness(&found)? >= MIN_AGREEMENT;
                if !holds {
                    return Ok((steps - 1) * direction);
                }
            }
            Ok((SUBDIVISIONS - 1) * direction)
        };
        let (first, last) = (reach(-1)?, reach(1)?);
        let within = -2 * SUBDIVISIONS..=2 * SUBDIVISIONS;
        let is_plateau = last - first > 1 && self.stands_out(&winner, &(first..=last), within)?;
        is_plateau.then(|| self.rate(&winner, first, last)).transpose()
    }

    /// How well the trials agree beyond chance, or 0 if the modules are trivial.
    fn firmness(&self, winner: &Winner) -> Result<f64> {
        let active = Hierarchy::of_groups(self.measures.with_flow(&winner.modules)?);
        let largest = active.sums(std::iter::repeat(1.0)).into_iter().fold(0.0, f64::max);
        let sizes = self.measures.sizes(&winner.modules)?;
        let is_trivial = largest > MAX_MODULE_SHARE * active.module_of.len() as f64
            || sizes.iter().sum::<f64>() < MIN_MODULE_SIZE * perplexity(&sizes)
            || (self.objective.is_maximised() && winner.score < MIN_STABILITY);
        if is_trivial {
            Ok(0.0)
        } else {
            self.measures.beyond_chance(winner.agreement, &winner.modules)
        }
    }

    /// From 0 for chance to 1 for equal leaf modules. The first must not be trivial.
    fn likeness(&self, first: &Winner, second: &Winner) -> Result<f64> {
        let active = |winner: &Winner| self.measures.with_flow(&winner.modules);
        let nmi = nmi(&active(first)?, &active(second)?)?;
        Ok(self.measures.beyond_chance(nmi, &first.modules)?.max(0.0))
    }
}

/// The place on a plateau where the trials agree best. Of equals, it is the nearest to the middle.
pub fn steadiest(agreements: &[f64]) -> usize {
    let rank = |&place: &usize| {
        (-(agreements[place] * 1e9).round() as i64, (2 * place + 1).abs_diff(agreements.len()))
    };
    (0..agreements.len()).min_by_key(rank).unwrap_or(0)
}
