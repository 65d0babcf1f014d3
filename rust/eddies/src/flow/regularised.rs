//! Bayesian regularisation (Smiljanić, Blöcker, Edler and Rosvall 2021): a walk on the data plus
//! a complete prior network, which is one relay.

use super::degrees::Degrees;
use super::iteration::Chain;
use super::rates::{Jump, Rates, Walk, positive, shares};
use super::stepper::Stepper;
use super::{DEFAULT_TELEPORTATION, TeleportTo, check_strength};
use crate::control::Control;
use crate::data::count;
use crate::error::{Result, require};

pub(super) struct Prior<'a> {
    pub strength: f64,
    /// The physical node of each state that the prior joins. Those states come first.
    pub nodes: &'a [u32],
    pub degrees: &'a Degrees,
    pub self_links: bool,
}

/// The prior takes the place of teleportation.
pub(super) fn check_prior(strength: f64, teleportation: f64, to: TeleportTo) -> Result<()> {
    check_strength("regularization", strength)?;
    require!(
        strength == 0.0 || (teleportation == DEFAULT_TELEPORTATION && to == TeleportTo::Links),
        "regularization jumps along its prior in place of teleportation, so teleportation and \
         teleport_to would have no effect"
    );
    Ok(())
}

impl Prior<'_> {
    /// The weight of a prior link between average states, in average links.
    fn density(&self) -> f64 {
        let mut has_state = vec![false; count(self.nodes)];
        self.nodes.iter().for_each(|&node| has_state[node as usize] = true);
        let nodes = has_state.iter().filter(|&&has| has).count() as f64;
        let others = if nodes < self.nodes.len() as f64 {
            nodes * nodes * nodes
        } else {
            (nodes - f64::from(!self.self_links)).max(1.0)
        };
        self.strength * libm::log(nodes) / others
    }
}

/// Each state's mean link weight. A state without links gets the least of the others'.
fn mean_weights(strengths: &[f64], degrees: &[f64]) -> Vec<f64> {
    let mean = |(&sum, &links): (&f64, &f64)| (sum > 0.0 && links > 0.0).then(|| sum / links);
    let means = strengths.iter().zip(degrees).map(mean);
    let least = means.clone().flatten().reduce(f64::min).unwrap_or(0.0);
    means.map(|mean| mean.unwrap_or(least)).collect()
}

impl Walk {
    /// The stationary rates of the walk that either takes `hops` steps or jumps along the prior.
    /// The visits of the states that the prior joins sum to 1.
    pub(super) fn regularised(
        &self,
        prior: &Prior,
        hops: usize,
        control: &Control,
    ) -> Result<Rates> {
        let (states, joined) = (self.strengths.len(), prior.nodes.len());
        let strengths = &self.strengths[..joined];
        let sending = mean_weights(strengths, &prior.degrees.out);
        let receiving = mean_weights(&self.in_weights()[..joined], &prior.degrees.into);
        let mean = strengths.iter().sum::<f64>() / prior.degrees.out.iter().sum::<f64>();
        let scale = prior.density() * receiving.iter().sum::<f64>() / mean;
        let mut targets = shares(receiving)?;

        let (mut follows, mut jumps, mut totals) = (Vec::new(), Vec::new(), Vec::new());
        for ((&own, sending), target) in strengths.iter().zip(sending).zip(&targets) {
            let added = scale * sending;
            let total = own + added * if prior.self_links { 1.0 } else { 1.0 - target };
            follows.push(if total > 0.0 { own / total } else { 0.0 });
            jumps.push(if total > 0.0 { added / total } else { 1.0 });
            totals.push(total);
        }
        let returns = jumps.iter().zip(&targets).map(|(jump, target)| jump * target);
        let returns = if prior.self_links { Vec::new() } else { returns.collect() };
        [&mut follows, &mut targets, &mut totals]
            .into_iter()
            .for_each(|values| values.resize(states, 0.0));
        let (chain, stepper) =
            (Chain { hops, follows, targets, returns }, Stepper::new(&self.steps));
        // This start is the answer if the weights are the same both ways.
        let (mut visits, convergence) = self.settle(&stepper, &chain, shares(totals)?, control)?;

        let leave = positive(visits.iter().zip(jumps).map(|(visit, jump)| visit * jump));
        let mut sources: Vec<f64> = visits.iter().zip(&chain.follows).map(|(a, b)| a * b).collect();
        if hops > 1 {
            let passing = stepper.after(&sources);
            sources[joined..].copy_from_slice(&passing[joined..]);
            visits[joined..].copy_from_slice(&passing[joined..]);
        }
        let jump = Jump { leave, land: positive(chain.targets), returns: chain.returns };
        Ok(Rates { sources, jump: Some(jump), visits, convergence })
    }
}
