//! Scores hierarchies from scratch.

use rayon::prelude::*;

use super::criterion::Criterion;
use super::settings::{Objective, with_criterion};
use crate::control::Control;
use crate::error::Result;
use crate::flow::{Boundaries, Flow};
use crate::hierarchy::Hierarchy;

/// The flows that an objective sees in a hierarchy. Markov time is in `enter` and `exit`.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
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
            with_criterion!(objective, self, |criterion| {
                let walk = &objective.dynamics(&criterion, self, modules, control)?;
                let score = |hierarchy| criterion.score(walk, &self.canonical(hierarchy)?);
                hierarchies.par_iter().map(score).collect()
            })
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
            let (Boundaries { enter, exit }, visits) =
                with_criterion!(objective, self, |criterion| {
                    let walk =
                        objective.dynamics(&criterion, self, hierarchy.num_modules(), control)?;
                    (walk.boundaries(hierarchy)?, criterion.visits(&walk)?.into_owned())
                });
            Ok(ModuleFlows { flow: hierarchy.sums(visits.iter().copied()), visits, enter, exit })
        })
    }
}
