//! `eddies._core.validate`.

use eddies::validate::{Candidate, Family, HeldOut, Selection, Sweep};
use pyo3::prelude::*;

use crate::data::{Data, with_data};
use crate::flow::Flow;
use crate::job::{Job, exception};
use crate::options::Options;

/// `(family, relax_rate, memberships)`, the family as a position.
type SweepRow = (usize, Option<f64>, bool);
/// `(sweep, [markov_time, gain, error, modules, entropy, overlap])`
type Row = (SweepRow, [f64; 6]);

fn sweep_of((family, relax_rate, memberships): SweepRow) -> Sweep {
    let held_out = if memberships { HeldOut::Memberships } else { HeldOut::Records };
    Sweep { family: Family::ALL[family % Family::ALL.len()], relax_rate, held_out }
}

fn sweep_row(Sweep { family, relax_rate, held_out }: Sweep) -> SweepRow {
    let position = Family::ALL.iter().position(|&it| it == family).unwrap_or(0);
    (position, relax_rate, held_out == HeldOut::Memberships)
}

fn candidate_of((sweep, figures): Row) -> Candidate {
    Candidate::of(sweep_of(sweep), figures)
}

fn row(it: &Candidate) -> Row {
    (sweep_row(it.sweep()), [it.markov_time, it.gain, it.error, it.modules, it.entropy, it.overlap])
}

#[pyfunction]
fn candidates(
    data: &Bound<'_, Data>,
    walk: Options,
    flow: &Flow,
    sweeps: Vec<SweepRow>,
    seed: u64,
    job: &Job,
) -> PyResult<Vec<Row>> {
    let (kind, sweeps) = (&data.get().0, Vec::from_iter(sweeps.into_iter().map(sweep_of)));
    let selection = Selection::default().seed(seed);
    let found = job.run(data.py(), |control| {
        with_data!(kind, |data, _kind| {
            selection.candidates(data, &walk.build()?, &flow.0, &sweeps, control)
        })
    })?;
    Ok(found.iter().map(row).collect())
}

/// The winner's position, and what `search` gave for it.
type Winner<'py> = Option<(usize, Bound<'py, PyAny>)>;

#[pyfunction]
fn conduct<'py>(
    data: &Data,
    walk: Options,
    explore: &Bound<'py, PyAny>,
    search: &Bound<'py, PyAny>,
) -> PyResult<(Vec<Row>, Winner<'py>)> {
    let explore = |sweeps: &[Sweep]| -> PyResult<_> {
        let found = explore.call1((Vec::from_iter(sweeps.iter().copied().map(sweep_row)),))?;
        Ok(found.extract::<Vec<Row>>()?.into_iter().map(candidate_of).collect())
    };
    let search = |it: &Candidate| Ok(Some(search.call1((row(it),))?).filter(|it| !it.is_none()));
    let (candidates, winner) = with_data!(&data.0, |data, _kind| {
        Selection::conduct(data, &walk.build().map_err(exception)?, explore, search)?
    });
    Ok((candidates.iter().map(row).collect(), winner))
}

#[pyfunction]
fn interval(candidate: Row) -> (f64, f64) {
    candidate_of(candidate).interval()
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("STEPS", Selection::STEPS)?;
    module.add_function(wrap_pyfunction!(candidates, module)?)?;
    module.add_function(wrap_pyfunction!(conduct, module)?)?;
    module.add_function(wrap_pyfunction!(interval, module)?)
}
