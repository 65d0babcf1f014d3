//! What a partition is judged by: the map equation or Markov stability.

mod diffusion;
mod kernel;
mod log;
mod score;
mod terms;

pub(crate) use diffusion::{Diffusion, LANES, Lanes};
use kernel::Kernel;
pub(crate) use log::{plogp, quick_plogp};
pub use score::ModuleFlows;
pub(crate) use score::Scorer;
pub(crate) use terms::{MapTerms, Pair, Rate, StabilityTerms, Terms, Totals, TwoCodebookTerms};

use crate::error::{Result, require};
use crate::flow::{Flow, Sides, check_share, setters};

const MAX_MARKOV_TIME: f64 = 1e12;

/// The score of a partition, with its settings.
///
/// ```
/// use eddies::{Control, Hierarchy, Network, NetworkWalk, Objective};
///
/// let control = Control::new();
/// let pairs = Network::undirected([(0, 1, 1.0), (2, 3, 1.0)])?;
/// let flow = pairs.flow(&NetworkWalk::default(), &control)?;
/// let modules = Hierarchy::flat(vec![0, 0, 1, 1])?;
/// assert_eq!(flow.score(&Objective::map_equation(), &modules, &control)?, 1.0);
/// let stability = flow.score(&Objective::stability().markov_time(2.0), &modules, &control)?;
/// assert!((stability - 0.5).abs() < 1e-12);
/// # Ok::<(), eddies::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Objective {
    pub(crate) stability: bool,
    /// Whether the walk runs for the Markov time, where otherwise one step is scaled by it.
    pub(crate) continuous: bool,
    pub(crate) markov_time: f64,
    type_information: f64,
}

impl Default for Objective {
    fn default() -> Self {
        Self::map_equation()
    }
}

impl Objective {
    /// The codelength in bits. Lower is better.
    pub fn map_equation() -> Self {
        Self { stability: false, continuous: false, markov_time: 1.0, type_information: 0.0 }
    }

    /// The codelength of the walk in continuous time.
    pub fn continuous_map_equation() -> Self {
        Self { continuous: true, ..Self::map_equation() }
    }

    /// Markov stability with the exact matrix exponential. Higher is better.
    /// A hierarchy has the stability of the modules that its states are directly in.
    pub fn stability() -> Self {
        Self { stability: true, ..Self::continuous_map_equation() }
    }

    /// Stability to first order in the Markov time. At time 1 it is modularity.
    pub fn linearized_stability() -> Self {
        Self { stability: true, ..Self::map_equation() }
    }

    setters! {
        /// The scale, 1 by default. A longer time gives larger modules.
        markov_time: f64,
        /// From 0 to 1 bit: how well the map equation remembers the side of a bipartite network.
        type_information: f64,
    }

    pub(crate) fn is_better(&self, score: f64, than: f64) -> bool {
        if self.stability { score > than } else { score < than }
    }

    fn check(&self, flow: &Flow) -> Result<()> {
        let &Self { markov_time, type_information, .. } = self;
        require!(
            markov_time > 0.0 && markov_time <= MAX_MARKOV_TIME,
            "markov_time must be above 0 and at most {MAX_MARKOV_TIME:e}, not {markov_time}"
        );
        check_share("type_information", type_information)?;
        if type_information > 0.0 {
            require!(
                matches!(flow.states.sides, Sides::BothCoded(_)),
                "type_information needs the flow of an undirected bipartite network with both \
                 sides coded"
            );
            require!(
                !self.stability && !self.continuous,
                "type_information applies to the map equation in discrete time only"
            );
        }
        Ok(())
    }

    /// The rate, from 0 to 1/2, at which a code forgets the side. `None` if there is one codebook.
    fn flipping_rate(&self) -> Option<f64> {
        (self.type_information > 0.0).then(|| {
            let (mut low, mut high) = (0.0, 0.5);
            for _ in 0..80 {
                let rate = (low + high) / 2.0;
                let information = 1.0 + plogp(rate) + plogp(1.0 - rate);
                *(if information > self.type_information { &mut low } else { &mut high }) = rate;
            }
            low
        })
    }
}
