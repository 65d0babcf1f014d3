//! Runs independent trials in parallel, and holds on to the modules of those that will be needed.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use crate::error::Result;
use crate::hierarchy::Hierarchy;
use crate::options::choices;
use crate::parallel::tasks;
use crate::tuning::POPULATION;

/// Which of the trials that a search is asked to keep become independent and complete for that.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kept {
    /// None: it keeps those that are independent anyway.
    Independent,
    /// All, unless the graph is large or the effort fast.
    Cheap,
    All,
}

choices!(Kept { "independent" => Independent, "cheap" => Cheap, "all" => All, });

/// What an independent trial found.
#[doc(hidden)]
#[derive(Debug, Clone)]
pub struct Trial {
    /// Its position among the trials of the search.
    pub index: usize,
    /// Its score, signed so that lower is better.
    pub cost: f64,
    /// Over the units of the search. `None` if it is neither among the best nor to be kept.
    pub modules: Option<Hierarchy>,
}

impl Trial {
    /// Of equal trials the first comes first.
    pub(super) fn order(&self, other: &Self) -> std::cmp::Ordering {
        self.cost.total_cmp(&other.cost).then(self.index.cmp(&other.index))
    }
}

/// Runs the trials with these indices, as many at a time as there are `workers`. The best
/// [`POPULATION`] and those that are `kept` come with their modules.
pub fn run_trials(
    indices: &[usize],
    workers: usize,
    kept: impl Fn(usize) -> bool + Sync,
    run: impl Fn(usize) -> Result<Trial> + Sync,
) -> Result<Vec<Trial>> {
    let (next, found) = (AtomicUsize::new(0), Mutex::new((Vec::new(), Vec::new())));
    tasks(workers.min(indices.len()), |_| {
        while let Some(&index) = indices.get(next.fetch_add(1, Relaxed)) {
            let trial = run(index).inspect_err(|_| next.store(indices.len(), Relaxed))?;
            let (best, rest) = &mut *found.lock().unwrap_or_else(PoisonError::into_inner);
            best.insert(best.partition_point(|other| trial.order(other).is_gt()), trial);
            if let Some(Trial { index, cost, modules }) =
                (best.len() > POPULATION).then(|| best.remove(POPULATION))
            {
                rest.push(Trial { index, cost, modules: modules.filter(|_| kept(index)) });
            }
        }
        Ok(())
    })?;
    let (mut best, rest) = found.into_inner().unwrap_or_else(PoisonError::into_inner);
    best.extend(rest);
    Ok(best)
}
