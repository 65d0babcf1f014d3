//! Any kind of data as the steps that a walker can take on it.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use crate::data::{DirectedHypergraph, Hypergraph, Network};
use crate::rows::Rows;
use crate::sparse::{Entry, entry};

/// The links or hyperedges of some data, in its own order. They join *sites*: the states of the
/// flow for links, and the nodes for hyperedges.
pub enum Items<'a> {
    Links {
        links: Network,
        /// By site: its side or layer. A step is compared with those that land in the same one.
        contexts: Vec<u32>,
        /// By site: what it stands for, where the sites of one node hold the same records.
        nodes: Option<&'a [u32]>,
    },
    Hyperedges(&'a Hypergraph),
    Directed(&'a DirectedHypergraph),
}

impl Items<'_> {
    pub fn num_sites(&self) -> usize {
        match self {
            Self::Links { links, .. } => links.num_nodes,
            Self::Hyperedges(data) => data.num_nodes,
            Self::Directed(data) => data.num_nodes(),
        }
    }

    /// The number of sites that an item joins.
    pub fn size(&self, item: u32) -> usize {
        let size = |side: &Hypergraph| side.edges[item as usize].len();
        match self {
            Self::Links { .. } => 2,
            Self::Hyperedges(data) => size(data),
            Self::Directed(data) => size(&data.tails) + size(&data.heads),
        }
    }

    pub fn context(&self, site: u32) -> u32 {
        if let Self::Links { contexts, .. } = self { contexts[site as usize] } else { 0 }
    }

    /// The items of each record. Those with no step between two sites are in none.
    pub(super) fn records(&self) -> Rows<u32> {
        let mut keyed: Vec<(u64, u32)> = match self {
            Self::Links { links, nodes, .. } => {
                let node = |site: u32| u64::from(nodes.map_or(site, |nodes| nodes[site as usize]));
                let key = |a: u64, b: u64| a.min(b) << 32 | a.max(b);
                let steps = links.links().zip(0..).filter(|&((u, v, w), _)| u != v && w > 0.0);
                steps.map(|((u, v, _), item)| (key(node(u), node(v)), item)).collect()
            }
            Self::Hyperedges(data) => {
                let edges = data.edges().zip(&data.edge_weights).zip(0..);
                let steps = edges.filter(|&((members, &w), _)| members.len() > 1 && w > 0.0);
                steps.map(|((members, _), item)| (key(members), item)).collect()
            }
            Self::Directed(data) => {
                let edges = data.edges().zip(&data.tails.edge_weights).zip(0..);
                let steps = edges.filter(|&(((tail, head), &w), _)| {
                    w > 0.0 && !tail.is_empty() && !head.is_empty()
                });
                let both = |(tail, head): (&[u32], &[u32])| key([tail, head].concat().as_slice());
                steps.map(|((sides, _), item)| (both(sides), item)).collect()
            }
        };
        keyed.sort_unstable();
        let mut records = Rows::default();
        for same in keyed.chunk_by(|a, b| a.0 == b.0) {
            records.push_row(same.iter().map(|&(_, item)| item));
        }
        records
    }

    /// Shows the ways through an item, each as its tails and its heads. A walker leaves a tail
    /// with the tail's weight, and picks any other head by weight.
    pub(super) fn ways(&self, item: u32, weight: f64, mut visit: impl FnMut(&[Entry], &[Entry])) {
        let at = item as usize;
        match self {
            Self::Links { links, .. } => {
                let [u, v] = [&links.sources, &links.targets].map(|ends| [entry(ends[at], weight)]);
                visit(&u, &v);
                if !links.directed {
                    visit(&v, &u);
                }
            }
            Self::Hyperedges(data) => {
                let members = members(data, at, |own| weight * own);
                visit(&members, &members);
            }
            Self::Directed(data) => {
                visit(&members(&data.tails, at, |_| weight), &members(&data.heads, at, |own| own));
            }
        }
    }
}

/// The same for the same members in any order.
fn key(members: &[u32]) -> u64 {
    let mut sorted = members.to_vec();
    sorted.sort_unstable();
    FxBuildHasher.hash_one(sorted)
}

/// Those with a weight in a hyperedge, each with a value made of it.
fn members(data: &Hypergraph, edge: usize, value: impl Fn(f64) -> f64) -> Vec<Entry> {
    let own = data.member_weights.range(data.edges.range(edge));
    let members = data.edges[edge].iter().zip(own).filter(|&(_, own)| own > 0.0);
    members.map(|(&u, own)| entry(u, value(own))).collect()
}
