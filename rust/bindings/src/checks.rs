//! `eddies._core.checks`: significance, the bootstrap and consensus, a sample at a time.

use eddies::Search;
use eddies::validate::{self, Bootstrap, Data as _, Level, NullModel, Resampled, Significance};
use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;

use crate::arrays::{Array, Floats, Ids, copy};
use crate::data::{Data, with_data};
use crate::flow::{Flow, SearchArguments};
use crate::job::{Job, exception};
use crate::options::Options;

/// What a [`validate::Sampling`] borrows and is set to.
#[pyclass(frozen, module = "eddies._core.checks")]
struct Sampling {
    data: Py<Data>,
    walk: Options,
    flow: Py<Flow>,
    search: Search,
    seed: u64,
}

/// Evaluates an expression with the crate's sampling, for data of any kind.
macro_rules! with_sampling {
    ($own:expr, |$sampling:ident| $body:expr) => {
        with_data!(&$own.data.get().0, |data, _kind| {
            let (walk, flow) = ($own.walk.build()?, &$own.flow.get().0);
            let $sampling =
                validate::Sampling::new(data, &walk, flow, &$own.search).seed($own.seed);
            $body
        })
    };
}

type Bits<'py> = Bound<'py, PyArray1<u8>>;

#[pymethods]
impl Sampling {
    #[new]
    fn new(
        sampled: (Py<Data>, Options),
        flow: Py<Flow>,
        search: SearchArguments<'_>,
        seed: u64,
    ) -> PyResult<Self> {
        Ok(Self { data: sampled.0, walk: sampled.1, flow, search: search.build()?, seed })
    }

    fn null_score(&self, py: Python<'_>, number: u64, job: &Job) -> PyResult<f64> {
        job.run(py, |control| with_sampling!(self, |sampling| sampling.null_score(number, control)))
    }

    fn resampled<'py>(
        &self,
        modules: Array<'py, u32>,
        level: Option<isize>,
        number: u64,
        job: &Job,
    ) -> PyResult<(Bits<'py>, Bits<'py>, Ids<'py>)> {
        let (py, modules) = (modules.py(), copy(&modules));
        let depth = |level: isize| level.try_into().map_or(Level::Leaves, Level::Depth);
        let level = level.map_or(Level::Main, depth);
        let Resampled { held, strayed, counterparts } = job.run(py, |control| {
            with_sampling!(self, |sampling| sampling.resampled(&modules, level, number, control))
        })?;
        Ok((held.into_pyarray(py), strayed.into_pyarray(py), counterparts.into_pyarray(py)))
    }
}

#[pyfunction]
fn bootstrap<'py>(
    modules: Array<'py, u32>,
    flows: Array<'py, f64>,
    samples: Vec<(Array<'py, u8>, Array<'py, u8>, Array<'py, u32>)>,
    confidence: f64,
    job: &Job,
) -> PyResult<(Floats<'py>, Bound<'py, PyArray1<bool>>, Floats<'py>)> {
    let (py, modules, flows) = (modules.py(), copy(&modules), copy(&flows));
    let samples = Vec::from_iter(samples.iter().map(|(held, strayed, counterparts)| Resampled {
        held: copy(held),
        strayed: copy(strayed),
        counterparts: copy(counterparts),
    }));
    let Bootstrap { support, core, distinct, .. } = job
        .run(py, |control| Bootstrap::of_samples(modules, &flows, &samples, confidence, control))?;
    Ok((support.into_pyarray(py), core.into_pyarray(py), distinct.into_pyarray(py)))
}

#[pyfunction]
fn significance(
    objective: Options,
    score: f64,
    null_scores: Array<'_, f64>,
) -> PyResult<(f64, f64)> {
    let test = Significance::new(objective.build().map_err(exception)?, score, copy(&null_scores));
    Ok((test.p_value(), test.z_score().unwrap_or(f64::NAN)))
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
fn consensus<'py>(
    modules: Array<'py, u32>,
    trials: Vec<Array<'py, u32>>,
    job: &Job,
) -> PyResult<(Floats<'py>, Floats<'py>)> {
    let (py, modules, trials) =
        (modules.py(), copy(&modules), Vec::from_iter(trials.iter().map(copy)));
    let agreed = job.run(py, |control| validate::consensus(&modules, trials, control))?;
    Ok((agreed.firmness.into_pyarray(py), agreed.distinct.into_pyarray(py)))
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_class::<Sampling>()?;
    module.add_function(wrap_pyfunction!(bootstrap, module)?)?;
    module.add_function(wrap_pyfunction!(significance, module)?)?;
    module.add_function(wrap_pyfunction!(null_model, module)?)?;
    module.add_function(wrap_pyfunction!(consensus, module)?)
}
