//! Turns any start into one that keeps `max_size` and `fixed`.

use rustc_hash::FxHashMap;

use super::problem::Problem;
use crate::error::Result;
use crate::hierarchy::Hierarchy;
use crate::modules::{ByModule, ROOT};
use crate::objective::Criterion;
use crate::search::context::Context;
use crate::search::moving::sweep::Sweep;
use crate::search::partition::state::State;
use crate::search::partition::tree::{Tree, Units};
use crate::search::phases::initial::initial_partition;
use crate::sparse::NONE;

impl<C: Criterion> Problem<'_, C> {
    /// The feasible tree that keeps most of a hierarchy over the input's units, if one is given or
    /// `fixed` has levels. Units that it leaves out, and those of modules that break a constraint,
    /// form small modules anew.
    pub fn start(
        &self,
        given: Option<&Hierarchy>,
        context: &mut Context,
    ) -> Result<Option<Tree<C>>> {
        let (graph, none) = (&self.graph, C::Rate::default());
        let Some(limits) =
            graph.limits.as_ref().filter(|_| given.is_some() || self.levels.is_some())
        else {
            return Ok(None);
        };
        let mut parents = given.map_or_else(Vec::new, |given| given.parents.clone());
        let left_out = parents.len() as u32;
        parents.push(ROOT);
        let mut module_of = vec![left_out; graph.len()];
        let placed = given.iter().flat_map(|given| given.module_of.iter().zip(&self.unit_of));
        for (&module, &unit) in placed.filter(|&(&module, _)| module != NONE) {
            module_of[unit as usize] = module;
        }
        let tree = Tree::measured(graph, none, &parents, module_of);
        let (fixed, mut kept) = (tree.fixed(limits), tree.admissible(limits));
        kept[left_out] = false;
        parents.iter_mut().filter(|parent| fixed[**parent] > 1).for_each(|parent| *parent = ROOT);

        let mut module_of = tree.module_of;
        if module_of.iter().any(|&module| !kept[module]) {
            let small = initial_partition(graph, none, Sweep::All, context)?.module_of;
            let mut fresh = FxHashMap::default();
            for (module, small) in module_of.iter_mut().zip(small).filter(|it| !kept[*it.0]) {
                *module = *fresh.entry((*module, small)).or_insert_with(|| {
                    parents.push(parents[*module as usize]);
                    parents.len() as u32 - 1
                });
            }
        }
        if let Some(levels) = &self.levels {
            let shift = parents.len() as u32;
            let mut moved = ByModule::new(ROOT, 0..shift);
            for (&module, &label) in module_of.iter().zip(&levels.module_of) {
                if label != NONE {
                    moved[module] = label + shift;
                }
            }
            module_of.iter_mut().for_each(|module| *module = moved[*module]);
            parents.extend(levels.parents.iter().map(|&at| at.saturating_add(shift)));
        }
        let tree = Tree::measured(graph, none, &parents, module_of);
        Ok(Some(State::new(graph, tree, Units::States).into_tree()))
    }
}
