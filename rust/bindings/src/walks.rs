//! Builds a flow from each kind of data.

use eddies::{Coded, HypergraphWalk, MultilayerWalk, NetworkWalk, Representation, TeleportTo};
use pyo3::prelude::*;

use crate::data::{BipartiteArrays, HypergraphArrays, LinkArrays, MultilayerArrays, StateArrays};
use crate::flow::Flow;
use crate::job::{Job, exception};

/// The choice that a name stands for.
pub fn choose<T: Copy>(option: &str, name: &str, choices: &[(&str, T)]) -> PyResult<T> {
    choices.iter().find(|choice| choice.0 == name).map(|choice| choice.1).ok_or_else(|| {
        let names: Vec<&str> = choices.iter().map(|choice| choice.0).collect();
        exception(eddies::Error::Input(format!("{option} must be one of {names:?}, not {name:?}")))
    })
}

fn hypergraph_walk(representation: &str, lazy: bool, similarity: bool) -> PyResult<HypergraphWalk> {
    let choices = [
        ("unipartite", Representation::Unipartite),
        ("bipartite", Representation::Bipartite),
        ("multilayer", Representation::Multilayer),
    ];
    let representation = choose("representation", representation, &choices)?;
    Ok(HypergraphWalk::default().representation(representation).lazy(lazy).similarity(similarity))
}

fn teleport_targets(name: &str) -> PyResult<TeleportTo> {
    let choices = [
        ("links", TeleportTo::Links),
        ("nodes", TeleportTo::Nodes),
        ("states", TeleportTo::States),
    ];
    choose("teleport_to", name, &choices)
}

fn network_walk(teleportation: f64, teleport_to: &str, recorded: bool) -> PyResult<NetworkWalk> {
    let walk = NetworkWalk::default().teleportation(teleportation).recorded(recorded);
    Ok(walk.teleport_to(teleport_targets(teleport_to)?))
}

#[pyfunction]
fn hypergraph_flow(
    data: HypergraphArrays<'_>,
    representation: &str,
    lazy: bool,
    similarity: bool,
    size_bias: Option<f64>,
    teleportation: f64,
    job: &Bound<'_, Job>,
) -> PyResult<Flow> {
    let walk = hypergraph_walk(representation, lazy, similarity)?.teleportation(teleportation);
    let (data, walk) = (data.build()?, size_bias.map_or(walk, |bias| walk.size_bias(bias)));
    job.get().run(job.py(), |control| data.flow(&walk, control)).map(Flow)
}

#[pyfunction]
fn hypergraph_cost(
    py: Python<'_>,
    data: HypergraphArrays<'_>,
    representation: &str,
    lazy: bool,
    similarity: bool,
) -> PyResult<(u64, u64, u64)> {
    let (data, walk) = (data.build()?, hypergraph_walk(representation, lazy, similarity)?);
    let size = py.detach(|| data.walk_size(&walk)).map_err(exception)?;
    Ok((size.states, size.stored, size.expanded))
}

#[pyfunction]
fn network_flow(
    data: LinkArrays<'_>,
    teleportation: f64,
    teleport_to: &str,
    recorded: bool,
    job: &Bound<'_, Job>,
) -> PyResult<Flow> {
    let (data, walk) = (data.build()?, network_walk(teleportation, teleport_to, recorded)?);
    job.get().run(job.py(), |control| data.flow(&walk, control)).map(Flow)
}

#[pyfunction]
fn state_flow(
    data: StateArrays<'_>,
    teleportation: f64,
    teleport_to: &str,
    recorded: bool,
    job: &Bound<'_, Job>,
) -> PyResult<Flow> {
    let (data, walk) = (data.build()?, network_walk(teleportation, teleport_to, recorded)?);
    job.get().run(job.py(), |control| data.flow(&walk, control)).map(Flow)
}

#[pyfunction]
fn bipartite_flow(data: BipartiteArrays<'_>, coded: &str, job: &Bound<'_, Job>) -> PyResult<Flow> {
    let coded = choose("coded", coded, &[("both", Coded::Both), ("left", Coded::Left)])?;
    let data = data.build()?;
    job.get().run(job.py(), |control| data.flow(coded, control)).map(Flow)
}

#[pyfunction]
fn multilayer_flow(
    data: MultilayerArrays<'_>,
    relax_rate: Option<f64>,
    teleportation: f64,
    teleport_to: &str,
    job: &Bound<'_, Job>,
) -> PyResult<Flow> {
    let walk = MultilayerWalk::default()
        .teleportation(teleportation)
        .teleport_to(teleport_targets(teleport_to)?);
    let (data, walk) = (data.build()?, relax_rate.map_or(walk, |rate| walk.relax_rate(rate)));
    job.get().run(job.py(), |control| data.flow(&walk, control)).map(Flow)
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(hypergraph_flow, module)?)?;
    module.add_function(wrap_pyfunction!(hypergraph_cost, module)?)?;
    module.add_function(wrap_pyfunction!(network_flow, module)?)?;
    module.add_function(wrap_pyfunction!(state_flow, module)?)?;
    module.add_function(wrap_pyfunction!(bipartite_flow, module)?)?;
    module.add_function(wrap_pyfunction!(multilayer_flow, module)?)
}
