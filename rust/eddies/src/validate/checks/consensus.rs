//! What the trials of a search agree on.

use crate::control::Control;
use crate::data::{check_count, count};
use crate::error::{Result, require};
use crate::rows::Rows;
use crate::sparse::{Accumulator, NONE, entry};

/// How firmly the trials of a search keep the modules of its result.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Consensus {
    /// By state: the share of trials that put it in its module's counterpart.
    pub firmness: Vec<f64>,
    /// By module: the share of trials in which no other module has the same counterpart.
    pub distinct: Vec<f64>,
}

/// Compares a partition with those of some trials. Each gives a module for each state.
///
/// In each trial, a module's *counterpart* is the trial's module that holds most of its states.
/// This measures the noise of the search alone, where the bootstrap resamples the data.
///
/// ```
/// use eddies::{Control, Hierarchy, Network, NetworkWalk, Search};
///
/// let control = Control::new();
/// let links = [(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 5), (5, 3)].map(|(u, v)| (u, v, 1.0));
/// let flow = Network::undirected(links)?.flow(&NetworkWalk::default(), &control)?;
/// let found = Search::default().keep(10).run(&flow, &control)?;
///
/// let trials = found.kept.iter().map(Hierarchy::modules);
/// let agreed = eddies::validate::consensus(found.hierarchy.modules(), trials, &control)?;
/// assert_eq!(agreed.firmness, [1.0; 6]);
/// # Ok::<(), eddies::Error>(())
/// ```
pub fn consensus(
    modules: &[u32],
    trials: impl IntoIterator<Item = impl AsRef<[u32]>>,
    control: &Control,
) -> Result<Consensus> {
    check_count(count(modules), "modules")?;
    let (members, states) = (members(modules), modules.len());
    let (mut firmness, mut distinct) = (vec![0.0; states], vec![0.0; members.len()]);
    let mut seen = 0;
    for trial in trials {
        control.check()?;
        let (trial, own) = (trial.as_ref(), trial.as_ref().len());
        require!(own == states, "trial {seen} has {own} states, but the partition has {states}");
        check_count(count(trial), "modules")?;
        let counterparts = Counterparts::new(&members, trial, count(trial));
        for ((stayed, &module), &found) in firmness.iter_mut().zip(modules).zip(trial) {
            *stayed += f64::from(found == counterparts.of[module as usize]);
        }
        for (module, apart) in distinct.iter_mut().enumerate() {
            *apart += f64::from(!counterparts.is_shared(module));
        }
        seen += 1;
    }
    require!(seen > 1, "consensus needs a search with two trials or more; this one has {seen}");
    firmness.iter_mut().chain(&mut distinct).for_each(|sum| *sum /= f64::from(seen));
    Ok(Consensus { firmness, distinct })
}

/// The states of each module.
pub(super) fn members(modules: &[u32]) -> Rows<u32> {
    Rows::group(count(modules), modules.iter().copied().zip(0..))
}

/// The modules of another partition that stand for each of ours.
pub(super) struct Counterparts {
    /// By module: the other's module with most of its states. Of equals it is the first, and
    /// [`NONE`] if the other has none of them.
    pub of: Vec<u32>,
    /// By module of the other: how many of ours it stands for.
    claims: Vec<u32>,
}

impl Counterparts {
    /// `other` has [`NONE`] for the states that it lacks.
    pub fn new(members: &Rows<u32>, other: &[u32], num_modules: usize) -> Self {
        let (mut shared, mut claims) = (Accumulator::new(num_modules), vec![0; num_modules]);
        let counterpart = |states: &[u32]| {
            let found = states.iter().map(|&state| other[state as usize]);
            shared.extend(found.filter(|&module| module != NONE).map(|module| entry(module, 1.0)));
            let mut best = entry(NONE, 0.0);
            shared.drain(|it| {
                if (it.value, best.index) > (best.value, it.index) {
                    best = it;
                }
            });
            if let Some(claims) = claims.get_mut(best.index as usize) {
                *claims += 1;
            }
            best.index
        };
        Self { of: members.iter().map(counterpart).collect(), claims }
    }

    /// Whether a module's counterpart is also another's.
    pub fn is_shared(&self, module: usize) -> bool {
        self.claims.get(self.of[module] as usize).is_some_and(|&claims| claims > 1)
    }
}
