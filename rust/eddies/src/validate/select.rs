//! Chooses the objective, the scale and the coupling of layers whose modules best predict held-out records.

use rayon::prelude::*;

use super::candidates::{Candidate, Family, HeldOut, Sweep};
use super::data::Data;
use super::folds::Split;
use super::preference::best_predictor;
use super::scales::{STEPS, swept};
use super::tuning::{AGGREGATE, FEWEST_RECORDS, HALFWAY, LAYERS_SHARE, LOOSE, MANY_ENDS};
use crate::control::Control;
use crate::error::Result;
use crate::flow::Flow;
use crate::hierarchy::Hierarchy;
use crate::options::setters;
use crate::search::{Effort, Search};

/// The settings of a selection. One seed gives one answer, at any number of threads.
///
/// ```
/// use eddies::validate::Selection;
/// use eddies::{Control, Network, NetworkWalk};
///
/// let pairs = (0..24).flat_map(|u| (0..u).map(move |v| (u, v, 1.0)));
/// let cliques = Network::undirected(pairs.filter(|(u, v, _)| u / 8 == v / 8 || u - v == 9))?;
/// let selected = Selection::default().run(&cliques, &NetworkWalk::default(), &Control::new())?;
/// assert_eq!(selected.hierarchy.num_modules(), 3);
/// assert!(selected.candidates[selected.chosen.unwrap()].gain > 0.5);
/// # Ok::<(), eddies::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Selection {
    trials: usize,
    seed: u64,
}

/// The outcome of a selection.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Selected {
    /// The chosen candidate's modules on all the data, or one module if none was chosen.
    pub hierarchy: Hierarchy,
    /// Every candidate, by coupling, family and rising Markov time.
    pub candidates: Vec<Candidate>,
    /// The position of the winner. `None` says that nothing beats the degrees significantly.
    pub chosen: Option<usize>,
}

impl Default for Selection {
    fn default() -> Self {
        Self { trials: 4, seed: 0 }
    }
}

impl Selection {
    /// The steps that [`Control::progress`] counts for each family at each coupling, before the
    /// final trials.
    pub const STEPS: u64 = STEPS;

    setters! {
        /// How often to search all the data with the winner, 4 by default. The trials recombine.
        trials: usize,
        /// The seed, 0 by default.
        seed: u64,
    }

    /// Scores candidates of both families, and searches all the data with the winner.
    ///
    /// With the default [`MultilayerWalk`](crate::MultilayerWalk) and no inter-layer links, the
    /// [coupling](Candidate::relax_rate) is chosen too. Any other walk stays as it is given.
    /// Where no large hyperedge predicts another, [memberships](HeldOut::Memberships) are held out.
    pub fn run<D: Data>(&self, data: &D, walk: &D::Walk, control: &Control) -> Result<Selected> {
        let flow = data.walked(walk, control)?;
        let whole = flow.canonical(&Hierarchy::of_groups(vec![0; flow.num_states()]))?;
        let (candidates, winner) = Self::conduct(
            data,
            walk,
            |sweeps| self.candidates(data, walk, &flow, sweeps, control),
            |candidate| {
                let modules = self.modules_on(data, walk, &flow, candidate, control)?;
                Ok((modules != whole).then_some(modules))
            },
        )?;
        let (chosen, hierarchy) = winner.unzip();
        Ok(Selected { hierarchy: hierarchy.unwrap_or(whole), candidates, chosen })
    }

    /// Any candidate's modules in all the data, at its own coupling.
    pub fn modules<D: Data>(
        &self,
        data: &D,
        walk: &D::Walk,
        candidate: &Candidate,
        control: &Control,
    ) -> Result<Hierarchy> {
        self.modules_on(data, walk, &data.walked(walk, control)?, candidate, control)
    }

    fn modules_on<D: Data>(
        &self,
        data: &D,
        walk: &D::Walk,
        flow: &Flow,
        candidate: &Candidate,
        control: &Control,
    ) -> Result<Hierarchy> {
        let coupled = candidate.relax_rate.map(|rate| data.coupled(walk, rate, control));
        let coupled = coupled.transpose()?;
        let searched = coupled.as_ref().unwrap_or(flow);
        let search = self.search(candidate).effort(Self::effort(searched));
        let found = search.run(searched, control)?.hierarchy;
        if !candidate.is_aggregate() {
            return Ok(found);
        }
        let of_nodes = flow.nodes().iter().map(|&node| found.module_of[node as usize]);
        flow.canonical(&Hierarchy::of_groups(of_nodes.collect()))
    }

    /// The course of a selection, whose work can run anywhere. `explore` gives the
    /// [candidates](Self::candidates) of some sweeps, and `search` a candidate's modules in all the
    /// data, unless there is only one. Returns the candidates, and the winner with its modules.
    #[doc(hidden)]
    #[expect(clippy::type_complexity, reason = "it is taken apart at once")]
    pub fn conduct<D: Data, Modules, Failure>(
        data: &D,
        walk: &D::Walk,
        mut explore: impl FnMut(&[Sweep]) -> std::result::Result<Vec<Candidate>, Failure>,
        mut search: impl FnMut(&Candidate) -> std::result::Result<Option<Modules>, Failure>,
    ) -> std::result::Result<(Vec<Candidate>, Option<(usize, Modules)>), Failure> {
        let sweeps =
            |relax_rate, held_out| Family::ALL.map(|family| Sweep { family, relax_rate, held_out });
        let mut settle = |mut candidates: Vec<Candidate>| {
            while let Some(at) = Candidate::choose(&candidates) {
                if let Some(modules) = search(&candidates[at])? {
                    return Ok((candidates, Some((at, modules))));
                }
                // On all the data it is one module, which gains nothing.
                let none = [candidates[at].markov_time, 0.0, 0.0, 1.0, 0.0, 0.0];
                candidates[at] = Candidate::of(candidates[at].sweep(), none);
            }
            Ok((candidates, None))
        };

        if data.has_free_coupling(walk) {
            let ends = [LOOSE, AGGREGATE].map(|rate| sweeps(Some(rate), HeldOut::Records));
            let mut candidates = explore(ends.as_flattened())?;
            if let Some(sweep) = halfway(&candidates) {
                let before_aggregate = candidates.partition_point(|it| !it.is_aggregate());
                candidates.splice(before_aggregate..before_aggregate, explore(&[sweep])?);
            }
            return settle(candidates);
        }
        let records = sweeps(None, HeldOut::Records);
        let Some(count) = data.large_hyperedges() else { return settle(explore(&records)?) };
        if count >= FEWEST_RECORDS {
            let selected = settle(explore(&records)?)?;
            if selected.1.is_some() {
                return Ok(selected);
            }
        }
        // Such hyperedges mix a walker so well that the map equation seldom finds modules.
        let held_out = HeldOut::Memberships;
        settle(explore(&[Sweep { family: Family::Stability, relax_rate: None, held_out }])?)
    }

    /// The search that finds a candidate's modules in a flow at its coupling. On a multilayer
    /// network, [`modules`](Self::modules) also builds that flow.
    pub fn search(&self, candidate: &Candidate) -> Search {
        let objective = candidate.family.objective(candidate.markov_time);
        let search = Search::default().objective(objective).two_level(true);
        search.effort(Effort::Thorough).trials(self.trials).seed(self.seed)
    }

    /// The effort with which [`run`](Self::run) searches all the data.
    #[doc(hidden)]
    pub fn effort(flow: &Flow) -> Effort {
        if flow.num_links() + flow.num_pins() / 2 > MANY_ENDS {
            Effort::Standard
        } else {
            Effort::Thorough
        }
    }

    /// The candidates of some sweeps. `flow` is that of the data and the walk.
    #[doc(hidden)]
    pub fn candidates<D: Data>(
        &self,
        data: &D,
        walk: &D::Walk,
        flow: &Flow,
        sweeps: &[Sweep],
        control: &Control,
    ) -> Result<Vec<Candidate>> {
        control.install(|| {
            let mut candidates = Vec::new();
            let same_folds =
                |a: &Sweep, b: &Sweep| (a.relax_rate, a.held_out) == (b.relax_rate, b.held_out);
            for sweeps in sweeps.chunk_by(same_folds) {
                let split =
                    Split::new(data, walk, flow, sweeps[0], self.seed, &control.for_part())?;
                let found =
                    sweeps.par_iter().map(|&sweep| swept(&split, sweep, self.seed, control));
                candidates.extend(found.collect::<Result<Vec<_>>>()?.concat());
            }
            Ok(candidates)
        })
    }
}

/// A sweep between the loosest coupling and the aggregate, if the layers share much but not all.
fn halfway(candidates: &[Candidate]) -> Option<Sweep> {
    let layers = best_predictor(candidates, Some(LOOSE))?;
    let aggregate = best_predictor(candidates, Some(AGGREGATE))?;
    let is_between = layers.clearly_beats(aggregate) && aggregate.gain > LAYERS_SHARE * layers.gain;
    is_between.then_some(Sweep { relax_rate: Some(HALFWAY), ..layers.sweep() })
}
