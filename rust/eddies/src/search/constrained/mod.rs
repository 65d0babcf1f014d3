//! The search under constraints, and from a start that leaves states out.
//!
//! Local moving and pruning keep the constraints, so every phase does. [`problem`] checks them and
//! makes each fixed group one unit, [`start`] makes any start feasible, [`count`] reaches a number
//! of top modules, [`size`] the least size of leaves, and [`trial`] puts these in order.

mod count;
pub mod problem;
pub mod size;
mod start;
mod trial;
