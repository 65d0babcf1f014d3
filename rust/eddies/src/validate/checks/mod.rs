//! Checks of one result: significance, the bootstrap and consensus.

mod bootstrap;
mod consensus;
pub(super) mod margins;
mod sampling;
mod significance;

pub use bootstrap::{Bootstrap, Level, Resampled};
pub use consensus::{Consensus, consensus};
pub use sampling::Sampling;
pub use significance::Significance;
