//! Scores hierarchies from scratch.

use std::borrow::Cow;

use rayon::prelude::*;

use super::diffusion::{LANES, Lanes};
use super::{Diffusion, Kernel, Objective, Pair, plogp};
use crate::control::Control;
use crate::error::Result;
use crate::flow::{Boundaries, Currents, Flow, Parts, Sides, shares};
use crate::graph::count;
use crate::hierarchy::Hierarchy;
use crate::rows::Rows;
use crate::sparse::{Accumulator, NONE};

/// The flows that an objective sees in a hierarchy. Markov time is in `enter` and `exit`.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct ModuleFlows {
    /// By state: its visit rate.
    pub visits: Vec<f64>,
    /// By module: the visit rates in it, submodules included.
    pub flow: Vec<f64>,
    /// By module: the flow into it.
    pub enter: Vec<f64>,
    /// By module: the flow out of it.
    pub exit: Vec<f64>,
}

impl Flow {
    /// The codelength or stability of a hierarchy. Where states without flow lie does not matter.
    pub fn score(
        &self,
        objective: &Objective,
        hierarchy: &Hierarchy,
        control: &Control,
    ) -> Result<f64> {
        Ok(self.scores(objective, std::slice::from_ref(hierarchy), control)?[0])
    }

    /// The scores of several hierarchies, which may share work.
    pub fn scores(
        &self,
        objective: &Objective,
        hierarchies: &[Hierarchy],
        control: &Control,
    ) -> Result<Vec<f64>> {
        hierarchies.iter().try_for_each(|hierarchy| self.check_covers(hierarchy))?;
        control.install(|| {
            let modules = hierarchies.iter().map(Hierarchy::num_modules).sum();
            let scorer = Scorer::new(self, objective, modules, control)?;
            hierarchies
                .par_iter()
                .map(|hierarchy| scorer.score(&self.canonical(hierarchy)?))
                .collect()
        })
    }

    /// The flow in, into and out of each module.
    pub fn module_flows(
        &self,
        objective: &Objective,
        hierarchy: &Hierarchy,
        control: &Control,
    ) -> Result<ModuleFlows> {
        self.check_covers(hierarchy)?;
        control.install(|| {
            let scorer = Scorer::new(self, objective, hierarchy.num_modules(), control)?;
            let Boundaries { enter, exit } = scorer.boundaries(hierarchy)?;
            let visits = scorer.visits.into_owned();
            Ok(ModuleFlows { flow: hierarchy.sums(visits.iter().copied()), visits, enter, exit })
        })
    }
}

/// An objective applied to one flow.
pub(crate) struct Scorer<'a> {
    pub flow: &'a Flow,
    pub objective: Objective,
    pub currents: Currents<'a>,
    /// The visits that count: the coded ones for the map equation.
    pub visits: Cow<'a, [f64]>,
    /// The number of left nodes and the flipping rate, if there are two codebooks.
    pub flipping: Option<(u32, f64)>,
    pub diffusion: Option<Diffusion<'a>>,
    pub kernel: Option<Kernel>,
    pub control: &'a Control,
    /// By physical node: its states.
    states: Rows<u32>,
}

impl<'a> Scorer<'a> {
    /// Builds the dense exponential if that is the cheaper way to score this many modules.
    pub fn new(
        flow: &'a Flow,
        objective: &Objective,
        modules: usize,
        control: &'a Control,
    ) -> Result<Self> {
        objective.check(flow)?;
        let stationary = objective.stability || objective.continuous;
        let currents = if stationary { flow.stationary(control)? } else { flow.currents() };
        let mut visits = Cow::from(&currents.rates.visits);
        let mut flipping = None;
        match flow.states.sides {
            Sides::LeftCoded(left) if objective.continuous && !objective.stability => {
                visits.to_mut()[left..].fill(0.0);
                visits = shares(visits.into_owned())?.into();
            }
            Sides::BothCoded(left) => {
                flipping = objective.flipping_rate().map(|rate| (left as u32, rate))
            }
            _ => {}
        }
        let diffusion =
            objective.continuous.then(|| Diffusion::new(currents, objective.markov_time));
        let pays = |diffusion: &&Diffusion| {
            Kernel::work(diffusion)
                .is_some_and(|work| work <= diffusion.work(modules, diffusion.time))
        };
        let kernel =
            diffusion.as_ref().filter(pays).map(|it| Kernel::new(it, control)).transpose()?;
        let states = Rows::group(count(flow.nodes()), flow.nodes().iter().copied().zip(0..));
        Ok(Self {
            flow,
            objective: *objective,
            currents,
            visits,
            flipping,
            diffusion,
            kernel,
            control,
            states,
        })
    }

    /// The states of each physical node that has several.
    pub fn shared_nodes(&self) -> impl Iterator<Item = &[u32]> {
        self.states.iter().filter(|states| states.len() > 1)
    }

    /// The score of a canonical hierarchy.
    pub fn score(&self, hierarchy: &Hierarchy) -> Result<f64> {
        if self.objective.stability {
            let modules = hierarchy.leaves();
            let flows = modules.sums(self.visits.iter().copied());
            let stays = |(flow, exit): (f64, f64)| flow - exit - flow * flow;
            return Ok(flows.into_iter().zip(self.boundaries(&modules)?.exit).map(stays).sum());
        }
        let Some((left, flip)) = self.flipping else {
            return Ok(self.codelength(hierarchy, &self.visits, &self.boundaries(hierarchy)?));
        };
        let (visits, sided) = (
            self.split_visits(left, flip),
            self.split_boundaries(Parts::Modules(hierarchy), left, flip)?,
        );
        let codebooks = |part: fn(&Pair) -> f64| {
            let (enter, exit) =
                sided.iter().map(|(enter, exit)| (part(enter), part(exit))).collect();
            let visits: Vec<f64> = visits.iter().map(part).collect();
            self.codelength(hierarchy, &visits, &Boundaries { enter, exit })
        };
        Ok(codebooks(|pair| pair.0) + codebooks(|pair| pair.1))
    }

    /// Each state's visits, split between the two codebooks.
    pub fn split_visits(&self, left: u32, flip: f64) -> Vec<Pair> {
        let split = |(state, &visit): (u32, &f64)| {
            Pair::of_landings(
                visit * f64::from(state < left),
                visit * f64::from(state >= left),
                flip,
            )
        };
        (0..).zip(self.visits.iter()).map(split).collect()
    }

    /// Each module's enter and exit flow, split between the two codebooks.
    pub fn split_boundaries(
        &self,
        parts: Parts,
        left: u32,
        flip: f64,
    ) -> Result<Vec<(Pair, Pair)>> {
        // Links are undirected: what enters onto a left node is what leaves onto right nodes.
        let onto_left =
            self.scaled_step(parts, self.objective.markov_time, |state| state < left)?;
        let split = |(enter, exit)| {
            (Pair::of_landings(enter, exit, flip), Pair::of_landings(exit, enter, flip))
        };
        Ok(onto_left.enter.into_iter().zip(onto_left.exit).map(split).collect())
    }

    /// The boundary flows of one step, times `time`.
    pub fn scaled_step(
        &self,
        parts: Parts,
        time: f64,
        counts: impl Fn(u32) -> bool,
    ) -> Result<Boundaries> {
        let mut step = self.currents.boundaries(parts, counts, self.control)?;
        step.enter.iter_mut().chain(&mut step.exit).for_each(|flow| *flow *= time);
        Ok(step)
    }

    fn boundaries(&self, hierarchy: &Hierarchy) -> Result<Boundaries> {
        let exit = match (&self.kernel, &self.diffusion) {
            (Some(kernel), _) => kernel.exits(hierarchy),
            (None, Some(diffusion)) => self.diffused_exits(diffusion, hierarchy)?,
            (None, None) => {
                return self.scaled_step(
                    Parts::Modules(hierarchy),
                    self.objective.markov_time,
                    |_| true,
                );
            }
        };
        Ok(Boundaries { enter: exit.clone(), exit })
    }

    /// The modules that a walker can leave. No other needs the exponential.
    pub fn open_modules(&self, hierarchy: &Hierarchy) -> Result<Vec<u32>> {
        let step = self.currents.boundaries(Parts::Modules(hierarchy), |_| true, self.control)?;
        Ok((0..).zip(step.exit).filter(|&(_, exit)| exit > 0.0).map(|(module, _)| module).collect())
    }

    /// Spreads each module's visits, and sums what ends outside it.
    fn diffused_exits(&self, diffusion: &Diffusion, hierarchy: &Hierarchy) -> Result<Vec<f64>> {
        let open = self.open_modules(hierarchy)?;
        diffusion.check_work(open.len())?;
        let mut columns = vec![NONE; hierarchy.num_modules()];
        open.iter().zip(0..).for_each(|(&module, column)| columns[module as usize] = column);
        let lanes_of = |state: usize, first: usize| {
            let columns =
                hierarchy.ancestry(hierarchy.module_of[state]).map(|at| columns[at as usize]);
            columns
                .map(move |column| (column as usize).wrapping_sub(first))
                .filter(|&lane| lane < LANES)
        };
        let fill = |first, start: &mut [Lanes]| {
            for (state, &visit) in self.currents.rates.visits.iter().enumerate() {
                lanes_of(state, first).for_each(|lane| start[state][lane] = visit);
            }
        };
        let outside = |first, spread: &[Lanes]| {
            let mut sums = [0.0; LANES];
            for (state, &(mut lanes)) in spread.iter().enumerate() {
                lanes_of(state, first).for_each(|lane| lanes[lane] = 0.0);
                sums.iter_mut().zip(lanes).for_each(|(sum, mass)| *sum += mass);
            }
            sums
        };
        let exits =
            diffusion.spread(open.len(), diffusion.time, fill, outside, self.control)?.concat();
        Ok(columns
            .iter()
            .map(|&column| exits.get(column as usize).map_or(0.0, |exit| exit.max(0.0)))
            .collect())
    }

    fn codelength(&self, hierarchy: &Hierarchy, visits: &[f64], flows: &Boundaries) -> f64 {
        let root = hierarchy.num_modules();
        let mut uses = [&flows.exit[..], &[0.0]].concat();
        let mut length = 0.0;
        for ((&parent, &enter), &exit) in
            hierarchy.parents.iter().zip(&flows.enter).zip(&flows.exit)
        {
            uses[(parent as usize).min(root)] += enter;
            length -= plogp(enter) + plogp(exit);
        }
        let mut words = Accumulator::new(root);
        for states in self.states.iter() {
            states
                .iter()
                .for_each(|&at| words.add(hierarchy.module_of[at as usize], visits[at as usize]));
            words.drain(|word| {
                uses[word.index as usize] += word.value;
                length -= plogp(word.value);
            });
        }
        (length + uses.into_iter().map(plogp).sum::<f64>()).max(0.0)
    }
}
