//! Resamples the data, and sees which states stay together.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Sampling;
use super::consensus::{Counterparts, members};
use crate::control::Control;
use crate::error::{Error, Result, require};
use crate::flow::{Flow, check_share};
use crate::hierarchy::Hierarchy;
use crate::sparse::NONE;
use crate::validate::Data;

/// Which modules of a hierarchy to judge.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Level {
    /// Those that the states are directly in.
    Leaves,
    /// Those of the [main level](Flow::main_level).
    Main,
    /// Those of a [cut](Hierarchy::cut), where 1 is the top.
    Depth(usize),
}

impl Level {
    fn cut(self, hierarchy: &Hierarchy, flow: &Flow, control: &Control) -> Result<Hierarchy> {
        match self {
            Self::Leaves => Ok(hierarchy.flattened(hierarchy.module_of.clone())),
            Self::Main => flow.main_level(hierarchy, control),
            Self::Depth(level) => hierarchy.cut(level),
        }
    }
}

/// What holds of a partition when its data is [resampled](Data::resampled).
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Bootstrap {
    /// By state: its module at the level that was judged.
    pub modules: Vec<u32>,
    /// By state: how often it stays with its module, of the samples in which it has flow.
    ///
    /// It stays if it lies in its module's *counterpart*, the sample's module that holds most of
    /// that module's states. A node that is a module of its own must also lie in no other
    /// module's counterpart.
    pub support: Vec<f64>,
    /// By state: whether it is in its module's core, which stays whole in enough of the samples.
    pub core: Vec<bool>,
    /// By module: the share of samples that do not merge it into a module with more flow.
    pub distinct: Vec<f64>,
}

/// What one sample says. It takes two bits for each state.
#[doc(hidden)]
#[derive(Debug, Clone)]
pub struct Resampled {
    pub held: Vec<u8>,
    pub strayed: Vec<u8>,
    pub counterparts: Vec<u32>,
}

fn has(bits: &[u8], state: usize) -> bool {
    bits[state / 8] >> (state % 8) & 1 == 1
}

impl<D: Data> Sampling<'_, D> {
    /// How much of a hierarchy's modules would hold if the data were collected again. A core stays
    /// together in `confidence` of the samples, for which 0.95 is usual.
    pub fn bootstrap(
        &self,
        hierarchy: &Hierarchy,
        level: Level,
        confidence: f64,
        control: &Control,
    ) -> Result<Bootstrap> {
        check_share("confidence", confidence)?;
        self.flow.check_covers(hierarchy)?;
        let cut = level.cut(hierarchy, self.flow, control)?;
        let flows = self.flow.module_flows(&self.search.optimised(), &cut, control)?.flow;
        let sample = |number, control: &_| self.resampled(cut.modules(), level, number, control);
        let samples = self.each(control, sample)?;
        Bootstrap::of_samples(cut.module_of, &flows, &samples, confidence, control)
    }

    /// Compares one sample with each state's module at the level.
    #[doc(hidden)]
    pub fn resampled(
        &self,
        modules: &[u32],
        level: Level,
        number: u64,
        control: &Control,
    ) -> Result<Resampled> {
        let (mut found, mut num_found) = (vec![NONE; modules.len()], 0);
        match self.data.resampled(self.seed, number).walked(self.walk, control) {
            // Every weight was drawn as 0.
            Err(Error::Input(_)) => {}
            flow => {
                let flow = flow?;
                let cut =
                    level.cut(&self.search_sample(&flow, control)?.hierarchy, &flow, control)?;
                let states = flow.places_in(self.flow).into_iter().zip(flow.has_flow());
                for ((place, has_flow), &module) in states.zip(cut.modules()) {
                    if has_flow && place != NONE {
                        found[place as usize] = module;
                    }
                }
                num_found = cut.num_modules();
            }
        }
        let members = members(modules);
        let counterparts = Counterparts::new(&members, &found, num_found);
        let [mut held, mut strayed] = [(); 2].map(|()| vec![0; modules.len().div_ceil(8)]);
        let node = |&state: &u32| self.flow.nodes()[state as usize];
        for (module, states) in members.iter().enumerate() {
            // A lone node takes its counterpart wherever it goes, even into another module.
            let is_lone = states.iter().all(|state| node(state) == node(&states[0]));
            let is_absorbed = is_lone && counterparts.is_shared(module);
            for state in states.iter().map(|&state| state as usize).filter(|&it| found[it] != NONE)
            {
                let strays = is_absorbed || found[state] != counterparts.of[module];
                held[state / 8] |= 1 << (state % 8);
                strayed[state / 8] |= u8::from(strays) << (state % 8);
            }
        }
        Ok(Resampled { held, strayed, counterparts: counterparts.of })
    }
}

impl Bootstrap {
    /// Sums up samples, given each state's module and each module's flow.
    #[doc(hidden)]
    pub fn of_samples(
        modules: Vec<u32>,
        flows: &[f64],
        samples: &[Resampled],
        confidence: f64,
        control: &Control,
    ) -> Result<Self> {
        require!(!samples.is_empty(), "samples must be 1 or more");
        let mut by_flow = Vec::from_iter(0..flows.len());
        by_flow.sort_by(|&a, &b| flows[b].total_cmp(&flows[a]));
        let (mut held, mut strayed) = (vec![0u32; modules.len()], vec![0u32; modules.len()]);
        let (mut merged, mut taken) = (vec![0.0; flows.len()], FxHashSet::default());
        for sample in samples {
            control.check()?;
            for state in 0..modules.len() {
                held[state] += u32::from(has(&sample.held, state));
                strayed[state] += u32::from(has(&sample.strayed, state));
            }
            taken.clear();
            for &module in &by_flow {
                let counterpart = sample.counterparts.get(module).filter(|&&it| it != NONE);
                merged[module] += f64::from(counterpart.is_some_and(|&it| !taken.insert(it)));
            }
        }
        let share =
            |(&held, &strayed): (&u32, &u32)| f64::from(held - strayed) / f64::from(held.max(1));
        let support = Vec::from_iter(held.iter().zip(&strayed).map(share));
        let mut core =
            Vec::from_iter(held.iter().zip(&support).map(|(&n, &it)| n > 0 && it >= confidence));

        // Admit the firmest states first, while few enough samples lose any state of the core.
        let mut doubtful =
            Vec::from_iter((0..core.len()).filter(|&it| core[it] && strayed[it] > 0));
        doubtful.sort_by_key(|&state| strayed[state]);
        let mut spoiled: FxHashMap<u32, FxHashSet<usize>> = FxHashMap::default();
        for state in doubtful {
            control.check()?;
            let spoiled = spoiled.entry(modules[state]).or_default();
            let spoils = |it: &usize| has(&samples[*it].strayed, state) && !spoiled.contains(it);
            let lost = Vec::from_iter((0..samples.len()).filter(spoils));
            let whole = samples.len() - spoiled.len() - lost.len();
            core[state] = whole as f64 / samples.len() as f64 >= confidence;
            if core[state] {
                spoiled.extend(lost);
            }
        }
        let distinct = merged.iter().map(|merged| 1.0 - merged / samples.len() as f64).collect();
        Ok(Self { modules, support, core, distinct })
    }
}
