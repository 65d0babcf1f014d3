//! What a partition is judged by. Each objective is one file that implements [`Criterion`].

mod barber;
mod bipartite_map;
mod criterion;
mod diffusion;
mod dynamics;
mod extended_map;
mod kernel;
mod log;
mod map;
mod score;
mod settings;
mod stability;
mod totals;

pub(crate) use criterion::Criterion;
pub(crate) use diffusion::{Diffusion, LANES, Lanes};
pub(crate) use dynamics::Dynamics;
pub(crate) use log::{plogp, quick_plogp};
pub(crate) use map::MapEquation;
pub use score::ModuleFlows;
pub use settings::Objective;
pub(crate) use settings::{AnyCriterion, with_criterion};
pub(crate) use totals::{Rate, Rough, Totals};
