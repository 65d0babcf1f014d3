//! Tells modules from noise: selection by held-out prediction, null models and resampling.
//!
//! A *record* is what is held out or resampled as a whole: all links between one pair of nodes,
//! or all hyperedges with the same members.

mod anchors;
mod candidates;
mod checks;
mod data;
mod folds;
mod predict;
mod preference;
mod randomise;
mod records;
mod scales;
mod select;
mod swaps;
#[cfg(test)]
mod tests;
mod tuning;

pub use candidates::{Candidate, Family, HeldOut, Sweep};
pub use checks::*;
pub use data::Data;
pub use randomise::NullModel;
pub use select::{Selected, Selection};
