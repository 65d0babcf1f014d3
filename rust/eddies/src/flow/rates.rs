//! How often a walker takes each step: power iteration and teleportation.

use std::sync::OnceLock;

use super::iteration::{Chain, Convergence};
use super::locality::{Order, local_order};
use super::matrix::Matrix;
use super::stepper::Stepper;
use super::steps::Steps;
use crate::control::Control;
use crate::error::{Result, require};
use crate::sparse::{Entry, entry};
use crate::tuning::{CACHED_UNITS, MAX_ITERATIONS};

const MAX_STRENGTH: f64 = 1e12;

/// Recorded teleportation, or a prior network: one more relay, from `leave` to `land`.
#[derive(Debug, Clone)]
pub(crate) struct Jump {
    pub leave: Vec<Entry>,
    pub land: Vec<Entry>,
    /// By state: the chance of the jump to itself, which the relay holds but no walker takes.
    /// Empty if walkers do.
    pub returns: Vec<f64>,
}

/// Turns a walk `T` into link flows: `sources[i] T[i][j]`, plus the jump.
#[derive(Debug, Clone)]
pub(crate) struct Rates {
    pub sources: Vec<f64>,
    pub jump: Option<Jump>,
    pub visits: Vec<f64>,
    pub convergence: Convergence,
}

impl Rates {
    /// The same flows, scaled so that the visits sum to 1.
    pub fn normalised(mut self) -> Self {
        let sum: f64 = self.visits.iter().sum();
        self.visits.iter_mut().chain(&mut self.sources).for_each(|rate| *rate /= sum);
        self.jump.iter_mut().flat_map(|jump| &mut jump.leave).for_each(|pin| pin.value /= sum);
        self
    }
}

/// A walk whose rows sum to 1 or 0, and the out-weight of each state.
#[derive(Debug, Clone)]
pub(crate) struct Walk {
    pub steps: Steps,
    pub strengths: Vec<f64>,
    /// Whether each state has a step to take.
    pub moves: Vec<bool>,
    /// How much data there is, for the entropy correction. If unset, the links tell.
    pub observed: OnceLock<f64>,
    order: OnceLock<Order>,
}

impl Walk {
    /// The walk along link weights.
    pub fn along(mut weights: Matrix) -> Self {
        let strengths = weights.normalise();
        Self::new(weights.into(), strengths)
    }

    pub fn new(steps: Steps, strengths: Vec<f64>) -> Self {
        let moves = strengths.iter().map(|&sum| sum > 0.0).collect();
        Self { steps, moves, strengths, observed: OnceLock::new(), order: OnceLock::new() }
    }

    /// The walk along the rows of `matrix`, each taken times a factor.
    pub fn scaled(matrix: Matrix, factors: &[f64]) -> Self {
        let mut walk = Self::along(matrix);
        walk.strengths.iter_mut().zip(factors).for_each(|(strength, factor)| *strength *= factor);
        walk
    }

    /// An order that keeps neighbours close. It is found once.
    pub fn order(&self, control: &Control) -> Result<&Order> {
        if let Some(order) = self.order.get() {
            return Ok(order);
        }
        let order = local_order(&self.steps, control)?;
        Ok(self.order.get_or_init(|| order))
    }

    pub fn in_weights(&self) -> Vec<f64> {
        Stepper::new(&self.steps).after(&self.strengths)
    }

    /// The rates of a walk whose weights are the same both ways.
    pub fn reversible(&self) -> Result<Rates> {
        balanced(self.strengths.clone())
    }

    /// The rates if the weights themselves are the flow.
    pub fn raw(&self) -> Result<Rates> {
        Ok(Rates { visits: shares(self.in_weights())?, ..self.reversible()? })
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
        let chain = teleporting(shares(targets)?, teleportation, hops);
        let (mut rates, convergence) =
            self.settle(&stepper, &chain, chain.targets.clone(), control)?;
        rates.iter_mut().zip(&self.moves).for_each(|(rate, &moves)| *rate *= f64::from(moves));
        require!(
            rates.iter().any(|&rate| rate > 0.0) || !self.moves.contains(&true),
            "nothing carries flow: teleportation lands only on nodes that have no step to take"
        );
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
        let (stepper, chain) =
            (Stepper::new(&self.steps), teleporting(shares(targets)?, teleportation, 1));
        let (visits, convergence) =
            self.settle(&stepper, &chain, chain.targets.clone(), control)?;
        let follows =
            |(&visit, &moves): (&f64, &bool)| visit * (1.0 - teleportation) * f64::from(moves);
        let sources: Vec<f64> = visits.iter().zip(&self.moves).map(follows).collect();
        let leave = positive(visits.iter().zip(&sources).map(|(visit, source)| visit - source));
        let jump = Some(Jump { leave, land: positive(chain.targets), returns: Vec::new() });
        Ok(Rates { sources, jump, visits, convergence })
    }

    /// The stationary rates of a chain of these steps.
    ///
    /// Many walks start settled. A large one that does not is worth putting in order first.
    pub(super) fn settle(
        &self,
        stepper: &Stepper,
        chain: &Chain,
        start: Vec<f64>,
        control: &Control,
    ) -> Result<(Vec<f64>, Convergence)> {
        let large = start.len() > CACHED_UNITS;
        let (mut rates, convergence) =
            chain.settle(stepper, start, if large { 1 } else { MAX_ITERATIONS }, control)?;
        if !large || convergence.converged() {
            return Ok((rates, convergence));
        }
        let order = self.order(control)?;
        let (steps, chain) = (order.renumbered(&self.steps), chain.renumbered(order));
        let (settled, convergence) =
            chain.settle(&Stepper::new(&steps), order.arranged(&rates), MAX_ITERATIONS, control)?;
        order.states.iter().zip(settled).for_each(|(&state, rate)| rates[state as usize] = rate);
        Ok((rates, convergence))
    }
}

fn teleporting(targets: Vec<f64>, teleportation: f64, hops: usize) -> Chain {
    Chain { hops, follows: vec![1.0 - teleportation; targets.len()], targets, returns: Vec::new() }
}

/// The rates of a walk that is stationary in proportion to these weights, without jumps.
pub(super) fn balanced(weights: Vec<f64>) -> Result<Rates> {
    let visits = shares(weights)?;
    Ok(Rates { sources: visits.clone(), jump: None, visits, convergence: Convergence::default() })
}

pub(super) fn positive(values: impl IntoIterator<Item = f64>) -> Vec<Entry> {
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

/// The strength of a prior or of a term.
pub(crate) fn check_strength(name: &str, value: f64) -> Result<()> {
    require!(
        (0.0..=MAX_STRENGTH).contains(&value),
        "{name} must be from 0 to {MAX_STRENGTH:e}, not {value}"
    );
    Ok(())
}
