//! The hyperedges that carry flow, and the step from a member through one of them.

use std::ops::Range;

use super::matrix::{Matrix, MatrixBuilder};
use super::weight_unit;
use crate::cache::{ReadAhead, mixed};
use crate::data::Hypergraph;
use crate::parallel::mapped;
use crate::rows::Rows;
use crate::sparse::{Entry, entry};
use crate::tuning::EQUAL_WEIGHTS;

/// One node in one hyperedge.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Membership {
    pub node: u32,
    /// Among the hyperedges that carry flow.
    pub edge: u32,
    /// The member's part of the weight in its hyperedge.
    pub share: f64,
    /// The hyperedge's weight times the member's.
    pub strength: f64,
}

pub(super) struct Incidence {
    /// The input's number for each hyperedge that carries flow.
    pub ids: Vec<u32>,
    pub weights: Vec<f64>,
    pub edges: Rows<Membership>,
    /// By node: its memberships, as positions in `edges.items`.
    pub nodes: Rows<u32>,
    /// What the strengths were divided by.
    pub unit: f64,
    pub equal_members: bool,
    /// The memberships, by weight or by number, whichever is more.
    pub observed: f64,
}

impl Incidence {
    pub fn new(hypergraph: &Hypergraph, size_bias: Option<f64>, threshold: f64) -> Self {
        let Hypergraph { num_nodes, edges: all, member_weights, edge_weights, .. } = hypergraph;
        let counts = |weight: f64| weight > 0.0 && weight >= threshold;
        let carries = |&id: &u32| all[id as usize].len() > 1 && counts(edge_weights[id as usize]);
        let ids: Vec<u32> = (0..all.len() as u32).filter(carries).collect();
        let (weights, edge_unit) = biased_weights(hypergraph, &ids, size_bias);
        let live = ids.iter().flat_map(|&id| member_weights.range(all.range(id as usize)));
        let member_unit = weight_unit(live.clone());
        let equal_members = live.clone().all(|weight| weight == member_unit);

        let mut edges = Rows::default();
        for ((&id, &weight), edge) in ids.iter().zip(&weights).zip(0..) {
            let own = member_weights.range(all.range(id as usize));
            let largest = weight_unit(own.clone());
            let sum = own.clone().map(|weight| weight / largest).sum::<f64>().max(1.0);
            edges.push_row(all[id as usize].iter().zip(own).map(|(&node, own)| Membership {
                node,
                edge,
                share: own / largest / sum,
                strength: weight * (own / member_unit),
            }));
        }
        let nodes = Rows::group_in_parallel(
            *num_nodes,
            edges.items.iter().map(|member| member.node).zip(0..),
        );
        let weighted = |&id: &u32| edge_weights[id as usize] * all[id as usize].len() as f64;
        let observed = ids.iter().map(weighted).sum::<f64>().max(edges.items.len() as f64);
        Self { ids, weights, edges, nodes, unit: edge_unit * member_unit, equal_members, observed }
    }

    /// Whether each step through a hyperedge lands on its members alike, as if they had no weights.
    pub fn lands_evenly(&self, lazy: bool) -> bool {
        self.edges.iter().all(|members| {
            let is_even =
                |it: &Membership| (it.share * members.len() as f64 - 1.0).abs() <= EQUAL_WEIGHTS;
            let has_no_choice = !lazy && members.len() == 2;
            members.iter().all(|it| it.share > 0.0 && (has_no_choice || is_even(it)))
        })
    }

    /// By node: its neighbours, each counted once for every hyperedge that the two share, but no
    /// more than there are. Telling them apart would take the expansion.
    pub fn neighbours(&self, lazy: bool) -> Vec<f64> {
        let others = |&own: &u32| self.members(self.member(own).edge).len() - 1;
        let count = |own: &[u32]| {
            let itself = usize::from(lazy && !own.is_empty());
            (own.iter().map(others).sum::<usize>().min(self.nodes.len() - 1) + itself) as f64
        };
        self.nodes.iter().map(count).collect()
    }

    pub fn member(&self, membership: u32) -> &Membership {
        &self.edges.items[membership as usize]
    }

    pub fn members(&self, edge: u32) -> Range<u32> {
        let range = self.edges.range(edge as usize);
        range.start as u32..range.end as u32
    }

    pub fn weight(&self, membership: u32) -> f64 {
        self.weights[self.member(membership).edge as usize]
    }

    /// Every node, for a loop that reads its memberships and their hyperedges.
    pub fn each_node(&self) -> impl Iterator<Item = usize> {
        let touch = move |node: usize| {
            mixed(self.nodes[node].iter().map(|&own| self.weight(own).to_bits()))
        };
        (0..self.nodes.len()).ahead(self.edges.items.len(), touch)
    }

    /// A node's memberships, each with the probability that a walker there picks it.
    pub fn choices(&self, node: usize) -> impl Iterator<Item = (u32, f64)> + Clone {
        let degree: f64 = self.nodes[node].iter().map(|&own| self.weight(own)).sum();
        self.nodes[node].iter().map(move |&own| (own, self.weight(own) / degree))
    }

    pub fn node_strengths(&self) -> Vec<f64> {
        let strength = |own: &[u32]| own.iter().map(|&own| self.member(own).strength).sum();
        mapped(self.nodes.len(), |node| strength(&self.nodes[node]))
    }

    /// The members that a step through a hyperedge lands on, with their probabilities.
    pub fn landings(&self, from: u32, lazy: bool) -> impl Iterator<Item = (u32, f64)> {
        let others = self.members(self.member(from).edge).filter(move |&to| lazy || to != from);
        let others = others.map(|to| (to, self.member(to).share)).filter(|&(_, share)| share > 0.0);
        let sum: f64 = others.clone().map(|(_, share)| share).sum();
        others.map(move |(to, share)| (to, share / sum))
    }

    /// Whether a step from a member through its hyperedge has anywhere to land.
    pub fn can_step(&self, from: u32, lazy: bool) -> bool {
        let share = self.member(from).share;
        (share > 0.0 && (lazy || share <= 0.5)) || self.landings(from, lazy).next().is_some()
    }

    /// What a node adds to one minus the Jensen-Shannon divergence between the hyperedge of one
    /// of its memberships and the hyperedges of some `others`.
    pub fn similarities(&self, own: u32, others: &[u32]) -> impl Iterator<Item = Entry> {
        let (share, others) = (self.member(own).share, others.iter().map(|&it| self.member(it)));
        let others = others.filter(move |other| share > 0.0 && other.share > 0.0);
        others.map(move |other| entry(other.edge, shared_bits(share, other.share)))
    }
}

/// What an outcome with these two positive chances adds to one minus a Jensen-Shannon divergence.
pub(super) fn shared_bits(p: f64, q: f64) -> f64 {
    let part = |p: f64, q: f64| p * libm::log1p((q / p).min(f64::MAX));
    (part(p, q) + part(q, p)) / (2.0 * std::f64::consts::LN_2)
}

/// Hyperedge weights over the largest of them, and that largest. A size bias is applied to the
/// logarithms, where it cannot overflow.
fn biased_weights(hypergraph: &Hypergraph, ids: &[u32], size_bias: Option<f64>) -> (Vec<f64>, f64) {
    let weights = ids.iter().map(|&id| hypergraph.edge_weights[id as usize]);
    let Some(bias) = size_bias else {
        let unit = weight_unit(weights.clone());
        return (weights.map(|weight| (weight / unit).max(f64::MIN_POSITIVE)).collect(), unit);
    };
    let others = ids.iter().map(|&id| (hypergraph.edges[id as usize].len() - 1) as f64);
    let log = |(weight, others)| libm::log(weight) + (bias + 1.0) * libm::log(others);
    let logs: Vec<f64> = weights.zip(others).map(log).collect();
    let top = logs.iter().fold(f64::NEG_INFINITY, |a, &b| a.max(b));
    (logs.iter().map(|log| libm::exp(log - top).max(f64::MIN_POSITIVE)).collect(), libm::exp(top))
}

/// Builds a matrix from steps through hyperedges, with one relay for each hyperedge in use.
pub(super) struct Passages<'a, F> {
    pub matrix: MatrixBuilder,
    incidence: &'a Incidence,
    lazy: bool,
    /// The state that a step to a membership lands on.
    landing: F,
    /// By hyperedge: its relay, and the relay that leaves out its dominant member.
    relays: Vec<[Option<u32>; 2]>,
}

impl<'a, F: Fn(u32) -> u32> Passages<'a, F> {
    pub fn new(incidence: &'a Incidence, lazy: bool, landing: F) -> Self {
        let relays = vec![[None; 2]; incidence.ids.len()];
        Self { matrix: MatrixBuilder::default(), incidence, lazy, landing, relays }
    }

    /// Lets `source` step, with this probability, from a membership through its hyperedge.
    ///
    /// A non-lazy step takes the whole relay, and a negative link cancels its way back. For a
    /// member with over half of the weight that would cost precision, so it gets its own relay.
    pub fn step(&mut self, source: u32, from: u32, probability: f64) {
        let &Membership { edge, share, .. } = self.incidence.member(from);
        let dominant = !self.lazy && share > 0.5;
        let relay = *self.relays[edge as usize][usize::from(dominant)].get_or_insert_with(|| {
            let landings = self.incidence.landings(from, !dominant);
            self.matrix.relay(landings.map(|(to, share)| entry((self.landing)(to), share)))
        });
        if self.lazy || dominant {
            self.matrix.feed(source, relay, probability);
        } else {
            let gross = probability / (1.0 - share);
            self.matrix.feed(source, relay, gross);
            self.matrix.link(source, (self.landing)(from), -gross * share);
        }
    }

    pub fn build(self, states: usize) -> Matrix {
        self.matrix.build(states)
    }
}
