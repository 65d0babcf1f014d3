//! Flows on bipartite networks.

use super::rates::{positive, shares};
use super::variable_time::DEFAULT_DAMPING;
use super::{Flow, NetworkWalk, Sides, States};
use crate::control::Control;
use crate::data::BipartiteNetwork;
use crate::error::Result;
use crate::options::{choices, options};

/// Which visits of a bipartite network the map equation describes.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Coded {
    /// Visits to both sides.
    #[default]
    Both,
    /// Visits to left nodes. Their rates and all link flows are doubled.
    Left,
}

choices!(Coded { "both" => Both, "left" => Left, });

/// How to walk a [`BipartiteNetwork`].
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct BipartiteWalk {
    coded: Coded,
    regularization: f64,
    variable_markov_time: bool,
    damping: f64,
    weight_threshold: f64,
}

impl Default for BipartiteWalk {
    fn default() -> Self {
        Self {
            coded: Coded::Both,
            regularization: 0.0,
            variable_markov_time: false,
            damping: DEFAULT_DAMPING,
            weight_threshold: 0.0,
        }
    }
}

options! {
    BipartiteWalk {
        /// Whose visits are described.
        coded: Coded,
        /// The strength of a Bayesian prior on missing links. It is 0 by default, and 1 is usual.
        regularization: f64,
        /// Whether the walker is faster in sparse regions.
        variable_markov_time: bool,
        /// From 0 to 1, the default: the more, the less variable Markov times differ.
        damping: f64,
        /// Links that weigh less than this, as given, are left out.
        weight_threshold: f64,
    }
}

impl BipartiteNetwork {
    /// The flow of a random walk from side to side.
    pub fn flow(&self, coded: Coded, control: &Control) -> Result<Flow> {
        self.flow_with(&BipartiteWalk::default().coded(coded), control)
    }

    /// [`flow`](Self::flow) with all of the options.
    pub fn flow_with(&self, options: &BipartiteWalk, control: &Control) -> Result<Flow> {
        let walk = NetworkWalk::default()
            .regularization(options.regularization)
            .variable_markov_time(options.variable_markov_time)
            .damping(options.damping)
            .weight_threshold(options.weight_threshold);
        let sides = match options.coded {
            Coded::Both => Sides::BothCoded(self.num_left),
            Coded::Left => Sides::LeftCoded(self.num_left),
        };
        self.network.flow_on(States::one_per_node(self.network.num_nodes, sides), &walk, control)
    }
}

impl Flow {
    /// Moves the visits of an undirected walk to the left side, and doubles its link flows.
    pub(super) fn code_left_only(&mut self, left: usize) -> Result<()> {
        if self.rates.jump.is_some() {
            self.stationary.get_or_init(|| self.rates.clone());
        }
        let rates = &mut self.rates;
        rates.visits[left..].fill(0.0);
        rates.sources.iter_mut().for_each(|rate| *rate *= 2.0);
        let Some(jump) = &mut rates.jump else {
            rates.visits.iter_mut().for_each(|rate| *rate *= 2.0);
            return Ok(());
        };
        // As in Infomap, a left node also takes the flow along its links, both ways.
        rates.visits[..left]
            .iter_mut()
            .zip(&rates.sources)
            .for_each(|(visit, both)| *visit += both);
        rates.visits = shares(std::mem::take(&mut rates.visits))?;
        jump.leave.retain(|pin| (pin.index as usize) < left);
        let mut land = vec![0.0; left];
        jump.land
            .iter()
            .filter(|pin| (pin.index as usize) < left)
            .for_each(|pin| land[pin.index as usize] = pin.value);
        jump.land = positive(shares(land)?);
        Ok(())
    }
}
