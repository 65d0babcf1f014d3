//! Any kind of data as the steps that a walker can take on it.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use crate::graph::{Hypergraph, Network};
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
}

impl Items<'_> {
    pub fn num_sites(&self) -> usize {
        match self {
            Self::Links { links, .. } => links.num_nodes,
            Self::Hyperedges(data) => data.num_nodes,
        }
    }

    /// The number of sites that an item joins.
    pub fn size(&self, item: u32) -> usize {
        if let Self::Hyperedges(data) = self { data.edges[item as usize].len() } else { 2 }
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
                let key = |members: &[u32]| {
                    let mut sorted = members.to_vec();
                    sorted.sort_unstable();
                    FxBuildHasher.hash_one(sorted)
                };
                let edges = data.edges().zip(&data.edge_weights).zip(0..);
                let steps = edges.filter(|&((members, &w), _)| members.len() > 1 && w > 0.0);
                steps.map(|((members, _), item)| (key(members), item)).collect()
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
                let own = data.member_weights.range(data.edges.range(at));
                let members = data.edges[at].iter().zip(own).filter(|&(_, own)| own > 0.0);
                let members: Vec<_> = members.map(|(&u, own)| entry(u, weight * own)).collect();
                visit(&members, &members);
            }
        }
    }
}
