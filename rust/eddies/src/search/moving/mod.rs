//! Local moving: every improvement, of every objective and at every level, is made here.
//!
//! For one unit, [`neighbours`] sums the weights to neighbouring modules, [`costs`] prices the unit
//! in each, and [`select`] picks the best, by the estimates of a [`batch`]. On links alone, a
//! [`linear`] criterion does all that in one pass. [`rounds`] is the move loop, which visits the
//! units that [`activity`] marks in some [`order`], in turn or in [`synchronous`] sub-rounds, for as
//! long as its [`sweep`] says. Under constraints, [`rules`] says which moves are allowed, [`swap`]
//! gets units into full modules, and [`force`] makes the moves that they call for.
//!
//! The loop is compiled twice for each objective. With `PLAIN`, for a flat partition of a graph of
//! links, it asks nothing about nesting, nets or constraints.

mod activity;
mod batch;
mod costs;
pub mod force;
mod linear;
pub mod moves;
pub mod neighbours;
pub mod order;
pub mod rounds;
mod rules;
pub mod select;
mod swap;
pub mod sweep;
mod synchronous;
