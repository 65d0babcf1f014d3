//! Reads the array tuples of the Python data classes.

use numpy::{Element, PyReadonlyArray1};
use pyo3::prelude::*;

use crate::job::exception;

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
