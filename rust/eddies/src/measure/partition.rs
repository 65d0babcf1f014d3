//! Numbers that describe a partition.

use super::agreement::mean_nmi;
use super::shuffle::shuffled;
use crate::control::Control;
use crate::data::{check_count, count};
use crate::error::{Result, require};
use crate::flow::Flow;
use crate::hierarchy::Hierarchy;
use crate::objective::{Objective, plogp};
use crate::rows::Rows;
use crate::sparse::{Accumulator, Entry, entry, total};

/// The number of equal parts that have the same entropy as a whole divided into these amounts.
///
/// ```
/// assert_eq!(eddies::measure::perplexity(&[3.0, 0.0, 3.0]), 2.0);
/// ```
pub fn perplexity(amounts: &[f64]) -> f64 {
    let whole: f64 = amounts.iter().sum();
    libm::exp2(-amounts.iter().map(|amount| plogp(amount / whole)).sum::<f64>())
}

/// Measures the partitions of one flow's states. Each method takes a module for each state, as
/// [`Hierarchy::modules`] gives them.
///
/// Sizes count physical nodes, and no hyperedges.
///
/// ```
/// use eddies::measure::Measures;
/// use eddies::{Control, MultilayerNetwork, MultilayerWalk, Network};
///
/// // Node 1 has a state in each of two layers.
/// let links = Network::undirected([(0, 1, 1.0), (1, 2, 1.0)])?;
/// let layered = MultilayerNetwork::new(links, vec![0, 1])?;
/// let flow = layered.flow(&MultilayerWalk::default(), &Control::new())?;
/// let by_layer: Vec<u32> = flow.tags().flatten().collect();
///
/// let measures = Measures::of(&flow);
/// assert_eq!(measures.sizes(&by_layer)?, [2.0, 2.0]);
/// assert_eq!(measures.overlaps(&by_layer)?, [1.0, 2.0, 1.0]);
/// # Ok::<(), eddies::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Measures {
    nodes: Vec<u32>,
    has_flow: Vec<bool>,
    /// The physical nodes that count. They are numbered first.
    num_nodes: usize,
}

impl Measures {
    /// For the states of this flow.
    pub fn of(flow: &Flow) -> Self {
        Self::of_states(flow.nodes().to_vec(), flow.has_flow(), flow.num_counted_nodes())
    }

    /// For states whose flow is not at hand.
    #[doc(hidden)]
    pub fn of_states(nodes: Vec<u32>, has_flow: Vec<bool>, num_nodes: usize) -> Self {
        Self { nodes, has_flow, num_nodes }
    }

    /// By module: its number of nodes with flow. Their [`perplexity`] is the effective number of
    /// modules.
    pub fn sizes(&self, modules: &[u32]) -> Result<Vec<f64>> {
        self.check(modules)?;
        let mut sizes = vec![0.0; count(modules)];
        self.for_each_node(
            modules,
            |state| self.has_flow[state],
            |parts| {
                parts.iter().for_each(|part| sizes[part.index as usize] += 1.0);
            },
        );
        Ok(sizes)
    }

    /// By node: the effective number of modules that its states lie in.
    pub fn overlaps(&self, modules: &[u32]) -> Result<Vec<f64>> {
        self.check(modules)?;
        let mut overlaps = Vec::with_capacity(self.num_nodes);
        self.for_each_node(
            modules,
            |_| true,
            |parts| {
                let states = total(parts);
                let entropy: f64 = parts.iter().map(|part| -plogp(part.value / states)).sum();
                overlaps.push(libm::exp2(entropy));
            },
        );
        Ok(overlaps)
    }

    /// The mean number of modules that a node has a state in.
    pub fn modules_per_node(&self, modules: &[u32]) -> Result<f64> {
        self.check(modules)?;
        let mut memberships = 0;
        self.for_each_node(modules, |_| true, |parts| memberships += parts.len());
        Ok(memberships as f64 / self.num_nodes as f64)
    }

    /// The [`agreement`](super::agreement()) of partitions on the states with flow. It is NaN for
    /// fewer than two.
    pub fn agreement(&self, partitions: &[impl AsRef<[u32]>], control: &Control) -> Result<f64> {
        if partitions.len() < 2 {
            return Ok(f64::NAN);
        }
        let active = partitions.iter().map(|modules| self.with_flow(modules.as_ref()));
        mean_nmi(&active.collect::<Result<Vec<_>>>()?, control)
    }

    /// An NMI with these modules, rescaled so that a shuffled copy of them has 0.
    ///
    /// Unrelated partitions into many small modules have a high NMI, which this corrects. It is NaN
    /// for one module and for singletons, which no shuffle changes.
    pub fn beyond_chance(&self, nmi: f64, modules: &[u32]) -> Result<f64> {
        let active = self.with_flow(modules)?;
        let chance = super::nmi(&active, &shuffled(active.clone()))?;
        Ok(if chance < 1.0 { (nmi - chance) / (1.0 - chance) } else { f64::NAN })
    }

    /// The modules of the states with flow.
    pub(crate) fn with_flow(&self, modules: &[u32]) -> Result<Vec<u32>> {
        self.check(modules)?;
        let states = modules.iter().zip(&self.has_flow);
        Ok(states.filter_map(|(&module, has_flow)| has_flow.then_some(module)).collect())
    }

    fn check(&self, modules: &[u32]) -> Result<()> {
        let (given, states) = (modules.len(), self.nodes.len());
        require!(given == states, "the partition has {given} states, but the flow has {states}");
        check_count(count(modules), "modules")
    }

    /// Shows each node's modules, each with the number of its states there that are `counted`.
    fn for_each_node(
        &self,
        modules: &[u32],
        counted: impl Fn(usize) -> bool,
        mut visit: impl FnMut(&[Entry]),
    ) {
        let is_kept =
            |&state: &usize| (self.nodes[state] as usize) < self.num_nodes && counted(state);
        let states = (0..modules.len()).filter(is_kept);
        let by_node = Rows::group(self.num_nodes, states.map(|it| (self.nodes[it], modules[it])));
        let (mut counts, mut parts) = (Accumulator::new(count(modules)), Vec::new());
        for modules in by_node.iter() {
            counts.extend(modules.iter().map(|&module| entry(module, 1.0)));
            counts.drain(|part| parts.push(part));
            visit(&parts);
            parts.clear();
        }
    }
}

impl Flow {
    /// The share of all steps that stay in the module that their state is directly in.
    pub fn persistence(&self, hierarchy: &Hierarchy, control: &Control) -> Result<f64> {
        let flows = self.module_flows(&Objective::map_equation(), &hierarchy.leaves(), control)?;
        Ok(1.0 - flows.exit.iter().sum::<f64>())
    }
}
