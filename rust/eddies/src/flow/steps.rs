//! The steps of a walk: a matrix, which the walk on an undirected network seldom needs.

use std::ops::Deref;
use std::sync::OnceLock;

use super::matrix::Matrix;
use crate::control::Control;
use crate::data::Network;
use crate::error::Result;
use crate::parallel;
use crate::sparse::{Sparse, entry};

/// The chance of each step. It is read as a [`Matrix`], which is built on first use if the steps
/// follow [`Undirected`] links.
#[derive(Debug, Clone)]
pub(crate) struct Steps {
    matrix: OnceLock<Matrix>,
    pub undirected: Option<Undirected>,
}

/// Links whose flow is their weight times one factor. They share their arrays with the data, and
/// are enough to search and to score.
#[derive(Debug, Clone)]
pub(crate) struct Undirected {
    pub network: Network,
    /// What the weights are divided by.
    pub unit: f64,
    /// A state with links, and its strength.
    witness: (usize, f64),
}

impl Undirected {
    /// The flow each way along a link that weighs the `unit`, if the states send these flows.
    pub fn factor(&self, sources: &[f64]) -> f64 {
        sources[self.witness.0] / self.witness.1
    }
}

impl Steps {
    /// The steps along undirected links, and the strength of each state.
    pub fn along(network: Network, unit: f64, control: &Control) -> Result<(Self, Vec<f64>)> {
        let links = network.num_links();
        let strengths = parallel::sums(network.num_nodes, links, links, |some, strengths| {
            network.for_links(some, control, |source, target, weight| {
                strengths[source as usize] += weight / unit;
                strengths[target as usize] += if source == target { 0.0 } else { weight / unit };
            })
        })?;
        let strongest =
            |best: (usize, f64), next: (usize, f64)| if next.1 > best.1 { next } else { best };
        let witness = strengths.iter().copied().enumerate().fold((0, 0.0), strongest);
        let undirected = Some(Undirected { network, unit, witness });
        Ok((Self { matrix: OnceLock::new(), undirected }, strengths))
    }

    pub fn num_states(&self) -> usize {
        self.undirected.as_ref().map_or_else(|| self.links.len(), |it| it.network.num_nodes)
    }

    pub fn num_links(&self) -> usize {
        let arcs = |it: &Undirected| it.network.arcs(it.unit).count();
        self.undirected.as_ref().map_or_else(|| self.links.items.len(), arcs)
    }

    pub fn num_relays(&self) -> usize {
        self.matrix.get().map_or(0, |matrix| matrix.ins.len())
    }

    pub fn num_pins(&self) -> usize {
        self.matrix.get().map_or(0, Matrix::num_pins)
    }

    /// The same whether or not the matrix has been asked for.
    pub fn bytes(&self) -> usize {
        self.undirected.as_ref().map_or_else(|| Matrix::bytes(self), |it| it.network.bytes())
    }
}

impl From<Matrix> for Steps {
    fn from(matrix: Matrix) -> Self {
        Self { matrix: matrix.into(), undirected: None }
    }
}

impl Deref for Steps {
    type Target = Matrix;

    fn deref(&self) -> &Matrix {
        self.matrix.get_or_init(|| {
            let links = self.undirected.as_ref().expect("steps without a matrix have links");
            let mut matrix = links.network.weight_matrix(links.unit);
            matrix.normalise();
            matrix
        })
    }
}

impl Network {
    /// The weights over `unit`.
    pub(super) fn weight_matrix(&self, unit: f64) -> Matrix {
        let arcs = self.arcs(unit).map(|(_, from, to, weight)| (to, entry(from, weight)));
        // The matrix of undirected links is made under the lock of their steps.
        let group = if self.directed { Sparse::group_in_parallel } else { Sparse::group };
        Matrix::of_links(group(self.num_nodes, arcs))
    }
}
