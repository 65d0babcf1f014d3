//! A hierarchy over the units of a graph, with the totals of its modules.

use super::graph::Graph;
use crate::graph::count;
use crate::objective::{Terms, Totals, quick_plogp};
use crate::rows::Rows;
use crate::sparse::Accumulator;

pub(super) const ROOT: u32 = 0;

/// Where units may lie.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Level {
    /// The units are states or groups of them, and lie only in modules without submodules.
    States,
    /// The units are whole modules, and may lie beside other modules.
    Modules,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Node<R> {
    pub totals: Totals<R>,
    pub parent: u32,
}

/// Node 0 is the root, and is its own parent. Every other node comes after its parent.
///
/// When the graph is the inside of one module, the root's exit flow stands for all other words in
/// that module's codebook.
#[derive(Debug, Clone)]
pub(super) struct Tree<T: Terms> {
    pub nodes: Vec<Node<T::Rate>>,
    /// By unit: the node that it lies in.
    pub home: Vec<u32>,
}

impl<T: Terms> Default for Tree<T> {
    fn default() -> Self {
        Self { nodes: Vec::new(), home: Vec::new() }
    }
}

impl<T: Terms> Tree<T> {
    /// A root without modules or units.
    pub fn empty(exit: T::Rate) -> Self {
        let root = Node { totals: Totals { exit, ..Totals::default() }, parent: ROOT };
        Self { nodes: vec![root], home: Vec::new() }
    }

    /// Every unit has a module of its own.
    pub fn singletons(graph: &Graph<T>, exit: T::Rate) -> Self {
        let root = Totals { exit, words: graph.entering(), ..Totals::default() };
        let totals = std::iter::once(root).chain(graph.totals.iter().copied());
        let nodes = totals.map(|totals| Node { totals, parent: ROOT }).collect();
        Self { nodes, home: (1..=graph.len() as u32).collect() }
    }

    /// The tree with these homes, whose nodes after the root have these parents.
    pub fn measured(graph: &Graph<T>, exit: T::Rate, parents: &[u32], home: Vec<u32>) -> Self {
        let parents = [ROOT].iter().chain(parents);
        let nodes = parents.map(|&parent| Node { totals: Totals::default(), parent }).collect();
        let mut tree = Self { nodes, home };
        let inside = tree.inside(graph);
        for (&home, &unit) in tree.home.iter().zip(&graph.totals) {
            tree.nodes[home as usize].totals = tree.nodes[home as usize].totals + unit;
        }
        for at in (1..tree.nodes.len()).rev() {
            let Node { totals: gross, parent } = tree.nodes[at];
            let net = gross.less(inside[at]);
            tree.nodes[at].totals = net;
            let above = &mut tree.nodes[parent as usize].totals;
            *above = *above + Totals { words: net.enter, ..gross };
        }
        tree.nodes[0].totals.exit = exit;
        tree
    }

    /// The same nodes over the units of another graph.
    pub fn remeasured(&self, graph: &Graph<T>, home: Vec<u32>) -> Self {
        let parents: Vec<u32> = self.nodes[1..].iter().map(|node| node.parent).collect();
        Self::measured(graph, self.nodes[0].totals.exit, &parents, home)
    }

    /// Each group of units is a module.
    pub fn grouped(graph: &Graph<T>, exit: T::Rate, mut group_of: Vec<u32>) -> Self {
        let parents = vec![ROOT; count(&group_of)];
        group_of.iter_mut().for_each(|group| *group += 1);
        Self::measured(graph, exit, &parents, group_of)
    }

    /// By node: the flow between the different units below it.
    fn inside(&self, graph: &Graph<T>) -> Vec<f64> {
        let mut inside = vec![0.0; self.nodes.len()];
        let parent = |at: u32| self.nodes[at as usize].parent;
        for (unit, (links, &home)) in graph.links.iter().zip(&self.home).enumerate() {
            for link in links {
                let (mut a, mut b) = (home, self.home[link.index as usize]);
                while a != b {
                    (a, b) = (a.min(b), parent(a.max(b)));
                }
                inside[a as usize] += link.value / 2.0;
            }
            let both_sides =
                graph.relays.of(unit).windows(2).filter(|pins| pins[0].index ^ 1 == pins[1].index);
            inside[home as usize] -=
                both_sides.map(|pins| pins[0].value * pins[1].value).sum::<f64>();
        }
        for at in (1..self.nodes.len()).rev() {
            inside[parent(at as u32) as usize] += inside[at];
        }
        let mut sums = [(); 2].map(|()| Accumulator::new(self.nodes.len()));
        for (members, bag) in graph.relays.members.iter().zip(0usize..) {
            for member in members {
                self.ancestry(self.home[member.index as usize])
                    .for_each(|at| sums[bag % 2].add(at, member.value));
            }
            if let (1, [ins, outs]) = (bag % 2, &mut sums) {
                ins.drain(|sent| inside[sent.index as usize] += sent.value * outs.get(sent.index));
                outs.clear();
            }
        }
        inside
    }

    /// Turns a tree over pieces into the same tree over their units.
    pub fn descend(&mut self, piece_of: &[u32]) {
        self.home = piece_of.iter().map(|&piece| self.home[piece as usize]).collect();
    }

    /// By node: the units that lie directly in it.
    pub fn members(&self) -> Rows<u32> {
        Rows::group(self.nodes.len(), self.home.iter().copied().zip(0..))
    }

    /// By node: whether it has submodules.
    pub fn inner(&self) -> Vec<bool> {
        let mut inner = vec![false; self.nodes.len()];
        self.nodes[1..].iter().for_each(|node| inner[node.parent as usize] = true);
        inner
    }

    /// A node and its ancestors, without the root.
    pub fn ancestry(&self, node: u32) -> impl Iterator<Item = u32> {
        let parent = |&at: &u32| Some(self.nodes[at as usize].parent);
        std::iter::successors(Some(node), parent).take_while(|&at| at != ROOT)
    }

    /// What a node would cost with these words in its codebook.
    fn term(&self, node: usize, words: T::Rate) -> f64 {
        let totals = &self.nodes[node].totals;
        match node as u32 {
            ROOT => T::index(totals.exit, words),
            _ => T::boundary(totals) + T::codebook(totals.exit, words),
        }
    }

    /// The objective, up to a constant that depends on the graph alone.
    pub fn cost(&self, graph: &Graph<T>) -> f64 {
        let terms =
            self.nodes.iter().enumerate().map(|(at, node)| self.term(at, node.totals.words));
        terms.sum::<f64>() - self.shared_words(graph, |home| [home]).iter().sum::<f64>()
    }

    /// By node: the `plogp` terms of the shared words, if it held the units that `holders` gives it.
    fn shared_words<I: IntoIterator<Item = u32>>(
        &self,
        graph: &Graph<T>,
        holders: impl Fn(u32) -> I,
    ) -> Vec<f64> {
        let mut terms = vec![0.0; self.nodes.len()];
        let mut words = Accumulator::new(if graph.shared.is_empty() { 0 } else { terms.len() });
        for visits in graph.shared.members.iter() {
            for visit in visits {
                let holders = holders(self.home[visit.index as usize]).into_iter();
                holders.for_each(|node| words.add(node, visit.value));
            }
            words.drain(|word| terms[word.index as usize] += quick_plogp(word.value));
        }
        terms
    }

    /// Removes the modules that do not pay for themselves.
    pub fn prune(&mut self, graph: &Graph<T>, level: Level) {
        self.dissolve(graph, level);
        self.collapse(graph);
    }

    /// Hands a module's children to its parent, where that is no worse.
    fn dissolve(&mut self, graph: &Graph<T>, level: Level) {
        let inner = self.inner();
        let mut keep = vec![true; self.nodes.len()];
        for at in (1..self.nodes.len()).rev().filter(|&at| inner[at] || level == Level::Modules) {
            let (Node { totals, parent }, above) = (self.nodes[at], self.nodes[at].parent as usize);
            let before = self.nodes[above].totals.words;
            let after = before - totals.enter + totals.words;
            let cost = self.term(above, before) + self.term(at, totals.words);
            if self.term(above, after) <= cost + slack(graph, cost) {
                self.nodes[parent as usize].totals.words = after;
                keep[at] = false;
            }
        }
        self.retain(&keep);
    }

    /// Makes a module hold all the units below it directly, where that is no worse.
    fn collapse(&mut self, graph: &Graph<T>) {
        let mut visits = vec![T::Rate::default(); self.nodes.len()];
        for (&home, unit) in self.home.iter().zip(&graph.totals) {
            visits[home as usize] = visits[home as usize] + unit.words;
        }
        let shared = self.shared_words(graph, |home| self.ancestry(home).chain([ROOT]));
        let (inner, mut below) = (self.inner(), vec![0.0; self.nodes.len()]);
        let mut collapsed = vec![false; self.nodes.len()];
        for at in (0..self.nodes.len()).rev() {
            let flat = self.term(at, visits[at]) - shared[at];
            let nested = self.term(at, self.nodes[at].totals.words) + below[at];
            collapsed[at] = !inner[at] || flat <= nested + slack(graph, nested);
            if collapsed[at] {
                self.nodes[at].totals.words = visits[at];
            }
            let parent = self.nodes[at].parent as usize;
            below[parent] += if collapsed[at] { flat } else { nested };
            visits[parent] = visits[parent] + visits[at];
        }
        let mut keep = vec![true; self.nodes.len()];
        for (at, node) in self.nodes.iter().enumerate().skip(1) {
            keep[at] = keep[node.parent as usize] && !collapsed[node.parent as usize];
        }
        self.retain(&keep);
    }

    /// Drops nodes and hands their contents to their parents, whose words must already say so.
    pub fn retain(&mut self, keep: &[bool]) {
        let (mut moved, mut kept) = (vec![ROOT; self.nodes.len()], 1);
        for at in 1..self.nodes.len() {
            let parent = moved[self.nodes[at].parent as usize];
            moved[at] = if keep[at] { kept as u32 } else { parent };
            if keep[at] {
                self.nodes[kept] = Node { parent, ..self.nodes[at] };
                kept += 1;
            }
        }
        self.nodes.truncate(kept);
        self.home.iter_mut().for_each(|home| *home = moved[*home as usize]);
    }
}

/// Differences below this between costs of this size may be rounding.
pub(super) fn noise(cost: f64) -> f64 {
    1e-14 * cost.abs().max(1.0)
}

/// What a module must save to stay. Moves leave dust in the totals, the more the larger the graph,
/// and logarithms magnify it.
fn slack<T: Terms>(graph: &Graph<T>, cost: f64) -> f64 {
    (100 + graph.size() / 10) as f64 * noise(cost)
}
