//! `eddies._core.generate`.

use eddies::generate::{
    CliqueLayers, HyperbolicHypergraph, ModularHypergraph, MultilayerBenchmark, PlantedLayers,
    Sizes,
};
use numpy::IntoPyArray;
use pyo3::prelude::*;

use crate::job::{Job, exception};
use crate::rows::{Rows, Vector, flatten};

/// The links and the modules, both flattened.
type Layers<'py> = (Vector<'py, u32>, Vector<'py, u32>);

fn layers(py: Python<'_>, planted: PlantedLayers) -> Layers<'_> {
    (planted.links.into_flattened().into_pyarray(py), planted.modules.concat().into_pyarray(py))
}

#[pyfunction]
fn modular<'py>(
    py: Python<'py>,
    model: (usize, usize, Vec<usize>, Vec<usize>, f64),
    seed: u64,
    job: &Job,
) -> PyResult<(Rows<'py>, Vector<'py, u32>)> {
    let (num_nodes, num_communities, sizes, noise_sizes, noise) = model;
    let model = ModularHypergraph { num_nodes, num_communities, sizes, noise_sizes, noise };
    let planted = job.run(py, |control| model.generate(seed, control))?;
    Ok((flatten(py, planted.hypergraph.edges()), planted.communities.into_pyarray(py)))
}

#[pyfunction]
fn hyperbolic<'py>(
    py: Python<'py>,
    model: (usize, f64, f64),
    sizes: (String, usize, usize, f64),
    seed: u64,
    job: &Job,
) -> PyResult<(Rows<'py>, Vector<'py, f64>, Vector<'py, f64>, usize)> {
    let ((num_nodes, mean_degree, alpha), (name, min, max, shape)) = (model, sizes);
    let sizes = match name.as_str() {
        "fixed" => Sizes::Fixed(min),
        "uniform" => Sizes::Uniform { min, max },
        "binomial" => Sizes::Binomial { min, max, mean: shape },
        "power_law" => Sizes::PowerLaw { min, max, exponent: shape },
        _ => return Err(exception(eddies::Error::Input(format!("unknown distribution {name}")))),
    };
    let model = HyperbolicHypergraph { num_nodes, mean_degree, sizes, alpha };
    let found = job.run(py, |control| model.generate(seed, control))?;
    let (radii, angles) = (found.radii.into_pyarray(py), found.angles.into_pyarray(py));
    Ok((flatten(py, found.hypergraph.edges()), radii, angles, found.wanted_edges))
}

#[pyfunction]
fn multilayer<'py>(
    py: Python<'py>,
    model: (usize, usize, usize, usize, usize, f64),
    seed: u64,
    job: &Job,
) -> PyResult<Layers<'py>> {
    let (modes, layers_per_mode, num_nodes, num_communities, degree, mixing) = model;
    let model =
        MultilayerBenchmark { modes, layers_per_mode, num_nodes, num_communities, degree, mixing };
    Ok(layers(py, job.run(py, |control| model.generate(seed, control))?))
}

#[pyfunction]
fn cliques<'py>(
    py: Python<'py>,
    model: (f64, usize, usize, usize),
    seed: u64,
    job: &Job,
) -> PyResult<Layers<'py>> {
    let (overlap, num_layers, num_cliques, clique_size) = model;
    let model = CliqueLayers { overlap, num_layers, num_cliques, clique_size };
    Ok(layers(py, job.run(py, |control| model.generate(seed, control))?))
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(modular, module)?)?;
    module.add_function(wrap_pyfunction!(hyperbolic, module)?)?;
    module.add_function(wrap_pyfunction!(multilayer, module)?)?;
    module.add_function(wrap_pyfunction!(cliques, module)?)
}
