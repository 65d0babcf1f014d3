//! `eddies._core.membership`: how nodes belong to modules and to components.

use numpy::IntoPyArray;
use pyo3::prelude::*;

use crate::arrays::{Floats, Ids, Tree};
use crate::flow::Flow;
use crate::job::Job;

#[pyfunction]
fn affiliations<'py>(
    py: Python<'py>,
    flow: &Flow,
    tree: Tree<'_>,
    min_share: f64,
    job: &Job,
) -> PyResult<(Ids<'py>, Ids<'py>, Floats<'py>, Ids<'py>)> {
    let tree = tree.build()?;
    let found = job.run(py, |control| flow.0.affiliations(&tree, min_share, control))?;
    let [nodes, modules, own] =
        [found.nodes, found.modules, found.own_modules].map(|ids| ids.into_pyarray(py));
    Ok((nodes, modules, found.shares.into_pyarray(py), own))
}

#[pyfunction]
fn roles<'py>(
    py: Python<'py>,
    flow: &Flow,
    tree: Tree<'_>,
    job: &Job,
) -> PyResult<(Ids<'py>, Floats<'py>, Floats<'py>, Floats<'py>)> {
    let tree = tree.build()?;
    let found = job.run(py, |control| flow.0.roles(&tree, control))?;
    let [participation, z_scores, centrality] =
        [found.participation, found.z_scores, found.centrality].map(|it| it.into_pyarray(py));
    Ok((found.own_modules.into_pyarray(py), participation, z_scores, centrality))
}

#[pyfunction]
fn components<'py>(py: Python<'py>, flow: &Flow, job: &Job) -> PyResult<Ids<'py>> {
    Ok(job.run(py, |control| flow.0.components(control))?.into_pyarray(py))
}

#[pyfunction]
fn main_level<'py>(py: Python<'py>, flow: &Flow, tree: Tree<'_>, job: &Job) -> PyResult<Ids<'py>> {
    let tree = tree.build()?;
    Ok(job.run(py, |control| flow.0.main_modules(&tree, control))?.into_pyarray(py))
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(affiliations, module)?)?;
    module.add_function(wrap_pyfunction!(main_level, module)?)?;
    module.add_function(wrap_pyfunction!(roles, module)?)?;
    module.add_function(wrap_pyfunction!(components, module)?)
}
