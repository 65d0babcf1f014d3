//! The objectives that users choose from, and the criterion behind each.

use super::barber::Barber;
use super::bipartite_map::BipartiteMap;
use super::criterion::Criterion;
use super::dynamics::Dynamics;
use super::extended_map::ExtendedMap;
use super::map::MapEquation;
use super::stability::Stability;
use crate::control::Control;
use crate::error::{Result, require};
use crate::flow::{Flow, check_share, check_strength};
use crate::options::{choices, options};

const MAX_MARKOV_TIME: f64 = 1e12;
const DEFAULT_METADATA_RATE: f64 = 1.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Family {
    Map,
    Stability,
}

choices!(Family { "map" => Map, "stability" => Stability, });

/// Each implementation of [`Criterion`].
pub(crate) enum AnyCriterion {
    Map(MapEquation),
    ExtendedMap(ExtendedMap),
    BipartiteMap(BipartiteMap),
    Stability(Stability),
    Barber(Barber),
}

/// Evaluates an expression with an objective's criterion for a flow. It is compiled for each one,
/// so that the move loop has no dispatch.
macro_rules! with_criterion {
    ($objective:expr, $flow:expr, |$criterion:ident| $body:expr) => {
        match $objective.criterion($flow)? {
            $crate::objective::AnyCriterion::Map($criterion) => $body,
            $crate::objective::AnyCriterion::ExtendedMap($criterion) => $body,
            $crate::objective::AnyCriterion::BipartiteMap($criterion) => $body,
            $crate::objective::AnyCriterion::Stability($criterion) => $body,
            $crate::objective::AnyCriterion::Barber($criterion) => $body,
        }
    };
}
pub(crate) use with_criterion;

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
    family: Family,
    /// Whether the walk runs for the Markov time, where otherwise one step is scaled by it.
    continuous: bool,
    markov_time: f64,
    type_information: f64,
    metadata_rate: f64,
    entropy_correction: f64,
    resolution: f64,
    barber: bool,
}

impl Default for Objective {
    fn default() -> Self {
        Self::map_equation()
    }
}

impl Objective {
    /// The codelength in bits. Lower is better.
    pub fn map_equation() -> Self {
        Self {
            family: Family::Map,
            continuous: false,
            markov_time: 1.0,
            type_information: 0.0,
            metadata_rate: DEFAULT_METADATA_RATE,
            entropy_correction: 0.0,
            resolution: 1.0,
            barber: false,
        }
    }

    /// The codelength of the walk in continuous time.
    pub fn continuous_map_equation() -> Self {
        Self { continuous: true, ..Self::map_equation() }
    }

    /// Markov stability with the exact matrix exponential. Higher is better.
    /// A hierarchy has the stability of the modules that its states are directly in.
    pub fn stability() -> Self {
        Self { family: Family::Stability, ..Self::continuous_map_equation() }
    }

    /// Stability to first order in the Markov time. At time 1, on an undirected network without
    /// self-links, it is Newman's modularity.
    pub fn linearized_stability() -> Self {
        Self { family: Family::Stability, ..Self::map_equation() }
    }

    /// The position of the best of some scores; of equals, the first.
    ///
    /// It picks the winner of a search whose trials ran in several places.
    pub fn best(&self, scores: &[f64]) -> Option<usize> {
        let maximised = match self.family {
            Family::Map => MapEquation::MAXIMISED,
            Family::Stability => Stability::MAXIMISED,
        };
        let beats = |a: f64, b: f64| if maximised { a > b } else { a < b };
        (0..scores.len()).reduce(|best, at| if beats(scores[at], scores[best]) { at } else { best })
    }

    /// Whether it is the map equation in discrete time.
    pub(crate) fn is_one_step_code(&self) -> bool {
        self.family == Family::Map && !self.continuous
    }

    /// Whether the walk runs in continuous time.
    pub(crate) fn is_continuous(&self) -> bool {
        self.continuous
    }

    /// Checks the settings.
    pub(crate) fn criterion(&self, flow: &Flow) -> Result<AnyCriterion> {
        let &Self {
            family,
            continuous,
            markov_time,
            type_information,
            metadata_rate,
            entropy_correction,
            resolution,
            barber,
        } = self;
        require!(
            markov_time > 0.0 && markov_time <= MAX_MARKOV_TIME,
            "markov_time must be above 0 and at most {MAX_MARKOV_TIME:e}, not {markov_time}"
        );
        require!(
            resolution > 0.0 && resolution <= MAX_MARKOV_TIME,
            "resolution must be above 0 and at most {MAX_MARKOV_TIME:e}, not {resolution}"
        );
        require!(
            resolution == 1.0 && !barber || family == Family::Stability && !continuous,
            "resolution and barber apply to linearized stability only"
        );
        check_share("type_information", type_information)?;
        check_strength("metadata_rate", metadata_rate)?;
        check_strength("entropy_correction", entropy_correction)?;
        let codes_metadata = flow.metadata.is_some() && family == Family::Map;
        require!(
            codes_metadata || metadata_rate == DEFAULT_METADATA_RATE,
            "metadata_rate needs the map equation, on a flow with metadata"
        );
        if (codes_metadata && metadata_rate > 0.0) || entropy_correction > 0.0 {
            require!(
                family == Family::Map && !continuous && type_information == 0.0,
                "metadata and entropy_correction apply to the map equation in discrete time only, \
                 without type_information"
            );
            let criterion = ExtendedMap::new(flow, metadata_rate, entropy_correction);
            return Ok(AnyCriterion::ExtendedMap(criterion));
        }
        if type_information > 0.0 {
            let criterion = BipartiteMap::new(flow, type_information)?;
            require!(
                family == Family::Map && !continuous,
                "type_information applies to the map equation in discrete time only"
            );
            return Ok(AnyCriterion::BipartiteMap(criterion));
        }
        Ok(match family {
            Family::Map => AnyCriterion::Map(MapEquation),
            Family::Stability if barber => {
                AnyCriterion::Barber(Barber::new(flow, Stability { resolution })?)
            }
            Family::Stability => AnyCriterion::Stability(Stability { resolution }),
        })
    }

    /// The walk that a criterion scores. About this many modules will be scored on it.
    pub(crate) fn dynamics<'a, C: Criterion>(
        &self,
        _criterion: &C,
        flow: &'a Flow,
        modules: usize,
        control: &'a Control,
    ) -> Result<Dynamics<'a>> {
        if self.continuous {
            return Dynamics::continuous(flow, self.markov_time, modules, control);
        }
        let currents = if C::STATIONARY { flow.stationary(control)? } else { flow.currents() };
        Ok(Dynamics::discrete(flow, currents, self.markov_time, control))
    }
}

options! {
    Objective {
        /// The scale, 1 by default. A longer time gives larger modules.
        markov_time: f64,
        /// From 0 to 1 bit: how well the map equation remembers the side of a bipartite network.
        type_information: f64,
        /// The weight of the bits that code a flow's [metadata](Flow::with_metadata), 1 by default.
        metadata_rate: f64,
        /// The strength of the correction for small samples, which puts a price on each module.
        /// It is 0 by default, and 1 is the usual strength.
        entropy_correction: f64,
        /// For [linearized stability](Self::linearized_stability): modularity's resolution, 1 by
        /// default. A higher one gives smaller modules.
        resolution: f64,
        /// For linearized stability on a bipartite network: whether chance links only nodes of
        /// different sides. At time 1, that is Barber's bipartite modularity.
        barber: bool,
    }
    also {
        "objective" => |all, family| Objective { family, ..all },
        "continuous" => |all, continuous| Objective { continuous, ..all },
        "linearized" => |all, linearized: bool| Objective { continuous: !linearized, ..all },
    }
}
