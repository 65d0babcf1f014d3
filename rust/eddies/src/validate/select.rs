//! Chooses the objective and the scale whose modules best predict held-out records.

use rayon::prelude::*;

use super::anchors::Anchors;
use super::candidates::{Candidate, Family};
use super::data::Data;
use super::folds::{Fold, Split};
use super::predict::Prediction;
use super::tuning::{
    COARSER_WHILE, FAINT, FINER_WHILE, MANY_ENDS, MAX_DOUBLINGS, MAX_HALVINGS, SPECK_SIZE,
};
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
    /// Every candidate, by family and rising Markov time.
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
    /// The steps that [`Control::progress`] counts for each family, before the final trials.
    pub const STEPS: u64 = 8;

    setters! {
        /// How often to search all the data with the winner, 4 by default. The trials recombine.
        trials: usize,
        /// The seed, 0 by default.
        seed: u64,
    }

    /// Scores candidates of both families, and searches all the data with the winner.
    pub fn run<D: Data>(&self, data: &D, walk: &D::Walk, control: &Control) -> Result<Selected> {
        let flow = data.walked(walk, control)?;
        let mut candidates = self.candidates(data, walk, &flow, &Family::ALL, control)?;
        let whole = flow.canonical(&Hierarchy::of_groups(vec![0; flow.num_states()]))?;
        while let Some(at) = Candidate::choose(&candidates) {
            let search = self.search(&candidates[at]).effort(Self::effort(&flow));
            let hierarchy = search.run(&flow, control)?.hierarchy;
            if hierarchy != whole {
                return Ok(Selected { hierarchy, candidates, chosen: Some(at) });
            }
            // On all the data it is one module, which gains nothing.
            let none = [candidates[at].markov_time, 0.0, 0.0, 1.0, 0.0];
            candidates[at] = Candidate::of(candidates[at].family, none);
        }
        Ok(Selected { hierarchy: whole, candidates, chosen: None })
    }

    /// The search that finds any candidate's modules in all the data.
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

    /// The candidates of some families. `flow` is that of the data and the walk.
    #[doc(hidden)]
    pub fn candidates<D: Data>(
        &self,
        data: &D,
        walk: &D::Walk,
        flow: &Flow,
        families: &[Family],
        control: &Control,
    ) -> Result<Vec<Candidate>> {
        control.install(|| {
            let within = &control.for_part();
            let split = Split::new(data, walk, flow, self.seed, within)?;
            let explore = |&family: &Family| {
                let (mut steps, mut anchors) = (0..Self::STEPS, Anchors::new(family, self.seed));
                let found = over_scales(split.items.num_sites(), family, |time, effort| {
                    control.advance(steps.next().map_or(0, |_| 1));
                    candidate(&split, &mut anchors, time, effort, within)
                });
                control.advance(steps.count() as u64);
                found
            };
            Ok(families.par_iter().map(explore).collect::<Result<Vec<_>>>()?.concat())
        })
    }
}

fn candidate(
    split: &Split,
    anchors: &mut Anchors,
    markov_time: f64,
    effort: Effort,
    control: &Control,
) -> Result<Candidate> {
    let folds = match &split.folds[..] {
        [fold] if effort == Effort::Fast && split.ends > MANY_ENDS => {
            vec![Prediction::new(split, fold, &anchors.modules(&fold.flow, markov_time, control)?)]
        }
        folds => {
            let search = anchors.search(markov_time).effort(effort);
            let predict = |fold: &Fold| {
                Ok(Prediction::new(split, fold, &search.run(&fold.flow, control)?.hierarchy))
            };
            folds.par_iter().map(predict).collect::<Result<Vec<_>>>()?
        }
    };
    let mean = |of: fn(&Prediction) -> f64| folds.iter().map(of).sum::<f64>() / folds.len() as f64;
    let (gain, error) = Prediction::gain(&folds);
    let (modules, entropy) = (mean(|fold| fold.modules as f64), mean(|fold| fold.entropy));
    Ok(Candidate { family: anchors.family, markov_time, gain, error, modules, entropy })
}

/// Halves and doubles the Markov time from 1 until the gain falls off or the modules turn trivial,
/// and then tries the times halfway to the winner's neighbours.
///
/// These searches are fast. If they find at most faint modules, one time gets a standard one:
/// the map equation's best, or that of modularity, which reaches closest to the limit of detection.
fn over_scales(
    sites: usize,
    family: Family,
    mut search: impl FnMut(f64, Effort) -> Result<Candidate>,
) -> Result<Vec<Candidate>> {
    let mut at_time = |time| search(time, Effort::Fast);
    let mut found = vec![at_time(1.0)?];
    let holds = |found: &[Candidate], last: &Candidate, share: f64| {
        found.iter().all(|it| !it.is_significant() || last.gain >= share * it.gain)
    };
    for _ in 0..MAX_HALVINGS {
        if !holds(&found, &found[0], FINER_WHILE) || SPECK_SIZE * found[0].modules > sites as f64 {
            break;
        }
        found.insert(0, at_time(found[0].markov_time / 2.0)?);
    }
    for _ in 0..MAX_DOUBLINGS {
        let last = &found[found.len() - 1];
        if !holds(&found, last, COARSER_WHILE) || last.entropy == 0.0 {
            break;
        }
        found.push(at_time(2.0 * last.markov_time)?);
    }
    if let Some(winner) = Candidate::choose(&found) {
        let time = found[winner].markov_time;
        found.insert(winner + 1, at_time(1.4 * time)?);
        found.insert(winner, at_time(0.7 * time)?);
    }
    let clear = |it: &Candidate| it.is_significant() && it.gain > FAINT * it.entropy;
    let again = match family {
        Family::Stability => Some(found.partition_point(|it| it.markov_time < 1.0)),
        Family::MapEquation => Candidate::choose(&found),
    };
    if let Some(at) = again.filter(|_| !found.iter().any(clear)) {
        found[at] = search(found[at].markov_time, Effort::Standard)?;
    }
    Ok(found)
}
