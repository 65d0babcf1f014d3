//! How often a walker takes each step: power iteration and teleportation.

use std::sync::OnceLock;

use super::locality::{Order, local_order};
use super::matrix::Matrix;
use super::stepper::Stepper;
use crate::control::Control;
use crate::error::{Result, require};
use crate::sparse::{Entry, entry};
use crate::tuning::{DAMP_BELOW, MAX_ITERATIONS, ORDERED_ITERATION, RATE_TOLERANCE};

/// How power iteration ended.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub struct Convergence {
    /// The iterations taken: 0 where the rates follow from the weights.
    pub iterations: usize,
    /// The summed change of the rates in the last iteration.
    pub residual: f64,
}

impl Convergence {
    /// Whether the rates settled. If not, more teleportation helps.
    pub fn converged(&self) -> bool {
        self.residual < RATE_TOLERANCE
    }
}

/// Recorded teleportation: one more relay, from `leave` to `land`.
#[derive(Debug, Clone)]
pub(crate) struct Jump {
    pub leave: Vec<Entry>,
    pub land: Vec<Entry>,
}

/// Turns a walk `T` into link flows: `sources[i] T[i][j]`, plus the jump.
#[derive(Debug, Clone)]
pub(crate) struct Rates {
    pub sources: Vec<f64>,
    pub jump: Option<Jump>,
    pub visits: Vec<f64>,
    pub convergence: Convergence,
}

/// A walk whose rows sum to 1 or 0, and the out-weight of each state.
#[derive(Debug, Clone)]
pub(crate) struct Walk {
    pub steps: Matrix,
    pub strengths: Vec<f64>,
    /// Whether each state has a step to take.
    pub moves: Vec<bool>,
    order: OnceLock<Order>,
}

impl Walk {
    /// The walk along link weights.
    pub fn along(mut weights: Matrix) -> Self {
        let strengths = weights.normalise();
        let moves = strengths.iter().map(|&sum| sum > 0.0).collect();
        Self { steps: weights, moves, strengths, order: OnceLock::new() }
    }

    /// The walk along the rows of `matrix`, each taken times a factor.
    pub fn scaled(matrix: Matrix, factors: &[f64]) -> Self {
        let mut walk = Self::along(matrix);
        walk.strengths.iter_mut().zip(factors).for_each(|(strength, factor)| *strength *= factor);
        walk
    }

    /// An order that keeps neighbours close. It is found once.
    pub fn order(&self, symmetric: bool, control: &Control) -> Result<&Order> {
        if let Some(order) = self.order.get() {
            return Ok(order);
        }
        let order = local_order(&self.steps, symmetric, control)?;
        Ok(self.order.get_or_init(|| order))
    }

    pub fn in_weights(&self) -> Vec<f64> {
        Stepper::new(&self.steps).after(&self.strengths)
    }

    /// The rates of a walk whose weights are the same both ways.
    pub fn reversible(&self) -> Result<Rates> {
        let visits = shares(self.strengths.clone())?;
        Ok(Rates {
            sources: visits.clone(),
            jump: None,
            visits,
            convergence: Convergence::default(),
        })
    }

    /// Teleports in proportion to `targets` to find the rates, then records one iteration of
    /// `hops` plain steps. Each of these steps carries a total flow of 1.
    pub fn unrecorded(
        &self,
        targets: Vec<f64>,
        teleportation: f64,
        hops: usize,
        control: &Control,
    ) -> Result<Rates> {
        let stepper = Stepper::new(&self.steps);
        let (mut rates, convergence) =
            self.settle(&stepper, hops, &shares(targets)?, teleportation, control)?;
        rates.iter_mut().zip(&self.moves).for_each(|(rate, &moves)| *rate *= f64::from(moves));
        let mut sources = shares(rates)?;
        let mut visits = stepper.after(&sources);
        for _ in 1..hops {
            sources.iter_mut().zip(&visits).for_each(|(source, passing)| *source += passing);
            visits = stepper.after(&visits);
        }
        Ok(Rates { sources, jump: None, visits, convergence })
    }

    /// The stationary rates of the walk that teleports in proportion to `targets`.
    pub fn recorded(
        &self,
        targets: Vec<f64>,
        teleportation: f64,
        control: &Control,
    ) -> Result<Rates> {
        let (stepper, targets) = (Stepper::new(&self.steps), shares(targets)?);
        let (visits, convergence) = self.settle(&stepper, 1, &targets, teleportation, control)?;
        let follows =
            |(&visit, &moves): (&f64, &bool)| visit * (1.0 - teleportation) * f64::from(moves);
        let sources: Vec<f64> = visits.iter().zip(&self.moves).map(follows).collect();
        let leave = positive(visits.iter().zip(&sources).map(|(visit, source)| visit - source));
        let jump = Some(Jump { leave, land: positive(targets) });
        Ok(Rates { sources, jump, visits, convergence })
    }

    /// The rates of a walk that takes `hops` steps, then teleports in proportion to `targets`.
    ///
    /// Many walks start settled. A large one that does not is worth putting in order first.
    fn settle(
        &self,
        stepper: &Stepper,
        hops: usize,
        targets: &[f64],
        teleportation: f64,
        control: &Control,
    ) -> Result<(Vec<f64>, Convergence)> {
        let iterate = |stepper: &Stepper, targets: &[f64], most| {
            let step =
                |rates: &[f64]| (1..hops).fold(stepper.after(rates), |at, _| stepper.after(&at));
            settle(step, targets, teleportation, most, control)
        };
        let large = targets.len() > ORDERED_ITERATION;
        let (mut rates, convergence) =
            iterate(stepper, targets, if large { 1 } else { MAX_ITERATIONS })?;
        if !large || convergence.converged() {
            return Ok((rates, convergence));
        }
        let order = self.order(false, control)?;
        let targets: Vec<f64> = order.states.iter().map(|&state| targets[state as usize]).collect();
        let steps = order.renumbered(&self.steps);
        let (settled, convergence) = iterate(&Stepper::new(&steps), &targets, MAX_ITERATIONS)?;
        order.states.iter().zip(settled).for_each(|(&state, rate)| rates[state as usize] = rate);
        Ok((rates, convergence))
    }
}

fn positive(values: impl IntoIterator<Item = f64>) -> Vec<Entry> {
    (0..)
        .zip(values)
        .filter(|&(_, value)| value > 0.0)
        .map(|(at, value)| entry(at, value))
        .collect()
}

/// Scales weights to sum to 1.
pub(crate) fn shares(mut weights: Vec<f64>) -> Result<Vec<f64>> {
    let sum: f64 = weights.iter().sum();
    require!(
        sum > 0.0,
        "nothing carries flow: there is no link, or hyperedge of two or more members, with a \
         positive weight"
    );
    weights.iter_mut().for_each(|weight| *weight /= sum);
    Ok(weights)
}

pub(crate) fn check_share(name: &str, value: f64) -> Result<()> {
    require!((0.0..=1.0).contains(&value), "{name} must be from 0 to 1, not {value}");
    Ok(())
}

/// Solves `p = (1 - teleportation) step(p) + (the remaining mass) targets`.
fn settle(
    step: impl Fn(&[f64]) -> Vec<f64>,
    targets: &[f64],
    teleportation: f64,
    most: usize,
    control: &Control,
) -> Result<(Vec<f64>, Convergence)> {
    let pace = if teleportation < DAMP_BELOW { 0.5 } else { 1.0 };
    let mut rates = targets.to_vec();
    let mut convergence = Convergence { iterations: 0, residual: f64::INFINITY };
    while !convergence.converged() && convergence.iterations < most {
        control.check()?;
        let stepped = step(&rates);
        let remaining = (1.0 - (1.0 - teleportation) * careful_sum(&stepped)).max(0.0);
        convergence = Convergence { iterations: convergence.iterations + 1, residual: 0.0 };
        for ((rate, stepped), target) in rates.iter_mut().zip(stepped).zip(targets) {
            let next = (1.0 - teleportation) * stepped + remaining * target;
            convergence.residual += (next - *rate).abs();
            *rate = pace * next + (1.0 - pace) * *rate;
        }
    }
    Ok((rates, convergence))
}

/// Pairwise summation: a running sum of millions of rates would err by more than the tolerance.
fn careful_sum(values: &[f64]) -> f64 {
    if values.len() <= 64 {
        return values.iter().sum();
    }
    let (low, high) = values.split_at(values.len() / 2);
    careful_sum(low) + careful_sum(high)
}
