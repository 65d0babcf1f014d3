//! Removes the modules that do not pay for themselves.

use crate::modules::{ByModule, ROOT};
use crate::objective::Criterion;
use crate::search::graph::Graph;
use crate::search::partition::tree::{Branch, Tree, Units, rounding};
use crate::tuning::DUST;

pub fn prune<C: Criterion>(graph: &Graph<C>, tree: &mut Tree<C>, units: Units) {
    dissolve(graph, tree, units);
    collapse(graph, tree, units);
}

/// Hands a module's children to its parent, where that is no worse.
fn dissolve<C: Criterion>(graph: &Graph<C>, tree: &mut Tree<C>, units: Units) {
    let (inner, modules) = (tree.inner(), tree.modules.len());
    let (mut keep, needed) = (ByModule::filled(true, modules), needed(graph, tree));
    let loose = |&at: &u32| (inner[at] || units == Units::Modules) && !needed[at];
    for at in (0..modules as u32).rev().filter(loose) {
        let Branch { totals, parent } = tree.modules[at];
        let before = tree.modules[parent].totals.words;
        let after = before - totals.enter + totals.words;
        let cost = tree.term(graph, parent, before) + tree.term(graph, at, totals.words);
        if tree.term(graph, parent, after) <= cost + least_saving(graph, cost) {
            tree.modules[parent].totals.words = after;
            keep[at] = false;
        }
    }
    tree.retain(&keep);
}

/// Makes a module hold all the units below it directly, where that is no worse.
fn collapse<C: Criterion>(graph: &Graph<C>, tree: &mut Tree<C>, units: Units) {
    let (inner, modules) = (tree.inner(), tree.modules.len());
    let mut may_collapse = match &graph.limits {
        Some(limits) if units == Units::States => tree.admissible(limits),
        _ => ByModule::filled(true, modules),
    };
    let needed = needed(graph, tree);
    let mut visits = ByModule::filled(C::Rate::default(), modules);
    for (&module, unit) in tree.module_of.iter().zip(&graph.totals) {
        visits[module] = visits[module] + unit.words;
    }
    let categories = tree.category_terms(graph, |own| tree.ancestry(own).chain([ROOT]));
    let mut below = ByModule::filled(0.0, modules);
    let mut collapsed = ByModule::filled(false, modules);
    for at in tree.modules.ids().rev() {
        let Branch { totals, parent } = tree.modules[at];
        let flat = tree.term(graph, at, visits[at]) - categories[at];
        let nested = tree.term(graph, at, totals.words) + below[at];
        collapsed[at] =
            !inner[at] || may_collapse[at] && flat <= nested + least_saving(graph, nested);
        may_collapse[parent] &= may_collapse[at] && !needed[at];
        if collapsed[at] {
            tree.modules[at].totals.words = visits[at];
        }
        below[parent] += if collapsed[at] { flat } else { nested };
        visits[parent] = visits[parent] + visits[at];
    }
    let mut keep = ByModule::filled(true, modules);
    for (module, at) in tree.modules.below_root().iter().zip(0..) {
        keep[at] = keep[module.parent] && !collapsed[module.parent];
    }
    tree.retain(&keep);
}

/// The modules that constraints need: top modules that are counted, and the highest module that
/// holds just some two or more fixed groups. So are those that an update leaves as they are.
fn needed<C: Criterion>(graph: &Graph<C>, tree: &Tree<C>) -> ByModule<bool> {
    let mut settled = tree.settled(graph);
    if graph.changes.is_some() && tree.num_top() > 1 {
        // Dissolving a component's top module never gains, and would cost it its id.
        for (branch, module) in tree.modules.below_root().iter().zip(0..) {
            settled[module] |= branch.parent == ROOT && tree.is_closed(module);
        }
    }
    let Some(limits) = &graph.limits else { return settled };
    let fixed = tree.fixed(limits);
    let needed = |at: u32| match tree.modules[at].parent {
        ROOT => limits.keeps_count || fixed[at] > 1,
        parent => fixed[at] > 1 && fixed[at] < fixed[parent],
    };
    tree.modules.ids().map(|at| settled[at] || needed(at)).collect()
}

/// What a module must save to stay.
pub fn least_saving<C: Criterion>(graph: &Graph<C>, cost: f64) -> f64 {
    (DUST + graph.size() as f64 / DUST.sqrt()) * rounding(cost)
}
