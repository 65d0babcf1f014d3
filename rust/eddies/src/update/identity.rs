//! Which new module is which old one, and what has changed in it.
//!
//! Modules of all levels are compared by the states that are in both results. The most similar
//! pairs are matched first, so a module keeps its id when a level above it comes or goes.

use super::{Matching, Tracked};
use crate::control::Control;
use crate::data::count;
use crate::error::Result;
use crate::hierarchy::Hierarchy;
use crate::modules::ByModule;
use crate::sparse::{Accumulator, Entry, NONE};
use crate::tuning::SAME_MODULE;

/// What an update did to a module.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Status {
    /// It has the same nodes as before.
    Same,
    /// It has gained or lost nodes.
    Changed,
    /// It was not there before.
    New,
    /// It is there no more.
    Gone,
}

/// One module, before and after an update.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct ModuleChange {
    /// Its id.
    pub id: u64,
    /// What became of it.
    pub status: Status,
    /// Its number in the old hierarchy, unless it is new.
    pub old: Option<u32>,
    /// The physical nodes that it has gained, those of its submodules included.
    pub added: usize,
    /// The physical nodes that it has lost.
    pub removed: usize,
}

/// Gives the `new` modules their ids, and lists the changes.
pub fn inherit(
    old: &Tracked,
    new: &mut Tracked,
    matching: &Matching,
    origins: &[u32],
    control: &Control,
) -> Result<Vec<ModuleChange>> {
    let (before, after) = (old.hierarchy.members(), new.hierarchy.members());
    let predecessors = predecessors(&old.hierarchy, &new.hierarchy, &after, origins, control)?;
    let mut sets = [old, new].map(|modules| Accumulator::new(count(&modules.nodes)));
    let mut compare = |id, predecessor: Option<u32>, states: &[u32]| {
        let held = predecessor.map_or(&[][..], |module| &before[module as usize]);
        for ((set, modules), states) in sets.iter_mut().zip([old, new]).zip([held, states]) {
            set.clear();
            let nodes = states.iter().map(|&state| modules.nodes[state as usize]);
            nodes.filter(|&it| (it as usize) < modules.num_nodes).for_each(|it| set.add(it, 1.0));
        }
        let [had, has] = &sets;
        let kept = has.indices().iter().filter(|&&it| had.has(matching.nodes[it as usize])).count();
        let (added, removed) = (has.indices().len() - kept, had.indices().len() - kept);
        let status = match predecessor {
            None => Status::New,
            Some(_) if states.is_empty() => Status::Gone,
            Some(_) if added + removed > 0 => Status::Changed,
            Some(_) => Status::Same,
        };
        ModuleChange { id, status, old: predecessor, added, removed }
    };

    let (mut unused, mut is_gone) = (old.next_id..u64::MAX, vec![true; before.len()]);
    let mut changes = Vec::with_capacity(after.len());
    for (&predecessor, states) in predecessors.iter().zip(&after) {
        let kept = predecessor.inspect(|&module| is_gone[module as usize] = false);
        let id = kept.map(|module| old.ids[module as usize]).or_else(|| unused.next());
        changes.push(compare(id.unwrap_or(u64::MAX), predecessor, states));
    }
    let ids = changes.iter().map(|change| change.id).collect();
    let gone = (0..).zip(&old.ids).filter(|&(module, _)| is_gone[module as usize]);
    changes.extend(gone.map(|(module, &id)| compare(id, Some(module), &[])));
    (new.ids, new.next_id) = (ids, unused.start);
    Ok(changes)
}

/// By new module: the old one whose id it gets.
fn predecessors(
    old: &Hierarchy,
    new: &Hierarchy,
    members: &[Vec<u32>],
    origins: &[u32],
    control: &Control,
) -> Result<Vec<Option<u32>>> {
    let old_leaf = |&origin: &u32| old.module_of.get(origin as usize).copied().unwrap_or(NONE);
    let old_leaves = Vec::from_iter(origins.iter().map(old_leaf));
    let mut weights = vec![0.0; old.module_of.len()];
    origins.iter().filter(|&&it| it != NONE).for_each(|&origin| weights[origin as usize] += 1.0);
    let old_sizes = old.sums(weights);
    let [old_shapes, new_shapes] = [old, new].map(shapes);

    let [mut in_leaves, mut shared] = [(); 2].map(|()| Accumulator::new(old.num_modules()));
    let mut pairs = Vec::new();
    for (states, module) in members.iter().zip(0u32..) {
        control.check()?;
        let leaves = states.iter().map(|&state| old_leaves[state as usize]);
        leaves.filter(|&leaf| leaf != NONE).for_each(|leaf| in_leaves.add(leaf, 1.0));
        let mut size = 0.0;
        in_leaves.drain(|Entry { index, value }| {
            size += value;
            old.ancestry(index).for_each(|holder| shared.add(holder, value));
        });
        shared.drain(|Entry { index: other, value: both }| {
            let jaccard = both / (size + old_sizes[other as usize] - both);
            let ((was_inner, was_at), (is_inner, is_at)) = (old_shapes[other], new_shapes[module]);
            if jaccard >= SAME_MODULE {
                let unlike = (was_inner != is_inner, was_at.abs_diff(is_at));
                pairs.push((jaccard, (unlike, module, other)));
            }
        });
    }
    pairs.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
    let (mut found, mut is_free) = (vec![None; members.len()], vec![true; old.num_modules()]);
    for (_, (_, module, other)) in pairs {
        if found[module as usize].is_none() && std::mem::take(&mut is_free[other as usize]) {
            found[module as usize] = Some(other);
        }
    }
    Ok(found)
}

/// By module: whether it has submodules, and its level. They decide between equally similar ones.
fn shapes(hierarchy: &Hierarchy) -> ByModule<(bool, u32)> {
    let mut shapes = ByModule::filled((false, 0), 0);
    for &parent in &hierarchy.parents {
        shapes[parent].0 = true;
        shapes.push((false, shapes[parent].1 + 1));
    }
    shapes
}
