//! `eddies._core.measure`: windows, components, measures of a partition, and comparisons.

use eddies::measure::{self, Grouping, Measures};
use eddies::{Error, Time, Windows};
use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;

use crate::arrays::{Array, Floats, Ids, Tree, copy};
use crate::flow::Flow;
use crate::job::{Job, exception};

#[derive(FromPyObject)]
enum Times<'py> {
    Whole(Array<'py, i64>),
    Real(Array<'py, f64>),
}

fn time(name: &str, number: &Bound<'_, PyAny>) -> PyResult<Time> {
    let time = number.extract().map(Time::Whole).or_else(|_| number.extract().map(Time::Real));
    time.map_err(|_| exception(Error::Input(format!("{name} must be a number below 1e308"))))
}

#[pyfunction]
#[pyo3(signature = (times, window, start=None))]
fn windows<'py>(
    py: Python<'py>,
    times: Times<'py>,
    window: &Bound<'py, PyAny>,
    start: Option<&Bound<'py, PyAny>>,
) -> PyResult<Bound<'py, PyArray1<i64>>> {
    let mut windows = Windows::new(time("window", window)?);
    if let Some(start) = start {
        windows = windows.start(time("start", start)?);
    }
    let numbers = match times {
        Times::Whole(times) => windows.numbers(&copy(&times)),
        Times::Real(times) => windows.numbers(&copy(&times)),
    };
    Ok(numbers.map_err(exception)?.into_pyarray(py))
}

#[pyfunction]
fn largest_component<'py>(
    num_nodes: usize,
    sources: Array<'py, u32>,
    targets: Array<'py, u32>,
) -> Ids<'py> {
    let (py, sources, targets) = (sources.py(), sources.as_array(), targets.as_array());
    let pairs = sources.iter().copied().zip(targets.iter().copied());
    py.detach(|| eddies::internal::largest_component(num_nodes, pairs)).into_pyarray(py)
}

/// The attributes of a `States` that the measures need.
#[derive(FromPyObject)]
pub struct States<'py> {
    nodes: Array<'py, u32>,
    has_flow: Array<'py, bool>,
    num_nodes: usize,
}

impl States<'_> {
    pub fn measures(&self) -> Measures {
        Measures::of_states(copy(&self.nodes), copy(&self.has_flow), self.num_nodes)
    }

    fn measure<T: Send>(
        &self,
        module_of: &Array<'_, u32>,
        measure: impl FnOnce(&Measures, &[u32]) -> eddies::Result<T> + Send,
    ) -> PyResult<T> {
        let (measures, modules) = (self.measures(), copy(module_of));
        module_of.py().detach(|| measure(&measures, &modules)).map_err(exception)
    }
}

#[pyfunction]
fn perplexity(amounts: Array<'_, f64>) -> f64 {
    measure::perplexity(&copy(&amounts))
}

#[pyfunction]
fn persistence(py: Python<'_>, flow: &Flow, tree: Tree<'_>, job: &Job) -> PyResult<f64> {
    let tree = tree.build()?;
    job.run(py, |control| flow.0.persistence(&tree, control))
}

#[pyfunction]
fn active_sizes<'py>(states: States<'py>, module_of: Array<'py, u32>) -> PyResult<Floats<'py>> {
    Ok(states.measure(&module_of, Measures::sizes)?.into_pyarray(module_of.py()))
}

#[pyfunction]
fn node_overlaps<'py>(states: States<'py>, module_of: Array<'py, u32>) -> PyResult<Floats<'py>> {
    Ok(states.measure(&module_of, Measures::overlaps)?.into_pyarray(module_of.py()))
}

#[pyfunction]
fn modules_per_node(states: States<'_>, module_of: Array<'_, u32>) -> PyResult<f64> {
    states.measure(&module_of, Measures::modules_per_node)
}

#[pyfunction]
fn agreement(py: Python<'_>, states: States<'_>, partitions: Vec<Array<'_, u32>>) -> PyResult<f64> {
    let (measures, partitions) = (states.measures(), Vec::from_iter(partitions.iter().map(copy)));
    Job::default().run(py, |control| measures.agreement(&partitions, control))
}

#[pyfunction]
fn beyond_chance(nmi: f64, states: States<'_>, module_of: Array<'_, u32>) -> PyResult<f64> {
    states.measure(&module_of, |measures, modules| measures.beyond_chance(nmi, modules))
}

#[pyfunction]
fn nmi(py: Python<'_>, a: Array<'_, u32>, b: Array<'_, u32>) -> PyResult<f64> {
    let (a, b) = (copy(&a), copy(&b));
    py.detach(|| measure::nmi(&a, &b)).map_err(exception)
}

/// `(kinds, sizes, clusters, parents)`
#[derive(FromPyObject)]
struct Side<'py>(Array<'py, u32>, Array<'py, u32>, Array<'py, u32>, Array<'py, u32>);

impl Side<'_> {
    fn build(&self) -> PyResult<Grouping> {
        let [kinds, sizes, clusters, parents] = [&self.0, &self.1, &self.2, &self.3].map(copy);
        let mut rest = &clusters[..];
        let rows = Vec::from_iter(sizes.iter().map_while(|&size| rest.split_off(..size as usize)));
        let memberships = kinds.iter().map(|&kind| rows[kind as usize]);
        Grouping::of_memberships(memberships, &parents).map_err(exception)
    }
}

#[pyfunction]
fn overlapping_nmi(py: Python<'_>, a: Side<'_>, b: Side<'_>, job: &Job) -> PyResult<f64> {
    let (a, b) = (a.build()?, b.build()?);
    job.run(py, |control| measure::overlapping_nmi(&a, &b, control))
}

#[pyfunction]
fn element_scores<'py>(
    py: Python<'py>,
    a: Side<'_>,
    b: Side<'_>,
    alpha: f64,
    job: &Job,
) -> PyResult<Floats<'py>> {
    let (a, b) = (a.build()?, b.build()?);
    Ok(job.run(py, |control| measure::element_scores(&a, &b, alpha, control))?.into_pyarray(py))
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(windows, module)?)?;
    module.add_function(wrap_pyfunction!(largest_component, module)?)?;
    module.add_function(wrap_pyfunction!(perplexity, module)?)?;
    module.add_function(wrap_pyfunction!(persistence, module)?)?;
    module.add_function(wrap_pyfunction!(active_sizes, module)?)?;
    module.add_function(wrap_pyfunction!(node_overlaps, module)?)?;
    module.add_function(wrap_pyfunction!(modules_per_node, module)?)?;
    module.add_function(wrap_pyfunction!(agreement, module)?)?;
    module.add_function(wrap_pyfunction!(beyond_chance, module)?)?;
    module.add_function(wrap_pyfunction!(nmi, module)?)?;
    module.add_function(wrap_pyfunction!(overlapping_nmi, module)?)?;
    module.add_function(wrap_pyfunction!(element_scores, module)?)
}
