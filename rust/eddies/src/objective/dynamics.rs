//! A flow at a Markov time: what every objective is computed from.

use std::sync::OnceLock;

use super::diffusion::{Diffusion, LANES, Lanes};
use super::kernel::Kernel;
use crate::control::Control;
use crate::data::count;
use crate::error::Result;
use crate::flow::{Boundaries, Currents, Flow};
use crate::hierarchy::Hierarchy;
use crate::rows::Rows;
use crate::sparse::NONE;

pub(crate) struct Dynamics<'a> {
    pub flow: &'a Flow,
    pub currents: Currents<'a>,
    pub time: f64,
    /// Present if the walk runs for the Markov time. Otherwise one step is scaled by it.
    pub diffusion: Option<Diffusion<'a>>,
    pub kernel: Option<Kernel>,
    states_by_node: OnceLock<Rows<u32>>,
    pub control: &'a Control,
}

impl<'a> Dynamics<'a> {
    pub fn discrete(
        flow: &'a Flow,
        currents: Currents<'a>,
        time: f64,
        control: &'a Control,
    ) -> Self {
        let states_by_node = OnceLock::new();
        Self { flow, currents, time, diffusion: None, kernel: None, states_by_node, control }
    }

    /// Builds the dense exponential if that is the cheaper way to score this many modules.
    pub fn continuous(
        flow: &'a Flow,
        time: f64,
        modules: usize,
        control: &'a Control,
    ) -> Result<Self> {
        let currents = flow.stationary(control)?;
        let diffusion = Diffusion::new(currents, time);
        let pays =
            Kernel::work(&diffusion).is_some_and(|work| work <= diffusion.work(modules, time));
        let kernel = pays.then(|| Kernel::new(&diffusion, control)).transpose()?;
        Ok(Self {
            diffusion: Some(diffusion),
            kernel,
            ..Self::discrete(flow, currents, time, control)
        })
    }

    pub fn visits(&self) -> &'a [f64] {
        &self.currents.rates.visits
    }

    pub fn states_by_node(&self) -> &Rows<u32> {
        let nodes = self.flow.nodes();
        self.states_by_node
            .get_or_init(|| Rows::group(count(nodes), nodes.iter().copied().zip(0..)))
    }

    /// The boundary flows of one step, times the Markov time.
    pub fn scaled_step(
        &self,
        hierarchy: &Hierarchy,
        counts: impl Fn(u32) -> bool + Sync,
    ) -> Result<Boundaries> {
        let mut step = self.currents.boundaries(hierarchy, counts, self.control)?;
        step.enter.iter_mut().chain(&mut step.exit).for_each(|flow| *flow *= self.time);
        Ok(step)
    }

    /// The flow into and out of each module over the Markov time.
    pub fn boundaries(&self, hierarchy: &Hierarchy) -> Result<Boundaries> {
        let exit = match (&self.kernel, &self.diffusion) {
            (Some(kernel), _) => kernel.exits(hierarchy),
            (None, Some(diffusion)) => self.diffused_exits(diffusion, hierarchy)?,
            (None, None) => {
                return self.scaled_step(hierarchy, |_| true);
            }
        };
        Ok(Boundaries { enter: exit.clone(), exit })
    }

    /// The modules that a walker can leave. No other needs the exponential.
    fn open_modules(&self, hierarchy: &Hierarchy) -> Result<Vec<u32>> {
        let step = self.currents.boundaries(hierarchy, |_| true, self.control)?;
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
}
