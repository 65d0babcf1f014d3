//! Treats the components of a graph alike.
//!
//! A component can be a top module that nothing enters, so it adds its own codelength whatever
//! becomes of the others. Among many small ones, each trial would get some wrong. So those are
//! searched on their own.

use rayon::prelude::*;

use super::context::Context;
use super::graph::Graph;
use super::partition::tree::{Tree, rounding};
use super::schedule::Schedule;
use crate::error::Result;
use crate::hierarchy::Hierarchy;
use crate::modules::{ByModule, ROOT};
use crate::objective::{Criterion, Rate};
use crate::tuning::{MOST_FLOW, PARENTS, RETRIES, SMALL_COMPONENT};

/// The units of each small component, and the modules within it.
pub struct Components(Vec<(Vec<u32>, Hierarchy)>);

impl Components {
    pub fn new<C: Criterion>(
        graph: &Graph<C>,
        schedule: Schedule,
        context: &mut Context,
    ) -> Result<Self> {
        let (seed, context) = (context.random.bits(), &*context);
        let mut small = if context.budget.refines { small_components(graph) } else { Vec::new() };
        let main = MOST_FLOW * graph.visits();
        let flow = |units: &[u32]| {
            units.iter().map(|&unit| graph.totals[unit as usize].words.sum()).sum::<f64>()
        };
        small.retain(|units| {
            units.len() >= context.budget.fewest_to_divide() && flow(units) <= main
        });
        let search = |units: Vec<u32>| {
            let place = |unit| units.binary_search(&unit).map_or(u32::MAX, |at| at as u32);
            let inside = &graph.subgraph(&units, place, context.control)?;
            // Every component draws the same numbers, so copies get the same modules.
            let trial =
                |at| schedule.for_turn(at).search(inside, None, &mut context.part(seed, at));
            let (mut best, mut agreeing) = (trial(0)?, 1);
            for at in 1..RETRIES {
                if agreeing > PARENTS || at + 1 >= PARENTS && best.modules.len() == 0 {
                    break;
                }
                let (tree, cost) = (trial(at)?, best.cost(inside));
                match cost - tree.cost(inside) {
                    gain if gain > rounding(cost) => (best, agreeing) = (tree, 1),
                    gain => agreeing += usize::from(gain >= -rounding(cost)),
                }
            }
            Ok((units, Hierarchy { parents: best.parents(), module_of: best.module_of }))
        };
        small.into_par_iter().map(search).collect::<Result<_>>().map(Self)
    }

    /// The hierarchy of a tree, with these modules in the small components.
    pub fn placed<C: Criterion>(&self, graph: &Graph<C>, tree: &Tree<C>) -> Hierarchy {
        let Hierarchy { mut module_of, mut parents } = levelled(graph, tree);
        for (units, inside) in &self.0 {
            // The component's root becomes a top module.
            let top = parents.len() as u32;
            let placed = |&at: &u32| top + at.wrapping_add(1);
            parents.extend([ROOT].into_iter().chain(inside.parents.iter().map(placed)));
            for (&unit, module) in units.iter().zip(&inside.module_of) {
                module_of[unit as usize] = placed(module);
            }
        }
        Hierarchy { module_of, parents }
    }
}

/// The modules of any one component can lie at the top for nothing. This lets those of a main
/// component do so, and makes every other component one top module.
fn levelled<C: Criterion>(graph: &Graph<C>, tree: &Tree<C>) -> Hierarchy {
    let Hierarchy { mut module_of, mut parents } = tree.hierarchy();
    let tops = (0..tree.modules.len() as u32).filter(|&at| tree.modules[at].parent == ROOT);
    let (closed, open): (Vec<u32>, Vec<u32>) = tops.partition(|&at| tree.is_closed(at));
    if closed.is_empty() {
        return Hierarchy { module_of, parents };
    }
    let flows = graph.visits_in(&tree.hierarchy());
    let flow = |tops: &[u32]| tops.iter().map(|&at| flows[at as usize]).sum::<f64>();
    let main = MOST_FLOW * graph.visits();
    if flow(&open) > main {
        return Hierarchy { module_of, parents };
    }
    // A new first module holds the open ones. It is dropped later if it stays empty.
    let inner: ByModule<bool> = tree.inner();
    let lifted = closed.into_iter().find(|&at| inner[at] && flow(&[at]) > main);
    for parent in &mut parents {
        *parent = if *parent == ROOT || Some(*parent) == lifted { ROOT } else { *parent + 1 };
    }
    open.iter().for_each(|&at| parents[at as usize] = 0);
    parents.insert(0, ROOT);
    module_of.iter_mut().for_each(|module| *module += 1);
    Hierarchy { module_of, parents }
}

/// The units of each component that has few, in rising order.
///
/// A breadth-first search gives up when it grows large or meets one that did, so it reads few links.
fn small_components<C: Criterion>(graph: &Graph<C>) -> Vec<Vec<u32>> {
    let (mut reached_from, mut small) = (vec![u32::MAX; graph.len()], Vec::new());
    let mut units = Vec::new();
    'starts: for start in 0..graph.len() as u32 {
        if reached_from[start as usize] != u32::MAX {
            continue;
        }
        reached_from[start as usize] = start;
        units.clear();
        units.push(start);
        let mut next = 0;
        while let Some(&unit) = units.get(next) {
            for other in graph.neighbours(unit as usize) {
                let from = &mut reached_from[other as usize];
                if *from < start || units.len() > SMALL_COMPONENT {
                    continue 'starts;
                }
                if std::mem::replace(from, start) != start {
                    units.push(other);
                }
            }
            next += 1;
        }
        units.sort_unstable();
        small.push(units.clone());
    }
    small
}
