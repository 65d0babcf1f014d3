//! Reads the array tuples of the Python data classes.

use numpy::{Element, PyReadonlyArray1};
use pyo3::prelude::*;

use crate::job::exception;

/// Stands for "no id" in an array of ids.
pub const NONE: u32 = u32::MAX;

pub type Array<'py, T> = PyReadonlyArray1<'py, T>;

pub fn copy<T: Element + Copy>(array: &Array<'_, T>) -> Vec<T> {
    array.as_array().to_vec()
}

/// `(num_nodes, offsets, members, member_weights, edge_weights)`
#[derive(FromPyObject)]
pub struct HypergraphArrays<'py>(
    usize,
    Array<'py, i64>,
    Array<'py, u32>,
    Array<'py, f64>,
    Array<'py, f64>,
);

impl HypergraphArrays<'_> {
    pub fn build(&self) -> PyResult<eddies::Hypergraph> {
        let offsets = self.1.as_array().iter().map(|&offset| offset as usize).collect();
        let (members, member_weights) = (copy(&self.2), copy(&self.3));
        eddies::Hypergraph::from_arrays(self.0, offsets, members, member_weights, copy(&self.4))
            .map_err(exception)
    }
}

/// `(num_nodes, sources, targets, weights, directed)`
#[derive(FromPyObject)]
pub struct LinkArrays<'py>(usize, Array<'py, u32>, Array<'py, u32>, Array<'py, f64>, bool);

impl LinkArrays<'_> {
    pub fn build(&self) -> PyResult<eddies::Network> {
        eddies::Network::from_arrays(self.0, copy(&self.1), copy(&self.2), copy(&self.3), self.4)
            .map_err(exception)
    }
}

/// `(num_left, num_right, left, right, weights)`
#[derive(FromPyObject)]
pub struct BipartiteArrays<'py>(usize, usize, Array<'py, u32>, Array<'py, u32>, Array<'py, f64>);

impl BipartiteArrays<'_> {
    pub fn build(&self) -> PyResult<eddies::BipartiteNetwork> {
        let (left, right, weights) = (copy(&self.2), copy(&self.3), copy(&self.4));
        eddies::BipartiteNetwork::from_arrays(self.0, self.1, left, right, weights)
            .map_err(exception)
    }
}

/// `(from_layers, nodes, to_layers, weights)`
#[derive(FromPyObject)]
struct InterArrays<'py>(Array<'py, u32>, Array<'py, u32>, Array<'py, u32>, Array<'py, f64>);

#[derive(FromPyObject)]
pub struct MultilayerArrays<'py> {
    links: LinkArrays<'py>,
    layers: Array<'py, u32>,
    inter: Option<InterArrays<'py>>,
}

impl MultilayerArrays<'_> {
    pub fn build(&self) -> PyResult<eddies::MultilayerNetwork> {
        let network = eddies::MultilayerNetwork::new(self.links.build()?, copy(&self.layers));
        let Some(InterArrays(from, nodes, to, weights)) = &self.inter else {
            return network.map_err(exception);
        };
        let links = copy(from).into_iter().zip(copy(nodes)).zip(copy(to)).zip(copy(weights));
        let links = links.map(|(((from, node), to), weight)| (from, node, to, weight));
        network.and_then(|network| network.with_inter_links(links)).map_err(exception)
    }
}

#[derive(FromPyObject)]
pub struct StateArrays<'py> {
    links: LinkArrays<'py>,
    nodes: Array<'py, u32>,
}

impl StateArrays<'_> {
    pub fn build(&self) -> PyResult<eddies::StateNetwork> {
        eddies::StateNetwork::new(copy(&self.nodes), self.links.build()?).map_err(exception)
    }
}

/// `(module_of, parents)`
#[derive(FromPyObject)]
pub struct Tree<'py>(Array<'py, u32>, Array<'py, u32>);

impl Tree<'_> {
    pub fn build(&self) -> PyResult<eddies::Hierarchy> {
        let parents = copy(&self.1).into_iter().map(|parent| (parent != NONE).then_some(parent));
        eddies::Hierarchy::new(copy(&self.0), parents.collect()).map_err(exception)
    }
}
