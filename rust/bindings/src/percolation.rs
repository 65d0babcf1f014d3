//! `eddies._core.percolation`.

use eddies::percolation::{Cover, percolate_large, percolate_small};
use eddies::{Control, Hypergraph};
use numpy::IntoPyArray;
use pyo3::prelude::*;

use crate::data::HypergraphArrays;
use crate::job::{Job, exception};
use crate::rows::{Vector, flatten};

/// Fewer memberships take too little time to be worth watching for signals or sharing out.
const QUICK_MEMBERSHIPS: usize = 20_000;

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

fn percolate<'py>(
    py: Python<'py>,
    data: &HypergraphArrays<'py>,
    job: &Job,
    form: impl Fn(&Hypergraph, &Control) -> eddies::Result<Cover> + Sync,
) -> PyResult<CoverArrays<'py>> {
    let hypergraph = data.build().map_err(exception)?;
    let cover = if hypergraph.edges().map(<[u32]>::len).sum::<usize>() < QUICK_MEMBERSHIPS {
        py.detach(|| form(&hypergraph, &Control::new().threads(1))).map_err(exception)?
    } else {
        job.run(py, |control| form(&hypergraph, control))?
    };
    Ok(arrays(py, &cover))
}

#[pyfunction]
fn large<'py>(
    py: Python<'py>,
    data: HypergraphArrays<'py>,
    min_size: usize,
    shared: usize,
    job: &Job,
) -> PyResult<CoverArrays<'py>> {
    percolate(py, &data, job, |edges, control| percolate_large(edges, min_size, shared, control))
}

#[pyfunction]
fn small<'py>(
    py: Python<'py>,
    data: HypergraphArrays<'py>,
    max_size: usize,
    fraction: f64,
    job: &Job,
) -> PyResult<CoverArrays<'py>> {
    percolate(py, &data, job, |edges, control| percolate_small(edges, max_size, fraction, control))
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(large, module)?)?;
    module.add_function(wrap_pyfunction!(small, module)?)
}
