//! The search in continuous time, where the flow between states is a full matrix.

pub mod graphs;
pub mod trial;
