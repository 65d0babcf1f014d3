//! Local moving: every improvement, of every objective and at every level, is made here.
//!
//! For one unit, [`neighbours`] sums the weights to neighbouring modules, [`gain`] prices a move
//! exactly, and [`select`] picks the best. [`sequential`] makes the moves, and [`parallel`] finds
//! the units that have one. Under constraints, [`rules`] says which moves are allowed, and
//! [`swap`] gets units into full modules.

mod gain;
pub mod neighbours;
pub mod parallel;
mod rules;
pub mod select;
pub mod sequential;
mod swap;
