//! `eddies._core.percolation`.

use eddies::percolation::{Cover, percolate_large, percolate_small};
use numpy::IntoPyArray;
use pyo3::prelude::*;

use crate::data::HypergraphArrays;
use crate::job::Job;
use crate::rows::{Vector, flatten};

/// `(offsets, members, core_of)`: the rows are each community's own members, then the cores.
type CoverArrays<'py> = (Vector<'py, i64>, Vector<'py, u32>, Vector<'py, u32>);

fn arrays<'py>(py: Python<'py>, cover: &Cover) -> CoverArrays<'py> {
    let own = cover.communities().map(|community| community.own());
    let (offsets, members) = flatten(py, own.chain(cover.cores()));
    let core_row = |core: usize| (cover.len() + core) as u32;
    let core_of: Vec<u32> =
        cover.communities().map(|community| community.core().map_or(u32::MAX, core_row)).collect();
    (offsets, members, core_of.into_pyarray(py))
}

#[pyfunction]
fn large<'py>(
    py: Python<'py>,
    data: HypergraphArrays<'py>,
    min_size: usize,
    shared: usize,
    job: &Job,
) -> PyResult<CoverArrays<'py>> {
    let hypergraph = data.build()?;
    let cover = job.run(py, |control| percolate_large(&hypergraph, min_size, shared, control))?;
    Ok(arrays(py, &cover))
}

#[pyfunction]
fn small<'py>(
    py: Python<'py>,
    data: HypergraphArrays<'py>,
    max_size: usize,
    fraction: f64,
    job: &Job,
) -> PyResult<CoverArrays<'py>> {
    let hypergraph = data.build()?;
    let cover = job.run(py, |control| percolate_small(&hypergraph, max_size, fraction, control))?;
    Ok(arrays(py, &cover))
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(large, module)?)?;
    module.add_function(wrap_pyfunction!(small, module)?)
}
