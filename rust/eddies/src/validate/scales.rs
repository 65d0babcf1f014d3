//! The candidates of one sweep over Markov times.

use rayon::prelude::*;

use super::anchors::Anchors;
use super::candidates::{Candidate, Family, Sweep};
use super::folds::{Fold, Split};
use super::predict::Prediction;
use super::preference::Prices;
use super::tuning::{
    COARSER_WHILE, FINER_WHILE, MANY_ENDS, MAX_DOUBLINGS, MAX_HALVINGS, SPECK_SIZE,
};
use crate::control::Control;
use crate::error::Result;
use crate::search::Effort;

/// The steps of progress in a sweep.
pub const STEPS: u64 = 8;

/// By rising time.
pub fn swept(split: &Split, sweep: Sweep, seed: u64, control: &Control) -> Result<Vec<Candidate>> {
    let (mut steps, mut anchors) = (0..STEPS, Anchors::new(sweep.family, seed));
    let within = &control.for_part();
    let found = over_scales(split.searched_sites, sweep.family, |time, effort| {
        control.advance(steps.next().map_or(0, |_| 1));
        candidate(split, sweep, &mut anchors, time, effort, within)
    });
    control.advance(steps.count() as u64);
    found
}

fn candidate(
    split: &Split,
    sweep: Sweep,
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
    Ok(Candidate::of(sweep, [markov_time, gain, error, modules, entropy, mean(|it| it.overlap)]))
}

/// Halves and doubles the Markov time from 1 until the gain falls off or the modules turn trivial,
/// and then tries the times halfway to the winner's neighbours. The same is done around the
/// candidate that would win if its modules lasted, since they may last for less than a doubling.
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
        let could_win = Prices::new(&found).is_some_and(|prices| prices.could_win(last));
        if !(could_win || holds(&found, last, COARSER_WHILE)) || last.entropy == 0.0 {
            break;
        }
        found.push(at_time(2.0 * last.markov_time)?);
    }
    if let Some((winner, prices)) = Candidate::choose(&found).zip(Prices::new(&found)) {
        let finer = prices.best_by(Prices::lasting_value).markov_time;
        let mut times = [found[winner].markov_time, finer].map(|it| [0.7 * it, 1.4 * it]).concat();
        times.sort_by(f64::total_cmp);
        times.dedup();
        for time in times {
            found.insert(found.partition_point(|it| it.markov_time < time), at_time(time)?);
        }
    }
    let clear = |it: &Candidate| it.is_significant() && !it.is_faint();
    let again = match family {
        Family::Stability => Some(found.partition_point(|it| it.markov_time < 1.0)),
        Family::MapEquation => Candidate::choose(&found),
    };
    if let Some(at) = again.filter(|_| !found.iter().any(clear)) {
        found[at] = search(found[at].markov_time, Effort::Standard)?;
    }
    Ok(found)
}
