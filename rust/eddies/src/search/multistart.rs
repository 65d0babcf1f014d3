//! Multi-start: runs trials in parallel, and keeps the best or recombines them.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use crate::control::Control;
use crate::error::Result;
use crate::hierarchy::Hierarchy;
use crate::objective::Objective;

/// The outcome of a search.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Found {
    /// The best trial's modules, as [`Flow::canonical`](crate::Flow::canonical) numbers them.
    /// Of equal trials the first wins.
    pub hierarchy: Hierarchy,
    /// Its codelength or stability, computed from scratch.
    pub score: f64,
    /// The score of each trial.
    pub scores: Vec<f64>,
    /// The modules of the trials that [`Search::keep`](crate::Search::keep) asks for.
    pub kept: Vec<Hierarchy>,
}

/// A canonical hierarchy and its score.
#[derive(Debug, Clone)]
pub struct Scored {
    pub hierarchy: Hierarchy,
    pub score: f64,
}

impl Scored {
    pub fn beats(&self, other: &Self, objective: &Objective) -> bool {
        objective.best(&[other.score, self.score]) == Some(1)
    }
}

/// Runs a range of trials that is not empty, and keeps those numbered below `keep`.
///
/// One worker for each thread takes trials in turn, so that no more than that are in memory.
pub fn multistart(
    trials: Range<usize>,
    keep: usize,
    objective: &Objective,
    control: &Control,
    run: impl Fn(usize) -> Result<Scored> + Sync,
) -> Result<Found> {
    let workers = rayon::current_num_threads().min(trials.len());
    let next = AtomicUsize::new(trials.start + workers);
    let better = |a: (usize, Scored), b: (usize, Scored)| {
        let (first, second) = if a.0 < b.0 { (a, b) } else { (b, a) };
        if second.1.beats(&first.1, objective) { second } else { first }
    };
    let work = |first: usize| {
        let (mut done, mut best) = (Vec::new(), None);
        let rest = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        for trial in [first].into_iter().chain(rest).take_while(|&trial| trial < trials.end) {
            let scored = run(trial).inspect_err(|_| next.store(trials.end, Ordering::Relaxed))?;
            done.push((trial, scored.score, (trial < keep).then(|| scored.hierarchy.clone())));
            best = best.into_iter().chain([(trial, scored)]).reduce(better);
            control.advance(1);
        }
        Ok((done, best))
    };
    let firsts = (trials.start..trials.start + workers).into_par_iter();
    let (done, bests): (Vec<_>, Vec<_>) =
        firsts.map(work).collect::<Result<Vec<_>>>()?.into_iter().unzip();
    let (_, Scored { hierarchy, score }) =
        bests.into_iter().flatten().reduce(better).expect("a trial ran");
    let mut done: Vec<_> = done.into_iter().flatten().collect();
    done.sort_by_key(|&(trial, ..)| trial);
    let scores = done.iter().map(|&(_, score, _)| score).collect();
    Ok(Found {
        hierarchy,
        score,
        scores,
        kept: done.into_iter().filter_map(|(.., kept)| kept).collect(),
    })
}

/// Runs the trials and recombines them in a knockout: each half of the range gives one result,
/// and `recombine` gets those two, the better first. The last result replaces the best trial.
pub fn recombined(
    trials: Range<usize>,
    keep: usize,
    objective: &Objective,
    control: &Control,
    run: &(dyn Fn(usize) -> Result<Scored> + Sync),
    recombine: &(dyn Fn(usize, [&Scored; 2]) -> Result<Scored> + Sync),
) -> Result<Found> {
    if trials.len() == 1 {
        return multistart(trials, keep, objective, control, run);
    }
    let middle = trials.start + trials.len() / 2;
    let half = |range| recombined(range, keep, objective, control, run, recombine);
    let (first, second) = rayon::join(|| half(trials.start..middle), || half(middle..trials.end));
    let (first, second) = (first?, second?);
    let (scores, mut kept) = ([first.scores, second.scores].concat(), first.kept);
    kept.extend(second.kept);
    let a = Scored { hierarchy: first.hierarchy, score: first.score };
    let b = Scored { hierarchy: second.hierarchy, score: second.score };
    let (better, other) = if b.beats(&a, objective) { (b, a) } else { (a, b) };
    let child = recombine(middle, [&better, &other])?;
    let Scored { hierarchy, score } = if child.beats(&better, objective) { child } else { better };
    let mut found = Found { hierarchy, score, scores, kept };
    let best = objective.best(&found.scores).unwrap_or(0);
    found.scores[best] = score;
    if let Some(kept) = found.kept.get_mut(best) {
        kept.clone_from(&found.hierarchy);
    }
    Ok(found)
}
