//! Flow-based community detection for hypergraphs, bipartite and multilayer networks.
//!
//! Data gives a [`Flow`], a [`Search`] finds the [`Hierarchy`] of modules that suits an
//! [`Objective`] best, and a [`Control`] sets the threads of each call and can stop it.
//! [`validate`] chooses a scale and checks a result, [`scan`] finds the scales that hold,
//! [`measure`] describes and compares modules, and [`update`] follows data that changes.
//!
//! ```
//! use eddies::{Control, Hypergraph, HypergraphWalk, Objective, Representation, Search};
//!
//! let control = Control::new();
//! let hypergraph = Hypergraph::new([[0, 1, 2], [0, 1, 2], [2, 3, 4], [2, 3, 4]])?;
//! let walk = HypergraphWalk::default().representation(Representation::Multilayer);
//! let flow = hypergraph.flow(&walk.similarity(true), &control)?;
//!
//! let found = Search::default().run(&flow, &control)?;
//! assert_eq!(found.hierarchy.num_modules(), 2);
//! assert_eq!(found.score, flow.score(&Objective::map_equation(), &found.hierarchy, &control)?);
//! # Ok::<(), eddies::Error>(())
//! ```

#![warn(missing_docs)]

mod adjacency;
mod cache;
mod control;
mod data;
mod error;
mod flow;
mod forest;
pub mod generate;
mod hierarchy;
mod main_level;
pub mod measure;
mod memory;
mod modules;
mod nets;
mod objective;
mod options;
mod parallel;
pub mod percolation;
mod random;
mod rows;
pub mod scan;
mod search;
mod sparse;
mod tuning;
pub mod update;
pub mod validate;

pub use control::Control;
pub use data::{
    BipartiteNetwork, Component, DirectedHypergraph, Hypergraph, Labels, MultilayerNetwork,
    Network, StateNetwork, Time, Windows,
};
pub use error::{Error, Item, Result};
pub use flow::{Affiliations, FlowBuilder, Roles};
pub use flow::{
    BipartiteWalk, Coded, Convergence, Flow, HypergraphWalk, Links, MultilayerWalk, NetworkWalk,
    Representation, TeleportTo, WalkSize,
};
pub use hierarchy::Hierarchy;
pub use measure::agreement;
pub use objective::{ModuleFlows, Objective};
pub use search::{Effort, Found, Search};

/// What the Python package needs of the crate. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::data::{Column, Weights, largest_component};
    pub use crate::options::{Named, Value};
    pub use crate::search::Trial;
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
