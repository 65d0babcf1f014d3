//! `eddies._core.scan`: what a scan computes once its searches have run.

use std::sync::OnceLock;

use eddies::Error;
use eddies::scan::{self, Curve, Winner};
use pyo3::prelude::*;

use crate::arrays::{Array, Tree, TreeArrays, copy, tree_arrays};
use crate::flow::Flow;
use crate::job::{Job, exception};
use crate::measure::States;
use crate::options::Options;

#[pyfunction]
fn better<'py>(
    py: Python<'py>,
    flow: &Flow,
    objective: Options,
    score: f64,
    winners: Vec<Tree<'_>>,
    job: &Job,
) -> PyResult<Option<(usize, f64, TreeArrays<'py>)>> {
    let winners = winners.iter().map(Tree::build).collect::<PyResult<Vec<_>>>()?;
    let best = job
        .run(py, |control| scan::better(&flow.0, &objective.build()?, score, &winners, control))?;
    Ok(best.map(|(winner, score, tree)| (winner, score, tree_arrays(py, &tree))))
}

/// It stays on the calling thread, where the functions that it calls can hear Ctrl-C.
#[pyfunction]
fn plateaus(
    py: Python<'_>,
    states: States<'_>,
    objective: Options,
    values: Vec<f64>,
    given: Py<PyAny>,
    between: Option<Py<PyAny>>,
) -> PyResult<Vec<Vec<usize>>> {
    let (measures, objective) = (states.measures(), objective.build().map_err(exception)?);
    let raised = OnceLock::new();
    let winner = |call: &dyn Fn(Python<'_>) -> PyResult<Py<PyAny>>| {
        let winner = Python::attach(|py| -> PyResult<Winner> {
            let found = call(py)?;
            let (modules, score, agreement): (Array<'_, u32>, _, _) = found.extract(py)?;
            Ok(Winner { modules: copy(&modules), score, agreement })
        });
        winner.map_err(|error| raised.set(error)).map_err(|_| Error::Cancelled)
    };
    let found = py.detach(|| {
        let given = |position: usize| winner(&|py| given.call1(py, (position,)));
        let between = between.as_ref().map(|it| |time: f64| winner(&|py| it.call1(py, (time,))));
        let curve = Curve { measures, objective, values: &values, given: &given };
        curve.plateaus(between.as_ref().map(|between| between as _))
    });
    found.map_err(|error| raised.into_inner().unwrap_or_else(|| exception(error)))
}

#[pyfunction]
fn steadiest(agreements: Vec<f64>) -> usize {
    scan::steadiest(&agreements)
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(better, module)?)?;
    module.add_function(wrap_pyfunction!(plateaus, module)?)?;
    module.add_function(wrap_pyfunction!(steadiest, module)?)
}
