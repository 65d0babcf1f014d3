//! The phases of a trial.
//!
//! | Phase | What it does |
//! |---|---|
//! | [`initial`] | Forms small modules from singletons, or by [`precluster`]ing |
//! | [`refine`] | Splits each module into clusters, as Leiden does, or along [`heavy_links`] |
//! | [`vcycle`] | Coarsens, moves at every level, and moves again on the way back |
//! | [`submodules`] | Adds a level below the modules |
//! | [`supermodules`] | Improves all levels above the finest modules |
//! | [`prune`] | Removes the modules that do not pay |
//! | [`perturb`] | Forces a change on a tiny graph, to search again from there |
//! | [`beliefs`] | Finds a few faint groups by belief propagation, to search again from there |
//! | [`reroot`] | Moves the root into a giant top module, which costs nothing |
//! | [`ties`] | Makes modules connected, where that costs nothing |

pub mod beliefs;
mod heavy_links;
pub mod initial;
pub mod perturb;
mod precluster;
pub mod prune;
pub mod refine;
pub mod reroot;
mod subgraphs;
pub mod submodules;
pub mod supermodules;
pub mod ties;
pub mod vcycle;
