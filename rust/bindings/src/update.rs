//! `eddies._core.update`: searches on from an old result.

use eddies::update::{Matching, Tracked};
use numpy::PyArray1;
use pyo3::prelude::*;

use crate::arrays::{Array, Ids, NONE, Tree, TreeArrays, copy, optional_ids, tree_arrays};
use crate::flow::{Flow, SearchArguments};
use crate::job::{Job, exception};

type Counts<'py> = Bound<'py, PyArray1<u64>>;

/// `(flow, nodes, num_nodes, tree, ids, next_id)`
#[derive(FromPyObject)]
struct Old<'py>(Option<PyRef<'py, Flow>>, Array<'py, u32>, usize, Tree<'py>, Array<'py, u64>, u64);

impl Old<'_> {
    fn build(&self) -> PyResult<Tracked> {
        let Self(flow, nodes, num_nodes, tree, ids, next_id) = self;
        let modules = match flow {
            Some(flow) => Tracked::new(&flow.0, tree.build()?),
            None => Tracked::without_flow(copy(nodes), *num_nodes, tree.build()?),
        };
        modules.and_then(|modules| modules.with_ids(copy(ids), *next_id)).map_err(exception)
    }
}

#[pyfunction]
fn run<'py>(
    py: Python<'py>,
    old: Old<'_>,
    flow: &Flow,
    search: SearchArguments<'_>,
    places: [Array<'_, u32>; 2],
    job: &Job,
) -> PyResult<(TreeArrays<'py>, f64, u64, Ids<'py>, [Counts<'py>; 3])> {
    let (old, search) = (old.build()?, search.build()?);
    let [nodes, states] =
        places.map(|all| copy(&all).into_iter().map(|it| (it != NONE).then_some(it)));
    let matching = Matching::new(nodes, states);
    let new = job.run(py, |control| old.update(&search, &flow.0, &matching, control))?;
    let rows = new.changes.iter().map(|it| [it.id, it.added as u64, it.removed as u64]);
    let columns =
        [0, 1, 2].map(|column| PyArray1::from_iter(py, rows.clone().map(|row| row[column])));
    let before = optional_ids(py, new.changes.iter().map(|change| change.old));
    Ok((
        tree_arrays(py, new.modules.hierarchy()),
        new.score,
        new.modules.next_id(),
        before,
        columns,
    ))
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(run, module)?)
}
