//! `eddies._core.validate`.

use eddies::validate::{Candidate, Data as _, Family, NullModel, Selection};
use numpy::IntoPyArray;
use pyo3::prelude::*;

use crate::arrays::Ids;
use crate::data::{Data, with_data};
use crate::flow::Flow;
use crate::job::Job;
use crate::options::Options;

/// `(family, [markov_time, gain, error, modules, entropy])`, the family as a position.
type Row = (usize, [f64; 5]);

fn family(position: usize) -> Family {
    Family::ALL[position % Family::ALL.len()]
}

#[pyfunction]
fn candidates(
    data: &Bound<'_, Data>,
    walk: Options,
    flow: &Flow,
    families: Vec<usize>,
    seed: u64,
    job: &Job,
) -> PyResult<Vec<Row>> {
    let (kind, families) = (&data.get().0, Vec::from_iter(families.into_iter().map(family)));
    let selection = Selection::default().seed(seed);
    let found = job.run(data.py(), |control| {
        with_data!(kind, |data, _kind| {
            selection.candidates(data, &walk.build()?, &flow.0, &families, control)
        })
    })?;
    let position = |of| Family::ALL.iter().position(|&family| family == of).unwrap_or(0);
    let row = |it: Candidate| {
        (position(it.family), [it.markov_time, it.gain, it.error, it.modules, it.entropy])
    };
    Ok(found.into_iter().map(row).collect())
}

#[pyfunction]
fn judge(rows: Vec<Row>) -> (Option<usize>, Vec<(f64, f64)>) {
    let candidates =
        Vec::from_iter(rows.into_iter().map(|row| Candidate::of(family(row.0), row.1)));
    (Candidate::choose(&candidates), candidates.iter().map(Candidate::interval).collect())
}

#[pyfunction]
fn resampled(py: Python<'_>, data: &Data, seed: u64, number: u64) -> Data {
    py.detach(|| Data(with_data!(&data.0, |data, kind| kind(data.resampled(seed, number)))))
}

#[pyfunction]
fn randomised(py: Python<'_>, data: &Data, seed: u64, number: u64, job: &Job) -> PyResult<Data> {
    let random = job.run(py, |control| {
        with_data!(&data.0, |data, kind| data.randomised(seed, number, control).map(kind))
    });
    random.map(Data)
}

#[pyfunction]
fn null_model(py: Python<'_>, data: &Data) -> &'static str {
    match py.detach(|| with_data!(&data.0, |data, _kind| data.null_model())) {
        NullModel::Strengths => "strengths",
        NullModel::Memberships => "degrees and hyperedge sizes",
        _ => "degrees",
    }
}

#[pyfunction]
fn places<'py>(py: Python<'py>, flow: &Flow, other: &Flow) -> Ids<'py> {
    py.detach(|| flow.0.places_in(&other.0)).into_pyarray(py)
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("STEPS", Selection::STEPS)?;
    module.add_function(wrap_pyfunction!(candidates, module)?)?;
    module.add_function(wrap_pyfunction!(judge, module)?)?;
    module.add_function(wrap_pyfunction!(resampled, module)?)?;
    module.add_function(wrap_pyfunction!(randomised, module)?)?;
    module.add_function(wrap_pyfunction!(null_model, module)?)?;
    module.add_function(wrap_pyfunction!(places, module)?)
}
