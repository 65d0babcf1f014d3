//! Graphs of the continuous-time walk between groups of units, without its full matrix as a graph.

use std::ops::Add;

use rustc_hash::FxHashSet;

use crate::adjacency::Adjacency;
use crate::data::count;
use crate::error::Result;
use crate::objective::{Criterion, Diffusion, Dynamics, LANES, Lanes, Rate, Totals};
use crate::rows::Rows;
use crate::search::graph::limits::Limits;
use crate::search::graph::{Graph, Prices};
use crate::search::input::Input;
use crate::search::partition::tree::Tree;
use crate::search::phases::refine::leaf_clusters;
use crate::sparse::{Accumulator, Entry, Sparse, entry};
use crate::tuning::{LEAST_TIE, MAX_CLUSTER_LINKS};

pub struct ContinuousWalk<'a, C: Criterion> {
    walk: &'a Dynamics<'a>,
    diffusion: &'a Diffusion<'a>,
    /// The walk that takes at most one step, as often as the real one takes any.
    pub input: &'a Input<'a, C>,
    /// By unit: the flow that stays in it. Without the dense matrix, that which takes no step.
    staying: Vec<f64>,
    /// The constraints on the units. Clusters must keep each fixed group whole.
    limits: Option<&'a Limits>,
}

/// The chance of at least one step in this time.
pub fn moving_share(time: f64) -> f64 {
    -libm::expm1(-time)
}

impl<'a, C: Criterion> ContinuousWalk<'a, C> {
    pub fn new(
        walk: &'a Dynamics<'a>,
        diffusion: &'a Diffusion<'a>,
        input: &'a Input<'a, C>,
        limits: Option<&'a Limits>,
    ) -> Self {
        let stays = |&state: &u32| match &walk.kernel {
            Some(kernel) => kernel.row(state as usize)[state as usize] / 2.0,
            None => diffusion.visits()[state as usize] * (1.0 - moving_share(diffusion.time)),
        };
        Self { walk, diffusion, input, limits, staying: input.states.iter().map(stays).collect() }
    }

    pub fn is_dense(&self) -> bool {
        self.walk.kernel.is_some()
    }

    /// The multiplications that diffusing this many groups takes: none with the dense matrix.
    pub fn work(&self, groups: usize) -> f64 {
        let diffusions = if self.is_dense() { 0 } else { groups };
        self.diffusion.work(diffusions, self.diffusion.time)
    }

    /// The number of groups that the stationary walk visits. `group_of` is by unit.
    pub fn visited(&self, group_of: &[u32]) -> usize {
        let units = group_of.iter().zip(self.input.states);
        let visited = units.filter(|&(_, &state)| self.diffusion.visits()[state as usize] > 0.0);
        FxHashSet::from_iter(visited.map(|(&group, _)| group)).len()
    }

    /// Shows each group with the flow between it and each state, both ways together.
    ///
    /// Without the dense matrix, that is twice the flow from the group, which is the same for a
    /// reversible walk, and sums to the same over the two ends of a link.
    ///
    /// A group that the stationary walk never visits is not shown, and gets the default. In a
    /// directed network, each node without in-links may be one.
    fn for_groups<S: Send + Default>(
        &self,
        groups: &Rows<u32>,
        read: impl Fn(usize, &[f64]) -> S + Sync,
    ) -> Result<Vec<S>> {
        let (mut numbers, mut visited) = (Vec::new(), Rows::default());
        for (group, units) in groups.iter().enumerate() {
            let states = units.iter().map(|&unit| self.input.states[unit as usize]);
            if states.clone().any(|state| self.diffusion.visits()[state as usize] > 0.0) {
                numbers.push(group);
                visited.push_row(states);
            }
        }
        let found = self.for_states(&visited, |at, row| read(numbers[at], row))?;
        let mut all = Vec::from_iter((0..groups.len()).map(|_| S::default()));
        numbers.iter().zip(found).for_each(|(&group, it)| all[group] = it);
        Ok(all)
    }

    /// [`for_groups`](Self::for_groups) for groups of states.
    fn for_states<S: Send>(
        &self,
        groups: &Rows<u32>,
        read: impl Fn(usize, &[f64]) -> S + Sync,
    ) -> Result<Vec<S>> {
        if let Some(kernel) = &self.walk.kernel {
            let mut row = vec![0.0; kernel.states];
            let one = |group| {
                self.walk.control.check()?;
                kernel.sum_rows(&groups[group], &mut row);
                Ok(read(group, &row))
            };
            return (0..groups.len()).map(one).collect();
        }
        self.diffusion.check_work(groups.len())?;
        let lanes = |first: usize| (first..groups.len()).zip(0..LANES);
        let fill = |first, start: &mut [Lanes]| {
            for (group, lane) in lanes(first) {
                for state in groups[group].iter().map(|&state| state as usize) {
                    start[state][lane] = 2.0 * self.diffusion.visits()[state];
                }
            }
        };
        let rows = |first, spread: &[Lanes]| {
            let row = |lane: usize| spread.iter().map(|lanes| lanes[lane]).collect::<Vec<f64>>();
            lanes(first).map(|(group, lane)| read(group, &row(lane))).collect::<Vec<S>>()
        };
        let blocks = self.diffusion.spread(
            groups.len(),
            self.diffusion.time,
            fill,
            rows,
            self.walk.control,
        )?;
        Ok(blocks.into_iter().flatten().collect())
    }

    /// The graph of the continuous-time flow between clusters, without the links that carry less
    /// than the share `least` of their clusters' flow.
    pub fn graph(&self, cluster_of: &[u32], least: f64) -> Result<Graph<C>> {
        let (clusters, Input { graph, units, .. }) = (count(cluster_of), self.input);
        let groups = Rows::group(clusters, cluster_of.iter().copied().zip(0..));
        let visited = self.visited(cluster_of);
        let least = if visited * visited > MAX_CLUSTER_LINKS {
            least.max(visited as f64 / MAX_CLUSTER_LINKS as f64)
        } else {
            least
        };
        let cluster = |&unit: &u32| {
            cluster_of.get(unit as usize).map_or(clusters, |&cluster| cluster as usize)
        };
        let cluster_of_state: Vec<usize> = units.iter().map(cluster).collect();
        let rows = self.for_groups(&groups, |cluster, row| {
            let mut flows = vec![0.0; clusters + 1];
            cluster_of_state.iter().zip(row).for_each(|(&to, flow)| flows[to] += flow);
            flows[cluster] = 0.0;
            let both_ways: f64 = flows.iter().sum();
            let strong =
                (0..).zip(&flows[..clusters]).filter(|&(_, &flow)| flow > least * both_ways);
            let mut links = Vec::with_capacity(clusters.min(256));
            links.extend(strong.map(|(to, &flow)| entry(to, flow)));
            (both_ways / 2.0, links)
        })?;
        let (mut totals, mut links) = (Vec::with_capacity(clusters), Sparse::default());
        for ((exit, row), units) in rows.into_iter().zip(groups.iter()) {
            let words = units.iter().map(|&unit| graph.flows(graph.totals[unit as usize]).words);
            let (exit, words) = (C::Rate::of(exit), words.fold(C::Rate::default(), Add::add));
            totals.push(Totals { enter: exit, exit, words });
            links.push_row(row);
        }
        // A link is the mean of what its two ends found, or what the one end found that kept it.
        let back = links.transposed(clusters);
        let links_of = |cluster: usize, row: &mut Accumulator| {
            row.extend(links[cluster].iter().copied());
            for &Entry { index, value } in &back[cluster] {
                row.add(index, if row.has(index) { (value - row.get(index)) / 2.0 } else { value });
            }
        };
        let links = Adjacency::summed(clusters, links.items.len(), links_of, self.walk.control)?.0;
        Ok(Graph {
            categories: graph.categories_of(groups.iter()),
            limits: self.limits.map(|all| all.regrouped(groups.iter()).united()),
            changes: graph.changes_of(groups.iter()),
            ..self.of_flows(totals, links)
        })
    }

    /// A graph whose weights are flows.
    fn of_flows(&self, totals: Vec<Totals<C::Rate>>, links: Adjacency) -> Graph<C> {
        let prices = Prices { scale: 1.0, balanced: true, ..self.input.graph.prices };
        Graph::of_links(totals, links.into(), prices)
    }

    /// A graph to judge moves by, but not to make them in: each unit has one link into each module
    /// that it is tied to, which ends at any member.
    pub fn ties(&self, tree: &Tree<C>) -> Result<Graph<C>> {
        let visits = |unit: usize| self.diffusion.visits()[self.input.states[unit] as usize];
        let exits: Vec<f64> = self
            .staying
            .iter()
            .enumerate()
            .map(|(unit, stays)| (visits(unit) - stays).max(0.0))
            .collect();
        let cluster_of = leaf_clusters(tree);
        let modules = Rows::group(count(&cluster_of), cluster_of.iter().copied().zip(0..));
        let ties = self.for_groups(&modules, |module, row| {
            let flow = |unit: usize| row[self.input.states[unit] as usize];
            let member = modules[module][0];
            let mut ties = Vec::with_capacity(2 * modules[module].len() + 32);
            for (unit, (&cluster, exit)) in cluster_of.iter().zip(&exits).enumerate() {
                if cluster as usize == module {
                    ties.push((unit as u32, entry(member, flow(unit) - 2.0 * self.staying[unit])));
                } else if flow(unit) > 2.0 * LEAST_TIE * exit {
                    ties.push((unit as u32, entry(member, flow(unit))));
                }
            }
            ties
        })?;
        let totals = |(&exit, unit): (&f64, &Totals<C::Rate>)| Totals {
            enter: C::Rate::of(exit),
            exit: C::Rate::of(exit),
            ..self.input.graph.flows(*unit)
        };
        let graph = &self.input.graph;
        let links =
            Adjacency::of_sparse(&Sparse::group(exits.len(), ties.iter().flatten().copied()));
        Ok(Graph {
            categories: graph.categories.clone(),
            limits: self.limits.cloned(),
            changes: graph.changes.clone(),
            ..self.of_flows(exits.iter().zip(&graph.totals).map(totals).collect(), links)
        })
    }
}
