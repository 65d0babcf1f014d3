//! Searches at each value of a parameter, and marks the scales that can be trusted.
//!
//! ```
//! use eddies::scan::Scan;
//! use eddies::{Control, Hypergraph, HypergraphWalk, Search};
//!
//! let control = Control::new();
//! let groups = (0..6).map(|group| (5.0, Vec::from_iter((0..5).map(|u| (5 * group + u, 1.0)))));
//! let ties = (0..6).map(|group| (1.0, vec![(5 * group, 1.0), ((5 * group + 7) % 30, 1.0)]));
//! let ring = Hypergraph::weighted(groups.chain(ties))?;
//! let flow = ring.flow(&HypergraphWalk::default(), &control)?;
//!
//! let scan = Scan::new(Search::default().two_level(true));
//! let scanned = scan.markov_times(&flow, &[0.5, 1.0, 2.0], &control)?;
//! let scale = &scanned.robust_scales[0];
//! assert_eq!((scale.low, scale.high), (0.5, 2.0));
//! assert_eq!(scanned.points[scale.best].hierarchy.num_modules(), 6);
//! # Ok::<(), eddies::Error>(())
//! ```

mod plateaus;

use std::borrow::Borrow;

#[doc(hidden)]
pub use self::plateaus::{Curve, Winner, steadiest};
use crate::control::Control;
use crate::error::{Result, require};
use crate::flow::Flow;
use crate::hierarchy::Hierarchy;
use crate::measure::Measures;
use crate::objective::Objective;
use crate::search::{Kept, Search};

/// Another value's winner must be better by more than this to be taken.
const ROUNDING: f64 = 1e-12;

/// A search to repeat at each value of a parameter.
///
/// Each value's winner is scored at all the other values, and each value keeps the best.
/// [`Control::progress`] counts the trials at the given values.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Scan {
    search: Search,
}

/// The outcome of a scan.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Scanned {
    /// One for each value, in the order given.
    pub points: Vec<Point>,
    /// The plateaus, by rising value. They take two trials or more, and one large module or
    /// near-singletons never count.
    pub robust_scales: Vec<Scale>,
}

/// The best modules at one value.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Point {
    /// The value of the parameter.
    pub value: f64,
    /// The modules.
    pub hierarchy: Hierarchy,
    /// Their codelength or stability.
    pub score: f64,
    /// The value whose search found them.
    pub found_at: f64,
    /// The mean NMI between the leaf modules of this value's trials, or NaN for one trial.
    pub agreement: f64,
    /// The same [beyond chance](Measures::beyond_chance). Robust scales are tested by this.
    pub adjusted_agreement: f64,
}

/// A range of values over which the trials and the neighbouring values agree.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Scale {
    /// The lowest value of the range.
    pub low: f64,
    /// The highest value of the range.
    pub high: f64,
    /// The position of the point within it whose trials agree best.
    pub best: usize,
}

impl Scan {
    /// Each value gets this search.
    pub fn new(search: Search) -> Self {
        Self { search }
    }

    /// Scans the Markov time of the search's objective. Where modules collapse from one time to the
    /// next, it also searches between them, for a plateau that is narrower than their spacing.
    pub fn markov_times(&self, flow: &Flow, times: &[f64], control: &Control) -> Result<Scanned> {
        self.scan(
            times,
            true,
            |time| Ok((flow, self.search.optimised().markov_time(time))),
            control,
        )
    }

    /// Scans any parameter. `setting` gives the flow and the objective at a value, and is called
    /// twice for each, so that only one flow is held at a time. All must have the same states.
    ///
    /// ```
    /// use eddies::scan::Scan;
    /// use eddies::{Control, Hypergraph, HypergraphWalk, Objective};
    ///
    /// let (control, data) = (Control::new(), Hypergraph::new([vec![0, 1, 2], vec![2, 3]])?);
    /// let flow = |bias: f64| data.flow(&HypergraphWalk::default().size_bias(bias), &control);
    /// let setting = |bias| Ok((flow(bias)?, Objective::map_equation()));
    /// assert_eq!(Scan::default().values(&[-1.0, 0.0], setting, &control)?.points.len(), 2);
    /// # Ok::<(), eddies::Error>(())
    /// ```
    pub fn values<F: Borrow<Flow>>(
        &self,
        values: &[f64],
        setting: impl Fn(f64) -> Result<(F, Objective)> + Sync,
        control: &Control,
    ) -> Result<Scanned> {
        self.scan(values, false, setting, control)
    }

    fn scan<F: Borrow<Flow>>(
        &self,
        values: &[f64],
        are_times: bool,
        setting: impl Fn(f64) -> Result<(F, Objective)> + Sync,
        control: &Control,
    ) -> Result<Scanned> {
        require!(!values.is_empty(), "there is nothing to scan: give one value or more");
        for (position, value) in values.iter().enumerate() {
            require!(value.is_finite(), "a scan cannot take the value {value}");
            require!(!values[..position].contains(value), "the scan lists {value} more than once");
        }
        let search_at = |value: f64, control: &Control| {
            let (flow, objective) = setting(value)?;
            self.point(flow.borrow(), objective, value, control)
        };
        let points = values.iter().map(|&value| search_at(value, control));
        let mut points = points.collect::<Result<Vec<_>>>()?;

        // Equal winners are scored once, under the first value that found them.
        let (mut winners, mut origins) = (Vec::new(), Vec::new());
        for point in &points {
            if !winners.contains(&point.hierarchy) {
                winners.push(point.hierarchy.clone());
                origins.push(point.value);
            }
        }
        let mut first = None;
        for point in &mut points {
            let (flow, objective) = setting(point.value)?;
            let (flow, own) = (flow.borrow(), point.score);
            if let Some((winner, score, best)) = better(flow, &objective, own, &winners, control)? {
                (point.found_at, point.score, point.hierarchy) = (origins[winner], score, best);
            }
            let measures = Measures::of(flow);
            point.adjusted_agreement =
                measures.beyond_chance(point.agreement, point.hierarchy.modules())?;
            first.get_or_insert((measures, objective));
        }
        let Some((measures, objective)) = first else { unreachable!("there is a value") };

        let given = |position: usize| control.check().map(|()| points[position].winner());
        let between = |time| control.install(|| Ok(search_at(time, &control.for_part())?.winner()));
        let curve = Curve { measures, objective, values, given: &given };
        let scale = |plateau: Vec<usize>| {
            let agreements = Vec::from_iter(plateau.iter().map(|&it| points[it].agreement));
            let [low, high] = [0, plateau.len() - 1].map(|end| values[plateau[end]]);
            Scale { low, high, best: plateau[steadiest(&agreements)] }
        };
        let plateaus = curve.plateaus(if are_times { Some(&between) } else { None })?;
        Ok(Scanned { robust_scales: plateaus.into_iter().map(scale).collect(), points })
    }

    fn point(
        &self,
        flow: &Flow,
        objective: Objective,
        value: f64,
        control: &Control,
    ) -> Result<Point> {
        let search =
            self.search.clone().objective(objective).kept(Kept::Cheap).comparing_trials(flow);
        let found = search.run(flow, control)?;
        let trials = Vec::from_iter(found.kept.iter().map(Hierarchy::modules));
        let agreement = Measures::of(flow).agreement(&trials, control)?;
        let (hierarchy, score, found_at) = (found.hierarchy, found.score, value);
        Ok(Point { value, hierarchy, score, found_at, agreement, adjusted_agreement: f64::NAN })
    }
}

impl Point {
    fn winner(&self) -> Winner {
        let modules = self.hierarchy.module_of.clone();
        Winner { modules, score: self.score, agreement: self.agreement }
    }
}

/// The best of some winners on a flow, if it beats a score: its position, score and canonical form.
#[doc(hidden)]
pub fn better(
    flow: &Flow,
    objective: &Objective,
    score: f64,
    winners: &[Hierarchy],
    control: &Control,
) -> Result<Option<(usize, f64, Hierarchy)>> {
    let (mut best, mut position) = (score, None);
    for (winner, rival) in flow.scores(objective, winners, control)?.into_iter().enumerate() {
        if (rival - best).abs() > ROUNDING && objective.best(&[best, rival]) == Some(1) {
            (best, position) = (rival, Some(winner));
        }
    }
    position.map(|winner| Ok((winner, best, flow.canonical(&winners[winner])?))).transpose()
}
