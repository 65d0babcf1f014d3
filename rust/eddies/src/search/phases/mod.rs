//! The phases of a trial.
//!
//! | Phase | What it does |
//! |---|---|
//! | [`initial`] | Forms small modules from singletons, or by [`precluster`]ing |
//! | [`refine`] | Splits each module into clusters, as Leiden does |
//! | [`vcycle`] | Coarsens, moves at every level, and moves again on the way back |
//! | [`submodules`] | Adds a level below the modules |
//! | [`supermodules`] | Improves all levels above the finest modules |
//! | [`prune`] | Removes the modules that do not pay |

pub mod initial;
mod precluster;
pub mod prune;
pub mod refine;
mod subgraphs;
pub mod submodules;
pub mod supermodules;
pub mod vcycle;
