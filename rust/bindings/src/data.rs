//! `eddies._core.Data`: each kind of data, checked once for all its flows.

use eddies::validate::Data as _;
use eddies::{
    BipartiteNetwork, DirectedHypergraph, Hypergraph, MultilayerNetwork, Network, StateNetwork,
};
use numpy::IntoPyArray;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;

use crate::arrays::{Array, Floats, Ids, copy, share, weights};
use crate::flow::Flow;
use crate::job::{Job, exception};
use crate::options::Options;

/// `(num_nodes, offsets, members, member_weights, edge_weights)`
#[derive(FromPyObject)]
pub struct HypergraphArrays<'py>(
    usize,
    Array<'py, i64>,
    Array<'py, u32>,
    Array<'py, f64>,
    Array<'py, f64>,
);

impl HypergraphArrays<'_> {
    pub fn build(&self) -> eddies::Result<Hypergraph> {
        let offsets = self.1.as_array().iter().map(|&offset| offset as usize).collect();
        Hypergraph::from_arrays(self.0, offsets, copy(&self.2), copy(&self.3), copy(&self.4))
    }
}

#[derive(FromPyObject)]
struct DirectedArrays<'py> {
    tails: HypergraphArrays<'py>,
    heads: HypergraphArrays<'py>,
}

impl DirectedArrays<'_> {
    fn build(&self) -> eddies::Result<DirectedHypergraph> {
        DirectedHypergraph::from_sides(self.tails.build()?, self.heads.build()?)
    }
}

/// `(num_nodes, sources, targets, weights, directed)`
#[derive(FromPyObject)]
struct LinkArrays<'py>(usize, Array<'py, u32>, Array<'py, u32>, Array<'py, f64>, bool);

impl LinkArrays<'_> {
    fn build(&self) -> eddies::Result<Network> {
        Network::from_columns(self.0, share(&self.1), share(&self.2), weights(&self.3), self.4)
    }
}

/// `(num_left, num_right, left, right, weights)`
#[derive(FromPyObject)]
struct BipartiteArrays<'py>(usize, usize, Array<'py, u32>, Array<'py, u32>, Array<'py, f64>);

impl BipartiteArrays<'_> {
    fn build(&self) -> eddies::Result<BipartiteNetwork> {
        BipartiteNetwork::from_arrays(self.0, self.1, copy(&self.2), copy(&self.3), copy(&self.4))
    }
}

/// `(from_layers, nodes, to_layers, weights)`
#[derive(FromPyObject)]
struct InterArrays<'py>(Array<'py, u32>, Array<'py, u32>, Array<'py, u32>, Array<'py, f64>);

#[derive(FromPyObject)]
struct MultilayerArrays<'py> {
    links: LinkArrays<'py>,
    layers: Array<'py, u32>,
    inter: Option<InterArrays<'py>>,
}

impl MultilayerArrays<'_> {
    fn build(&self) -> eddies::Result<MultilayerNetwork> {
        let network = MultilayerNetwork::new(self.links.build()?, copy(&self.layers))?;
        let Some(InterArrays(from, nodes, to, weights)) = &self.inter else { return Ok(network) };
        let links = copy(from).into_iter().zip(copy(nodes)).zip(copy(to)).zip(copy(weights));
        network.with_inter_links(links.map(|(((from, node), to), weight)| (from, node, to, weight)))
    }
}

#[derive(FromPyObject)]
struct StateArrays<'py> {
    links: LinkArrays<'py>,
    nodes: Array<'py, u32>,
}

impl StateArrays<'_> {
    fn build(&self) -> eddies::Result<StateNetwork> {
        StateNetwork::new(copy(&self.nodes), self.links.build()?)
    }
}

pub enum Kind {
    Hypergraph(Hypergraph),
    Network(Network),
    Bipartite(BipartiteNetwork),
    Multilayer(MultilayerNetwork),
    States(StateNetwork),
    Directed(DirectedHypergraph),
}

impl Kind {
    fn with_node_weights(self, weights: Vec<f64>) -> eddies::Result<Self> {
        match self {
            Self::Hypergraph(data) => data.with_node_weights(weights).map(Self::Hypergraph),
            Self::Network(data) => data.with_node_weights(weights).map(Self::Network),
            Self::Multilayer(data) => data.with_node_weights(weights).map(Self::Multilayer),
            Self::States(data) => data.with_node_weights(weights).map(Self::States),
            Self::Directed(data) => data.with_node_weights(weights).map(Self::Directed),
            Self::Bipartite(_) => Ok(self),
        }
    }
}

/// Evaluates an expression with the data of any kind, and the variant of [`Kind`] that held it.
macro_rules! with_data {
    ($kind:expr, |$data:ident, $variant:ident| $body:expr) => {
        with_data!($kind, $data, $variant, $body, Hypergraph Network Bipartite Multilayer States Directed)
    };
    ($kind:expr, $data:ident, $variant:ident, $body:expr, $($name:ident)+) => {
        match $kind {
            $($crate::data::Kind::$name($data) => {
                let $variant = $crate::data::Kind::$name;
                $body
            })+
        }
    };
}
pub(crate) use with_data;

#[pyclass(frozen, module = "eddies._core")]
pub struct Data(pub Kind);

#[pymethods]
impl Data {
    #[new]
    #[pyo3(signature = (kind, arrays, node_weights=None, layer_positions=None))]
    fn new(
        kind: &str,
        arrays: &Bound<'_, PyAny>,
        node_weights: Option<Array<'_, f64>>,
        layer_positions: Option<Array<'_, u32>>,
    ) -> PyResult<Self> {
        let built = match kind {
            "hypergraph" => arrays.extract::<HypergraphArrays>()?.build().map(Kind::Hypergraph),
            "network" => arrays.extract::<LinkArrays>()?.build().map(Kind::Network),
            "bipartite" => arrays.extract::<BipartiteArrays>()?.build().map(Kind::Bipartite),
            "multilayer" => arrays.extract::<MultilayerArrays>()?.build().map(Kind::Multilayer),
            "states" => arrays.extract::<StateArrays>()?.build().map(Kind::States),
            "directed_hypergraph" => {
                arrays.extract::<DirectedArrays>()?.build().map(Kind::Directed)
            }
            _ => return Err(PyTypeError::new_err(format!("there is no data of kind {kind}"))),
        };
        let built = match (built, layer_positions) {
            (Ok(Kind::Multilayer(data)), Some(positions)) => {
                data.with_layer_positions(copy(&positions)).map(Kind::Multilayer)
            }
            (built, _) => built,
        };
        let weighted = |data: Kind| match node_weights {
            Some(weights) => data.with_node_weights(copy(&weights)),
            None => Ok(data),
        };
        built.and_then(weighted).map(Self).map_err(exception)
    }

    fn thresholded(&self, threshold: f64) -> Self {
        Self(with_data!(&self.0, |data, kind| kind(data.thresholded(threshold))))
    }

    fn flow(&self, py: Python<'_>, walk: Options, job: &Job) -> PyResult<Flow> {
        let flow = job.run(py, |control| match &self.0 {
            Kind::Hypergraph(data) => data.flow(&walk.build()?, control),
            Kind::Network(data) => data.flow(&walk.build()?, control),
            Kind::Bipartite(data) => data.flow_with(&walk.build()?, control),
            Kind::Directed(data) => data.flow(&walk.build()?, control),
            Kind::Multilayer(data) => data.flow(&walk.build()?, control),
            Kind::States(data) => data.flow(&walk.build()?, control),
        });
        flow.map(Flow)
    }

    fn walk_size(&self, py: Python<'_>, walk: Options) -> PyResult<(u64, u64, u64)> {
        let Kind::Hypergraph(data) = &self.0 else {
            return Err(PyTypeError::new_err("only a hypergraph's walk is sized unbuilt"));
        };
        let size = py.detach(|| data.walk_size(&walk.build()?)).map_err(exception)?;
        Ok((size.states, size.stored, size.expanded))
    }
}

/// What each state remembers, and the links between the states.
type Memory<'py> = (Vec<Vec<u32>>, Ids<'py>, Ids<'py>, Floats<'py>);

#[pyfunction]
pub fn memory_network<'py>(
    sizes: Array<'py, u32>,
    nodes: Array<'py, u32>,
    weights: Array<'py, f64>,
    order: usize,
) -> PyResult<Memory<'py>> {
    let (py, sizes, nodes, weights) = (sizes.py(), copy(&sizes), copy(&nodes), copy(&weights));
    let mut rest = &nodes[..];
    let paths = sizes.iter().map_while(|&size| rest.split_off(..size as usize)).zip(weights);
    let (network, states) =
        py.detach(|| StateNetwork::from_paths(paths, order)).map_err(exception)?;
    let (sources, targets, weights): (Vec<_>, Vec<_>, Vec<_>) =
        network.state_links().links().collect();
    let states = states.into_iter().map(<[u32]>::to_vec).collect();
    Ok((states, sources.into_pyarray(py), targets.into_pyarray(py), weights.into_pyarray(py)))
}
