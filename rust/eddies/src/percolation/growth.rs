//! Grows one community at a time, in a way that can be undone.
//!
//! A hyperedge that needs `t` of its `n` members cannot join while `n - t + 1` of them are
//! outside. It watches that many, as a clause does in a SAT solver, and is visited only when one
//! of them enters. Watches start on the rarest members and stay valid when growth is undone, so a
//! hub does not cost its degree in every community that holds it.

use crate::rows::Rows;
use crate::{Control, Result};

/// A set that lists its items in the order they came, and can drop the latest.
struct Trail {
    items: Vec<u32>,
    holds: Vec<bool>,
}

impl Trail {
    fn new(bound: usize) -> Self {
        Self { items: Vec::new(), holds: vec![false; bound] }
    }

    fn contains(&self, item: u32) -> bool {
        self.holds[item as usize]
    }

    fn insert(&mut self, item: u32) {
        if !std::mem::replace(&mut self.holds[item as usize], true) {
            self.items.push(item);
        }
    }

    fn truncate(&mut self, len: usize) {
        self.items.drain(len..).for_each(|item| self.holds[item as usize] = false);
    }
}

/// Hyperedge `edge` watches its member at `position`.
#[derive(Clone, Copy)]
struct Watch {
    edge: u32,
    position: u32,
}

/// The unwatched members of a row start at `first`. The search among them resumes at `cursor`.
#[derive(Clone, Copy)]
struct Spare {
    first: u32,
    cursor: u32,
}

/// A point of the growth to go back to. The default is the empty community.
#[derive(Clone, Copy, Default)]
pub(super) struct Mark {
    nodes: usize,
    edges: usize,
}

pub(super) struct Growth<'a> {
    members: Rows<u32>,
    spares: Vec<Spare>,
    watches: Vec<Vec<Watch>>,
    nodes: Trail,
    edges: Trail,
    /// How many watches the last growth visited.
    pub visits: u64,
    control: &'a Control,
}

impl<'a> Growth<'a> {
    /// A hyperedge joins with `needed(size)` members inside, from 1 to its size.
    pub fn new(
        members: Rows<u32>,
        num_nodes: usize,
        needed: impl Fn(usize) -> usize,
        control: &'a Control,
    ) -> Result<Self> {
        let watched = |row: &[u32]| row.len() + 1 - needed(row.len());
        let mut counts = vec![0u32; num_nodes];
        for row in members.iter() {
            row[..watched(row)].iter().for_each(|&node| counts[node as usize] += 1);
        }
        // Allocated in the order of the nodes, the lists lie in memory in that order too.
        let mut watches: Vec<Vec<Watch>> =
            counts.into_iter().map(|count| Vec::with_capacity(count as usize)).collect();
        let mut spares = Vec::with_capacity(members.len());
        for (row, edge) in members.iter().zip(0..) {
            control.check()?;
            let first = watched(row) as u32;
            for (&node, position) in row.iter().zip(0..first) {
                watches[node as usize].push(Watch { edge, position });
            }
            spares.push(Spare { first, cursor: first });
        }
        let (nodes, edges) = (Trail::new(num_nodes), Trail::new(members.len()));
        Ok(Self { members, spares, watches, nodes, edges, visits: 0, control })
    }

    pub fn mark(&self) -> Mark {
        Mark { nodes: self.nodes.items.len(), edges: self.edges.items.len() }
    }

    /// The nodes that entered after the mark.
    pub fn nodes_since(&self, mark: Mark) -> &[u32] {
        &self.nodes.items[mark.nodes..]
    }

    /// The hyperedges that joined after the mark, the seed first.
    pub fn edges_since(&self, mark: Mark) -> &[u32] {
        &self.edges.items[mark.edges..]
    }

    /// Goes back to `from` and adds these hyperedges, without looking for others that join.
    pub fn restart(&mut self, from: Mark, edges: &[u32]) {
        self.nodes.truncate(from.nodes);
        self.edges.truncate(from.edges);
        self.visits = 0;
        edges.iter().for_each(|&edge| self.admit(edge));
    }

    /// Goes back to `from`, adds the seed, and grows until nothing joins.
    ///
    /// Stops early at the first hyperedge to join for which `stop` has a value, and returns that.
    pub fn grow<T>(
        &mut self,
        from: Mark,
        seed: u32,
        stop: impl Fn(u32) -> Option<T>,
    ) -> Result<Option<T>> {
        self.restart(from, &[seed]);
        let mut next = from.nodes;
        while let Some(&node) = self.nodes.items.get(next) {
            self.control.check()?;
            next += 1;
            self.visits += self.watches[node as usize].len() as u64;
            let mut at = 0;
            while let Some(&watch) = self.watches[node as usize].get(at) {
                if !self.edges.contains(watch.edge) {
                    if let Some(outsider) = self.swap_for_outsider(watch) {
                        self.watches[node as usize].swap_remove(at);
                        self.watches[outsider as usize].push(watch);
                        continue;
                    }
                    if let Some(reason) = stop(watch.edge) {
                        return Ok(Some(reason));
                    }
                    self.admit(watch.edge);
                }
                at += 1;
            }
        }
        Ok(None)
    }

    /// As [`grow`](Self::grow), to the end.
    pub fn grow_fully(&mut self, from: Mark, seed: u32) -> Result<()> {
        self.grow(from, seed, |_| None::<()>).map(drop)
    }

    fn admit(&mut self, edge: u32) {
        self.edges.insert(edge);
        self.members[edge as usize].iter().for_each(|&node| self.nodes.insert(node));
    }

    /// Puts an unwatched member from outside the community in the watched position.
    fn swap_for_outsider(&mut self, Watch { edge, position }: Watch) -> Option<u32> {
        let range = self.members.range(edge as usize);
        let row = &mut self.members.items[range];
        let spare = &mut self.spares[edge as usize];
        for _ in spare.first as usize..row.len() {
            let at = spare.cursor as usize;
            spare.cursor = if at + 1 == row.len() { spare.first } else { spare.cursor + 1 };
            if !self.nodes.contains(row[at]) {
                row.swap(position as usize, at);
                return Some(row[position as usize]);
            }
        }
        None
    }
}
